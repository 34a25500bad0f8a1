"""Alignment: sum the levels at every offset of a query against every slot, and keep each slot's best.

In a query's sums, each group in turn has a row of slots for each offset, from `1 - query width` up to the
group's width less 1.
"""

from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.tomtom.compilation import compiled, inner
from comparison.tomtom.layout import FIRST_ROW, MIN_OVERLAP, WIDTH, ZERO, Int32s, Ints, Sums, group_of
from comparison.tomtom.null import convolution
from comparison.tomtom.scores.lattice import Levels

# Loops over slots run on to a multiple of this, which is quicker than stopping within a vector.
_LANES = 32


class Alignments(NamedTuple):
    """The best alignment of each query with each slot, as arrays of (queries, slots).

    An alignment wins by its merit: its sum with complete scores, and minus its offset P value without.
    """

    merits: NDArray[Any]
    sums: Int32s
    offsets: Int32s

    @classmethod
    def empty(cls, queries: int, slots: int, complete: bool) -> Self:
        """Allocate the arrays for `align` to fill. With complete scores, the merits are the sums."""
        sums, offsets = np.empty((2, queries, slots), dtype=np.int32)
        return cls(sums if complete else np.empty((queries, slots)), sums, offsets)

    def of_queries(self, some: slice) -> "Alignments":
        """View the rows of some of the queries."""
        return Alignments(self.merits[some], self.sums[some], self.offsets[some])


def align(
    levels: Levels, nulls: Floats, queries: Ints, groups: Ints, complete: bool, best: Alignments
) -> None:
    """Find the best alignment of each query with each slot, and write it into `best`.

    `queries` has a row (first row of levels, width, least overlap, zero) for each query. `nulls` holds each
    row's chance of each level, which only incomplete scores use.
    """
    width, last_slots, first_slot, first_column, _ = groups[-1].tolist()
    slots, widest = first_slot + last_slots, max(queries[:, WIDTH].tolist())
    sums = np.empty(first_column + width * last_slots + (widest - 1) * slots + _LANES, dtype=np.int16)
    if complete:
        greatest = np.empty(slots + _LANES, dtype=np.int16)
        turns = np.empty(slots + _LANES, dtype=np.int16 if width + widest < 1 << 15 else np.int32)
        _greatest_sums(levels, queries, groups, sums, greatest, turns, best.sums, best.offsets)
    else:
        _least_tails(levels, nulls, queries, groups, sums, convolution.workspace(widest), *best)


@inner
def _add_diagonals(levels: Levels, query: Ints, groups: Ints, g: int, sums: Sums) -> None:
    """Sum the levels of every alignment with one group, and write them from the start of `sums`."""
    width, slots, first_column = groups[g, 0], groups[g, 1], groups[g, 3]
    query_width, zero = query[WIDTH], np.int16(query[ZERO])
    for c in range((query_width - 1 + width) * slots):
        sums[c] = 0
    for i in range(query_width):
        # Query column i meets the target's first column at offset -i.
        source, target = levels[query[FIRST_ROW] + i, first_column:], sums[(query_width - 1 - i) * slots :]
        for c in range(width * slots):
            target[c] += np.int16(source[c] - zero)


@compiled
def _greatest_sums(
    levels: Levels,
    queries: Ints,
    groups: Ints,
    sums: Sums,
    greatest: Sums,
    turns: NDArray[Any],
    best: Int32s,
    offsets: Int32s,
) -> None:
    """Align by complete scores. Each group's sums are used while they are in the cache, and then make way."""
    for q in range(len(queries)):
        query_width = queries[q, WIDTH]
        for g in range(len(groups)):
            _add_diagonals(levels, queries[q], groups, g, sums)
            width, slots, first_slot = groups[g, 0], groups[g, 1], groups[g, 2]
            lanes = (slots + _LANES - 1) & -_LANES
            for slot in range(lanes):
                greatest[slot], turns[slot] = -(1 << 15), 0
            for turn in range(width + query_width + 1 - 2 * min(queries[q, MIN_OVERLAP], width)):
                row = sums[(_offset_at(turn, width, query_width) + query_width - 1) * slots :]
                now, never = turns.dtype.type(turn), turns.dtype.type(0)
                for slot in range(lanes):
                    total, before = row[slot], greatest[slot]
                    # Turns only rise, so `max` serves. An `if` would become a masked store, which is slow.
                    turns[slot] = max(turns[slot], now if total > before else never)
                    greatest[slot] = max(total, before)
            group_best, group_offsets = best[q, first_slot:], offsets[q, first_slot:]
            for slot in range(slots):
                group_best[slot] = greatest[slot]
                group_offsets[slot] = _offset_at(np.int64(turns[slot]), width, query_width)


@inner
def _offset_at(turn: Any, width: int, query_width: int) -> int:
    """Give the offset to try at this turn. The first of equal sums wins, so whole overlaps come first, and
    then ever shorter ones on alternate sides."""
    whole = abs(width - query_width) + 1
    out = (turn - whole) >> 1
    return min(width - query_width, 0) + (
        turn if turn < whole else whole + out if (turn - whole) & 1 else -1 - out
    )


@compiled
def _least_tails(
    levels: Levels,
    nulls: Floats,
    queries: Ints,
    groups: Ints,
    sums: Sums,
    work: Floats,
    merits: Floats,
    best: Int32s,
    offsets: Int32s,
) -> None:
    """Align by incomplete scores, where the least offset P value wins."""
    for q in range(len(queries)):
        query = queries[q]
        query_width = query[WIDTH]
        for g in range(len(groups)):
            _, slots, _, flush = group_of(groups, g, query_width)
            _add_diagonals(levels, query, groups, g, sums[flush - (query_width - 1) * slots :])
        rows = nulls[query[FIRST_ROW] : query[FIRST_ROW] + query_width]
        convolution.least_tails(sums, rows, groups, query[MIN_OVERLAP], work, merits[q], offsets[q])
        for g in range(len(groups)):
            _, slots, first_slot, flush = group_of(groups, g, query_width)
            for slot in range(slots):
                best[q, first_slot + slot] = sums[flush + offsets[q, first_slot + slot] * slots + slot]
