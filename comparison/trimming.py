"""Find the uninformative flanks of a motif."""

import numpy as np

from comparison.errors import OptionError
from comparison.motif import Motif


def informative_span(motif: Motif, min_bits: float = 0.3) -> tuple[int, int]:
    """Find the span from a motif's first to its last column of at least `min_bits` bits.

    It is returned as `(start, stop)`, for `motif.columns`. Weak columns in between stay, and a motif with no
    informative column stays whole.

    >>> informative_span(Motif.from_counts("m", [[5, 5, 5, 5], [20, 0, 0, 0], [0, 0, 20, 0], [6, 5, 5, 4]]))
    (1, 3)
    """
    if not min_bits >= 0:
        raise OptionError(f"The least information to keep is {min_bits:g} bits; it must be 0 or more.")
    kept = np.flatnonzero(motif.information >= min_bits)
    return (int(kept[0]), int(kept[-1]) + 1) if kept.size else (0, motif.width)
