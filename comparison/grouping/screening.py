"""A cheap first look at every pair, which leaves only a few to be aligned.

A motif's sketch sums, over all its positions, the products of the letters of columns at a few fixed spacings.
It is the same wherever the motif starts, so one matrix product compares all motifs at all shifts.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.grouping.similarity import Indexes, Logos

# The least cosine of two sketches for which their motifs are aligned.
LEAST_RESEMBLANCE = 0.25

# How many columns a product takes, and how far they may reach. Twenty letters need fewer.
_SHAPES = {4: (3, 8), 20: (2, 6)}
_ROWS_AT_ONCE = 256


def candidates(logos: Logos) -> Iterator[tuple[Indexes, Indexes]]:
    """The pairs that may be alike, in batches. In each pair the first index is the lower."""
    forward = _sketches(logos.columns)
    reverse = _sketches([columns[::-1, ::-1] for columns in logos.columns]) if logos.flippable.any() else None
    blank = ~forward.any(axis=1)
    for start in range(0, len(forward), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        resemblance = forward[rows] @ forward[start:].T
        if reverse is not None:
            resemblance = np.maximum(resemblance, forward[rows] @ reverse[start:].T)
        passed = (resemblance >= LEAST_RESEMBLANCE) | (blank[rows, None] & blank[start:])
        first, second = np.triu(passed, 1).nonzero()
        yield first + start, second + start


def _sketches(motifs: list[Floats]) -> NDArray[np.float32]:
    letters = motifs[0].shape[1]
    order, reach = _SHAPES[letters]
    spacings = np.array(list(combinations_with_replacement(range(reach + 1), order - 1)))
    sketches = np.empty((len(motifs), len(spacings) * letters**order), np.float32)
    for sketch, columns in zip(sketches, motifs, strict=True):
        padded = np.vstack([columns, np.zeros((reach, letters))])
        later = padded[np.arange(len(columns))[:, None, None] + spacings]
        products = later[:, :, 0] if order == 2 else later[:, :, 0, :, None] * later[:, :, 1, None, :]
        sums = (columns.T @ products.reshape(len(columns), -1)).ravel()
        sketch[:] = sums / (np.linalg.norm(sums) or 1)
    return sketches
