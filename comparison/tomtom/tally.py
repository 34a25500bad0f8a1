"""What a sampled null keeps of its random motifs: how often each best merit occurred."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats

# Sampled offset P values are tallied in this many steps for each power of ten.
STEPS_PER_DECADE = 10


class Tally(NamedTuple):
    """How often each whole number occurred, from `first` up."""

    first: int
    counts: tuple[int, ...]

    @classmethod
    def of(cls, values: NDArray[np.int64]) -> Self:
        first = int(values.min())
        return cls(first, tuple(np.bincount(values - first).tolist()))


# By the width and the strands of the random motifs.
Tallies = dict[tuple[int, int], Tally]


def tally_axis(merits: Floats, complete: bool) -> NDArray[np.int64]:
    """Merits as whole numbers: sums as they are, and offset P values in steps of their logarithm."""
    if not complete:
        merits = np.round(-STEPS_PER_DECADE * np.log10(np.maximum(-merits, 1e-300)))
    return merits.astype(np.int64)
