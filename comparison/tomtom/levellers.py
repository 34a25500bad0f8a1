"""From a block of queries to the level of every pair of columns, by any metric."""

from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from comparison.alphabet import Floats
from comparison.tomtom.boxes import Boxes
from comparison.tomtom.distances import TILE, Singles, four_features, in_tiles, squared_differences
from comparison.tomtom.lattice import Lattice, Levels, empty_levels, level, quantise, rulers_of, spanning
from comparison.tomtom.layout import MATRIX_CELLS
from comparison.tomtom.loops import compiled
from comparison.tomtom.metrics import Columns, Scorer, make_scorer
from comparison.tomtom.selection import quantile_ranks, summarise_rows


class Leveller(Protocol):
    """Target columns made ready for one metric. Threads share it."""

    def fit(
        self, columns: Columns, queries: Sequence[slice], quantile: float | None
    ) -> tuple[list[Lattice], Levels]:
        """Each query's lattice, and the levels of all their columns. Incomplete scores have no quantile."""

    def levels(self, columns: Columns, rulers: Singles) -> Levels:
        """The levels on a lattice that is already known."""


def make_leveller(metric: str, targets: Columns, background: Floats, max_sites: int) -> Leveller:
    if metric == "ed" and len(background) == 4:
        return _Euclidean(targets.probabilities)
    return _ThroughScores(make_scorer(metric, targets, background, max_sites), len(targets))


class _Euclidean:
    """The default metric on nucleotides, for which no score is ever stored.

    Boxes give the medians and extremes that fix the lattice, and one pass then goes straight to the levels.
    """

    def __init__(self, targets: Floats) -> None:
        self._targets, self._tiles = _singles(targets.T), in_tiles(targets)

    @cached_property
    def _boxes(self) -> Boxes:
        return Boxes(self._targets)

    def fit(
        self, columns: Columns, queries: Sequence[slice], quantile: float | None
    ) -> tuple[list[Lattice], Levels]:
        last = self._targets.shape[1] - 1
        lower, upper = quantile_ranks(quantile, last + 1)
        # A greater score is a lesser distance.
        squares = self._boxes.order_statistics(_singles(columns.probabilities), last - upper, last - lower)
        scores = 0 - np.sqrt(squares).astype(np.float64)
        scores[2] = (scores[2] + scores[3]) / 2
        lattices = spanning(scores[:3], queries, quantile is not None)
        return lattices, self.levels(columns, rulers_of(lattices))

    def levels(self, columns: Columns, rulers: Singles) -> Levels:
        levels = empty_levels(len(columns), self._targets.shape[1])
        _euclidean_levels(
            _singles(columns.probabilities), self._tiles, self._targets.shape[1], rulers, levels
        )
        return levels


def _singles(values: Floats) -> Singles:
    return np.ascontiguousarray(values, dtype=np.float32)


@compiled
def _euclidean_levels(query: Singles, tiles: Singles, columns: int, rulers: Singles, levels: Levels) -> None:
    for n in range(len(tiles)):
        for i in range(len(query)):
            x, y = (query[i, 0], query[i, 1], query[i, 2], query[i, 3]), tiles[n]
            row = levels[i, n * TILE : min((n + 1) * TILE, columns)]
            # A score is minus a distance.
            origin, factor, addend = -rulers[i, 0], -rulers[i, 1], rulers[i, 2]
            for c in range(len(row)):
                distance = np.sqrt(squared_differences(x, four_features(y, np.int64(0), c)))
                row[c] = level(distance, origin, factor, addend)


class _ThroughScores:
    """Keeps one query's scores from finding its lattice until they are rounded to it."""

    def __init__(self, scorer: Scorer, target_columns: int) -> None:
        self._scorer, self._count = scorer, target_columns

    def fit(
        self, columns: Columns, queries: Sequence[slice], quantile: float | None
    ) -> tuple[list[Lattice], Levels]:
        levels, lattices = empty_levels(len(columns), self._count), []
        step = max(1, MATRIX_CELLS // self._count)
        room = np.empty((min(step, max(rows.stop - rows.start for rows in queries)), self._count), np.float32)
        for rows in queries:
            query = columns[rows]
            parts = [slice(start, start + step) for start in range(0, len(query), step)]
            summary = np.hstack([summarise_rows(self._scores(query[part], room), quantile) for part in parts])
            lattices += spanning(summary, [slice(None)], quantile is not None)
            rulers = rulers_of(lattices[-1:])
            for part in parts:
                scores = room[: len(query)] if len(parts) == 1 else self._scores(query[part], room)
                quantise(scores, rulers[part], levels[rows][part])
        return lattices, levels

    def levels(self, columns: Columns, rulers: Singles) -> Levels:
        levels = empty_levels(len(columns), self._count)
        quantise(self._scores(columns, np.empty((len(columns), self._count), np.float32)), rulers, levels)
        return levels

    def _scores(self, columns: Columns, room: Singles) -> Singles:
        self._scorer(columns, room[: len(columns)])
        return room[: len(columns)]
