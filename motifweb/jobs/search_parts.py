"""What a search found, as the parts of a stored result."""

from collections.abc import Sequence
from typing import Any

from comparison import Motif
from comparison.interpret.run import RunReport
from motifweb.jobs.matching import QueryMatches
from motifweb.results import records
from motifweb.results.hits import hit_record, labels_record
from motifweb.results.identities import identity_record
from motifweb.results.records import HitRecord, InputMotifRecord, QueryRecord
from motifweb.results.run_records import report_parts


def search_parts(
    given: Sequence[InputMotifRecord],
    all_matched: Sequence[QueryMatches],
    report: RunReport | None,
) -> dict[str, Any]:
    """Make a search's parts, by name. There is no `report` where the queries were not identified."""
    numbers: dict[Motif, int] = {}

    def number_of(target: Motif) -> int:
        return numbers.setdefault(target, len(numbers))

    # Numbered first, so that what a report shows lies in few parts.
    identified = [identity_record(each.identity, number_of) for each in report.motifs] if report else []
    for matched in all_matched:
        number_of(matched.hits[0].target)
    parts: dict[str, Any] = report_parts(report) if report else {}
    overview: list[QueryRecord] = []
    for number, (motif, matched) in enumerate(zip(given, all_matched, strict=True), 1):
        hits = [
            hit_record(number_of(h.target), h.columns, h.sites, h.combined_rank, h.site_mask)
            for h in matched.hits
        ]
        query: QueryRecord = {**motif, "passed": matched.passed, "background": matched.background}
        if identified:
            query["identity"] = identified[number - 1]
        own: QueryRecord = {**query, "null": matched.result.null.to_dict()}
        own["unlisted"] = {str(number_of(m.target)): (m.p_value, m.e_value) for m in matched.unlisted}
        parts[records.query_part(number)] = own
        parts[records.hits_part(number)] = records.hit_table(hits)
        matches = hits if matched.passed else []
        best = [hit.to_row() for hit in matches[:1]]
        overview.append({**query, "columns": HitRecord._fields, "hits": best, "count": len(matches)})
    targets, size = list(numbers), records.TARGETS_A_PART[records.FORMAT_VERSION]
    for start in range(0, len(targets), size):
        parts[records.targets_part(start // size)] = [
            each.to_dict() for each in targets[start : start + size]
        ]
    return parts | {records.OVERVIEW_PART: overview, records.LABELS_PART: labels_record(targets)}
