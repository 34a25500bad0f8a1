"""The files of a run's report. The site and `motifweb identify -o` both make them here."""

from collections.abc import Callable
from typing import Any

from comparison import write_motifs
from comparison.interpret.run import RunReport
from motifweb.figures import legends
from motifweb.results.answers import summary_row
from motifweb.results.figure_files import Files, figure_files
from motifweb.results.run_filter import RunFilter
from motifweb.results.spreadsheet import rows_csv


def run_files(report: Callable[[], RunReport], chosen: RunFilter) -> Files:
    """The figure shows the groups that the filter does. The other files hold everything."""

    def draw(export: Any, format: str) -> bytes:
        shown, _ = chosen.apply(report())
        left_out = len(report().motifs) - sum(len(group.members) for group in shown)
        return export.summary([summary_row(group) for group in shown], format, left_out=left_out)

    return {
        "motifs.csv": lambda: rows_csv(report().rows()),
        "named.meme": lambda: write_motifs(report().named(), "meme").encode(errors="replace"),
        "merged.meme": lambda: write_motifs(report().merged(), "meme").encode(errors="replace"),
        **figure_files("summary", draw),
    }


def figure_legend() -> str:
    return f"Summary figure: {legends.summary()} n.s.: not significant by the finder's own figure."
