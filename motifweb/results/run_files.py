"""The files of a report. The site and `motifweb identify -o` both make them here."""

from collections.abc import Callable
from typing import Any

from comparison import write_motifs
from comparison.interpret.run import RunReport
from comparison.interpret.run_tables import SITE_COLUMNS, run_columns
from motifweb.figures import SUMMARY_ROWS
from motifweb.figures.findings import FINDINGS_LEGEND, RUNS_LEGEND
from motifweb.results import run_format_2
from motifweb.results.figure_files import Files, figure_files
from motifweb.results.run_filter import RunFilter
from motifweb.results.run_rows import by_strength_in_runs, figure_row, in_blocks
from motifweb.results.spreadsheet import as_csv, rows_csv

Opener = Callable[[], RunReport]


def run_files(report: Opener, chosen: RunFilter, run_count: int) -> Files:
    """List a report's files. The figures show the rows that are `chosen`, and the others hold everything.

    `run_count` is 0 for a result of format 2, which has no findings. `report` is called only to make a file.
    """
    files: Files = {
        "motifs.csv": lambda: rows_csv(report().rows()),
        "named.meme": lambda: write_motifs(report().named(), "meme").encode(errors="replace"),
        "merged.meme": lambda: write_motifs(report().merged(), "meme").encode(errors="replace"),
    }

    def draw_findings(export: Any, format: str) -> bytes:
        drawn = chosen.drawn(report())
        if not run_count:
            return run_format_2.draw_summary(report(), drawn, export, format)
        drawn = drawn[:SUMMARY_ROWS]
        left_out = len(report().sites) - sum(row.is_counted for row in drawn)
        return export.findings([figure_row(report(), row) for row in drawn], format, left_out=left_out)

    def draw_runs(export: Any, format: str) -> bytes:
        sites = by_strength_in_runs(report(), chosen.drawn(report()))[:SUMMARY_ROWS]
        rows = [figure_row(report(), row) for row in in_blocks(report(), sites)]
        return export.runs(rows, report().runs, format, left_out=len(report().sites) - len(rows))

    files |= figure_files("summary", draw_findings)
    if run_count:
        files["sites.csv"] = lambda: as_csv(SITE_COLUMNS, map(dict.values, report().site_rows()))
    if run_count > 1:
        files["runs.csv"] = lambda: as_csv(run_columns(report().runs), map(dict.values, report().run_rows()))
        files |= figure_files("runs", draw_runs)
    return files


def figure_legends(run_count: int) -> list[str]:
    """Return the legends of the figures among `run_files`."""
    if not run_count:
        return [run_format_2.LEGEND]
    return [
        f"Summary figure: {FINDINGS_LEGEND}",
        *([f"Figure of runs: {RUNS_LEGEND}"] if run_count > 1 else []),
    ]
