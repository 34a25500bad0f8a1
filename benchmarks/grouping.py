"""Grouping a discovery run, at its easiest and its hardest, and drawing the figure that sums it up."""

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import CTCF, Row, best_of, database, random_motifs
from comparison import PROTEIN
from comparison.grouping import estimate_seconds, group_motifs
from motifweb.figures import SUMMARY_ROWS, SummaryRow


def run() -> Iterator[Row]:
    from motifweb.figures import export

    jaspar = database("jaspar2026-vertebrates")
    for name, motifs, most in (
        ("100 JASPAR motifs", jaspar.motifs[:100], 0.2),
        ("1,000 JASPAR motifs", jaspar.motifs[:1000], 2),
        ("1,000 copies of CTCF", (jaspar[CTCF],) * 1000, 3),
        ("1,000 protein motifs of 100 columns", tuple(random_motifs([100] * 1000, PROTEIN)), 2),
    ):
        note = f"estimated at {estimate_seconds(motifs):.2f} s"
        yield Row(f"Grouping {name}", best_of(partial(group_motifs, motifs), 3), "s", at_most=most, note=note)
    rows = [
        SummaryRow(motif, motif.id, identity=motif.name, known=motif)
        for motif in jaspar.motifs[:SUMMARY_ROWS]
    ]
    for format in ("svg", "pdf", "png"):
        seconds = best_of(partial(export.summary, rows, format), 3)
        yield Row(f"Summary figure of {SUMMARY_ROWS} rows, {format.upper()}", seconds, "s", at_most=1)
