"""The summed levels of every alignment of a query with every slot, and the best of each slot.

In a query's sums, each group in turn has a row of slots for each offset, from `1 - query width` up to the
group's width less 1.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.tomtom.compilation import compiled, inner
from comparison.tomtom.layout import FIRST_ROW, MIN_OVERLAP, WIDTH, ZERO, Int32s, Ints, Sums, group_of
from comparison.tomtom.null import convolution
from comparison.tomtom.scores.lattice import Levels


class Alignments(NamedTuple):
    """The best alignment of each query with each slot, as arrays of (queries, slots).

    An alignment wins by its merit: its sum with complete scores, and minus its offset P value without.
    """

    merits: NDArray[Any]
    sums: Int32s
    offsets: Int32s


def align(levels: Levels, nulls: Floats, queries: Ints, groups: Ints, complete: bool) -> Alignments:
    """`queries` has a row (first row of levels, width, least overlap, zero) for each."""
    width, slots, first_slot, first_column, _ = groups[-1].tolist()
    shape, widest = (len(queries), first_slot + slots), max(queries[:, WIDTH].tolist())
    sums = np.empty(first_column + width * slots + (widest - 1) * shape[1], dtype=np.int16)
    best, offsets = np.empty(shape, dtype=np.int32), np.empty(shape, dtype=np.int32)
    if complete:
        _greatest_sums(levels, queries, groups, sums, best, offsets)
        return Alignments(best, best, offsets)
    merits = np.empty(shape)
    _least_tails(levels, nulls, queries, groups, sums, convolution.workspace(widest), merits, best, offsets)
    return Alignments(merits, best, offsets)


@inner
def _add_diagonals(levels: Levels, query: Ints, groups: Ints, g: int, sums: Sums) -> None:
    """The sums of one group, from the start of `sums`."""
    width, slots, first_column, query_width, zero = (
        groups[g, 0],
        groups[g, 1],
        groups[g, 3],
        query[WIDTH],
        query[ZERO],
    )
    for c in range((query_width - 1 + width) * slots):
        sums[c] = 0
    for i in range(query_width):
        # Query column i meets the target's first column at offset -i.
        source, target = levels[query[FIRST_ROW] + i, first_column:], sums[(query_width - 1 - i) * slots :]
        for c in range(width * slots):
            target[c] += source[c] - zero


@compiled
def _greatest_sums(
    levels: Levels, queries: Ints, groups: Ints, sums: Sums, best: Int32s, offsets: Int32s
) -> None:
    """Complete scores. Each group's sums are used while they are in the cache, and then make way."""
    for q in range(len(queries)):
        query_width = queries[q, WIDTH]
        for g in range(len(groups)):
            _add_diagonals(levels, queries[q], groups, g, sums)
            width, slots, first_slot = groups[g, 0], groups[g, 1], groups[g, 2]
            greatest, place = best[q, first_slot:], offsets[q, first_slot:]
            for slot in range(slots):
                greatest[slot] = -(1 << 15)
            full, leftmost = min(width, query_width), min(width - query_width, 0)
            whole = abs(width - query_width) + 1
            # The first of equals wins, so visit whole overlaps, then ever shorter ones on alternate sides.
            for turn in range(whole + 2 * (full - min(queries[q, MIN_OVERLAP], width))):
                out = (turn - whole) // 2
                offset = leftmost + (
                    turn if turn < whole else whole + out if (turn - whole) % 2 else -1 - out
                )
                row = sums[(offset + query_width - 1) * slots :]
                for slot in range(slots):
                    wins = row[slot] > greatest[slot]
                    place[slot] += (offset - place[slot]) * wins
                    greatest[slot] += (row[slot] - greatest[slot]) * wins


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
    """Incomplete scores."""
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
