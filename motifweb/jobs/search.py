"""Search databases: choose the targets, judge the cost, and draft the stored result."""

from typing import Any, cast

from django.conf import settings

from comparison import Database, SearchOptions, grouping
from comparison.interpret import identity, methods
from comparison.interpret.cautions import coarsening_cautions, search_cautions
from comparison.interpret.gene_list import GeneList, read_gene_files
from comparison.interpret.reporting import best_match, make_report, run_methods
from comparison.interpret.run import RunReport
from comparison.jaccard import estimate_scan_seconds
from comparison.library import DatabaseInfo
from comparison.tomtom import METRICS, estimate_seconds
from comparison.wording import some_of
from motifweb import site_databases
from motifweb.jobs.inputs import Input, require
from motifweb.jobs.matching import Matcher, QueryMatches, adjusted_depth, too_many_matches
from motifweb.jobs.plan import Draft, Plan
from motifweb.jobs.requests import SearchRequest
from motifweb.jobs.search_parts import search_parts
from motifweb.models import Result
from motifweb.rejection import Rejection, rejecting
from motifweb.results import records
from motifweb.results.curves import CURVES_SHOWN, curve_seconds, hit_curve_record
from motifweb.results.records import OWN_DATABASE, DatabaseRecord, Summary

# About this share of a database are a real motif's true relatives, on top of those found by chance.
_RELATED_SHARE = 0.03
# A report identifies its merged motifs too. There are about this many for each query.
_MERGED_SHARE = 0.25
# A hit's Jaccard similarity and its storage. benchmarks/site.py sets the whole estimate beside the clock.
_SECONDS_A_HIT = 0.00008
_SECONDS_TO_ADJUST = 0.0002
_TOMTOM_OPTIONS = (
    *("metric", "complete", "threshold", "threshold_type", "min_overlap", "internal"),
    *("background", "both_strands", "pseudocount", "quantile", "null", "max_sites", "rank_by"),
)


