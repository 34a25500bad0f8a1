"""Find each query's hits by one measure, and give them the other measure too."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np
from django.conf import settings

from comparison import JaccardMatch, Match, Motif, SearchOptions, SearchResult, jaccard_scan
from comparison.jaccard import estimate_similarities_seconds, similarities
from comparison.tomtom import iter_search
from comparison.tomtom.combined_ranking import combined_order
from motifweb.jobs.plan import jaccard_settings
from motifweb.jobs.requests import SearchRequest
from motifweb.rejection import Rejection, over_limit

if TYPE_CHECKING:
    from motifweb.jobs.search import SearchPlan

NEAREST = 3


@dataclass(slots=True)
class FoundHit:
    columns: Match
    sites: JaccardMatch | None = None
    combined_rank: int | None = None

    @property
    def target(self) -> Motif:
        return self.columns.target

    def values(self) -> list[Any]:
        """In the order of `HIT_COLUMNS`, after the target."""
        m, j = self.columns, self.sites
        tomtom = [
            m.p_value,
            m.e_value,
            m.q_value,
            m.score,
            m.offset,
            m.overlap,
            m.orientation,
            self.combined_rank,
        ]
        if j is None:
            return tomtom
        shares = [j.intersection, j.query_threshold.p_value, j.target_threshold.p_value]
        return [*tomtom, j.jaccard, j.offset, j.overlap, j.orientation, *shares]


@dataclass
class Finding:
    """Where no target `passed` the threshold, `hits` are the nearest."""

    query: Motif
    hits: list[FoundHit]
    passed: bool
    background: Sequence[float]
    null: dict[str, Any]

    @classmethod
    def of(cls, result: SearchResult, hits: list[FoundHit], passed: bool) -> "Finding":
        return cls(result.query, hits, passed, list(result.background), result.null.to_dict())


def find(plan: "SearchPlan") -> list[Finding]:
    method = _jaccard_findings if plan.request.method == "jaccard" else _tomtom_findings
    findings = _within_limit(plan.request, method(plan))
    _add_similarities(plan, findings)
    return findings


def too_many_matches(request: SearchRequest) -> Rejection:
    return over_limit(
        f"This search has more than {settings.MAX_MATCHES:,} matches, the limit for one result. "
        "Tighten the threshold, or send fewer queries at a time.",
        "cutoff" if request.method == "jaccard" else "threshold",
    )


def _search(plan: "SearchPlan", options: SearchOptions) -> Iterator[SearchResult]:
    return iter_search(plan.queries, plan.database, options, threads=settings.SEARCH_THREADS, nearest=NEAREST)


def _tomtom_findings(plan: "SearchPlan") -> Iterator[Finding]:
    for result in _search(plan, plan.tomtom):
        hits = [FoundHit(match) for match in result.matches or result.nearest]
        order = combined_order(result, plan.database)
        for rank, index in enumerate(order, 1):
            hits[index].combined_rank = rank
        if order and plan.request.rank_by == "combined":
            hits = [hits[index] for index in order]
        yield Finding.of(result, hits, passed=bool(result.matches))


def _jaccard_findings(plan: "SearchPlan") -> Iterator[Finding]:
    request = plan.request
    options = jaccard_settings(request.options()) | {"p_value": request.p_value, "cutoff": request.cutoff}
    for result in _search(plan, replace(plan.tomtom, threshold=1, threshold_type="pvalue")):
        found = jaccard_scan(result.query, plan.database, threads=settings.SEARCH_THREADS, **options)
        by_target = {match.target: match for match in result.matches}
        hits = [FoundHit(by_target[match.target], match) for match in found]
        nearest = [FoundHit(match) for match in result.matches[:NEAREST]]
        yield Finding.of(result, hits or nearest, passed=bool(hits))


def _within_limit(request: SearchRequest, findings: Iterator[Finding]) -> list[Finding]:
    kept, matches = [], 0
    for finding in findings:
        matches += len(finding.hits) if finding.passed else 0
        if matches > settings.MAX_MATCHES:
            raise too_many_matches(request)
        kept.append(finding)
    return kept


def _add_similarities(plan: "SearchPlan", findings: list[Finding]) -> None:
    """Give Jaccard similarity to the hits that lack it, to the deepest rank that the work limit allows."""
    lacking = []
    by_rank = np.zeros(max(len(finding.hits) for finding in findings))
    for finding in findings:
        if finding.hits[0].sites is None:
            targets = [hit.target for hit in finding.hits]
            seconds = estimate_similarities_seconds(finding.query, targets, plan.jaccard)
            # A pair that is beyond the limit by itself is passed over.
            is_possible = np.isfinite(seconds)
            by_rank[: is_possible.sum()] += seconds[is_possible]
            lacking.append((finding.query, list(compress(finding.hits, is_possible))))
    depth = int(np.searchsorted(by_rank.cumsum(), plan.seconds_spare, side="right"))

    def measure(query: Motif, hits: list[FoundHit]) -> None:
        for hit, match in zip(
            hits, similarities(query, [hit.target for hit in hits], plan.jaccard), strict=True
        ):
            hit.sites = match

    with ThreadPoolExecutor(settings.SEARCH_THREADS) as pool:
        for task in [pool.submit(measure, query, hits[:depth]) for query, hits in lacking if hits[:depth]]:
            task.result()
