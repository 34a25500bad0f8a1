"""A stored search: its queries and their hits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from comparison import Motif
from comparison.library.families import families_in
from comparison.tomtom import Explanation, NullModel
from motifweb.figures import Alignment, Curve
from motifweb.jobs.plan import curve_seconds, hit_curve_record
from motifweb.models import Result
from motifweb.results import store
from motifweb.results.base import Given, Stored, curve_of, label
from motifweb.server.fair_use import heavy_work

CURVES_SHOWN = 5
# Part of the stored format: a hit names its target by number, and the number gives the part.
TARGETS_A_PART = 50
HIT_COLUMNS = (
    *(
        "target",
        "p_value",
        "e_value",
        "q_value",
        "score",
        "offset",
        "overlap",
        "orientation",
        "combined_rank",
    ),
    *("jaccard", "jaccard_offset", "jaccard_overlap", "jaccard_orientation"),
    *("intersection", "query_p_value", "target_p_value"),
)
_PARTS_A_READ = 100
_SECONDS_A_ROW = 3e-5


def query_part(number: int) -> str:
    return f"query/{number}"


def targets_part(target_number: int) -> str:
    return f"targets/{target_number // TARGETS_A_PART}"


def curve_part(number: int, rank: int) -> str:
    return f"curve/{number}/{rank}"


def listing_seconds(result: Result) -> float:
    """Roughly how long it takes to write out all of a result's matches."""
    return result.summary.get("match_count", 0) * _SECONDS_A_ROW


class Placement(NamedTuple):
    offset: int
    overlap: int
    orientation: Literal["+", "-"]


@dataclass(frozen=True, slots=True)
class Hit:
    """`offset`, `overlap` and `orientation` are those of the method that was searched by."""

    rank: int
    target: Motif
    p_value: float
    e_value: float
    q_value: float
    score: float
    jaccard: float | None
    offset: int
    overlap: int
    orientation: Literal["+", "-"]
    values: dict[str, Any]

    @property
    def name(self) -> str:
        return self.target.name or self.target.id

    @property
    def family(self) -> str:
        """Some factors have a structural class but no family."""
        return self.target.family or self.target.tf_class

    @property
    def families(self) -> tuple[str, ...]:
        return families_in(self.family)

    @property
    def combined_rank(self) -> int:
        return self.values["combined_rank"] or self.rank

    def placement(self, method: str) -> Placement:
        return _placement(self.values, method)


class StoredSearch(Stored):
    KIND = Result.Kind.SEARCH

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.method: str = self.options["method"]
        self.query_count: int = self.summary["query_count"]
        self._target_parts: dict[str, list[dict[str, Any]]] = {}
        self._targets: dict[int, Motif] = {}

    def query(self, number: int) -> "Query":
        return Query(self, number, self.part(query_part(number)))

    def queries(self) -> Iterator["Query"]:
        for start in range(1, self.query_count + 1, _PARTS_A_READ):
            numbers = range(start, min(start + _PARTS_A_READ, self.query_count + 1))
            parts = store.load(self.result, map(query_part, numbers))
            yield from (Query(self, number, parts[query_part(number)]) for number in numbers)

    def overview(self) -> list["Query"]:
        """Every query, with its best hit alone."""
        records = self.part("overview")
        self.targets([row[0] for record in records for row in record["hits"]])
        return [Query(self, number, record) for number, record in enumerate(records, 1)]

    def targets(self, numbers: Sequence[int]) -> list[Motif]:
        wanted = set(numbers) - self._targets.keys()
        if unread := {targets_part(number) for number in wanted} - self._target_parts.keys():
            self._target_parts |= store.load(self.result, unread)
        for number in wanted:
            self._targets[number] = Motif.from_dict(
                self._target_parts[targets_part(number)][number % TARGETS_A_PART]
            )
        return [self._targets[number] for number in numbers]


class Query:
    """`hits` are the matches or, where none `passed` the threshold, the nearest targets."""

    def __init__(self, search: StoredSearch, number: int, record: dict[str, Any]) -> None:
        self.search = search
        self.number = number
        self.passed: bool = record["passed"]
        self.id: str = record["motif"]["id"]
        self.name: str = record["motif"].get("name", "")
        self.count: int = record.get("count", len(record["hits"]) if self.passed else 0)
        self._record = record

    @cached_property
    def given(self) -> Given:
        return Given.of(self._record)

    @property
    def motif(self) -> Motif:
        return self.given.motif

    @cached_property
    def hits(self) -> list[Hit]:
        # A row is short where the work limit left out its Jaccard similarity.
        rows = [dict(zip(self._record["columns"], row, strict=False)) for row in self._record["hits"]]
        targets = self.search.targets([row["target"] for row in rows])
        method = self.search.method if self.passed else "tomtom"
        return [
            Hit(
                rank,
                target,
                row["p_value"],
                row["e_value"],
                row["q_value"],
                row["score"],
                row.get("jaccard"),
                *_placement(row, method),
                row,
            )
            for rank, (row, target) in enumerate(zip(rows, targets, strict=True), 1)
        ]

    @property
    def matches(self) -> list[Hit]:
        return self.hits if self.passed else []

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
        names = {curve_part(self.number, hit.rank): hit for hit in hits}
        records = store.load(self.search.result, names)
        if missing := {name: hit.target for name, hit in names.items() if name not in records}:
            with heavy_work(sum(curve_seconds(self.motif, target, options) for target in missing.values())):
                computed = {
                    name: hit_curve_record(self.motif, target, options) for name, target in missing.items()
                }
            store.add(self.search.result, computed)
            records |= computed
        curves = {}
        for name, hit in names.items():
            if record := records[name]:
                is_coarse = record["discretization"] < options["discretization"]
                curves[hit.rank] = curve_of(
                    record, label(hit.target) + (", approximate" if is_coarse else "")
                )
        return curves

    def _explain(self, hit: Hit, offset: int, orientation: Literal["+", "-"]) -> Explanation:
        return NullModel.from_dict(self._record["null"]).explain(self.motif, hit.target, offset, orientation)

    @cached_property
    def _scored_query(self) -> Motif:
        return self._scored(self.motif)

    def _scored(self, motif: Motif) -> Motif:
        return motif.smoothed(self.search.options["pseudocount"], np.array(self._record["background"]))


def _placement(values: dict[str, Any], method: str) -> Placement:
    prefix = "jaccard_" if method == "jaccard" else ""
    return Placement(values[f"{prefix}offset"], values[f"{prefix}overlap"], values[f"{prefix}orientation"])
