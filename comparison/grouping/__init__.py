"""Group redundant motifs by how alike their logos are, and merge each group into one motif.

`group_motifs` is the whole method. Its parts are offered too: the screen (`screened_pairs`), the measure
(`Logos`), the tree (`CondensedMatrix`, `upgma`, `cut`, `medoid`) and the merge (`merge_motifs`).
"""

from comparison.grouping.groups import MotifGroup, estimate_seconds, group_motifs, methods
from comparison.grouping.linkage import MAX_SMALL_SET, CondensedMatrix, cut, medoid, upgma
from comparison.grouping.merging import Placement, merge_motifs
from comparison.grouping.neighbours import screened_pairs
from comparison.grouping.similarity import DEFINITION, LOGO_CUTOFF, LOGO_FLOOR, Logos, warm_up

__all__ = [
    "DEFINITION",
    "LOGO_CUTOFF",
    "LOGO_FLOOR",
    "MAX_SMALL_SET",
    "CondensedMatrix",
    "Logos",
    "MotifGroup",
    "Placement",
    "cut",
    "estimate_seconds",
    "group_motifs",
    "medoid",
    "merge_motifs",
    "methods",
    "screened_pairs",
    "upgma",
    "warm_up",
]
