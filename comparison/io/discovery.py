"""The figures that motif finders print: E and P values, which may lie far below the smallest float."""

import math
import re

from comparison.motif import Discovery

_SCIENTIFIC = re.compile(r"\s*+(\d{1,20}+[.,]?+\d{0,20}+|\.\d{1,20}+)(?:[eE]([-+]?\d{1,9}))?\s*+", re.ASCII)


def log10_of(printed: object) -> float | None:
    """The logarithm of a printed E or P value. None for 0, which tools write where they have no figure.

    >>> log10_of("1.0e-1234"), log10_of("0e+0"), log10_of("NA")
    (-1234.0, None, None)
    """
    match = _SCIENTIFIC.fullmatch(str(printed))
    mantissa = float(match[1].replace(",", ".")) if match else 0
    return math.log10(mantissa) + int(match[2] or 0) if match and mantissa else None


def share_of(part: object, whole: object) -> float | None:
    """None unless both are numbers, and the one is a part of the other."""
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
    """None where neither a finder nor a significance is known: a database's site count is no discovery."""
    log_e, log_p = log10_of(e_value), log10_of(p_value)
    if not finder and log_e is None and log_p is None:
        return None
    return Discovery(finder, log_e, log_p, sites, target_share)
