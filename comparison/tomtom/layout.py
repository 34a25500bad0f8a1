"""Where each target column lies in memory.

Targets of one width form a group, and each strand of each target has a *slot* in its group. A group is stored
position by position: every slot's first column, then every slot's second. Moving the query by one column is
then a move by one fixed stride for the whole group, so a single long loop, which vectorises, aligns them all.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.motif import Motif

Ints = NDArray[np.int64]

# Column scores held at once. A larger matrix is scored twice, a block of rows at a time, to bound the memory.
BLOCK_CELLS = 1 << 24


@dataclass(frozen=True)
class Layout:
    """`groups` has a row (width, slots, first slot, first column) for each width, narrowest first.

    `slots[strand, target]` is a target's slot. `places[strand, c]` is where column `c` lies, counting columns
    through the targets as given; on the reverse strand it is that column's complement that lies there.
    """

    groups: Ints
    slots: Ints
    places: Ints

    @classmethod
    def of(cls, widths: Sequence[int] | Ints, strands: int) -> Self:
        width = np.array(widths, dtype=np.int64)
        distinct, group, members = np.unique(width, return_inverse=True, return_counts=True)
        size = members * strands
        first_slot, first_column = _starts(size), _starts(size * distinct)
        rank = np.argsort(np.argsort(group, kind="stable")) - _starts(members)[group]
        lane = rank + np.arange(strands)[:, None] * members[group]

        target = np.repeat(np.arange(len(width)), width)
        forward = np.arange(len(target)) - _starts(width)[target]
        position: Ints = np.stack([forward, width[target] - 1 - forward][:strands])
        return cls(
            groups=np.column_stack([distinct, size, first_slot, first_column]),
            slots=first_slot[group] + lane,
            places=(first_column[group] + lane)[:, target] + position * size[group][target],
        )

    @property
    def strands(self) -> int:
        return len(self.slots)

    def arrange(self, motifs: Sequence[Motif]) -> tuple[Floats, Floats]:
        """Every column's probabilities (columns, letters) and site count (columns, 1), each in its place."""
        given = np.concatenate([motif.probabilities for motif in motifs])
        given_sites = np.repeat([motif.sites for motif in motifs], [motif.width for motif in motifs])
        probabilities = np.empty((self.places.size, given.shape[1]))
        sites = np.empty((self.places.size, 1))
        for places, columns in zip(self.places, (given, given[:, ::-1]), strict=False):
            probabilities[places] = columns
            sites[places, 0] = given_sites
        return probabilities, sites


def _starts(sizes: Ints) -> Ints:
    return np.cumsum(sizes) - sizes
