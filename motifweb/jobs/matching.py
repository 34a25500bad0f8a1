"""Find each query's hits by one measure, and give them the other measure too."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace

import numpy as np
from django.conf import settings

from comparison import Database, JaccardMatch, JaccardOptions, Match, Motif, SearchOptions, SearchResult
from comparison.jaccard import estimate_similarities_seconds, in_threads, jaccard_scan, similarities
from comparison.tomtom import combined_order, iter_search
from motifweb.rejection import Rejection, over_limit
from motifweb.results.records import Method, NullRecord

NEAREST = 3


@dataclass(slots=True)
class ScoredMatch:
    """A target's match by its columns and, once that is known, by its sites."""

    columns: Match
    sites: JaccardMatch | None = None
    combined_rank: int = 0

    @property
    def target(self) -> Motif:
        return self.columns.target


@dataclass
class QueryMatches:
    """What one query found. Where no target `passed` the threshold, `hits` are the nearest."""

    query: Motif
    hits: list[ScoredMatch]
    passed: bool
    background: list[float]
    null: NullRecord

    @classmethod
    def of(cls, result: SearchResult, hits: list[ScoredMatch], passed: bool) -> "QueryMatches":
        return cls(result.query, hits, passed, list(result.background), result.null.to_dict())


@dataclass(frozen=True)
class Matcher:
    """Searches one database with one request's options."""

    database: Database
    method: Method
    tomtom: SearchOptions
    jaccard: JaccardOptions

    def find(self, queries: Sequence[Motif], seconds_spare: float) -> list[QueryMatches]:
        """`seconds_spare` is the work that may go to the Jaccard similarities of a Tomtom search's hits."""
        all_matched, matches = [], 0
        for matched in self._by_jaccard(queries) if self.method == "jaccard" else self._by_tomtom(queries):
            matches += len(matched.hits) if matched.passed else 0
            if matches > settings.MAX_MATCHES:
                raise too_many_matches(self.method)
            all_matched.append(matched)
        self._add_similarities([each for each in all_matched if each.hits[0].sites is None], seconds_spare)
        return all_matched

    def _search(self, queries: Sequence[Motif], options: SearchOptions) -> Iterator[SearchResult]:
        return iter_search(queries, self.database, options, threads=settings.SEARCH_THREADS, nearest=NEAREST)

    def _by_tomtom(self, queries: Sequence[Motif]) -> Iterator[QueryMatches]:
        for result in self._search(queries, replace(self.tomtom, rank_by="p_value")):
            hits = [ScoredMatch(match) for match in result.matches or result.nearest]
            if result.matches and self.tomtom.rank_by == "combined":
                order = combined_order(result)
                hits = [replace(hits[index], combined_rank=rank) for rank, index in enumerate(order, 1)]
            yield QueryMatches.of(result, hits, passed=bool(result.matches))

    def _by_jaccard(self, queries: Sequence[Motif]) -> Iterator[QueryMatches]:
        for result in self._search(queries, replace(self.tomtom, threshold=1, threshold_type="pvalue")):
            found = jaccard_scan(
                result.query, self.database, threads=settings.SEARCH_THREADS, **asdict(self.jaccard)
            )
            by_target = {match.target: match for match in result.matches}
            hits = [ScoredMatch(by_target[match.target], match) for match in found]
            nearest = [ScoredMatch(match) for match in result.matches[:NEAREST]]
            yield QueryMatches.of(result, hits or nearest, passed=bool(hits))

    def _add_similarities(self, all_matched: list[QueryMatches], seconds_spare: float) -> None:
        """Every query's best hit comes first, then every second best, while the work limit allows."""
        if not all_matched:
            return
        costs = [
            estimate_similarities_seconds(each.query, [hit.target for hit in each.hits], self.jaccard)
            for each in all_matched
        ]
        seconds = np.concatenate(costs)
        turns = np.argsort(np.concatenate([np.arange(len(cost)) for cost in costs]), kind="stable")
        # A pair that is beyond the limit by itself is passed over.
        turns = turns[np.isfinite(seconds[turns])]
        is_chosen = np.zeros(len(seconds), dtype=bool)
        is_chosen[turns[seconds[turns].cumsum() <= seconds_spare]] = True
        chosen = np.split(is_chosen, np.cumsum([len(cost) for cost in costs[:-1]], dtype=int))

        def measure(index: int) -> None:
            matched = all_matched[index]
            hits = [matched.hits[rank] for rank in np.flatnonzero(chosen[index])]
            found = similarities(matched.query, [hit.target for hit in hits], self.jaccard)
            for hit, match in zip(hits, found, strict=True):
                hit.sites = match

        in_threads(measure, range(len(all_matched)), min(settings.SEARCH_THREADS, len(all_matched)))


def too_many_matches(method: Method) -> Rejection:
    return over_limit(
        f"This search has more than {settings.MAX_MATCHES:,} matches, the limit for one result. "
        "Tighten the threshold, or send fewer queries at a time.",
        "cutoff" if method == "jaccard" else "threshold",
    )
