"""Each query column's null: how many target columns score at each level against it.

Adding one to a counter cannot vectorise, and the processor does about one such addition in a cycle. So two
neighbouring levels are counted at once, in a table of pairs, and the table's margins give the histogram.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from comparison.tomtom.compilation import compiled
from comparison.tomtom.scores.lattice import FILLER, LEVELS, Levels

Histograms = NDArray[np.uint32]

# The side of the table of pairs: every level and the filler, as whole vectors.
_SIDE = (FILLER + 8) & -8
_U: Any = np.uint64
_PAIR, _LOW_BYTES = _U(0xFFFF), _U(0x00FF00FF00FF00FF)


def count_levels(levels: Levels) -> Histograms:
    """Count each row's levels, as (rows, levels). The rows must be filled out as `empty_levels` does."""
    counts = np.zeros((len(levels), _SIDE), dtype=np.uint32)
    _count_rows(levels.view(np.uint64), np.zeros(_SIDE * _SIDE, dtype=np.uint32), counts)
    return counts[:, :LEVELS]


@compiled
def _count_rows(words: NDArray[np.uint64], pairs: Histograms, counts: Histograms) -> None:
    """Add each row's levels, which come eight to a word, to `counts`. `pairs` starts and ends as zeros."""
    for i in range(len(words)):
        row, histogram = words[i], counts[i]
        for k in range(len(row)):
            # Turn each two bytes, 256 a + b, into the index _SIDE a + b: a small table stays in the cache.
            indexes = row[k] - (row[k] >> _U(8) & _LOW_BYTES) * _U(256 - _SIDE)
            for shift in range(0, 64, 16):
                pairs[indexes >> _U(shift) & _PAIR] += 1
        for a in range(FILLER + 1):
            with_a, total = pairs[a * _SIDE :], np.uint32(0)
            for b in range(len(histogram)):
                total = np.uint32(total + with_a[b])
                histogram[b] += with_a[b]
                with_a[b] = 0
            histogram[a] += total
