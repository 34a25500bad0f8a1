"""Find each query's hits by Tomtom's method or by Jaccard similarity, and add their other values."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace

import numpy as np
from django.conf import settings

from comparison import Database, JaccardMatch, JaccardOptions, Match, Motif, SearchOptions, SearchResult
from comparison.alphabet import Floats
from comparison.interpret.identity import Identity, is_of_site_type
from comparison.jaccard import estimate_similarities_seconds, jaccard_scan, similarities
from comparison.threads import in_threads
from comparison.tomtom import (
    adjust_matches,
    combined_order,
    estimate_adjust_seconds,
    estimate_seconds,
    iter_search,
)
from motifweb.rejection import Rejection, over_limit
from motifweb.results.answers import is_drawn, is_named
from motifweb.results.hits import HITS_A_PAGE
from motifweb.results.records import Method

NEAREST = 3
# With more queries than this, only the first page of each one's matches is adjusted.
_FEW_QUERIES = 10


@dataclass(slots=True)
class ScoredMatch:
    """A target's Tomtom match (`columns`) and, once it is computed, its Jaccard match (`sites`)."""

    columns: Match
    sites: JaccardMatch | None = None
    combined_rank: int = 0
    site_mask: int = 0

    @property
    def target(self) -> Motif:
        return self.columns.target


@dataclass
class QueryMatches:
    """The hits of one query. If no target `passed` the threshold, they are the nearest targets."""

    result: SearchResult
    hits: list[ScoredMatch]
    passed: bool
    # The matches with the motifs that the answer draws, where these did not pass the threshold.
    unlisted: list[Match] = field(default_factory=list)

    @classmethod
    def of(cls, result: SearchResult, hits: list[ScoredMatch], passed: bool) -> "QueryMatches":
        # A search by Jaccard similarity has a Tomtom match with every target, which would fill memory.
        return cls(replace(result, matches=(), nearest=()), hits, passed)

    @property
    def query(self) -> Motif:
        return self.result.query

    @property
    def background(self) -> list[float]:
        return list(self.result.background)


