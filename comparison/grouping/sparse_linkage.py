"""Average linkage for a run that is too large to compare all its pairs.

Groups grow in rounds. Each round links every group's central motif to its nearest neighbours, and joins
groups along the links of that sparse graph, the most similar first. The bar falls from round to round, so
that close copies merge before distant ones, and the next round sees past them.
"""

import math
from dataclasses import dataclass

import numpy as np

from comparison.alphabet import Floats
from comparison.grouping.linkage import Indexes
from comparison.grouping.neighbours import NeighbourIndex, may_share_group
from comparison.grouping.similarity import LOGO_CUTOFF, LOGO_FLOOR, Logos

# The mean similarity that a join needs in each round.
_BARS = (0.9, 0.8, 0.7, LOGO_CUTOFF, LOGO_CUTOFF)
# So many members of each group are aligned first, which rules out most joins.
_SAMPLE = 6
_PAIRS_AT_ONCE = 20_000


@dataclass(eq=False)
class _Group:
    """A growing group: its motifs' indexes, and the number of its site type, or 0 while it has none."""

    members: Indexes
    site_type: int


def sparse_groups(logos: Logos, site_types: Indexes) -> list[tuple[list[int], int]]:
    """Group motifs, and return each group's members in order, with its central member.

    Some joins that all pairs would show are missed. But every join is checked on all the pairs that it
    brings together, so the cut-off and the floor hold exactly.
    """
    index, linkage = NeighbourIndex(logos), _Linkage(logos, site_types)
    for bar in _BARS:
        groups = linkage.groups()
        centres = np.array([linkage.centre(group) for group in groups])
        near = index.near_pairs(centres, np.array([group.site_type for group in groups]))
        first, second = centres[near[0]], centres[near[1]]
        similarity = logos.matches(first, second).similarity
        links = np.argsort(-similarity, kind="stable")[: np.count_nonzero(similarity >= bar)]
        linkage.join_along(first[links], second[links], bar)
    return [(group.members.tolist(), linkage.centre(group)) for group in linkage.groups()]


class _Linkage:
    """The groups so far. `_totals` has each motif's summed similarity to the rest of its group."""

    def __init__(self, logos: Logos, site_types: Indexes) -> None:
        self._logos = logos
        self._group_of = [_Group(np.array([i]), number) for i, number in enumerate(site_types.tolist())]
        self._totals = np.zeros(len(site_types))

    def groups(self) -> list[_Group]:
        return list(dict.fromkeys(self._group_of))

    def centre(self, group: _Group) -> int:
        return int(group.members[self._totals[group.members].round(9).argmax()])

    def join_along(self, first: Indexes, second: Indexes, bar: float) -> None:
        """Try to join the groups of each pair of motifs in turn. Two groups are tried only once."""
        tried: set[frozenset[_Group]] = set()
        for a, b in zip(first.tolist(), second.tolist(), strict=True):
            left, right = self._group_of[a], self._group_of[b]
            if left is not right and (both := frozenset((left, right))) not in tried:
                tried.add(both)
                if may_share_group(left.site_type, right.site_type):
                    self._join_if_alike(left, right, bar)

    def _join_if_alike(self, left: _Group, right: _Group, bar: float) -> None:
        small, large = sorted((left, right), key=lambda group: len(group.members))
        if len(large.members) > _SAMPLE:
            rows, columns = (
                each.members[:: math.ceil(len(each.members) / _SAMPLE)] for each in (small, large)
            )
            if self._sums_if_alike(rows, columns, bar) is None:
                return
        if sums := self._sums_if_alike(small.members, large.members, bar):
            self._totals[small.members] += sums[0]
            self._totals[large.members] += sums[1]
            large.members = np.sort(np.concatenate([large.members, small.members]))
            large.site_type = large.site_type or small.site_type
            for member in small.members.tolist():
                self._group_of[member] = large

    def _sums_if_alike(self, rows: Indexes, columns: Indexes, bar: float) -> tuple[Floats, Floats] | None:
        """Align two sets of motifs with each other, and sum the similarities by row and by column.

        Return None if their mean is below `bar`, or as soon as one is below the floor.
        """
        by_row, by_column = np.zeros(len(rows)), np.zeros(len(columns))
        step = max(1, _PAIRS_AT_ONCE // len(columns))
        for start in range(0, len(rows), step):
            part = rows[start : start + step]
            found = self._logos.matches(part.repeat(len(columns)), np.tile(columns, len(part)))
            block = found.similarity.reshape(len(part), -1)
            if block.min() < LOGO_FLOOR:
                return None
            by_row[start : start + step] = block.sum(axis=1)
            by_column += block.sum(axis=0)
        return (by_row, by_column) if by_row.sum() >= bar * len(rows) * len(columns) else None
