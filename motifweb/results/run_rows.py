"""A report's findings as its page and its figures show them."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from comparison.grouping import Placement
from comparison.interpret.findings import Finding, Presence, RunGroup, RunMotif
from comparison.interpret.fragments import placed_in_frame
from comparison.interpret.reporting import cluster_name
from comparison.interpret.run import RunReport, sort_warnings
from comparison.interpret.statuses import is_named
from comparison.interpret.strength import finder_figures
from comparison.wording import counted, significance, some_of
from motifweb.figures import Alignment, StackedMotif
from motifweb.figures.findings import WEAK, Cell, FindingRow
from motifweb.results.answers import marks, sureness
from motifweb.results.figure_files import FIGURE_FORMATS
from motifweb.results.input_motifs import label
from motifweb.results.run_format_2 import GroupReport

_SITES_NAMED = 3


class Stack(NamedTuple):
    """One group of a finding as aligned logos, and those of its motifs for which there is no room."""

    group: RunGroup
    lines: list[StackedMotif]
    undrawn: list[RunMotif]


def shared_context(report: RunReport, title: str, warnings: Sequence[str]) -> dict[str, Any]:
    """Gather what the site's page and the command's page both need. `title` serves if the run has no name."""
    general, _ = sort_warnings(warnings, {each.motif.id for each in report.motifs})
    return {
        "report": report,
        "title": some_of(report.runs) or title,
        "run_count": 0 if isinstance(report, GroupReport) else len(report.runs),
        "warnings": general,
        "motif_notes": [each for each in warnings if each not in general],
        "figure_formats": FIGURE_FORMATS,
    }


def stacks(report: RunReport, finding: Finding, url_of: Callable[[RunMotif], str], most: int) -> list[Stack]:
    """Line up each group of a finding: its merged motif, its members, and then their fragments.

    At most `most` of the finding's motifs are drawn, the strongest first.
    """
    frames = {each: at for g in finding.groups for each, at in zip(g.members, g.placements, strict=True)}
    placed: dict[int, list[tuple[RunMotif, Placement]]] = defaultdict(list)
    for each in sorted(finding.motifs, key=lambda each: each.status == "fragment"):
        if piece := each.assessment.parent:
            parent = report.motifs[piece.motif]
            at = placed_in_frame(piece.placement, each.motif.width, frames[parent], parent.motif.width)
            placed[parent.group].append((each, at))
        else:
            placed[each.group].append((each, frames[each]))
    drawn, made = set(finding.motifs[:most]), []
    for group in finding.groups:
        shown = [(each, at) for each, at in placed[group.number] if each in drawn]
        lines = [
            StackedMotif(m.motif, m.motif.id, *at, _note(report, finding, m), url_of(m)) for m, at in shown
        ]
        if lines and len(group.members) > 1:
            lines.insert(0, StackedMotif(group.merged, "Merged", note=f"group_{group.number} in merged.meme"))
        if any(each.status == "fragment" for each, _ in shown):
            lines = _known_lines(*shown[0]) + lines
        made.append(Stack(group, lines, [each for each, _ in placed[group.number] if each not in drawn]))
    return made


def tomtom_e_values(each: RunMotif) -> list[str]:
    """Give Tomtom's E value for the known motif of each of a motif's sites, or "" where there is none."""
    return [
        "" if value is None else f"Tomtom E {_equals(significance(value))}" for value in each.site_e_values
    ]


def figure_row(report: RunReport, finding: Finding) -> FindingRow:
    """Describe a finding for the summary figure and the figure of runs."""
    motif, identity = finding.lead.motif, finding.identity
    known = [
        Alignment(motif, best.motif, best.offset, best.orientation, "", best.motif.display_name)
        for best in (site.best for site in identity.sites if is_named(identity))
    ]
    notes = [f"{pair.target.id}\n{e}" for pair, e in zip(known, tomtom_e_values(finding.lead), strict=False)]
    confidence = sureness(identity)
    confidence = f"{confidence} confidence" if identity.confidence is not None and confidence else confidence
    if finding.standing == "elsewhere" and identity.elsewhere:
        confidence = f"like {identity.elsewhere.motif_name}"
    strongest = finding.strongest.motif
    source = strongest.run if len(report.runs) > 1 else strongest.id
    return FindingRow(
        finding.number if finding.is_counted else 0,
        finding.label,
        "too weak to count" if finding.standing == "noise" else confidence,
        motif,
        marks(identity),
        [replace(pair, target_note=note) for pair, note in zip(known, notes, strict=True)],
        [*_main_figures(finding.strongest), f"in {source}" if len(report.runs) > 1 else source],
        [run_cell(each) for each in report.presence.get(finding, ())],
    )


def run_cell(presence: Presence) -> Cell:
    """Put one run's evidence for a finding into words."""
    if presence.motif is None:
        return Cell(None, "not found", "")
    figure, note, *_ = *_main_figures(presence.motif), "", ""
    return Cell(presence.strength, figure or "found", note) if presence.is_found else Cell(None, WEAK, figure)


