"""Numbers and lists as they read in a sentence."""

import math
from collections.abc import Sequence

P_FLOOR = 1e-300


def counted(number: int, noun: str, plural: str = "") -> str:
    """Write a number with its noun.

    >>> counted(1, "motif"), counted(2633, "match", "matches")
    ('1 motif', '2,633 matches')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def some_of(items: Sequence[str], most: int = 4) -> str:
    """Write a list in a sentence, with a count in place of a long tail.

    >>> some_of("ABC"), some_of("ABCDEF", 2)
    ('A, B and C', 'A, B and 4 more')
    """
    shown = list(items) if len(items) <= most + 1 else [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def significance(value: float, p_value: float = 1.0) -> str:
    """Write a P, E or q value to two or three digits. At P's floor, the value is only an upper bound."""
    if min(value, p_value) <= P_FLOOR:
        return f"< {value:.0e}"
    if value < 0.001:
        return f"{value:.1e}".replace("e-0", "e-")
    return f"{value:.2g}" if value < 10 else f"{value:,.0f}"


def power_of_ten(exponent: float, digits: int = 2) -> str:
    """Write a value from its base-10 logarithm, since it may be too small for a float.

    >>> power_of_ten(-1234.5), power_of_ten(-3.0001), power_of_ten(-1), power_of_ten(7.3)
    ('3.2e-1235', '1e-3', '0.1', '2e7')
    """
    if -3 <= exponent < 4:
        return f"{float(f'{10**exponent:.{digits}g}'):g}"
    whole = math.floor(exponent)
    mantissa = f"{10 ** (exponent - whole):.{digits}g}"
    return f"1e{whole + 1}" if mantissa == "10" else f"{mantissa}e{whole}"


def plain(value: float) -> str:
    """Write an option's value as a user would type it."""
    return f"{value:.12g}".replace("e-0", "e-")


def duration(seconds: float) -> str:
    """Write a wait, rounded as a person would say it."""
    if seconds < 1:
        return "under a second"
    if seconds < 120:
        return f"about {counted(round(seconds), 'second')}"
    return f"about {counted(round(seconds / 60), 'minute')}"
