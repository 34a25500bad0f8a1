"""Find the pairs of motifs that are worth aligning, without aligning any.

A motif's sketch sums, over all its positions, the products of the letters of columns at a few fixed spacings.
It is the same wherever the motif starts, so one matrix product compares many motifs at all shifts.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.grouping.linkage import Indexes
from comparison.grouping.similarity import Logos

Singles = NDArray[np.float32]

# The least cosine of two sketches for which `screened_pairs` passes their motifs.
_LEAST_COSINE = 0.1
# For each size of alphabet: how many columns a product takes, and how far they may reach.
_SHAPES = {4: (3, 8), 20: (2, 8)}
_ROWS_AT_ONCE = 256

# The index shortens sketches to this length, which moves a cosine by about 0.06.
_DIMENSIONS = 256
# How many cells each motif is put in, the most motifs that a cell holds, and how many neighbours it gives.
_CELLS_PER_MOTIF, _MAX_CELL, _NEIGHBOURS_PER_CELL = 3, 1_000, 8


def screened_pairs(logos: Logos) -> tuple[Indexes, Indexes]:
    """Compare the sketches of all pairs. Return those that may be alike, as lower and higher indexes."""
    sketches = _stranded_sketches(logos.columns, any(logos.flippable))
    found = []
    for start in range(0, len(logos.motifs), _ROWS_AT_ONCE):
        cosines = _cosines(sketches[0, start : start + _ROWS_AT_ONCE], sketches[:, start:])
        found.append(np.argwhere(np.triu(cosines >= _LEAST_COSINE, 1)) + start)
    first, second = np.concatenate(found).T
    return first, second


def may_share_group(first: Indexes, second: Indexes) -> NDArray[np.bool_]:
    """Whether motifs with these numbers of site types may be grouped. 0 means that the type is not known."""
    return (first == second) | (first == 0) | (second == 0)


class NeighbourIndex:
    """Finds each motif's near neighbours in a large set, in time that grows as n^1.5.

    It is an inverted file. About 2√n of the motifs serve as pivots, each motif goes into the cells of its
    nearest pivots, and only motifs that share a cell are compared.
    """

    def __init__(self, logos: Logos) -> None:
        length = _sketches(logos.columns[:1]).shape[1]
        projection = np.random.default_rng(0).standard_normal((length, _DIMENSIONS), np.float32)
        both_strands = any(logos.flippable)
        parts = [
            _stranded_sketches(logos.columns[start : start + _ROWS_AT_ONCE], both_strands) @ projection
            for start in range(0, len(logos.motifs), _ROWS_AT_ONCE)
        ]
        for part in parts:
            part /= np.linalg.norm(part, axis=2, keepdims=True)
        self._sketches = np.concatenate(parts, axis=1)

    def near_pairs(self, motifs: Indexes, site_types: Indexes) -> tuple[Indexes, Indexes]:
        """Pair each of these motifs with its nearest others that `may_share_group` with it.

        `site_types` has a number for each of `motifs`. Each pair comes once, as two positions in `motifs`.
        """
        keys = []
        for cell in self._cells(motifs):
            sketches, types = self._sketches[:, motifs[cell]], site_types[cell]
            allowed = may_share_group(types[:, None], types) & ~np.eye(len(cell), dtype=bool)
            distances = np.where(allowed, -_cosines(sketches[0], sketches), np.inf)
            wanted = min(_NEIGHBOURS_PER_CELL, len(cell) - 1)
            nearest = distances.argpartition(wanted, axis=1)[:, :wanted]
            rows, ranks = np.nonzero(np.take_along_axis(allowed, nearest, axis=1))
            ends = np.sort([cell[rows], cell[nearest[rows, ranks]]], axis=0)
            keys.append(ends[0] * len(motifs) + ends[1])
        return np.divmod(np.unique(np.concatenate(keys)), len(motifs))

    def _cells(self, motifs: Indexes) -> Iterator[Indexes]:
        """Yield overlapping sets of similar motifs, as positions in `motifs`."""
        if len(motifs) <= _MAX_CELL:
            yield np.arange(len(motifs))
            return
        chosen = np.random.default_rng(0).choice(motifs, 2 * math.isqrt(len(motifs)), replace=False)
        pivots = self._sketches[:, chosen]
        nearest = np.concatenate(
            [
                _cosines(self._sketches[0, part], pivots).argsort(axis=1)[:, -_CELLS_PER_MOTIF:].copy()
                for part in np.array_split(motifs, math.ceil(len(motifs) / _ROWS_AT_ONCE))
            ]
        )
        for pivot in np.unique(nearest):
            cell = np.nonzero(nearest == pivot)[0]
            yield from np.array_split(cell, math.ceil(len(cell) / _MAX_CELL))


def _cosines(rows: Singles, strands: Singles) -> Singles:
    """Compare sketches (m, d) with others (strands, n, d), each pair on its better strand."""
    return (rows @ strands.transpose(0, 2, 1)).max(axis=0)


def _stranded_sketches(motifs: Sequence[Floats], both_strands: bool) -> Singles:
    """Sketch motifs as given and, if asked, reverse complemented: (strands, n, d)."""
    flipped = [columns[::-1, ::-1] for columns in motifs] if both_strands else []
    return _sketches([*motifs, *flipped]).reshape(2 if both_strands else 1, len(motifs), -1)


def _sketches(motifs: Sequence[Floats]) -> Singles:
    """Make a sketch of length 1 from each motif's column vectors.

    The last value is set for a flat motif alone, so that flat motifs resemble each other and nothing else.
    """
    letters = motifs[0].shape[1]
    order, reach = _SHAPES[letters]
    spacings = np.array(list(combinations_with_replacement(range(reach + 1), order - 1)))
    sketches = np.zeros((len(motifs), len(spacings) * letters**order + 1), np.float32)
    for sketch, columns in zip(sketches, motifs, strict=True):
        padded = np.vstack([columns, np.zeros((reach, letters))])
        later = padded[np.arange(len(columns))[:, None, None] + spacings]
        products = later[:, :, 0] if order == 2 else later[:, :, 0, :, None] * later[:, :, 1, None, :]
        sums = (columns.T @ products.reshape(len(columns), -1)).reshape(letters, len(spacings), -1)
        # The first spacing takes one column alone. In a long motif its sum would drown the rest.
        sums[:, 0] /= np.sqrt(len(columns))
        if length := np.linalg.norm(sums):
            sketch[:-1] = sums.ravel() / length
        else:
            sketch[-1] = 1
    return sketches
