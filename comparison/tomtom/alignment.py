"""The summed levels of every alignment of a query with every slot, and the best of each slot."""

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.kernel import kernel
from comparison.tomtom import tails
from comparison.tomtom.lattice import Levels
from comparison.tomtom.layout import Ints

# At most 100 query columns of at most 100 levels each, so a sum fits in 16 bits.
Sums = NDArray[np.int16]

# The fields of a placement.
OFFSET, OVERLAP, SUM = range(3)


class Alignments:
    """`add` every query column, then `choose`. That sets `merits`, by which each slot's best alignment won.

    A merit is the sum with complete scores, and minus the offset P value without. In the sums, each group in
    turn has a row of slots for each offset, from `1 - query_width` up to its own width less 1.
    """

    merits: Floats

    def __init__(self, groups: Ints, query_width: int, min_overlap: int, complete: bool) -> None:
        width, slots, first_slot, first_column, _ = groups[-1].tolist()
        self._slots = first_slot + slots
        self._sums = np.zeros(first_column + width * slots + (query_width - 1) * self._slots, dtype=np.int16)
        self._offsets = np.empty(self._slots, dtype=np.int64)
        self._groups, self._width, self._min_overlap = groups, query_width, min_overlap
        self._complete = complete

    def add(self, levels: Levels, first_row: int, zero: int) -> None:
        _add_diagonals(levels, first_row, zero, self._groups, self._width, self._sums)

    def choose(self, histograms: Ints) -> Floats:
        self.merits = np.empty(self._slots)
        shape = self._groups, self._width, self._min_overlap
        if self._complete:
            _greatest_sums(self._sums, *shape, np.empty(self._slots, dtype=np.int16), self.merits)
        else:
            work = tails.workspace(self._width)
            tails.least_tails(self._sums, histograms, *shape, work, self.merits, self._offsets)
        return self.merits

    def placements(self, p_values: Floats, cutoff: float) -> Ints:
        """A row for each slot, filled in only where the P value is at most `cutoff`: few are reported."""
        out = np.empty((self._slots, 3), dtype=np.int64)
        shape = self._groups, self._width, self._min_overlap
        _place(self._sums, *shape, self._complete, self._offsets, p_values, cutoff, out)
        return out


@kernel(no_cpython_wrapper=True)
def _group(groups: Ints, g: int, query_width: int) -> tuple[int, int, int, int]:
    """Its width, slots and first slot, and where in the sums its row for offset 0 starts."""
    width, slots, first_slot, first_column = groups[g, 0], groups[g, 1], groups[g, 2], groups[g, 3]
    return width, slots, first_slot, first_column + (query_width - 1) * (first_slot + slots)


@kernel()
def _add_diagonals(
    levels: Levels, first_row: int, zero: int, groups: Ints, query_width: int, sums: Sums
) -> None:
    for g in range(len(groups)):
        width, slots, _, flush = _group(groups, g, query_width)
        first_column = groups[g, 3]
        for i in range(len(levels)):
            source = levels[i, first_column : first_column + width * slots]
            # Query column i meets the target's first column at offset -i.
            target = sums[flush - (first_row + i) * slots :]
            for c in range(len(source)):
                target[c] += source[c] - zero


@kernel()
def _greatest_sums(
    sums: Sums, groups: Ints, query_width: int, min_overlap: int, greatest: Sums, merits: Floats
) -> None:
    for g in range(len(groups)):
        width, slots, first_slot, flush = _group(groups, g, query_width)
        for slot in range(slots):
            greatest[slot] = -(1 << 15)
        least = min(min_overlap, width)
        for offset in range(least - query_width, width - least + 1):
            row = sums[flush + offset * slots :]
            for slot in range(slots):
                greatest[slot] = max(greatest[slot], row[slot])
        out = merits[first_slot:]
        for slot in range(slots):
            out[slot] = greatest[slot]


@kernel()
def _place(
    sums: Sums,
    groups: Ints,
    query_width: int,
    min_overlap: int,
    complete: bool,
    offsets: Ints,
    p_values: Floats,
    cutoff: float,
    out: Ints,
) -> None:
    """Complete scores seek the greatest sum again, now minding ties; incomplete ones have their `offsets`."""
    for g in range(len(groups)):
        width, slots, first_slot, flush = _group(groups, g, query_width)
        least = min(min_overlap, width)
        for slot in range(first_slot, first_slot + slots):
            if p_values[slot] > cutoff:
                continue
            first, last = (least - query_width, width - least) if complete else (offsets[slot], offsets[slot])
            best, best_offset = -(1 << 30), 0
            for offset in range(first, last + 1):
                # The overlap is below 128, so it counts only between equal sums.
                key = (
                    128 * sums[flush + offset * slots + slot - first_slot]
                    + min(width, offset + query_width)
                    - max(offset, 0)
                )
                best_offset = offset if key > best else best_offset
                best = max(best, key)
            out[slot, OFFSET], out[slot, OVERLAP], out[slot, SUM] = best_offset, best % 128, best // 128
