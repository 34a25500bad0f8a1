"""The dendrogram, its rows of aligned logos, and the heat map. Leaf `i` spans `i <= y < i + 1`, downwards."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from comparison.alphabet import Floats
from motifweb.figures import text
from motifweb.figures.geometry.logos import PlacedMotif, stacked
from motifweb.figures.subjects import StackedMotif, Tree

# Probabilities in all: 500 DNA motifs of 20 columns.
_MAX_LOGO_CELLS = 40_000


@dataclass(frozen=True)
class Leaf:
    """One motif of a tree, placed in line with the rest of its cluster."""

    row: PlacedMotif
    is_representative: bool


@dataclass(frozen=True)
class Band:
    """A cluster, numbered from 1, whose leaves begin at place `start`."""

    number: int
    name: str
    start: int
    leaves: list[Leaf]

    @property
    def stop(self) -> int:
        return self.start + len(self.leaves)

    @property
    def columns(self) -> int:
        """The width of the frame that its logos share."""
        return max(leaf.row.stop for leaf in self.leaves)


@dataclass(frozen=True)
class Scale:
    """How similarities are spread along an axis or a range of colours."""

    title: str
    power: float
    ticks: tuple[float, ...]

    def place(self, similarity: ArrayLike) -> Floats:
        """Give the place of a similarity on the scale, from 0 to 1."""
        return np.clip(np.asarray(similarity, dtype=float), 0, 1) ** self.power

    def heat_levels(self, similarity: Floats) -> NDArray[np.uint8]:
        """Convert similarities to indexes of `palette.heat_colours`.

        Only every fifth is used, which is enough for the eye and compresses well.
        """
        return 5 * (51 * self.place(similarity)).round().astype(np.uint8)


class Branch(NamedTuple):
    """The fork that joins two subtrees, as four points. x runs from 0 (nothing shared) to 1 at the leaves."""

    points: list[tuple[float, float]]
    within_cluster: bool


def scale(tree: Tree) -> Scale:
    """Choose the scale for the tree's measure. A square root spreads out Jaccard's many low values."""
    title = text.MEASURES[tree.measure]
    return (
        Scale(title, 0.5, (0, 0.05, 0.25, 0.5, 1))
        if tree.measure == "jaccard"
        else Scale(title, 1, (0, 0.25, 0.5, 0.75, 1))
    )


def bands(tree: Tree) -> list[Band]:
    """List the clusters from top to bottom, each with its logos lined up."""
    cluster_of = _cluster_numbers(tree)
    found: list[Band] = []
    for number, run in groupby(tree.order, cluster_of.__getitem__):
        members, representative = list(run), tree.clusters[number - 1][1]
        frame = stacked([StackedMotif(tree.motifs[i], tree.labels[i], *tree.placements[i]) for i in members])
        leaves = [
            Leaf(row, member == representative) for row, member in zip(frame.rows, members, strict=True)
        ]
        name = tree.cluster_names[number - 1] if tree.cluster_names else ""
        found.append(Band(number, name, found[-1].stop if found else 0, leaves))
    return found


def has_logos(tree: Tree) -> bool:
    """Tell whether the motifs have few enough columns in all for their logos to be drawn."""
    return sum(motif.probabilities.size for motif in tree.motifs) <= _MAX_LOGO_CELLS


def branches(tree: Tree) -> list[Branch]:
    """Work out the dendrogram's forks from the linkage."""
    cluster_of: dict[int, int | None] = dict(_cluster_numbers(tree))
    tips = {leaf: (1.0, place + 0.5) for place, leaf in enumerate(tree.order)}
    forks, axis = [], scale(tree)
    for node, (first, second, distance, *_) in enumerate(tree.linkage, len(tree.motifs)):
        a, b, x = int(first), int(second), float(axis.place(1 - distance))
        tips[node] = (x, (tips[a][1] + tips[b][1]) / 2)
        cluster_of[node] = cluster_of[a] if cluster_of[a] == cluster_of[b] else None
        forks.append(Branch([tips[a], (x, tips[a][1]), (x, tips[b][1]), tips[b]], bool(cluster_of[node])))
    return forks


def ordered_similarity(tree: Tree) -> Floats:
    """Reorder the similarity matrix to follow the tree's leaves."""
    order = np.asarray(tree.order)
    return np.asarray(tree.similarity, dtype=float)[np.ix_(order, order)]


def boxes(clusters: list[Band]) -> list[tuple[int, int]]:
    """Give the start and stop of each cluster that is large enough for an outline not to hide it."""
    least = max(2, clusters[-1].stop / 80)
    return [(band.start, band.stop) for band in clusters if len(band.leaves) >= least]


def _cluster_numbers(tree: Tree) -> dict[int, int]:
    return {member: number for number, (members, _) in enumerate(tree.clusters, 1) for member in members}
