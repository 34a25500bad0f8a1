"""Read the figures that motif finders print. Their E and P values may lie far below the smallest float."""

import math
import re

from comparison.motif import Discovery

_SCIENTIFIC = re.compile(r"\s*+(\d{1,20}+[.,]?+\d{0,20}+|\.\d{1,20}+)(?:[eE]([-+]?\d{1,9}))?\s*+", re.ASCII)
_ZERO = re.compile(r"0(?:[.,](?P<decimals>0{1,20}))?(?P<exponent>[eE][-+]?\d{1,4})?")
_LOG10_SMALLEST_FLOAT = -308.0


def log10_of(printed: object) -> float | None:
    """The logarithm of a printed E or P value. None for 0, which tools write where they have no figure.

    >>> log10_of("1.0e-1234"), log10_of("0e+0"), log10_of("NA")
    (-1234.0, None, None)
    """
    match = _SCIENTIFIC.fullmatch(str(printed))
    mantissa = float(match[1].replace(",", ".")) if match else 0
    return math.log10(mantissa) + int(match[2] or 0) if match and mantissa else None


def log10_or_bound(printed: str) -> float | None:
    """The logarithm of a P or q value in a table, where 0 means "too small to print" and gives a bound.

    >>> log10_or_bound("1e-5"), log10_or_bound("0"), round(log10_or_bound("0.0000"), 1), log10_or_bound("NA")
    (-5.0, -308.0, -4.3, None)
    """
    printed = printed.lstrip("< ")
    zero = _ZERO.fullmatch(printed)
    if zero is None:
        value = log10_of(printed)
        return value if value is None or value <= 0 else None
    decimals = len(zero["decimals"] or "")
    return math.log10(0.5) - decimals if decimals > 1 and not zero["exponent"] else _LOG10_SMALLEST_FLOAT


def share_of(part: object, whole: object) -> float | None:
    """Divide a part by its whole. None unless both are numbers, and the share lies from 0 to 1."""
    try:
        share = float(str(part)) / float(str(whole))
    except (ValueError, ZeroDivisionError):
        return None
    return share if 0 <= share <= 1 else None


def discovery_of(
    finder: str,
    *,
    e_value: object = None,
    p_value: object = None,
    sites: float | None = None,
    target_share: float | None = None,
) -> Discovery | None:
    """Build a `Discovery` from printed figures. None if there is neither a finder nor an E or P value."""
    log_e, log_p = log10_of(e_value), log10_of(p_value)
    if not finder and log_e is None and log_p is None:
        return None
    return Discovery(finder, log_e, log_p, sites, target_share)
