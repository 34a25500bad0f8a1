"""Where each target column lies in memory.

Targets of one width and one number of strands form a group, and each strand of each target has a *slot* in
its group. A group is stored position by position: every slot's first column, then every slot's second. Moving
the query by one column is then a move by one fixed stride for the whole group, so a single long loop, which
vectorises, aligns them all.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.motif import Motif
from comparison.tomtom.compilation import inner

Ints = NDArray[np.int64]
Int32s = NDArray[np.int32]
# At most 100 query columns of at most 100 levels each, so a sum fits in 16 bits.
Sums = NDArray[np.int16]

# The fields of a row in the table of a block's queries, whose columns are the rows of its levels.
FIRST_ROW, WIDTH, MIN_OVERLAP, ZERO = range(4)

# Column scores held at once. A larger matrix is scored twice, some rows at a time, to bound the memory.
MATRIX_CELLS = 1 << 24


@dataclass(frozen=True)
class Layout:
    """The places of a database's columns and strands in the arrays of a search.

    `groups` has a row (width, slots, first slot, first column, strands) for each group, narrowest first.
    `slots[strand, target]` is a target's slot. `places[strand, c]` is where column `c` lies, counting columns
    through the targets as given; on the reverse strand it is that column's complement that lies there.
    Among targets of two strands, a target of one has its forward slot and places in both rows.
    """

    widths: Ints
    groups: Ints
    slots: Ints
    places: Ints

    @classmethod
    def of(cls, widths: Sequence[int], strand_counts: Sequence[int]) -> Self:
        """Lay out targets of these widths, each with so many strands."""
        width, strands = np.array(widths, dtype=np.int64), np.array(strand_counts, dtype=np.int64)
        _, first, group, members = np.unique(
            2 * width + strands, return_index=True, return_inverse=True, return_counts=True
        )
        size = members * strands[first]
        first_slot, first_column = _starts(size), _starts(size * width[first])
        rank = np.argsort(np.argsort(group, kind="stable")) - _starts(members)[group]
        is_reverse = np.arange(strands.max())[:, None] * (strands - 1)
        lane = rank + is_reverse * members[group]

        target = np.repeat(np.arange(len(width)), width)
        forward = np.arange(len(target)) - _starts(width)[target]
        position = np.where(is_reverse[:, target], width[target] - 1 - forward, forward)
        return cls(
            widths=width,
            groups=np.column_stack([width[first], size, first_slot, first_column, strands[first]]),
            slots=first_slot[group] + lane,
            places=(first_column[group] + lane)[:, target] + position * size[group][target],
        )

    @property
    def strands(self) -> int:
        """The most strands that any target has."""
        return len(self.slots)

    @cached_property
    def columns(self) -> int:
        """The number of target columns, over every strand."""
        return int(self.groups[:, 0] @ self.groups[:, 1])

    @cached_property
    def slot_count(self) -> int:
        """The number of slots: one for each strand of each target."""
        return int(self.groups[:, 1].sum())

    def arrange(self, motifs: Sequence[Motif]) -> tuple[Floats, Floats]:
        """Put each column's probabilities (columns, letters) and site count (columns, 1) in its place."""
        given = np.concatenate([motif.probabilities for motif in motifs])
        given_sites = np.repeat([motif.sites for motif in motifs], [motif.width for motif in motifs])
        probabilities = np.empty((self.columns, given.shape[1]))
        sites = np.empty((self.columns, 1))
        # The forward strand comes last, and so wins the places that are in both rows.
        for places, columns in ((self.places[-1], given[:, ::-1]), (self.places[0], given))[-self.strands :]:
            probabilities[places] = columns
            sites[places, 0] = given_sites
        return probabilities, sites


def strands_of(target: Motif, most: int) -> int:
    """Count the strands on which a target is searched, where a DNA target is searched on `most`."""
    return most if target.alphabet.is_double_stranded else 1


def rows_of(widths: Sequence[int]) -> list[slice]:
    """Find each query's rows, where the columns of all the queries follow one another."""
    return [slice(*ends) for ends in pairwise(accumulate(widths, initial=0))]


def one_group(width: int, slots: int, strands: int) -> Ints:
    """Make the `groups` of a layout that has only this group."""
    return np.array([[width, slots, 0, 0, strands]], dtype=np.int64)


@inner
def group_of(groups: Ints, g: int, query_width: int) -> tuple[int, int, int, int]:
    """Give a group's width, slots and first slot, and where in a query's sums its offset 0 starts."""
    width, slots, first_slot, first_column = groups[g, 0], groups[g, 1], groups[g, 2], groups[g, 3]
    return width, slots, first_slot, first_column + (query_width - 1) * (first_slot + slots)


def _starts(sizes: Ints) -> Ints:
    return np.cumsum(sizes) - sizes
