"""The files of a report. The site and `motifweb identify -o` both make them here."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from comparison import write_motifs
from comparison.interpret.findings import Finding
from comparison.interpret.run import RunReport
from comparison.interpret.run_tables import SITE_COLUMNS, run_columns
from motifweb.figures import SUMMARY_ROWS
from motifweb.figures.findings import FINDINGS_LEGEND, RUNS_LEGEND, FindingRow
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

    def figure_rows(drawn: Sequence[Finding]) -> tuple[list[FindingRow], int]:
        """Make a figure's rows, and count the findings that it leaves out.

        Ticked rows are the user's whole figure, so they are numbered afresh and nothing counts as left out.
        """
        rows = [figure_row(report(), each) for each in drawn]
        if not chosen.ticked:
            return rows, len(report().sites) - sum(each.is_counted for each in drawn)
        numbers = {old: new for new, old in enumerate(sorted(row.number for row in rows if row.number), 1)}
        left_out = max(len(chosen.drawn(report())) - SUMMARY_ROWS, 0)
        return [replace(row, number=numbers.get(row.number, 0)) for row in rows], left_out

    def draw_findings(export: Any, format: str) -> bytes:
        drawn = chosen.drawn(report())
        if not run_count:
            return run_format_2.draw_summary(report(), drawn, export, format)
        rows, left_out = figure_rows(drawn[:SUMMARY_ROWS])
        return export.findings(rows, format, left_out=left_out)

    def draw_runs(export: Any, format: str) -> bytes:
        sites = by_strength_in_runs(report(), chosen.drawn(report()))[:SUMMARY_ROWS]
        rows, left_out = figure_rows(in_blocks(report(), sites))
        return export.runs(rows, report().runs, format, left_out=left_out)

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