def by_strength_in_runs(report: RunReport, findings: Sequence[Finding]) -> list[Finding]:
    """Order findings by their best place in any run, so that a short table has each run's strongest."""
    places: dict[Finding, int] = {}
    for run in range(len(report.runs)):
        found = [site for site in report.sites if report.presence[site][run].is_found]
        for place, site in enumerate(sorted(found, key=lambda site: -report.presence[site][run].strength)):
            places[site] = min(place, places.get(site, place))
    return sorted((site for site in findings if site in places), key=lambda site: (places[site], site.number))


def in_blocks(report: RunReport, findings: Sequence[Finding]) -> list[Finding]:
    """Order findings for the table of runs: a block for each set of runs, with the shared sites last."""
    blocks: dict[tuple[bool, ...], list[Finding]] = defaultdict(list)
    for site in sorted(findings, key=lambda site: site.number):
        blocks[tuple(each.is_found for each in report.presence[site])].append(site)
    return [site for found in sorted(blocks, key=sum) for site in blocks[found]]


def sharing(presence: Sequence[Presence]) -> str:
    """Say which runs show a finding."""
    found = [each.run for each in presence if each.is_found]
    if len(found) == 1:
        return f"Only in {found[0]}"
    if len(found) < len(presence):
        return f"In {len(found)} of {len(presence)} runs"
    return "In both runs" if len(found) == 2 else "In all runs"


def sharing_summary(report: RunReport) -> list[tuple[str, str]]:
    """Name the strongest findings that belong to each run alone, and the strongest that are shared."""
    sites: dict[str, list[Finding]] = {f"Only in {run}": [] for run in report.runs}
    sites["Shared"] = []
    for site, presence in report.presence.items():
        sites[sharing(presence) if sum(each.is_found for each in presence) == 1 else "Shared"].append(site)
    return [(title, _listed(found)) for title, found in sites.items() if found or len(report.runs) == 2]


def _listed(findings: Sequence[Finding]) -> str:
    """Name the first few findings, with a question mark after an unsure name, and count the rest."""
    labels = [cluster_name(site.identity) for site in findings if is_named(site.identity)][:_SITES_NAMED]
    rest = len(findings) - len(labels)
    more = f"{rest:,} more" if labels else counted(rest, "site without a name", "sites without a name")
    return some_of([*labels, more] if rest else labels) or "None"


def _main_figures(each: RunMotif) -> list[str]:
    """The finder's first figure, and the share of targets or else the number of sites."""
    figures = finder_figures(each.motif)
    sizes = [figure for figure in figures[1:] if "=" not in figure]
    return [*figures[:1], *sizes[-1:]]


def _note(report: RunReport, finding: Finding, each: RunMotif) -> str:
    identity = each.identity
    answer = sureness(identity)
    if identity.label != finding.identity.label and (each.status != "fragment" or is_named(identity)):
        answer = f"{identity.label} {answer}".strip()
    status = each.status if each.status in ("fragment", "weak") else ""
    run = each.motif.run if len(report.runs) > 1 else ""
    return " · ".join(filter(None, [status, run, *_main_figures(each), answer]))


def _known_lines(each: RunMotif, at: Placement) -> list[StackedMotif]:
    """The known motifs that a motif matches, in the frame in which it has this placement."""
    return [
        StackedMotif(
            best.motif,
            label(best.motif),
            *placed_in_frame((-best.offset, best.orientation), best.motif.width, at, each.motif.width),
            note="known motif",
        )
        for best in (site.best for site in each.identity.sites if is_named(each.identity))
    ]


def _equals(value: str) -> str:
    return value if value.startswith("<") else f"= {value}"
