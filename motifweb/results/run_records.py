"""A report's groups, statuses and findings, to and from their stored form."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from comparison import Motif
from comparison.grouping import MotifGroup
from comparison.interpret.findings import BestMatch, RunGroup, RunMotif
from comparison.interpret.fragments import Parent
from comparison.interpret.identity import Identity
from comparison.interpret.run import RunReport
from comparison.interpret.statuses import Assessment
from comparison.library.organisms import ORGANISMS
from motifweb.results.records import GROUPS_PART, REPORT_PART, GroupRecord, ReportRecord, StatusRecord
from motifweb.results.run_format_2 import GroupReport


def report_parts(report: RunReport) -> dict[str, Any]:
    """Make the parts of a result that hold its report. The motifs and their identities lie in other parts."""
    record: ReportRecord = {
        "statuses": [_status_record(each) for each in report.motifs],
        "rows": [[each.number - 1 for each in row.motifs] for row in (*report.sites, *report.set_aside)],
        "other_organism": report.other_organism.name if report.other_organism else "",
    }
    return {GROUPS_PART: [_group_record(group) for group in report.groups], REPORT_PART: record}


def report_of(
    parts: dict[str, Any],
    motifs: Sequence[Motif],
    identities: Sequence[Identity],
    matches: Sequence[BestMatch | None],
    warnings: Sequence[str],
) -> RunReport:
    """Open a report from what `report_parts` made. A result of format 2 has only the groups."""
    groups = [_group_of(each, motifs) for each in parts[GROUPS_PART]]
    if REPORT_PART not in parts:
        in_order = [Assessment(None, index) for index in range(len(motifs))]
        return GroupReport.of(motifs, identities, matches, groups, warnings, assessments=in_order)
    record: ReportRecord = parts[REPORT_PART]
    matches = [
        best and replace(best, site_e_values=tuple(each["site_e_values"]))
        for best, each in zip(matches, record["statuses"], strict=True)
    ]
    assessments = [_assessment_of(each) for each in record["statuses"]]
    report = RunReport.of(motifs, identities, matches, groups, warnings, assessments=assessments)
    other = ORGANISMS.get(record["other_organism"])
    return replace(report, other_organism=other, partition=tuple(map(tuple, record["rows"])))


def _status_record(each: RunMotif) -> StatusRecord:
    assessment, parent = each.assessment, each.assessment.parent
    return {
        "status": assessment.status,
        "rank": assessment.rank,
        "reason": assessment.reason,
        "parent": (parent.motif, *parent.placement) if parent else None,
        "site_e_values": list(each.site_e_values),
    }


def _assessment_of(record: StatusRecord) -> Assessment:
    at = record["parent"]
    parent = Parent(at[0], (at[1], at[2])) if at else None
    return Assessment(record["status"], record["rank"], record["reason"], parent)


def _group_record(group: RunGroup) -> GroupRecord:
    return {
        "members": [each.number - 1 for each in group.members],
        "centre": group.centre.number - 1,
        "placements": list(group.placements),
        "merged": group.merged.to_dict() if len(group.members) > 1 else None,
    }


def _group_of(record: GroupRecord, motifs: Sequence[Motif]) -> MotifGroup:
    return MotifGroup(
        members=tuple(record["members"]),
        centre=record["centre"],
        placements=tuple((offset, orientation) for offset, orientation in record["placements"]),
        merged=Motif.from_dict(record["merged"]) if record["merged"] else motifs[record["centre"]],
    )
