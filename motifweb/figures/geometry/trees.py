"""The dendrogram, its rows of aligned logos, and the heat map. Leaf `i` spans `i <= y < i + 1`, downwards."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from comparison.alphabet import Floats
from motifweb.figures.geometry.logos import PlacedMotif
from motifweb.figures.subjects import Tree

SIMILARITY_TICKS = (0, 0.05, 0.25, 0.5, 1)
NO_LOGOS = "These motifs have too many columns in all for their logos to be drawn."

# Probabilities in all: 500 DNA motifs of 20 columns.
_MAX_LOGO_CELLS = 40_000


@dataclass(frozen=True)
class Leaf:
    row: PlacedMotif
    is_representative: bool


@dataclass(frozen=True)
class Group:
    """A cluster, numbered from 1, whose leaves begin at place `start`."""

    number: int
    start: int
    leaves: list[Leaf]

    @property
    def stop(self) -> int:
        return self.start + len(self.leaves)


class Branch(NamedTuple):
    """The fork that joins two subtrees, as four points. x runs from 0 (nothing shared) to 1 at the leaves."""

    points: list[tuple[float, float]]
    within_cluster: bool


def shade(similarity: ArrayLike) -> Floats:
    """A similarity's place on an axis or colour scale. The root spreads out the many low values."""
    return np.sqrt(np.clip(np.asarray(similarity, dtype=float), 0, 1))


def groups(tree: Tree) -> list[Group]:
    cluster_of = _cluster_numbers(tree)
    found: list[Group] = []
    for number, run in groupby(tree.order, cluster_of.__getitem__):
        members, representative = list(run), tree.clusters[number - 1][1]
        left = min(tree.placements[member][0] for member in members)
        leaves = [Leaf(_row(tree, member, left), member == representative) for member in members]
        found.append(Group(number, found[-1].stop if found else 0, leaves))
    return found


def logo_columns(clusters: list[Group]) -> int:
    """The width of the frame that all the logos share, or 0 if they are too many to draw."""
    rows = [leaf.row for group in clusters for leaf in group.leaves]
    too_many = sum(row.motif.probabilities.size for row in rows) > _MAX_LOGO_CELLS
    return 0 if too_many else max(row.stop for row in rows)


def branches(tree: Tree) -> list[Branch]:
    cluster_of: dict[int, int | None] = dict(_cluster_numbers(tree))
    tips = {leaf: (1.0, place + 0.5) for place, leaf in enumerate(tree.order)}
    forks = []
    for node, (first, second, distance, *_) in enumerate(tree.linkage, len(tree.motifs)):
        a, b, x = int(first), int(second), float(shade(1 - distance))
        tips[node] = (x, (tips[a][1] + tips[b][1]) / 2)
        cluster_of[node] = cluster_of[a] if cluster_of[a] == cluster_of[b] else None
        forks.append(Branch([tips[a], (x, tips[a][1]), (x, tips[b][1]), tips[b]], bool(cluster_of[node])))
    return forks


def ordered_similarity(tree: Tree) -> Floats:
    order = np.asarray(tree.order)
    return np.asarray(tree.similarity, dtype=float)[np.ix_(order, order)]


def heat_levels(similarity: Floats) -> NDArray[np.uint8]:
    """Indexes of `palette.heat_colours`. Every fifth is enough for the eye, and compresses well."""
    return 5 * (51 * shade(similarity)).round().astype(np.uint8)


def boxes(clusters: list[Group]) -> list[tuple[int, int]]:
    """The start and stop of each cluster that is large enough for an outline not to hide it."""
    least = max(2, clusters[-1].stop / 80)
    return [(group.start, group.stop) for group in clusters if len(group.leaves) >= least]


def landmarks(clusters: list[Group], most: int) -> list[tuple[float, str]]:
    """The y and name of each cluster's representative, largest first, spaced as `most` lines of text."""
    total = clusters[-1].stop
    found: list[tuple[float, str]] = []
    for group in sorted(clusters, key=lambda group: -len(group.leaves)):
        middle = (group.start + group.stop) / 2
        if all(abs(middle - y) >= total / most for y, _ in found):
            found.append((middle, next(leaf.row.label for leaf in group.leaves if leaf.is_representative)))
    return sorted(found)


def _cluster_numbers(tree: Tree) -> dict[int, int]:
    return {member: number for number, (members, _) in enumerate(tree.clusters, 1) for member in members}


def _row(tree: Tree, member: int, left: int) -> PlacedMotif:
    offset, orientation = tree.placements[member]
    motif = tree.motifs[member].reverse_complement() if orientation == "-" else tree.motifs[member]
    start = int(offset - left)
    return PlacedMotif(
        motif, tree.labels[member], start, range(start, start + motif.width), orientation == "-"
    )
