"""Search databases: choose the targets, judge the cost, and draft the stored result."""

from typing import Any

from django.conf import settings

from comparison import Database, Motif, SearchOptions
from comparison.jaccard import estimate_scan_seconds
from comparison.tomtom import METRICS, combined_ranking, estimate_seconds
from comparison.wording import counted, some_of
from motifweb import catalogue
from motifweb.jobs import methods_text
from motifweb.jobs.finding import Finding, find, too_many_matches
from motifweb.jobs.inputs import Input, require
from motifweb.jobs.plan import Plan, coarsening_note, curve_seconds, hit_curve_record, jaccard_options
from motifweb.jobs.requests import SearchRequest
from motifweb.models import Result
from motifweb.rejection import Rejection, rejecting
from motifweb.results.search import (
    CURVES_SHOWN,
    HIT_COLUMNS,
    TARGETS_A_PART,
    curve_part,
    query_part,
    targets_part,
)
from motifweb.results.store import Draft

OWN_DATABASE = "uploaded"
_FEW_TARGETS = 50
# About this share of a database are a real motif's true relatives, on top of those found by chance.
_RELATED_SHARE = 0.03
# A hit's Jaccard similarity and its storage. benchmarks/site.py sets the whole estimate beside the clock.
_SECONDS_A_HIT = 0.00008
_TOMTOM_OPTIONS = (
    *("metric", "complete", "threshold", "threshold_type", "min_overlap", "internal"),
    *("background", "both_strands", "pseudocount", "quantile", "null", "max_sites"),
)