@dataclass(frozen=True)
class Matcher:
    """Searches one database with one request's options."""

    database: Database
    method: Method
    tomtom: SearchOptions
    jaccard: JaccardOptions

    def find(self, queries: Sequence[Motif], seconds_spare: float) -> list[QueryMatches]:
        """Search with each query. Up to `seconds_spare` go to Jaccard similarities and adjusted values."""
        all_matched, matches = [], 0
        for matched in self._by_jaccard(queries) if self.method == "jaccard" else self._by_tomtom(queries):
            matches += len(matched.hits) if matched.passed else 0
            if matches > settings.MAX_MATCHES:
                raise too_many_matches(self.method)
            all_matched.append(matched)
        lacking = [each for each in all_matched if each.hits[0].sites is None]
        seconds_spare = self._add_similarities(lacking, seconds_spare)
        if self.tomtom.can_adjust:
            self._adjust(all_matched, seconds_spare)
        return all_matched

    def relate(self, all_matched: list[QueryMatches], identities: Sequence[Identity], seconds: float) -> None:
        """Mark the hits that have a site type of their query's answer, and score the motifs that it draws.

        A drawn motif that is not among the hits needs a second search, for which there are `seconds`.
        """
        everything = replace(self.tomtom, threshold=1, threshold_type="pvalue", rank_by="p_value")
        for matched, identity in zip(all_matched, identities, strict=False):
            for number, site in enumerate(identity.sites if is_named(identity) else ()):
                alone = replace(identity, sites=(site,))
                for hit in matched.hits:
                    hit.site_mask |= is_of_site_type(hit.target, alone) << number
            drawn = {
                site.best.motif for site in identity.sites if site.candidates and is_drawn(identity, site)
            }
            if missing := drawn - {hit.target for hit in matched.hits}:
                seconds -= estimate_seconds([matched.query], self.database, everything)
                for result in self._search([matched.query], everything) if seconds >= 0 else ():
                    matched.unlisted = [match for match in result.matches if match.target in missing]

    def _search(self, queries: Sequence[Motif], options: SearchOptions) -> Iterator[SearchResult]:
        return iter_search(queries, self.database, options, threads=settings.SEARCH_THREADS, nearest=NEAREST)

    def _by_tomtom(self, queries: Sequence[Motif]) -> Iterator[QueryMatches]:
        """Find the targets that pass Tomtom's threshold."""
        for result in self._search(queries, replace(self.tomtom, rank_by="p_value")):
            hits = [ScoredMatch(match) for match in result.matches or result.nearest]
            if result.matches and self.tomtom.rank_by == "combined":
                order = combined_order(result)
                hits = [replace(hits[index], combined_rank=rank) for rank, index in enumerate(order, 1)]
            yield QueryMatches.of(result, hits, passed=bool(result.matches))

    def _by_jaccard(self, queries: Sequence[Motif]) -> Iterator[QueryMatches]:
        """Find the targets that pass the Jaccard cut-off, each with its Tomtom match too."""
        for result in self._search(queries, replace(self.tomtom, threshold=1, threshold_type="pvalue")):
            found = jaccard_scan(
                result.query, self.database, threads=settings.SEARCH_THREADS, **asdict(self.jaccard)
            )
            by_target = {match.target: match for match in result.matches}
            hits = [ScoredMatch(by_target[match.target], match) for match in found]
            nearest = [ScoredMatch(match) for match in result.matches[:NEAREST]]
            yield QueryMatches.of(result, hits or nearest, passed=bool(hits))

    def _add_similarities(self, all_matched: list[QueryMatches], seconds: float) -> float:
        """Give as many hits as `seconds` allow their Jaccard similarity, and return the seconds left."""
        costs = [
            estimate_similarities_seconds(each.query, [hit.target for hit in each.hits], self.jaccard)
            for each in all_matched
        ]

        def measure(matched: QueryMatches, hits: list[ScoredMatch]) -> None:
            found = similarities(matched.query, [hit.target for hit in hits], self.jaccard)
            for hit, match in zip(hits, found, strict=True):
                hit.sites = match

        return _best_hits_first(measure, all_matched, costs, seconds)

    def _adjust(self, all_matched: list[QueryMatches], seconds: float) -> None:
        """Give as many hits as `seconds` allow their adjusted P and E values."""
        depth = adjusted_depth(len(all_matched))
        costs = [
            estimate_adjust_seconds(each.query, [hit.target for hit in each.hits[:depth]], self.tomtom)
            for each in all_matched
        ]

        def adjust(matched: QueryMatches, hits: list[ScoredMatch]) -> None:
            found = adjust_matches(matched.result, [hit.columns for hit in hits])
            for hit, match in zip(hits, found, strict=True):
                hit.columns = match

        _best_hits_first(adjust, all_matched, costs, seconds)


def adjusted_depth(query_count: int) -> int | None:
    """Give the number of each query's matches that get adjusted values, or None for all."""
    return None if query_count <= _FEW_QUERIES else HITS_A_PAGE


def _best_hits_first(
    work: Callable[[QueryMatches, list[ScoredMatch]], None],
    all_matched: list[QueryMatches],
    costs: list[Floats],
    seconds: float,
) -> float:
    """Do `work` on the hits that fit within `seconds`, and return the seconds left.

    `costs` has the seconds of each query's hits. Every query's best hit is chosen first, then every second
    best, and so on. A hit with an infinite cost is passed over.
    """
    if not all_matched:
        return seconds
    each_cost = np.concatenate(costs)
    order = np.argsort(np.concatenate([np.arange(len(cost)) for cost in costs]), kind="stable")
    order = order[np.isfinite(each_cost[order])]
    is_chosen = np.zeros(len(each_cost), dtype=bool)
    is_chosen[order[each_cost[order].cumsum() <= seconds]] = True
    chosen = np.split(is_chosen, np.cumsum([len(cost) for cost in costs[:-1]], dtype=int))

    def work_on(index: int) -> None:
        matched = all_matched[index]
        if hits := [matched.hits[rank] for rank in np.flatnonzero(chosen[index])]:
            work(matched, hits)

    in_threads(work_on, range(len(all_matched)), min(settings.SEARCH_THREADS, len(all_matched)))
    return seconds - float(each_cost[is_chosen].sum())


def too_many_matches(method: Method) -> Rejection:
    """Make the refusal for a search with more matches than a result may hold."""
    return over_limit(
        f"This search has more than {settings.MAX_MATCHES:,} matches, the limit for one result. "
        "Tighten the threshold, or send fewer queries at a time.",
        "cutoff" if method == "jaccard" else "threshold",
    )
