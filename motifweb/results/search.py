"""A stored search: its queries and their hits."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from comparison import Database, Match, Motif, SearchOptions, SearchResult
from comparison.interpret.evidence import rests_on_composition
from comparison.interpret.findings import BestMatch
from comparison.interpret.identity import Identity
from comparison.interpret.run import RunReport, own_warnings, sort_warnings
from comparison.tomtom import (
    COMBINED_DEPTH,
    Explanation,
    NullModel,
    combined_order,
    estimate_combined_seconds,
)
from motifweb.figures import Alignment, Curve
from motifweb.models import Result
from motifweb.results import records, store
from motifweb.results.base import Stored
from motifweb.results.curves import curve_of, curve_seconds, hit_curve_record
from motifweb.results.hits import Hit, Hits, Indexes, labels_record, scored_alignment
from motifweb.results.identities import identity_of, target_numbers
from motifweb.results.input_motifs import InputMotif, label
from motifweb.results.records import (
    CurveRecord,
    HitRecord,
    HitTable,
    LabelsRecord,
    MotifRecord,
    Orientation,
    QueryRecord,
)
from motifweb.results.run_records import report_of
from motifweb.server.throttling import heavy_work

_QUERIES_A_READ = 100
_SECONDS_A_ROW = 3e-5
_SECONDS_A_QUERY = 1e-3


def listing_seconds(result: Result) -> float:
    """Estimate how long it takes to write out all of a result's queries and matches."""
    queries, matches = result.summary.get("query_count", 0), result.summary.get("match_count", 0)
    return queries * _SECONDS_A_QUERY + matches * _SECONDS_A_ROW


class StoredSearch(Stored):
    KIND = Result.Kind.SEARCH

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.method = self.options["method"]
        self.query_count = self.summary["query_count"]
        self.is_identified = self.summary.get("identified", False)
        self.run_count = self.summary.get("run_count", 0)
        self._targets_a_part = records.TARGETS_A_PART[result.format_version]
        self._target_parts: dict[int, list[MotifRecord]] = {}
        self._targets: dict[int, Motif] = {}

    def originals(self) -> dict[str, tuple[Motif, ...]]:
        return {"motifs": tuple(query.given.original for query in self.overview)}

    def query(self, number: int) -> "Query":
        """Read one query with all its hits. Numbers count from 1."""
        return self._read([number])[0]

    def queries(self) -> Iterator["Query"]:
        """Read every query with all its hits, a few at a time."""
        numbers = range(1, self.query_count + 1)
        for start in range(0, len(numbers), _QUERIES_A_READ):
            yield from self._read(numbers[start : start + _QUERIES_A_READ])

    @cached_property
    def overview(self) -> list["Query"]:
        """Every query, with its best hit alone."""
        listed: list[QueryRecord] = self.part(records.OVERVIEW_PART)
        queries = [Query(self, number, record, _table(record)) for number, record in enumerate(listed, 1)]
        self.targets([number for query in queries for number in query.hits.table["target"].tolist()])
        return queries

    @cached_property
    def report(self) -> RunReport:
        """The report on the queries. Only a search that `is_identified` has one."""
        queries = self.overview
        self.targets([number for query in queries for number in target_numbers(query.record["identity"])])
        return report_of(
            store.load(
                self.result, [records.GROUPS_PART, *([records.REPORT_PART] if self.run_count else [])]
            ),
            [query.motif for query in queries],
            [identity_of(query.record["identity"], self.targets) for query in queries],
            [_best_match(query) for query in queries],
            self.summary["warnings"],
        )

    def targets(self, numbers: Sequence[int]) -> list[Motif]:
        """Read the known motifs that are stored under these numbers."""
        places = {n: divmod(n, self._targets_a_part) for n in numbers if n not in self._targets}
        unread = {
            records.targets_part(part): part for part, _ in places.values() if part not in self._target_parts
        }
        if unread:
            self._target_parts |= {
                unread[name]: part for name, part in store.load(self.result, unread).items()
            }
        for number, (part, place) in places.items():
            self._targets[number] = Motif.from_dict(self._target_parts[part][place])
        return [self._targets[number] for number in numbers]

    def labels(self, numbers: Indexes) -> tuple[LabelsRecord, Indexes]:
        """Return labels that cover these targets, and the place of each among them."""
        if self.result.format_version == 1:
            return labels_record(self.targets(numbers.tolist())), np.arange(len(numbers))
        return self._labels, numbers

    @cached_property
    def _labels(self) -> LabelsRecord:
        return self.part(records.LABELS_PART)

    def _read(self, numbers: Sequence[int]) -> list["Query"]:
        has_tables = self.result.format_version > 1
        names = [*map(records.query_part, numbers), *(map(records.hits_part, numbers) if has_tables else ())]
        parts = store.load(self.result, names)
        return [
            Query(self, number, record, parts[records.hits_part(number)] if has_tables else _table(record))
            for number in numbers
            for record in [parts[records.query_part(number)]]
        ]


