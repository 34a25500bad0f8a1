"""The summed levels of every alignment of a query with every slot, and the best of each slot."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.kernel import kernel
from comparison.tomtom.lattice import Levels
from comparison.tomtom.layout import Ints

# At most 100 query columns of at most 100 levels each, so a sum fits in 16 bits.
Sums = NDArray[np.int16]
Words = NDArray[np.int32]

# An alignment's key is `sum << OVERLAP_BITS | overlap`: the greater key wins, which settles ties too.
OVERLAP_BITS = 7
OVERLAP_MASK = (1 << OVERLAP_BITS) - 1


class Best(NamedTuple):
    """Each slot's best alignment. `merits` is what it was chosen by: its sum, or minus its offset P value."""

    merits: Floats
    keys: Words
    offsets: Words

    @classmethod
    def empty(cls, groups: Ints) -> Self:
        slots = groups[-1, 1] + groups[-1, 2]
        return cls(np.empty(slots), np.empty(slots, dtype=np.int32), np.empty(slots, dtype=np.int32))


def empty_sums(groups: Ints, query_width: int) -> Sums:
    """Each group in turn has a row of slots for each offset, from `1 - query_width` to its width less 1."""
    width, slots, first_slot, first_column = groups[-1].tolist()
    return np.zeros(first_column + width * slots + (query_width - 1) * (first_slot + slots), dtype=np.int16)


@kernel()
def add_diagonals(
    levels: Levels, first_row: int, query_width: int, zero: int, groups: Ints, sums: Sums
) -> None:
    """Add the levels of the query columns from `first_row` on to every alignment that they take part in."""
    for g in range(len(groups)):
        width, slots, first_slot, first_column = groups[g, 0], groups[g, 1], groups[g, 2], groups[g, 3]
        for i in range(len(levels)):
            source = levels[i, first_column : first_column + width * slots]
            # Query column i meets the target's first column at offset -i.
            target = sums[first_column + (query_width - 1) * (first_slot + slots) - (first_row + i) * slots :]
            for c in range(len(source)):
                target[c] += source[c] - zero


@kernel()
def best_by_sum(
    sums: Sums, query_width: int, min_overlap: int, groups: Ints, merits: Floats, keys: Words, offsets: Words
) -> None:
    for g in range(len(groups)):
        width, slots, first_slot, first_column = groups[g, 0], groups[g, 1], groups[g, 2], groups[g, 3]
        key, place = keys[first_slot : first_slot + slots], offsets[first_slot : first_slot + slots]
        for slot in range(slots):
            key[slot] = -(1 << 30)
        least = min(min_overlap, query_width, width)
        for offset in range(least - query_width, width - least + 1):
            overlap = min(width, offset + query_width) - max(offset, 0)
            row = sums[first_column + (query_width - 1) * (first_slot + slots) + offset * slots :]
            for slot in range(slots):
                candidate = np.int32((row[slot] << OVERLAP_BITS) + overlap)
                held = key[slot]
                # Arithmetic where a branch would do, because conditional stores vectorise badly.
                place[slot] += (candidate > held) * (offset - place[slot])
                key[slot] = max(candidate, held)
    for slot in range(len(keys)):
        merits[slot] = keys[slot] >> OVERLAP_BITS
