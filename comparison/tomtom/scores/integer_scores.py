"""The integer score matrix: the level of every query column against every target column, by any metric."""

from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate
from typing import Any, Protocol

import numpy as np

from comparison.alphabet import Floats
from comparison.tomtom.compilation import compiled
from comparison.tomtom.layout import MATRIX_CELLS, Int32s, rows_of
from comparison.tomtom.scores.euclidean import DistanceRanks
from comparison.tomtom.scores.lattice import (
    FILLER,
    Lattice,
    Levels,
    clamped,
    empty_levels,
    fit_lattices,
    level,
    quantise,
    row_scalings,
)
from comparison.tomtom.scores.letter_sums import TILE, Singles, four_features, in_tiles, squared_differences
from comparison.tomtom.scores.metrics import Columns, Scorer, make_scorer
from comparison.tomtom.scores.quantiles import quantile_ranks, summarise_rows

# A block takes no more queries once it has this many pairs of columns, so that its levels stay in the cache.
_BLOCK_CELLS = 1 << 21
_QUARTER = TILE // 4

# Some queries' lattices, and the levels of all their columns.
Block = tuple[list[Lattice], Levels]


class IntegerScorer(Protocol):
    """Scores query columns, as levels, against target columns that it has prepared. Threads share it."""

    def fit(self, columns: Columns, widths: list[int], quantile: float | None) -> Iterator[Block]:
        """Fit a lattice to each of the queries with these widths and columns, and yield them in blocks.

        Incomplete scores have no quantile. Each block's levels last until the next is asked for.
        """

    def levels(self, columns: Columns, scalings: Singles) -> Levels:
        """Compute the levels of these query columns on a lattice that is already known."""


def make_integer_scorer(metric: str, targets: Columns, background: Floats, max_sites: int) -> IntegerScorer:
    """Prepare the target columns for scoring by this metric."""
    if metric == "ed" and len(background) == 4:
        return _Euclidean(targets.probabilities)
    return _AnyMetric(make_scorer(metric, targets, background, max_sites), len(targets))


class _Euclidean:
    """Scores by the default metric on nucleotides, and never stores a matrix of scores.

    `DistanceRanks` gives the medians and extremes that fix the lattice, and one pass then makes the levels.
    """

    def __init__(self, targets: Floats) -> None:
        self._targets, self._tiles = _singles(targets.T), in_tiles(targets)
        # Deal each tile's columns into four quarters in turn, as `_euclidean_levels` needs them.
        self._tiles[:] = self._tiles.reshape(-1, _QUARTER, 4).transpose(0, 2, 1).reshape(self._tiles.shape)

    @cached_property
    def _ranks(self) -> DistanceRanks:
        return DistanceRanks(self._targets)

    def fit(self, columns: Columns, widths: list[int], quantile: float | None) -> Iterator[Block]:
        query, count = _singles(columns.probabilities), self._targets.shape[1]
        lower, upper = quantile_ranks(quantile, count)
        # A greater score is a lesser distance.
        squares = self._ranks.order_statistics(query, count - 1 - upper, count - 1 - lower)
        scores = 0 - np.sqrt(squares).astype(np.float64)
        scores[2] = (scores[2] + scores[3]) / 2
        lattices = fit_lattices(scores[:3], widths, quantile is not None)
        scalings = row_scalings(lattices)
        for queries, rows, levels in _cut_into_blocks(widths, count):
            yield lattices[queries], self._fill(query[rows], scalings[rows], levels)

    def levels(self, columns: Columns, scalings: Singles) -> Levels:
        levels = empty_levels(len(columns), self._targets.shape[1])
        return self._fill(_singles(columns.probabilities), scalings, levels)

    def _fill(self, query: Singles, scalings: Singles, levels: Levels) -> Levels:
        _euclidean_levels(
            query, self._tiles, scalings, np.empty(TILE, dtype=np.float32), levels.view(np.int32)
        )
        levels[:, self._targets.shape[1] :] = FILLER
        return levels


def _singles(values: Floats) -> Singles:
    return np.ascontiguousarray(values, dtype=np.float32)


@compiled
def _euclidean_levels(
    query: Singles, tiles: Singles, scalings: Singles, distances: Singles, words: Int32s
) -> None:
    """Write the levels of Euclidean distances, four to a little-endian word, one from each quarter of a tile.

    Shifting levels into words is quicker than narrowing them to bytes. Two short loops are quicker than one
    long one, since the processor can then overlap more of the square roots.
    """
    for n in range(len(tiles)):
        for i in range(len(query)):
            x, y = (query[i, 0], query[i, 1], query[i, 2], query[i, 3]), tiles[n]
            for c in range(len(distances)):
                distances[c] = np.sqrt(squared_differences(x, four_features(y, 0, c)))
            row = words[i, n * _QUARTER : (n + 1) * _QUARTER]
            # A score is minus a distance.
            origin, factor, addend = -scalings[i, 0], -scalings[i, 1], scalings[i, 2]
            for c in range(len(row)):
                word: Any = 0
                for quarter in range(4):
                    distance = distances[quarter * _QUARTER + c]
                    word |= clamped(level(distance, origin, factor, addend)) << 8 * quarter
                row[c] = word


class _AnyMetric:
    """Scores by any metric. It holds one query's raw scores, fits the lattice to them, and rounds them."""

    def __init__(self, scorer: Scorer, target_columns: int) -> None:
        self._scorer, self._count = scorer, target_columns

    def fit(self, columns: Columns, widths: list[int], quantile: float | None) -> Iterator[Block]:
        room = np.empty((min(max(widths), max(1, MATRIX_CELLS // self._count)), self._count), np.float32)
        for queries, rows, levels in _cut_into_blocks(widths, self._count):
            block, each = columns[rows], rows_of(widths[queries])
            yield [self._fit(block[own], quantile, room, levels[own]) for own in each], levels

    def _fit(self, query: Columns, quantile: float | None, room: Singles, levels: Levels) -> Lattice:
        parts = [slice(start, start + len(room)) for start in range(0, len(query), len(room))]
        summary = np.hstack([summarise_rows(self._scores(query[part], room), quantile) for part in parts])
        [lattice] = fit_lattices(summary, [len(query)], quantile is not None)
        scalings = row_scalings([lattice])
        for part in parts:
            scores = room[: len(query)] if len(parts) == 1 else self._scores(query[part], room)
            quantise(scores, scalings[part], levels[part])
        return lattice

    def levels(self, columns: Columns, scalings: Singles) -> Levels:
        levels = empty_levels(len(columns), self._count)
        quantise(self._scores(columns, np.empty((len(columns), self._count), np.float32)), scalings, levels)
        return levels

    def _scores(self, columns: Columns, room: Singles) -> Singles:
        self._scorer(columns, room[: len(columns)])
        return room[: len(columns)]


def _cut_into_blocks(widths: list[int], target_columns: int) -> list[tuple[slice, slice, Levels]]:
    """Cut the queries into blocks, and give each block's queries, their rows, and room for their levels.

    All share the same room, since fresh memory would cost a page fault for every few thousand levels.
    """
    blocks, first, first_row = [], 0, 0
    for stop, stop_row in enumerate(accumulate(widths), 1):
        if (stop_row - first_row) * target_columns >= _BLOCK_CELLS or stop == len(widths):
            blocks.append((slice(first, stop), slice(first_row, stop_row)))
            first, first_row = stop, stop_row
    room = empty_levels(max(rows.stop - rows.start for _, rows in blocks), target_columns)
    return [(queries, rows, room[: rows.stop - rows.start]) for queries, rows in blocks]
