"""What the two figures of a report show, as plain values, and their legends."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from comparison.motif import Motif
from motifweb.figures import text
from motifweb.figures.subjects import Alignment, Mark

FINDINGS_LEGEND = (
    "Each row is a finding, with the confidence that the site is named rightly. The logo of the motif that "
    "identifies it stands above that of the known motif, with their columns lined up. Columns of the known "
    f"motif that overhang are pale, and rc marks a {text.REVERSED}. Bars mark the parts of a composite site "
    "or the span of a repeat. The Tomtom E value is that of the match between the two logos. The last column "
    "gives the motif finder's own figures for the strongest motif of the finding."
)
ABSENCE = "A site that a run lacks may still be in its sequences, as motif finders report only their best."
BAR_SCALE = (
    "A bar is the site's −log E or P value (else its number of sites) relative to the strongest of its run."
)
RUNS_LEGEND = (
    "Each row is a finding and each column a run. A cell gives the finder's figures for the run's strongest "
    f"motif of that site. {BAR_SCALE} Weak: the run has only motifs that are too weak to count. {ABSENCE}"
)
# What a cell says where a run has only weak motifs of a site.
WEAK = "weak"


class Cell(NamedTuple):
    """One run's evidence for a finding. `strength` (0 to 1) is None where the run did not find it."""

    strength: float | None
    figure: str
    note: str


@dataclass(frozen=True)
class FindingRow:
    """One finding in a figure.

    `known` aligns `motif` with the known motif of each of its sites. `figures` are the finder's, as short
    lines of text, and `cells` has an entry for each run if there are several.
    """

    number: int
    site: str
    confidence: str
    motif: Motif
    marks: Sequence[Mark]
    known: Sequence[Alignment]
    figures: Sequence[str]
    cells: Sequence[Cell] = ()
