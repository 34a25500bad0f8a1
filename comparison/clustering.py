"""Group motifs by UPGMA on their Jaccard distance, and choose one to stand for each group."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from comparison.alphabet import Floats
from comparison.database import Database
from comparison.errors import MotifError
from comparison.jaccard.estimate import MOTIF_SECONDS, total_seconds
from comparison.jaccard.options import JaccardOptions
from comparison.jaccard.scan import in_threads
from comparison.jaccard.similarity import Targets, align, discretizations, sizes
from comparison.jaccard.thresholds import Model, models
from comparison.motif import Motif, check_query_width

Placement = tuple[int, Literal["+", "-"]]


@dataclass(frozen=True)
class Cluster:
    """Indexes into the clustered motifs: the members in leaf order, and their medoid."""

    members: tuple[int, ...]
    representative: int


@dataclass(frozen=True, eq=False)
class Clustering:
    """`similarity` is (n, n) and `placements` has n entries, both in the order of `motifs`.

    `linkage` is SciPy's, on 1 - similarity; `order` lists its leaves, and `clusters` follow that order. A
    placement is the column at which the motif, so oriented, starts in a frame shared by its cluster.
    """

    motifs: tuple[Motif, ...]
    similarity: Floats
    linkage: Floats
    order: tuple[int, ...]
    clusters: tuple[Cluster, ...]
    placements: tuple[Placement, ...]
    discretization: float

    @property
    def representatives(self) -> tuple[Motif, ...]:
        """The non-redundant set: one motif of each cluster."""
        return tuple(self.motifs[each.representative] for each in self.clusters)

    def newick(self) -> str:
        """The tree, labelled by motif id. The path between two leaves is as long as their UPGMA distance."""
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


def cluster(motifs: Iterable[Motif], *, threads: int = 1, **options: Any) -> Clustering:
    """A cluster is a largest subtree in which every pair reaches the cut-off. See `JaccardOptions`.

    >>> jaspar = Database.bundled("jaspar2026-vertebrates")
    >>> result = cluster([jaspar[id] for id in ("MA0139.2", "MA0004.1", "MA1930.2")])
    >>> [each.members for each in result.clusters]
    [(1,), (0, 2)]
    """
    chosen = JaccardOptions(**options)
    motifs = tuple(motifs)
    prepared, strands, step = _prepare(motifs, chosen)
    background = prepared[0].scorer.background
    packed = Targets([model.words(step) for model in prepared], strands)
    similarity = np.eye(len(motifs))

    def fill_row(i: int) -> None:
        later = slice(i + 1, None)
        similarity[i, later] = similarity[later, i] = align(
            packed.words[i], packed, background, part=later
        ).jaccard

    in_threads(fill_row, range(len(motifs) - 1), threads)
    linkage = _upgma(similarity)
    clusters = tuple(
        Cluster(members, _medoid(members, similarity)) for members in _cut(linkage, similarity, chosen.cutoff)
    )
    placements: dict[int, Placement] = {}
    for each in clusters:
        members = Targets([packed.words[i] for i in each.members], strands)
        found = align(packed.words[each.representative], members, background)
        starts = (found.offset.max() - found.offset).tolist()
        for i, start, reverse in zip(each.members, starts, found.reverse, strict=True):
            placements[i] = start, "-" if reverse else "+"
    similarity.flags.writeable = linkage.flags.writeable = False
    return Clustering(
        motifs=motifs,
        similarity=similarity,
        linkage=linkage,
        order=tuple(i for each in clusters for i in each.members),
        clusters=clusters,
        placements=tuple(placements[i] for i in range(len(motifs))),
        discretization=step,
    )


def estimate_seconds(motifs: Iterable[Motif], options: JaccardOptions) -> float:
    """How long `cluster` will take on one thread."""
    prepared, _, step = _prepare(tuple(motifs), options)
    found, letters = sizes(prepared), len(prepared[0].scorer.background)
    both_ways = total_seconds(found, found, letters, replace(options, discretization=step), cutoff=0)
    return both_ways / 2 + 5 * MOTIF_SECONDS * len(prepared)


def _prepare(motifs: tuple[Motif, ...], options: JaccardOptions) -> tuple[list[Model], int, float]:
    """Models, strands and discretisation. All pairs share them, or the distances would not be a metric."""
    if not motifs:
        raise MotifError("There are no motifs to cluster.")
    for motif in motifs:
        check_query_width(motif)
    database = Database(motifs)
    frequencies = options.background
    if frequencies is None and len({motif.background for motif in motifs}) == 1:
        frequencies = motifs[0].background
    prepared = models(motifs, database.alphabet.background(frequencies), options)
    found, step = sizes(prepared), float(options.discretization)
    for i, model in enumerate(prepared[:-1]):
        step = float(discretizations(model, prepared[i + 1 :], found[i + 1 :], step).min())
    return prepared, database.strands(motifs[0], options.both_strands), step


def _upgma(similarity: Floats) -> Floats:
    if len(similarity) == 1:
        return np.empty((0, 4))
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import squareform

    return linkage(squareform(1 - similarity, checks=False), method="average")


def _cut(linkage: Floats, similarity: Floats, cutoff: float) -> Iterator[tuple[int, ...]]:
    """The leaves of the largest subtrees in which every pair reaches `cutoff`, from left to right."""
    count = len(similarity)
    children = linkage[:, :2].astype(int).tolist()
    whole: dict[int, tuple[int, ...]] = {i: (i,) for i in range(count)}
    for node, (left, right) in enumerate(children, count):
        if left in whole and right in whole and similarity[np.ix_(whole[left], whole[right])].min() >= cutoff:
            whole[node] = whole.pop(left) + whole.pop(right)
    pending = [2 * count - 2]
    while pending:
        node = pending.pop()
        if node in whole:
            yield whole[node]
        else:
            pending += reversed(children[node - count])


def _medoid(members: tuple[int, ...], similarity: Floats) -> int:
    """The member most like the others; of equals, the one given first."""
    ordered = sorted(members)
    return ordered[similarity[np.ix_(ordered, ordered)].sum(axis=1).round(9).argmax()]
