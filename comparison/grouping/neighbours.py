"""A cheap first look at every pair, which leaves only a few to be aligned.

A motif's sketch sums, over all its positions, the products of the letters of columns at a few fixed spacings.
It is the same wherever the motif starts, so one matrix product compares all motifs at all shifts.
"""

from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.grouping.similarity import Indexes, Logos

# The least cosine of two sketches for which their motifs are aligned.
_LEAST_RESEMBLANCE = 0.1

# How many columns a product takes, and how far they may reach. Twenty letters need fewer.
_SHAPES = {4: (3, 8), 20: (2, 8)}
_ROWS_AT_ONCE = 256


def candidates(logos: Logos) -> tuple[Indexes, Indexes]:
    """The pairs that may be alike, as the lower index and the higher index of each."""
    forward = _sketches(logos.columns)
    reverse = _sketches([columns[::-1, ::-1] for columns in logos.columns]) if logos.flippable.any() else None
    blank, found = np.count_nonzero(forward, axis=1) == 0, []
    for start in range(0, len(forward), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        resemblance = forward[rows] @ forward[start:].T
        if reverse is not None:
            resemblance = np.maximum(resemblance, forward[rows] @ reverse[start:].T)
        passed = (resemblance >= _LEAST_RESEMBLANCE) | (blank[rows, None] & blank[start:])
        found.append(np.argwhere(np.triu(passed, 1)) + start)
    first, second = np.concatenate(found).T
    return first, second


def _sketches(motifs: list[Floats]) -> NDArray[np.float32]:
    letters = motifs[0].shape[1]
    order, reach = _SHAPES[letters]
    spacings = np.array(list(combinations_with_replacement(range(reach + 1), order - 1)))
    sketches = np.empty((len(motifs), len(spacings) * letters**order), np.float32)
    for sketch, columns in zip(sketches, motifs, strict=True):
        padded = np.vstack([columns, np.zeros((reach, letters))])
        later = padded[np.arange(len(columns))[:, None, None] + spacings]
        products = later[:, :, 0] if order == 2 else later[:, :, 0, :, None] * later[:, :, 1, None, :]
        sums = (columns.T @ products.reshape(len(columns), -1)).reshape(letters, len(spacings), -1)
        # The first spacing takes one column alone. In a long motif its sum would drown the rest.
        sums[:, 0] /= np.sqrt(len(columns))
        sketch[:] = sums.ravel() / (np.linalg.norm(sums) or 1)
    return sketches
