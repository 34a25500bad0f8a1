"""The report of a result that was stored in format 2, which has groups but no statuses or findings.

It keeps the headline, the rows and the files that its release gave it.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from comparison.interpret.findings import Finding
from comparison.interpret.run import RunReport
from comparison.interpret.statuses import is_named, site_types_of
from comparison.interpret.strength import finder_figures
from comparison.wording import counted
from motifweb.figures import SummaryRow, legends
from motifweb.results.answers import marks, sureness

LEGEND = f"Summary figure: {legends.summary()} n.s.: not significant by the finder's own figure."

_COLUMN_COUNT = 17
_PHRASES = {
    "known": ("kind of known site", "kinds of known site"),
    "composite": ("composite", "composites"),
    "repeat": ("repeat", "repeats"),
    "uninformative": ("too flat to identify",) * 2,
    "elsewhere": ("known in another database",) * 2,
    "new": ("that may be new",) * 2,
    "noise": ("unmatched and not significant",) * 2,
}


class GroupReport(RunReport):
    """A report with a row for each group, in the order of the input."""

    @cached_property
    def _all_rows(self) -> list[Finding]:
        return [
            Finding(g.number, g.standing, g.identity.label, g.lead, g.lead, g.members, (g,))
            for g in self.groups
        ]

    @property
    def opening(self) -> str:
        return counted(len(self.motifs), "motif")

    @property
    def findings(self) -> list[tuple[str, str]]:
        sizes = Counter[str](each.identity.verdict for each in self.motifs)
        sizes["known"] = len(
            {site_types_of(m.identity) for m in self.motifs if m.identity.verdict == "known"}
        )
        for group in self.groups:
            if group.identity.verdict == "unknown":
                sizes[group.standing] += sum(each.identity.verdict == "unknown" for each in group.members)
        return [(key, counted(sizes[key], *words)) for key, words in _PHRASES.items() if sizes[key]]

    @property
    def motif_counts(self) -> list[tuple[str, int, str]]:
        sizes = Counter(group.standing for group in self.groups for _ in group.members)
        return [(key, sizes[key], "") for key in _PHRASES if sizes[key]]

    @property
    def account(self) -> str:
        return ""

    def rows(self) -> list[dict[str, Any]]:
        return [dict(list(row.items())[:_COLUMN_COUNT]) for row in super().rows()]


def draw_summary(report: RunReport, shown: Sequence[Finding], export: Any, format: str) -> bytes:
    """Draw these groups with `motifweb.figures.export`."""
    left_out = len(report.motifs) - sum(len(row.motifs) for row in shown)
    return export.summary([_summary_row(row) for row in shown], format, left_out=left_out)


def _summary_row(group: Finding) -> SummaryRow:
    motif, identity = group.lead.motif, group.identity
    best = identity.sites[0].best if is_named(identity) else None
    return SummaryRow(
        motif,
        motif.id,
        identity=identity.label,
        confidence=sureness(identity),
        known=best.motif if best else None,
        known_name=best.motif.display_name if best else "",
        offset=best.offset if best else 0,
        orientation=best.orientation if best else "+",
        members=len(group.motifs),
        finder_figure=next(iter(finder_figures(motif)), "")
        + ("" if group.lead.is_significant else " (n.s.)"),
        marks=marks(identity),
    )
