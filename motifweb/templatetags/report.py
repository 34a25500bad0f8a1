"""The parts of a report, for templates. The page that stands alone loads these too."""

from collections.abc import Sequence
from typing import Any

from django import template
from django.template import Context
from django.utils.safestring import SafeString

from comparison.interpret.findings import Finding, RunMotif
from comparison.interpret.identity import Site
from comparison.interpret.run import RunReport
from comparison.interpret.statuses import is_named
from motifweb.figures import findings, page
from motifweb.results import run_rows
from motifweb.results.answers import marks, site_alignment

# The rows of the table of runs that are in view, and that it holds in all.
_RUN_ROWS_OPEN, _RUN_ROWS = 10, 100

register = template.Library()


@register.simple_tag(takes_context=True)
def stacks(context: Context, finding: Finding) -> list[run_rows.Stack]:
    """Line up a finding's groups. The context's `base` is the result's URL, or empty if it has no pages."""
    base = context["base"]
    return run_rows.stacks(
        context["report"], finding, lambda each: base and f"{base}{each.number}/", context["logos_a_row"]
    )


@register.simple_tag
def above_known(each: RunMotif) -> SafeString:
    """Draw a motif above the known motif of each of its sites."""
    pairs = [site_alignment(each.motif, site) for site in each.identity.sites]
    return page.alignment(*pairs, marks=marks(each.identity), size="small")


@register.filter
def known_matches(each: RunMotif) -> list[tuple[Site, str]]:
    """Pair each named site of a motif with Tomtom's E value in words."""
    sites = each.identity.sites if is_named(each.identity) else ()
    return list(zip(sites, run_rows.tomtom_e_values(each), strict=False))


@register.filter
def row_warnings(each: RunMotif, report: RunReport) -> list[str]:
    """Pick the warnings of a motif that its row, or the top of the report, does not give in another way."""
    identity = each.identity
    said = [identity.caveat, identity.explanation]
    if identity.elsewhere and each.status != "elsewhere" and (report.other_organism or each.status == "weak"):
        said.append(identity.elsewhere.sentence)
    return [words for words in each.warnings if words not in said]


@register.filter
def motif_count(rows: Sequence[Finding]) -> int:
    return sum(len(row.motifs) for row in rows)


@register.filter
def tally(report: RunReport) -> list[tuple[str, int, int, str]]:
    """Lay out a bar of all the motifs: each class of status, where it starts, its length, and its words."""
    bar, start = [], 0
    for key, size, words in report.motif_counts:
        bar.append((key, start, size, words))
        start += size
    return bar


@register.filter
def sharing(report: RunReport, finding: Finding) -> str:
    """Say which runs show a finding. Empty if there is one run."""
    return run_rows.sharing(report.presence[finding]) if finding in report.presence else ""


@register.simple_tag
def runs_table(report: RunReport) -> dict[str, Any]:
    """Gather what the table of findings against runs shows."""
    sites = run_rows.by_strength_in_runs(report, report.sites)[:_RUN_ROWS]

    def lines(part: list[Finding]) -> list[tuple[Finding, list[findings.Cell]]]:
        ordered = run_rows.in_blocks(report, part)
        return [(site, [run_rows.run_cell(each) for each in report.presence[site]]) for site in ordered]

    return {
        "summary": run_rows.sharing_summary(report),
        "first": lines(sites[:_RUN_ROWS_OPEN]),
        "rest": lines(sites[_RUN_ROWS_OPEN:]),
        "unlisted": len(report.sites) - len(sites),
        "key": f"{findings.BAR_SCALE} {findings.ABSENCE}",
    }