class SearchPlan(Plan):
    KIND = Result.Kind.SEARCH
    gene_list: GeneList | None = None

    def __init__(self, request: SearchRequest, inputs: dict[str, Input]) -> None:
        super().__init__(request, inputs)
        self.request = request
        self.queries = require(inputs, "motifs").motifs
        self.own_targets = self.inputs["targets"].motifs if "targets" in self.inputs else ()
        self.chosen = self._choose_databases()
        self.database = self._gather_targets()
        self.jaccard = self.jaccard_options(request.p_value, request.cutoff)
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
        self.notes += search_cautions(self.queries, self.database, self.tomtom)
        self.seconds = self._estimate()
        self.check_work("Send fewer queries at a time, or choose fewer databases.")

    def read_genes(self, files: list[tuple[str, bytes]]) -> None:
        """Read the user's genes, by which the factors of each answer will be ordered."""
        request, limit = self.request, settings.MAX_INPUT_BYTES
        with rejecting("genes"):
            self.gene_list = read_gene_files(
                files, request.min_expression, request.organism, self.database, max_bytes=limit
            )
        self.notes += self.gene_list.warnings

    def _choose_databases(self) -> tuple[DatabaseInfo, ...]:
        names = self.request.databases
        if names is None:
            names = [] if self.own_targets else self._default_names()
        chosen = site_databases.choose(names)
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

    def _default_names(self) -> list[str]:
        if self.request.organism is None:
            return [site_databases.API_DEFAULT]
        with rejecting("databases"):
            return site_databases.catalogue().require_default_names(self.queries, self.request.organism)

    def _gather_targets(self) -> Database:
        listed = site_databases.database(self.chosen) if self.chosen else ()
        with rejecting("targets"):
            if isinstance(listed, Database) and not self.own_targets:
                database = listed
            else:
                database = Database([*listed, *self.own_targets], OWN_DATABASE)
            for query in self.queries:
                database.strands(query)
        return database

    def _estimate(self) -> float:
        request, targets = self.request, len(self.database)
        seconds = estimate_seconds(self.queries, self.database, self.tomtom)
        if request.method == "jaccard":
            seconds += estimate_scan_seconds(self.queries, self.database, self.jaccard)
            share = 0.0 if request.cutoff else 1.0
        else:
            share = request.threshold / targets if request.threshold_type == "evalue" else request.threshold
        seconds += self._plan_identities(settings.MAX_WORK_SECONDS - seconds)
        if share >= 1 and len(self.queries) * targets > settings.MAX_MATCHES:
            raise too_many_matches(request.method)
        # A q value under 1 admits few matches by chance, whatever its size.
        chance = 0 if request.threshold_type == "qvalue" and share < 1 else share * targets
        hits = len(self.queries) * min(targets, chance + _RELATED_SHARE * targets)
        self.seconds_spare = settings.MAX_WORK_SECONDS - seconds
        adjusted = min(hits, len(self.queries) * (adjusted_depth(len(self.queries)) or targets))
        # Jaccard similarities and adjusted values stop at the limit, so they are no reason to refuse.
        return seconds + min(
            hits * _SECONDS_A_HIT + adjusted * _SECONDS_TO_ADJUST, max(self.seconds_spare, 0)
        )

    def _plan_identities(self, seconds_left: float) -> float:
        """Decide whether identification fits the work limit, and return its estimated seconds.

        A search that fits the limit only without identification is run without it, not refused.
        """
        seconds = identity.estimate_seconds(self.queries, self.database) * (1 + _MERGED_SHARE)
        seconds += grouping.estimate_seconds(self.queries)
        self.identifies = seconds <= seconds_left or seconds_left < 0
        if self.identifies:
            return seconds
        self.notes.append(
            "To stay within the work limit, the motifs are matched but not identified or grouped. Send fewer "
            "at a time, or run motifweb identify on your own computer."
        )
        return 0.0

    def run(self) -> Draft:
        matcher = Matcher(self.database, self.request.method, self.tomtom, self.jaccard)
        all_matched = matcher.find(self.queries, self.seconds_spare)
        report = self._report(matcher, all_matched) if self.identifies else None
        parts = search_parts(self.given("motifs"), all_matched, report)
        summary = self._summary(all_matched)
        if report:
            summary["run_count"] = len(report.runs)
            summary["title"] = some_of(report.runs) if len(report.runs) > 1 else summary["title"]
            if self.gene_list:
                summary["genes"] = self.gene_list.description
        return Draft(summary, parts | self._first_curves(all_matched))

    def _report(self, matcher: Matcher, all_matched: list[QueryMatches]) -> RunReport:
        """Identify the queries, mark their matches by the answers, and make their report."""
        request, threads = self.request, min(settings.SEARCH_THREADS, len(self.queries))
        identities = identity.identify(
            self.queries, self.database, organism=request.organism, threads=threads
        )
        matcher.relate(all_matched, identities, settings.MAX_WORK_SECONDS - self.seconds)
        matches = [
            best_match([hit.columns for hit in each.hits if each.passed], answer)
            for each, answer in zip(all_matched, identities, strict=True)
        ]
        return make_report(
            *(self.queries, identities, matches, self.database, request.organism),
            both_strands=request.both_strands,
            threads=threads,
            gene_list=self.gene_list,
        )

    def _first_curves(self, all_matched: list[QueryMatches]) -> dict[str, Any]:
        """Compute the curves of a single query's page, if quick. Others are computed when first viewed."""
        query, options = self.queries[0], self.options
        top = [hit.target for hit in all_matched[0].hits[:CURVES_SHOWN]]
        if (
            len(all_matched) > 1
            or not all_matched[0].passed
            or sum(curve_seconds(query, t, options) for t in top) > 1
        ):
            return {}
        return {
            records.curve_part(1, rank): hit_curve_record(query, target, options)
            for rank, target in enumerate(top, 1)
        }

    def _summary(self, all_matched: list[QueryMatches]) -> Summary:
        hits = [hit for matched in all_matched for hit in matched.hits]
        asked = self.request.discretization
        coarsest = min((hit.sites.discretization for hit in hits if hit.sites), default=asked)
        notes = coarsening_cautions(asked, coarsest)
        if missing := sum(hit.sites is None for hit in hits):
            notes.append(
                "To stay within the work limit, Jaccard similarity was left out for the "
                f"{missing:,} weakest or widest of "
                f"{len(hits):,} matches. Tighten the threshold to get it for all, or use the command line."
            )
        backgrounds = {matched.query: matched.background for matched in all_matched}
        paragraph = (
            methods.of_search(backgrounds, self.database, self.tomtom, self.chosen, len(self.own_targets))
            + methods.of_adjustment(sum(hit.columns.adjusted_p_value is not None for hit in hits), len(hits))
            + methods.of_jaccard(self.jaccard, coarsest)
            + methods.of_fair_curves(any(map(identity.is_typed, self.queries)))
            + methods.of_reporting(
                self.tomtom, self.request.cutoff if self.request.method == "jaccard" else None
            )
        )
        if self.identifies:
            paragraph += run_methods(len(self.queries), self.gene_list)
        others = len(self.queries) - 1
        summary = self.summary(
            self.queries[0].id + (f" and {others:,} more" if others else ""), paragraph, notes
        )
        summary["databases"] = [cast(DatabaseRecord, each.describe()) for each in self.chosen]
        if self.own_targets:
            summary["databases"] += [
                {"name": OWN_DATABASE, "title": "your database", "size": len(self.own_targets)}
            ]
        summary["query_count"] = len(self.queries)
        summary["match_count"] = sum(len(matched.hits) for matched in all_matched if matched.passed)
        summary["target_count"] = len(self.database)
        summary["identified"] = self.identifies
        return summary
