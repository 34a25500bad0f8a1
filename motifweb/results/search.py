"""A stored search: its queries and their hits."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from comparison import Motif
from comparison.tomtom import Explanation, NullModel
from motifweb.figures import Alignment, Curve
from motifweb.models import Result
from motifweb.results import records, store
from motifweb.results.base import Stored
from motifweb.results.curves import curve_of, curve_seconds, hit_curve_record
from motifweb.results.given import Given, label
from motifweb.results.hits import Hit, Hits, Indexes, labels_record
from motifweb.results.records import (
    CurveRecord,
    HitRecord,
    HitTable,
    LabelsRecord,
    MotifRecord,
    Orientation,
    QueryRecord,
)
from motifweb.server.fair_use import heavy_work

_QUERIES_A_READ = 100
_SECONDS_A_ROW = 3e-5


def listing_seconds(result: Result) -> float:
    """Roughly how long it takes to write out all of a result's matches."""
    return result.summary.get("match_count", 0) * _SECONDS_A_ROW


class StoredSearch(Stored):
    KIND = Result.Kind.SEARCH

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.method = self.options["method"]
        self.query_count = self.summary["query_count"]
        self._targets_a_part = records.TARGETS_A_PART[result.format_version]
        self._target_parts: dict[int, list[MotifRecord]] = {}
        self._targets: dict[int, Motif] = {}

    def originals(self) -> dict[str, tuple[Motif, ...]]:
        return {"motifs": tuple(query.given.original for query in self.overview)}

    def query(self, number: int) -> "Query":
        return self._read([number])[0]

    def queries(self) -> Iterator["Query"]:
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

    def targets(self, numbers: Sequence[int]) -> list[Motif]:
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
        """Labels that cover these targets, and the place of each among them."""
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
        self._record = record

    @cached_property
    def given(self) -> Given:
        return Given.of(self._record)

    @property
    def motif(self) -> Motif:
        return self.given.motif

    def alignment(self, hit: Hit, *, with_scores: bool = False) -> Alignment:
        scores = self._explain(hit, hit.offset, hit.orientation).column_scores if with_scores else None
        query, target = self._scored_query, self._scored(hit.target)
        return Alignment(query, target, hit.offset, hit.orientation, label(query), label(target), scores)

    def explanation(self, hit: Hit) -> Explanation:
        """The null distribution behind the hit's P value."""
        offset, _, orientation = hit.placement("tomtom")
        return self._explain(hit, offset, orientation)

    def curves(self, hits: Sequence[Hit]) -> dict[int, Curve]:
        """By rank, for the hits that have one. The first view computes them, if the server has room."""
        options = self.search.options
        names = {records.curve_part(self.number, hit.rank): hit for hit in hits}
        kept: dict[str, CurveRecord | None] = store.load_present(self.search.result, names)
        if missing := {name: hit.target for name, hit in names.items() if name not in kept}:
            with heavy_work(sum(curve_seconds(self.motif, target, options) for target in missing.values())):
                computed = {
                    name: hit_curve_record(self.motif, target, options) for name, target in missing.items()
                }
            store.add(self.search.result, computed)
            kept |= computed
        curves = {}
        for name, hit in names.items():
            if record := kept[name]:
                is_coarse = record["discretization"] < options["discretization"]
                curves[hit.rank] = curve_of(
                    record, label(hit.target) + (", approximate" if is_coarse else "")
                )
        return curves

    def _explain(self, hit: Hit, offset: int, orientation: Orientation) -> Explanation:
        return NullModel.from_dict(self._record["null"]).explain(self.motif, hit.target, offset, orientation)

    @cached_property
    def _scored_query(self) -> Motif:
        return self._scored(self.motif)

    def _scored(self, motif: Motif) -> Motif:
        return motif.smoothed(self.search.options["pseudocount"], np.array(self._record["background"]))


def _table(record: QueryRecord) -> HitTable:
    return records.hit_table(HitRecord.from_row(record["columns"], row) for row in record["hits"])
