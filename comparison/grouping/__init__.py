"""Motifs that a person would call the same, found by how alike their logos are, and merged into one.

`group_motifs` is the whole method. Its parts serve `comparison.clustering` too: the measure (`Logos`), the
tree (`upgma`, `cut`, `medoid`) and the merge (`merge_motifs`).
"""

from comparison.grouping.groups import MotifGroup, estimate_seconds, group_motifs
from comparison.grouping.linkage import cut, medoid, upgma
from comparison.grouping.merging import Placement, merge_motifs
from comparison.grouping.similarity import LOGO_CUTOFF, Logos

__all__ = [
    "LOGO_CUTOFF",
    "Logos",
    "MotifGroup",
    "Placement",
    "cut",
    "estimate_seconds",
    "group_motifs",
    "medoid",
    "merge_motifs",
    "upgma",
]
