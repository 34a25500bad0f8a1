"""Sort the motifs of a discovery run into groups of redundant ones."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from comparison.checks import whole_number
from comparison.grouping.linkage import cut, medoid, upgma
from comparison.grouping.merging import Placement, merged_with_start
from comparison.grouping.screening import candidates
from comparison.grouping.similarity import LOGO_CUTOFF, Indexes, Logos
from comparison.motif import Motif

_MOTIF_SECONDS = 1e-3


@dataclass(frozen=True, eq=False)
class MotifGroup:
    """Motifs that show the same site.

    `members` are indexes into the grouped motifs, in their order, and `centre` is the one most like the rest.
    `merged` is their mean, on the first member's strand and with its id; a lone member is its own. Each
    member has a placement: the column of `merged` at which it starts, once it is so oriented. That is
    negative where the merge left out its first columns.
    """

    members: tuple[int, ...]
    centre: int
    placements: tuple[Placement, ...]
    merged: Motif


def group_motifs(
    motifs: Iterable[Motif], *, both_strands: bool = True, threads: int = 1
) -> tuple[MotifGroup, ...]:
    """Groups in which every pair has a logo similarity of `LOGO_CUTOFF` or more, ordered by first member.

    >>> from comparison.io import parse_motifs
    >>> motifs = parse_motifs(">a\\nTGACTCA\\n>b\\nTGACGTCA\\n>c\\nNTGAGTCAT", lines="motifs").motifs
    >>> [group.members for group in group_motifs(motifs)]
    [(0, 2), (1,)]
    """
    whole_number("number of threads", threads, 1)
    motifs = tuple(motifs)
    if not motifs:
        return ()
    logos = Logos(motifs, both_strands)
    groups = [group for linked in _linked_sets(logos) for group in _groups_within(logos, linked)]
    return tuple(sorted(groups, key=lambda group: group.members[0]))


def estimate_seconds(motifs: Iterable[Motif]) -> float:
    """How long `group_motifs` will take on one thread."""
    motifs = tuple(motifs)
    return _MOTIF_SECONDS * len(motifs) + (0.2 * Logos(motifs).estimate_seconds() if motifs else 0)


def _linked_sets(logos: Logos) -> list[Indexes]:
    """The sets that chains of similar pairs connect. No group can span two."""
    labels = np.arange(len(logos.motifs))
    for first, second in candidates(logos):
        apart = labels[first] != labels[second]
        first, second = first[apart], second[apart]
        alike = logos.matches(first, second).similarity >= LOGO_CUTOFF
        for a, b in zip(first[alike].tolist(), second[alike].tolist(), strict=True):
            if labels[a] != labels[b]:
                labels[labels == labels[b]] = labels[a]
    return [np.flatnonzero(labels == label) for label in np.unique(labels)]


def _groups_within(logos: Logos, linked: Indexes) -> Iterator[MotifGroup]:
    similarity = logos.matrix(linked)
    for leaves in cut(upgma(similarity), similarity, LOGO_CUTOFF):
        yield _group(logos, linked[sorted(leaves)].tolist(), int(linked[medoid(leaves, similarity)]))


def _group(logos: Logos, members: list[int], centre: int) -> MotifGroup:
    motifs = [logos.motifs[member] for member in members]
    if len(members) == 1:
        return MotifGroup((centre,), centre, ((0, "+"),), motifs[0])
    placements = logos.placements(centre, members)
    if placements[0][1] == "-" and logos.flippable[members].all():
        placements = [
            (-offset - motif.width, "+" if orientation == "-" else "-")
            for motif, (offset, orientation) in zip(motifs, placements, strict=True)
        ]
    merged, start = merged_with_start(motifs, placements, motifs[0].id)
    return MotifGroup(
        tuple(members), centre, tuple((offset - start, side) for offset, side in placements), merged
    )