class SearchPlan(Plan):
    def __init__(self, request: SearchRequest, inputs: dict[str, Input]) -> None:
        self.request = request
        self.inputs = inputs
        self.queries = require(inputs, "motifs").motifs
        self.own_targets = self.inputs["targets"].motifs if "targets" in self.inputs else ()
        self.notes: list[str] = []
        self.chosen = self._choose_databases()
        self.database = self._gather_targets()
        self.jaccard = jaccard_options(request, request.p_value, request.cutoff)
        with rejecting("background"):
            for query in self.queries:
                query.alphabet.background(request.background)
        with rejecting("threshold"):
            chosen = {option: getattr(request, option) for option in _TOMTOM_OPTIONS}
            self.tomtom = SearchOptions(**chosen)
        if METRICS[request.metric].nucleotides_only and not self.database.alphabet.is_nucleotide:
            raise Rejection(f"{METRICS[request.metric].title} is for DNA and RNA only.", field="metric")
        if request.method == "jaccard" and request.rank_by == "combined":
            raise Rejection(
                "The combined ranking is for searches by significance, not by shared sites.", field="rank_by"
            )
        self.seconds = self._estimate()
        self.check_work("Send fewer queries at a time, or choose fewer databases.")

    @property
    def warnings(self) -> list[str]:
        return super().warnings + self.notes

    def _choose_databases(self) -> tuple[catalogue.Listing, ...]:
        names = self.request.databases
        if names is None:
            names = [] if self.own_targets else [catalogue.DEFAULT]
        chosen = catalogue.choose(names)
        if not chosen and not self.own_targets:
            raise Rejection("Choose at least one database, or give your own.", field="databases")
        alphabet = self.queries[0].alphabet
        unfit = [listing for listing in chosen if len(listing.alphabet) != len(alphabet)]
        if not unfit:
            return chosen
        clash = (
            f"{some_of([listing.title for listing in unfit])} cannot be searched with a "
            f"{alphabet.label} motif"
        )
        if len(unfit) == len(chosen) and not self.own_targets:
            message = (
                f"{clash}. Give a {alphabet.label} database of your own, or set the alphabet if it is wrong."
            )
            raise Rejection(message, field="databases")
        self.notes.append(f"{clash}, and so played no part.")
        return tuple(listing for listing in chosen if listing not in unfit)

    def _gather_targets(self) -> Database:
        listed = catalogue.database(self.chosen) if self.chosen else ()
        with rejecting("targets"):
            if isinstance(listed, Database) and not self.own_targets:
                database = listed
            else:
                database = Database([*listed, *self.own_targets], OWN_DATABASE)
            self.strands = min(database.strands(query, self.request.both_strands) for query in self.queries)
        if len(database) < _FEW_TARGETS:
            self.notes.append(
                f"With only {counted(len(database), 'target')}, P and E values are rough, "
                "because they are estimated "
                f"from the targets' own columns; {_FEW_TARGETS} or more are advised. Jaccard "
                "similarity is unaffected."
            )
        if self.request.both_strands and self.strands == 1 and database.alphabet.is_nucleotide:
            alphabets = {motif.alphabet for motif in (*self.queries, *database)}
            if len(alphabets) > 1:
                self.notes.append("RNA was compared with DNA by reading U as T, on one strand.")
        return database

    def _estimate(self) -> float:
        request, targets = self.request, len(self.database)
        seconds = estimate_seconds(self.queries, self.database, self.tomtom)
        if request.method == "jaccard":
            seconds += estimate_scan_seconds(self.queries, self.database, self.jaccard)
            share = 0.0 if request.cutoff else 1.0
        else:
            seconds += combined_ranking.estimate_seconds(self.queries, self.database)
            share = request.threshold / targets if request.threshold_type == "evalue" else request.threshold
        if share >= 1 and len(self.queries) * targets > settings.MAX_MATCHES:
            raise too_many_matches(request)
        # A q value under 1 admits few matches by chance, whatever its size.
        chance = 0 if request.threshold_type == "qvalue" and share < 1 else share * targets
        hits = len(self.queries) * min(targets, chance + _RELATED_SHARE * targets)
        self.seconds_spare = settings.MAX_WORK_SECONDS - seconds
        # The hits' Jaccard similarities stop at the limit, so they are no reason to refuse.
        return seconds + min(hits * _SECONDS_A_HIT, max(self.seconds_spare, 0))

    def run(self) -> Draft:
        findings = find(self)
        numbers: dict[Motif, int] = {}
        parts: dict[str, Any] = {}
        overview = []
        for index, finding in enumerate(findings):
            rows = [[numbers.setdefault(hit.target, len(numbers)), *hit.values()] for hit in finding.hits]
            given = self.inputs["motifs"].record(index)
            listed = {"columns": HIT_COLUMNS, "passed": finding.passed, "background": finding.background}
            parts[query_part(index + 1)] = given | listed | {"hits": rows, "null": finding.null}
            best = rows[: 1 if finding.passed else 0]
            overview.append(given | listed | {"hits": best, "count": len(rows) if finding.passed else 0})
        targets = [target.to_dict() for target in numbers]
        for start in range(0, len(targets), TARGETS_A_PART):
            parts[targets_part(start)] = targets[start : start + TARGETS_A_PART]
        parts["overview"] = overview
        return Draft(Result.Kind.SEARCH, self._summary(findings), parts | self._first_curves(findings))

    def _first_curves(self, findings: list[Finding]) -> dict[str, Any]:
        """Those of the page that a lone query opens on, if quick. Others are computed when first viewed."""
        query, options = self.queries[0], self.request.options()
        top = [hit.target for hit in findings[0].hits[:CURVES_SHOWN]]
        if (
            len(findings) > 1
            or not findings[0].passed
            or sum(curve_seconds(query, t, options) for t in top) > 1
        ):
            return {}
        return {
            curve_part(1, rank): hit_curve_record(query, target, options)
            for rank, target in enumerate(top, 1)
        }

    def _summary(self, findings: list[Finding]) -> dict[str, Any]:
        hits = [hit for finding in findings for hit in finding.hits]
        asked = self.request.discretization
        notes = coarsening_note(
            asked, min((hit.sites.discretization for hit in hits if hit.sites), default=asked)
        )
        if missing := sum(hit.sites is None for hit in hits):
            notes.append(
                "To stay within the work limit, Jaccard similarity was left out for the "
                f"{missing:,} weakest or widest of "
                f"{len(hits):,} matches. Tighten the threshold to get it for all, or use the command line."
            )
        first, others = self.queries[0], len(self.queries) - 1
        own = [{"name": OWN_DATABASE, "title": "your database", "size": len(self.own_targets)}]
        return {
            "title": first.id + (f" and {others:,} more" if others else ""),
            "warnings": self.warnings + notes,
            "methods": methods_text.for_search(
                self.request, first, self.chosen, len(self.own_targets), len(self.database), self.strands
            ),
            "databases": [listing.describe() for listing in self.chosen] + (own if self.own_targets else []),
            "query_count": len(self.queries),
            "match_count": sum(len(finding.hits) for finding in findings if finding.passed),
            "target_count": len(self.database),
        }
