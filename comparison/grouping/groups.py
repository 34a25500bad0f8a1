"""Sort the motifs of a discovery run into groups of redundant ones."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from comparison.alphabet import Floats
from comparison.checks import whole_number
from comparison.errors import OptionError
from comparison.grouping.linkage import cut, medoid, upgma
from comparison.grouping.merging import Placement, merged_with_start
from comparison.grouping.neighbours import candidates
from comparison.grouping.similarity import DEFINITION, LOGO_CUTOFF, Indexes, Logos
from comparison.motif import Motif

# No pair in a group is less alike than this. Repeats of one half-site at two spacings lie just below it.
LOGO_FLOOR = 0.52

# For a methods paragraph.
METHODS = (
    f"Redundant motifs were grouped by logo similarity ({DEFINITION}). Groups were joined by average linkage "
    f"while their mean similarity was at least {LOGO_CUTOFF} and no pair fell below {LOGO_FLOOR}. "
    "A group's merged motif is the mean of its aligned members, weighted by their numbers of sites."
)

_MOTIF_SECONDS = 7e-4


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
    motifs: Iterable[Motif],
    *,
    both_strands: bool = True,
    threads: int = 1,
    kinds: Sequence[Hashable] | None = None,
) -> tuple[MotifGroup, ...]:
    """Sort motifs into groups that look the same, ordered by their first members.

    Sets of motifs join while their mean logo similarity reaches `LOGO_CUTOFF` and no pair of them falls below
    `LOGO_FLOOR`. `kinds` may say what each motif is known to be, or None where that is not known: motifs of
    two different kinds never share a group.

    >>> from comparison.io import parse_motifs
    >>> motifs = parse_motifs(">a\\nTGACTCA\\n>b\\nTGACGTCA\\n>c\\nNTGAGTCAT", lines="motifs").motifs
    >>> [group.members for group in group_motifs(motifs)]
    [(0, 2), (1,)]
    """
    threads = whole_number("number of threads", threads, 1)
    motifs = tuple(motifs)
    if kinds is not None and len(kinds) != len(motifs):
        raise OptionError(f"There must be a kind for each motif, not {len(kinds)} for {len(motifs)}.")
    if not motifs:
        return ()
    logos = Logos(motifs, both_strands)
    groups = [
        _group(logos, linked[sorted(leaves)].tolist(), int(linked[medoid(leaves, similarity)]))
        for linked, similarity in _linked_sets(logos, _pairs(logos, kinds), threads)
        for leaves in cut(upgma(similarity), similarity, LOGO_FLOOR, LOGO_CUTOFF)
    ]
    return tuple(sorted(groups, key=lambda group: group.members[0]))


def estimate_seconds(motifs: Iterable[Motif]) -> float:
    """How long `group_motifs` will take on one thread. It runs the screen, which is a small part of that."""
    motifs = tuple(motifs)
    if not motifs:
        return 0
    logos = Logos(motifs)
    return _MOTIF_SECONDS * len(motifs) + logos.estimate_seconds(*candidates(logos))


def _pairs(logos: Logos, kinds: Sequence[Hashable] | None) -> tuple[Indexes, Indexes]:
    """The pairs that may share a group."""
    first, second = candidates(logos)
    if kinds is None:
        return first, second
    numbers: dict[Hashable, int] = {None: 0}
    known = np.array([numbers.setdefault(kind, len(numbers)) for kind in kinds])
    allowed = (known[first] == known[second]) | (known[first] == 0) | (known[second] == 0)
    return first[allowed], second[allowed]


def _linked_sets(
    logos: Logos, pairs: tuple[Indexes, Indexes], threads: int
) -> Iterator[tuple[Indexes, Floats]]:
    """Each set that chains of similar pairs connect, with its similarities. No group can span two sets.

    A pair that is not among `pairs` has a similarity of 0.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    count = len(logos.motifs)
    known = csr_array((logos.matches(*pairs, threads).similarity, pairs), (count, count))
    _, labels = connected_components(known >= LOGO_CUTOFF, directed=False)
    for linked in np.split(labels.argsort(kind="stable"), np.bincount(labels).cumsum()[:-1]):
        above = known[linked][:, linked].toarray() if len(linked) > 1 else np.zeros((1, 1))
        yield linked, above + above.T + np.eye(len(linked))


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