class Query:
    """One motif of a search. `hits` are its matches or, if none `passed` the threshold, the nearest."""

    def __init__(self, search: StoredSearch, number: int, record: QueryRecord, table: HitTable) -> None:
        self.search = search
        self.number = number
        self.passed = record["passed"]
        self.id: str = record["motif"]["id"]
        self.name: str = record["motif"].get("name", "")
        self.count = record.get("count", len(table) if self.passed else 0)
        method: records.Method = search.method if self.passed else "tomtom"
        self.hits = Hits(table, method, search.targets, search.labels)
        self.matches = self.hits if self.passed else Hits(table[:0], method, search.targets, search.labels)
        self.record = record

    @cached_property
    def given(self) -> InputMotif:
        return InputMotif.of(self.record)

    @property
    def motif(self) -> Motif:
        return self.given.motif

    @cached_property
    def identity(self) -> Identity | None:
        return (
            identity_of(self.record["identity"], self.search.targets) if "identity" in self.record else None
        )

    @property
    def warnings(self) -> list[str]:
        """The search's warnings, without those that are about its other motifs."""
        warnings = self.search.summary["warnings"]
        if self.search.query_count == 1 or not any("“" in each for each in warnings):
            return warnings
        ids = {each["motif"]["id"] for each in self.search.part(records.OVERVIEW_PART)}
        general, quoting = sort_warnings(warnings, ids)
        return [*general, *own_warnings(self.motif, quoting[self.id], warnings)]

    @property
    def p_value_reached(self) -> float:
        """The P value of the query's threshold for Jaccard similarity, or 0 where none was computed."""
        return float(np.nan_to_num(self.hits.table["query_p_value"][0]))

    @cached_property
    def is_adjusted(self) -> bool:
        """Whether any hit has adjusted values."""
        return not np.isnan(self.hits.column("adjusted_e_value")).all()

    def rests_on_composition(self, hit: Hit) -> bool:
        """Tell whether the hit is significant only through the composition of its target."""
        if hit.adjusted_e_value is None:
            return False
        options, targets = self.search.options, self.search.summary["target_count"]
        e_per_unit = {"evalue": 1, "pvalue": targets}.get(options["threshold_type"], 0)
        threshold = options["threshold"] * e_per_unit if self.search.method == "tomtom" else 0
        return rests_on_composition(hit.e_value, hit.adjusted_e_value, threshold)

    def rank_combined(self) -> None:
        """Give the hits their combined ranks, if the search did not. A busy server raises `Refused`."""
        best = self.matches[:COMBINED_DEPTH]
        if not best or best[0].record.combined_rank or self.search.method == "jaccard":
            return
        result = SearchResult(
            query=self.motif,
            matches=[
                Match(
                    h.target,
                    h.p_value,
                    h.e_value,
                    h.q_value,
                    h.offset,
                    h.overlap,
                    h.orientation,
                    h.record.score,
                )
                for h in best
            ],
            nearest=(),
            options=SearchOptions(both_strands=self.search.options["both_strands"]),
            target_count=self.search.summary["target_count"],
            background=tuple(self.record["background"]),
            null=NullModel.from_dict(self.record["null"]),
        )
        with heavy_work(estimate_combined_seconds([self.motif], Database(hit.target for hit in best))):
            self.hits.table["combined_rank"][combined_order(result)] = range(1, len(best) + 1)

    def alignment(self, hit: Hit, *, with_scores: bool = False) -> Alignment:
        drawn = scored_alignment(
            self.motif, hit, self.search.options["pseudocount"], self.record["background"]
        )
        if with_scores:
            return replace(drawn, column_scores=self._explain(hit, hit.offset, hit.orientation).column_scores)
        return drawn

    def explanation(self, hit: Hit) -> Explanation:
        """The null distribution behind the hit's P value."""
        offset, _, orientation = hit.placement("tomtom")
        return self._explain(hit, offset, orientation)

    def curves(self, hits: Sequence[Hit]) -> dict[int, Curve]:
        """Make the curves to draw, by rank, for the hits that have one."""
        found, asked = self.curve_records(hits), self.search.options["discretization"]
        return {
            hit.rank: curve_of(
                record, label(hit.target) + (", approximate" if record["discretization"] < asked else "")
            )
            for hit in hits
            if (record := found.get(hit.rank))
        }

    def curve_records(self, hits: Sequence[Hit]) -> dict[int, CurveRecord]:
        """Read the hits' curves, by rank. The first view computes and stores them, or raises `Refused`."""
        options, fair = self.search.options, self.search.result.format_version > 2
        names = {records.curve_part(self.number, hit.rank): hit for hit in hits}
        kept: dict[str, CurveRecord | None] = store.load_present(self.search.result, names)
        if missing := {name: hit.target for name, hit in names.items() if name not in kept}:
            with heavy_work(sum(curve_seconds(self.motif, target, options) for target in missing.values())):
                computed = {
                    name: hit_curve_record(self.motif, target, options, fair=fair)
                    for name, target in missing.items()
                }
            store.add(self.search.result, computed)
            kept |= computed
        return {hit.rank: record for name, hit in names.items() if (record := kept[name])}

    def _explain(self, hit: Hit, offset: int, orientation: Orientation) -> Explanation:
        return NullModel.from_dict(self.record["null"]).explain(self.motif, hit.target, offset, orientation)


def _table(record: QueryRecord) -> HitTable:
    return records.hit_table(HitRecord.from_row(record["columns"], row) for row in record["hits"])


def _best_match(query: Query) -> BestMatch | None:
    return next((BestMatch(hit.target, hit.p_value, hit.e_value, hit.jaccard) for hit in query.matches), None)
