"""Arrange motifs in a tree by UPGMA, cut it into clusters, and choose a motif to stand for each."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import comparison.checks as checks
from comparison.alphabet import Floats
from comparison.errors import MotifError
from comparison.grouping import (
    LOGO_CUTOFF,
    CondensedMatrix,
    Logos,
    Placement,
    cut,
    medoid,
    merge_motifs,
    upgma,
)
from comparison.jaccard import AllPairs, JaccardOptions
from comparison.jaccard.options import DEFAULT_P_VALUE, Boundary
from comparison.motif import Motif

Measure = Literal["jaccard", "logo"]
Strands = Literal["both", "given", "mixed"]

# Each measure of similarity, with the cut-off that it has unless another is given.
CUTOFFS: dict[str, float] = {"jaccard": JaccardOptions().cutoff, "logo": LOGO_CUTOFF}


@dataclass(frozen=True)
class Cluster:
    """One cluster of similar motifs.

    Attributes
    ----------
    members
        Indexes into the clustered motifs, in the order of the tree's leaves.
    representative
        The index of the member most like the others (the medoid).
    merged
        The mean of the aligned members, weighted by their sites. It has the representative's id.
    """

    members: tuple[int, ...]
    representative: int
    merged: Motif | None = field(default=None, compare=False)


@dataclass(frozen=True, eq=False)
class Clustering:
    """A tree of motifs, its clusters, and the settings with which they were really computed.

    Attributes
    ----------
    motifs
        The n motifs, in the order given.
    similarity
        The similarity of every pair, (n, n). `cluster` holds each pair once, and builds this array, which is
        twice as large, when it is first read. For more than 3,000 motifs it is in single precision.
    linkage
        The UPGMA tree on 1 - similarity, as SciPy's linkage matrix (n - 1, 4).
    order
        The indexes of the motifs, as the tree's leaves lie from left to right.
    clusters
        The clusters, in that order.
    placements
        For each motif, the column at which it starts in a frame shared by its cluster, and its orientation.
    measure, cutoff
        "jaccard" or "logo", and the similarity that every pair in a cluster reaches.
    strands
        Whether every pair was compared on "both" strands, every pair only as "given", or DNA pairs on both
        and those with RNA as given ("mixed").
    discretization, background, p_value, boundary
        The settings of the Jaccard measure. They are None for the logo measure.
    """

    motifs: tuple[Motif, ...]
    similarity: Floats = field(repr=False)
    linkage: Floats
    order: tuple[int, ...]
    clusters: tuple[Cluster, ...]
    placements: tuple[Placement, ...]
    discretization: float | None
    measure: Measure = "jaccard"
    cutoff: float = CUTOFFS["jaccard"]
    strands: Strands = "both"
    background: tuple[float, ...] | None = None
    p_value: float | None = None
    boundary: str | None = None

    def __post_init__(self) -> None:
        if isinstance(self.similarity, CondensedMatrix):
            vars(self)["_condensed"] = vars(self).pop("similarity")

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            """Build `similarity` when it is first read. It is a field, so it cannot be a property too."""
            if name != "similarity":
                raise AttributeError(f"'Clustering' object has no attribute {name!r}")
            square = vars(self)["similarity"] = self._condensed.square()
            square.flags.writeable = False
            return square

    @property
    def merged(self) -> tuple[Motif, ...]:
        """The merged motif of each cluster."""
        return tuple(each.merged or self.motifs[each.representative] for each in self.clusters)

    @property
    def representatives(self) -> tuple[Motif, ...]:
        """The non-redundant set: one motif of each cluster."""
        return tuple(self.motifs[each.representative] for each in self.clusters)

    def rows(self) -> list[dict[str, Any]]:
        """Make the table of members.

        Returns
        -------
        list of dict
            A row for each motif, in the tree's order. The keys are `cluster` (from 1), `motif_id`,
            `motif_name`, `representative_id`, `jaccard` or `logo_similarity` (to the representative),
            `offset` and `orientation`.
        """
        clusters = [(each.members, each.representative) for each in self.clusters]
        similarity = vars(self).get("_condensed") or self.similarity
        return member_rows(self.motifs, clusters, self.placements, similarity, self.measure)

    def newick(self) -> str:
        """Write the tree in Newick format.

        Returns
        -------
        str
            The tree, labelled by motif id. The path between two leaves is as long as their UPGMA distance.
        """
        nodes = {i: (_newick_label(motif.id), 0.0) for i, motif in enumerate(self.motifs)}
        for node, (left, right, distance, _) in enumerate(self.linkage.tolist(), len(self.motifs)):
            children = nodes.pop(int(left)), nodes.pop(int(right))
            branches = ",".join(f"{text}:{max(distance / 2 - height, 0):.6g}" for text, height in children)
            nodes[node] = f"({branches})", distance / 2
        ((text, _),) = nodes.values()
        return text + ";"


def _newick_label(label: str) -> str:
    # Underscores need quotes too: Newick reads a bare one as a space.
    if re.fullmatch(r"[A-Za-z0-9.]+", label):
        return label
    return "'" + re.sub(r"[\s\x00-\x1f]", " ", label).replace("'", "''") + "'"


def cluster(
    motifs: Iterable[Motif],
    *,
    threads: int = 1,
    measure: Measure = "jaccard",
    cutoff: float | None = None,
    p_value: float = DEFAULT_P_VALUE,
    discretization: float = 10,
    background: Sequence[float] | None = None,
    boundary: Boundary = "weak",
    both_strands: bool = True,
    **others: Any,
) -> Clustering:
    """Cluster motifs. A cluster is a largest subtree in which every pair reaches the cut-off.

    Every pair is compared and kept. `estimate_bytes` says how much memory that takes.

    Parameters
    ----------
    motifs
        DNA and RNA motifs, or protein motifs.
    threads
        How many threads compare the pairs. The result does not depend on it.
    measure
        "jaccard", for the sites that two motifs share, or "logo", for how alike they look, which suits long,
        shifted and nested motifs.
    cutoff
        The least similarity of two motifs in one cluster. The default depends on the measure (`CUTOFFS`).
    p_value, discretization, background, boundary, both_strands
        As in `JaccardOptions`. The logo measure uses only `both_strands`.

    Returns
    -------
    Clustering

    Raises
    ------
    OptionError
        If an option is unknown or out of range.
    MotifError
        If there are no motifs, protein is mixed with nucleotides, or a motif is too wide.

    Examples
    --------
    >>> from comparison.database import Database
    >>> jaspar = Database.bundled("jaspar2026-vertebrates")
    >>> result = cluster([jaspar[id] for id in ("MA0139.2", "MA0004.1", "MA1930.2")])
    >>> [each.members for each in result.clusters]
    [(1,), (0, 2)]
    """
    checks.choice("measure", measure, list(CUTOFFS))
    threads = checks.whole_number("number of threads", threads, 1)
    cutoff = CUTOFFS[measure] if cutoff is None else cutoff
    chosen = checks.options_from(JaccardOptions, "A Jaccard comparison", locals())
    pairs = _prepared(motifs, chosen, measure)
    motifs = pairs.motifs
    similarity = CondensedMatrix.of_rows(len(motifs), pairs.similarity_to_later, threads)
    used: dict[str, Any] = {"discretization": None}
    if isinstance(pairs, AllPairs):
        used = {
            "discretization": pairs.discretization,
            "background": tuple(pairs.background.tolist()),
            "p_value": chosen.p_value,
            "boundary": chosen.boundary,
        }
    linkage = upgma(similarity)
    clusters = []
    placements: dict[int, Placement] = {}
    for members in cut(linkage, similarity, chosen.cutoff):
        centre = medoid(members, similarity)
        placed = _placements(pairs, centre, members)
        placements |= zip(members, placed, strict=True)
        merged = merge_motifs([motifs[i] for i in members], placed, motifs[centre].id)
        clusters.append(Cluster(members, centre, merged))
    linkage.flags.writeable = False
    return Clustering(
        motifs=motifs,
        similarity=similarity,  # type: ignore[arg-type]  # Clustering reads it as an array.
        linkage=linkage,
        order=tuple(i for each in clusters for i in each.members),
        clusters=tuple(clusters),
        placements=tuple(placements[i] for i in range(len(motifs))),
        measure=measure,
        cutoff=chosen.cutoff,
        strands=_strands(motifs, chosen.both_strands),
        **used,
    )


def estimate_seconds(motifs: Iterable[Motif], options: JaccardOptions, measure: Measure = "jaccard") -> float:
    """Estimate how long `cluster` takes on one thread."""
    checks.choice("measure", measure, list(CUTOFFS))
    return _prepared(motifs, options, measure).estimate_seconds()


def estimate_bytes(motif_count: int) -> int:
    """The memory in which `cluster` holds the similarities of all pairs of this many motifs."""
    return CondensedMatrix.bytes_for(motif_count)


def member_rows(
    motifs: Sequence[Motif],
    clusters: Iterable[tuple[Sequence[int], int]],
    placements: Sequence[Sequence[Any]],
    similarity: Sequence[Sequence[float]] | Floats | CondensedMatrix,
    measure: str = "jaccard",
) -> list[dict[str, Any]]:
    """Make the table of a clustering, with a row for each motif, from plain values such as stored ones.

    Each cluster is (members, representative), and each placement (offset, orientation). The similarity to
    the representative is in the column `jaccard`, or `logo_similarity` under that measure.
    """
    column = "jaccard" if measure == "jaccard" else f"{measure}_similarity"
    return [
        {
            "cluster": number,
            "motif_id": motifs[member].id,
            "motif_name": motifs[member].name,
            "representative_id": motifs[centre].id,
            column: float(to_centre[member]),
            "offset": placements[member][0],
            "orientation": placements[member][1],
            "run": motifs[member].run,
        }
        for number, (members, centre) in enumerate(clusters, 1)
        for to_centre in [similarity[centre]]
        for member in members
    ]


def _prepared(motifs: Iterable[Motif], options: JaccardOptions, measure: Measure) -> AllPairs | Logos:
    motifs = tuple(motifs)
    if not motifs:
        raise MotifError("There are no motifs to cluster.")
    return Logos(motifs, options.both_strands) if measure == "logo" else AllPairs(motifs, options)


def _placements(pairs: AllPairs | Logos, centre: int, members: Sequence[int]) -> list[Placement]:
    """Align the members to their centre, with whichever starts first in column 0."""
    if isinstance(pairs, Logos):
        placed = pairs.placements(centre, members)
    else:
        placed = [(-match.offset, match.orientation) for match in pairs.matches(centre, members)]
    left = min(offset for offset, _ in placed)
    return [(offset - left, orientation) for offset, orientation in placed]


def _strands(motifs: Sequence[Motif], both_strands: bool) -> Strands:
    flippable = both_strands * sum(motif.alphabet.is_double_stranded for motif in motifs)
    return "both" if flippable == len(motifs) else "mixed" if flippable > 1 else "given"
