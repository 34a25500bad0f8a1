"""The null of one query against one target, adjusted for that target's composition.

Tomtom draws each column of a chance target from the whole database. A real target's columns resemble each
other, so small P values come out too small. Here a query column's null is a mixture of its scores against
the target's own L columns and against the database, which counts as k more columns.

The more alike the query's columns are, the more a target's composition alone decides its score, and the
smaller k is. A flat query has k = 0, so it does not match a target merely for its flat spacer.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from comparison.alphabet import Floats
from comparison.tomtom.compilation import compiled, inner
from comparison.tomtom.layout import Ints
from comparison.tomtom.null.convolution import extend_tail, tail_at, workspace
from comparison.tomtom.scores.lattice import LEVELS, TOP, Levels

# The greatest k, chosen on other shuffles than those of docs/experiments.md. With incomplete scores, Tomtom's
# P values are nearer to uniform, by how much depends on the metric, so the database counts for more.
_COMPLETE_WEIGHT, _INCOMPLETE_WEIGHT = 36, 100
_INCOMPLETE_WEIGHTS = {"allr": 50, "pearson": 250, "sandelin": 250}


class Strands(NamedTuple):
    """Some strands of targets, as arrays with an element for each.

    `first_columns` and `widths` locate a strand's columns among the levels. The sum to reach is `sums`, which
    counts `level - zero` over the query's rows from `first_rows`, `overlaps` in number.
    """

    first_columns: Ints
    widths: Ints
    sums: Ints
    first_rows: Ints
    overlaps: Ints


def _diversities(levels: Levels, strands: Strands) -> Floats:
    """Measure, from 0 to 1, how differently the query's columns score each strand's columns.

    That is the share of the variance within the rows of its levels that is not common to all the rows.
    """
    cells = levels[:, : strands.widths.sum()].astype(np.int64)

    def by_strand(values: Ints) -> Ints:
        return np.add.reduceat(values, strands.first_columns, axis=-1)

    # Both sums of squares are multiplied by the number of cells, so that they are whole and exact.
    rows = by_strand(cells)
    within = len(cells) * (strands.widths * by_strand((cells**2).sum(axis=0)) - (rows**2).sum(axis=0))
    common = strands.widths * by_strand(cells.sum(axis=0) ** 2) - rows.sum(axis=0) ** 2
    return (within - common) / np.maximum(within, 1)


def log_chances_of_less(
    levels: Levels, chances: Floats, strands: Strands, zero: int, metric: str, complete: bool
) -> Floats:
    """Compute for each strand the log chance, under the adjusted null, of falling short of its sum.

    `levels` is (query columns, target columns), and `chances` is Tomtom's null, (query columns, levels).
    With complete scores every offset must fall short; with incomplete scores, only the aligned rows count.
    """
    logs, room = np.empty(len(strands.widths)), workspace(min(len(chances), int(strands.widths.max())))
    greatest = _COMPLETE_WEIGHT if complete else _INCOMPLETE_WEIGHTS.get(metric, _INCOMPLETE_WEIGHT)
    table, weights = np.column_stack(strands), greatest * _diversities(levels, strands)
    _log_chances(levels, chances, table, weights, zero, complete, np.empty_like(chances), room, logs)
    return logs


@compiled
def _log_chances(
    levels: Levels,
    chances: Floats,
    strands: Ints,
    weights: Floats,
    zero: int,
    complete: bool,
    mixture: Floats,
    work: Floats,
    logs: Floats,
) -> None:
    """Mix each strand's own levels into the null, in `mixture`, and convolve the overlaps that count."""
    rows = len(chances)
    for n in range(len(strands)):
        first_column, width, total = strands[n, 0], strands[n, 1], strands[n, 2]
        share = 1 / (width + weights[n])
        for i in range(rows):
            for level in range(LEVELS):
                mixture[i, level] = chances[i, level] * weights[n] * share
            for c in range(first_column, first_column + width):
                mixture[i, levels[i, c]] += share
        full = min(rows, width) if complete else strands[n, 4]
        logs[n] = 0.0
        # Each window of `full` rows is an overlap. The partial overlaps at the query's ends are the shorter
        # runs of the first window, and of the last one taken backwards.
        for turn in range(rows - full + 2 if complete else 1):
            is_backwards = turn > rows - full
            start = rows - 1 if is_backwards else turn if complete else strands[n, 3]
            shorter, whole = _log_chances_of_run(mixture, start, is_backwards, full, total, zero, work)
            if complete and (turn == 0 or is_backwards):
                logs[n] += shorter
            if not is_backwards:
                logs[n] += whole * (width - full + 1 if complete else 1)


@inner
def _log_chances_of_run(
    chances: Floats, start: int, is_backwards: bool, rows: int, total: int, zero: int, work: Floats
) -> tuple[float, float]:
    """Convolve so many rows from `start`.

    Returns the log chance that every shorter run falls short of `total`, and that the whole run does.
    """
    size: Any  # Numba would compile `extend_tail` once more for a plain 0.
    least, size, shorter, whole = 0, np.int64(0), 0.0, 0.0
    for length in range(1, rows + 1):
        row = chances[start + 1 - length if is_backwards else start + length - 1]
        wanted = total - (TOP - zero) * (rows - length) - least + zero
        lowest, size = extend_tail(row, work, length, size, wanted)
        least += lowest - zero
        shorter += whole
        whole = math.log1p(-min(tail_at(work, length, size, total - least), 1.0))
    return shorter, whole
