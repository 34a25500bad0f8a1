"""Motifs that a person would call the same, found by how alike their logos are, and merged into one.

`group_motifs` is the whole method. Its parts are offered too: the screen (`candidates`), the measure
(`Logos`), the tree (`upgma`, `cut`, `medoid`) and the merge (`merge_motifs`).
"""

from comparison.grouping.groups import LOGO_FLOOR, METHODS, MotifGroup, estimate_seconds, group_motifs
from comparison.grouping.linkage import cut, medoid, upgma
from comparison.grouping.merging import Placement, merge_motifs
from comparison.grouping.neighbours import candidates
from comparison.grouping.similarity import DEFINITION, LOGO_CUTOFF, Logos

__all__ = [
    "DEFINITION",
    "LOGO_CUTOFF",
    "LOGO_FLOOR",
    "METHODS",
    "Logos",
    "MotifGroup",
    "Placement",
    "candidates",
    "cut",
    "estimate_seconds",
    "group_motifs",
    "medoid",
    "merge_motifs",
    "upgma",
]
