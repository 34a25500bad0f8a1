"""Sort the motifs of a discovery run into groups of redundant ones."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from comparison.checks import whole_number
from comparison.errors import OptionError
from comparison.grouping.linkage import MAX_SMALL_SET, CondensedMatrix, Indexes, cut, medoid, upgma
from comparison.grouping.merging import Placement, merged_with_start
from comparison.grouping.neighbours import may_share_group, screened_pairs
from comparison.grouping.similarity import DEFINITION, LOGO_CUTOFF, LOGO_FLOOR, Logos
from comparison.grouping.sparse_linkage import sparse_groups
from comparison.motif import Motif

# The cost of a motif apart from its alignments, and about how many of those it needs in a large run.
_MOTIF_SECONDS, _PAIRS_PER_MOTIF = 7e-4, 500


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
    site_types: Sequence[Hashable] | None = None,
    kinds: Sequence[Hashable] | None = None,
) -> tuple[MotifGroup, ...]:
    """Sort motifs into groups that look the same.

    Sets of motifs join while their mean logo similarity reaches `LOGO_CUTOFF` and no pair of them falls below
    `LOGO_FLOOR`. Among more than `MAX_SMALL_SET` motifs, only sets that are near neighbours are tried.

    Parameters
    ----------
    motifs
        DNA and RNA motifs, or protein motifs.
    both_strands
        Whether two DNA motifs may match on opposite strands.
    threads
        How many threads align the pairs of a small set. The groups do not depend on it.
    site_types
        A label for each motif, or None where its site type is not known. Motifs with different labels never
        share a group.
    kinds
        The earlier name of `site_types`.

    Returns
    -------
    tuple of MotifGroup
        The groups, in the order of their first members.

    Raises
    ------
    OptionError
        If an option is wrong, or there is not one site type for each motif.
    MotifError
        If protein is mixed with nucleotides, or a motif is too wide.

    Examples
    --------
    >>> from comparison import parse_motifs
    >>> motifs = parse_motifs(">a\\nTGACTCA\\n>b\\nTGACGTCA\\n>c\\nNTGAGTCAT", lines="motifs").motifs
    >>> [group.members for group in group_motifs(motifs)]
    [(0, 2), (1,)]
    """
    threads = whole_number("number of threads", threads, 1)
    motifs = tuple(motifs)
    numbers = _numbered(kinds if site_types is None else site_types, len(motifs))
    if not motifs:
        return ()
    logos = Logos(motifs, both_strands)
    is_small = len(motifs) <= MAX_SMALL_SET
    found = _exact_groups(logos, numbers, threads) if is_small else sparse_groups(logos, numbers)
    return tuple(_aligned_group(logos, members, centre) for members, centre in sorted(found))


def estimate_seconds(motifs: Iterable[Motif]) -> float:
    """Estimate how long `group_motifs` takes on one thread. For a small set, this runs the screen."""
    motifs = tuple(motifs)
    if not motifs:
        return 0
    logos = Logos(motifs)
    is_small = len(motifs) <= MAX_SMALL_SET
    pair_count = len(screened_pairs(logos)[0]) if is_small else _PAIRS_PER_MOTIF * len(motifs)
    return _MOTIF_SECONDS * len(motifs) + logos.estimate_seconds(pair_count)


def methods(motif_count: int) -> str:
    """Describe how this many motifs are grouped, for a methods paragraph."""
    tried = ", trying only groups that were near neighbours," if motif_count > MAX_SMALL_SET else ""
    return (
        f"Redundant motifs were grouped by logo similarity ({DEFINITION}). Groups were joined by average "
        f"linkage{tried} while their mean similarity was at least {LOGO_CUTOFF} and no pair fell below "
        f"{LOGO_FLOOR}. A group's merged motif is the mean of its aligned members, weighted by their numbers "
        "of sites."
    )


def _numbered(site_types: Sequence[Hashable] | None, count: int) -> Indexes:
    """Give each motif the number of its site type, or 0 where that is not known."""
    if site_types is None:
        return np.zeros(count, np.intp)
    if len(site_types) != count:
        raise OptionError(f"There must be a site type for each motif, not {len(site_types)} for {count}.")
    numbers: dict[Hashable, int] = {None: 0}
    return np.array([numbers.setdefault(each, len(numbers)) for each in site_types], np.intp)


def _exact_groups(logos: Logos, site_types: Indexes, threads: int) -> Iterator[tuple[list[int], int]]:
    """Yield each group's members and centre, from the tree of all pairs that pass the screen.

    Other pairs count as 0. No group can span two sets that no similar pair links, so each has its own tree.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial.distance import squareform

    first, second = screened_pairs(logos)
    allowed = may_share_group(site_types[first], site_types[second])
    first, second = first[allowed], second[allowed]
    count = len(logos.motifs)
    graph = csr_array((logos.matches(first, second, threads).similarity, (first, second)), (count, count))
    _, labels = connected_components(graph >= LOGO_CUTOFF, directed=False)
    for linked in np.split(labels.argsort(kind="stable"), np.bincount(labels).cumsum()[:-1]):
        if len(linked) == 1:
            yield linked.tolist(), int(linked[0])
            continue
        values = squareform(graph[linked][:, linked].toarray(), checks=False)
        similarity = CondensedMatrix(len(linked), values)
        for leaves in cut(upgma(similarity), similarity, LOGO_FLOOR, LOGO_CUTOFF):
            yield linked[sorted(leaves)].tolist(), int(linked[medoid(leaves, similarity)])


def _aligned_group(logos: Logos, members: list[int], centre: int) -> MotifGroup:
    """Align the members to their centre, turn them to the first member's strand, and merge them."""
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
