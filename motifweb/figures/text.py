"""Names and numbers as a figure writes them."""

import math
import re
import unicodedata

from comparison.motif import Motif

# XML forbids most control characters, lone surrogates cannot be encoded, and direction overrides would
# reorder the text that follows a name.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_FLAT_BITS = 0.1

REVERSED = "reverse complement"
UNREACHABLE = "P not reached"
MEASURES = {"jaccard": "Jaccard similarity", "logo": "Logo similarity"}


def plain(name: str, limit: int = 120) -> str:
    """Make a name into one printable line of at most `limit` characters.

    A long name loses its middle, because names often differ only at the end.

    >>> plain("heat\tshock factor, replicate 12", 20)
    'heat shock fa…ate 12'
    """
    line = " ".join(unicodedata.normalize("NFC", _UNPRINTABLE.sub(" ", name)).split())
    if len(line) <= limit:
        return line
    tail = (limit - 1) // 3
    return f"{line[: limit - 1 - tail]}…{line[len(line) - tail :]}"


def spelled(motif: Motif) -> str:
    """Spell the motif's consensus, with N (for protein, x) where no letter stands out."""
    unknown = "N" if motif.alphabet.is_nucleotide else "x"
    columns = zip(motif.consensus, motif.information.tolist(), strict=True)
    return "".join(letter if bits >= _FLAT_BITS else unknown for letter, bits in columns)


def number(value: float, style: str = "g") -> str:
    """Format a number with a true minus sign, and with no sign before a zero.

    >>> number(-0.25), number(-0.001, ".2f")
    ('−0.25', '0.00')
    """
    return format(value, "z" + style).replace("-", "−")


def power_of_ten(exponent: int) -> str:
    """Write a power of ten for a tick of a logarithmic axis.

    >>> power_of_ten(-4)
    '10⁻⁴'
    """
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


def similarity(value: float) -> str:
    """Format a similarity to three decimals, without rounding a small one to zero."""
    if not math.isfinite(value):
        return "–"
    return "< 0.001" if 0 < value < 0.0005 else f"{value:.3f}"


def percent(share: float) -> str:
    """Format a share as a percentage, without rounding it to 0% or 100%.

    >>> [percent(share) for share in (0, 0.002, 0.25, 0.998, 1)]
    ['0%', '< 1%', '25%', '> 99%', '100%']
    """
    if 0 < share < 0.01:
        return "< 1%"
    return "> 99%" if 0.99 < share < 1 - 1e-9 else f"{share:.0%}"
