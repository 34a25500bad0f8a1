"""The combined ranking, which names a motif's factor more often than the P value does.

Among the best matches by P value, it favours those that recognise the same words as the query, and whose
aligned columns prefer the same letters however sharply. Its constants were chosen on half of the factor
families and then tested on the other half (docs/experiments.md), so changing one calls for a fresh test.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from comparison.alphabet import Floats
from comparison.database import Database
from comparison.errors import LimitError
from comparison.jaccard import JaccardOptions, estimate_similarities_seconds, similarities
from comparison.motif import Motif
from comparison.tomtom.results import Match, Matches, SearchResult, aligned_columns
from comparison.tomtom.scores.profiles import log_profile

COMBINED_DEPTH = 25

_JACCARD_P_VALUE = 0.0005
_JACCARD_FLOOR = 0.001
# Ranks as well as the usual 10, several times sooner.
_DISCRETIZATION = 2
_AGREEMENT_WEIGHT = 2
_FLAT = 1e-9

_QUERY_SECONDS = 2e-4
_MATCH_SECONDS = 4e-5
_PREPARE_SECONDS = 1e-4


def combined_order(result: SearchResult) -> list[int]:
    """Order the indexes of `result.matches` so that the likeliest factor comes first.

    Only the first `COMBINED_DEPTH` matches move. Ties keep their order, and so do all matches where a
    motif is too large for a Jaccard similarity.
    """
    order = list(range(len(result.matches)))
    if len(order) < 2:
        return order
    query, matches = result.query, result.matches[:COMBINED_DEPTH]
    try:
        shared = rough_jaccards(
            query, [match.target for match in matches], result.background, result.options.both_strands
        )
    except LimitError:
        return order
    scores = [
        math.log(jaccard + _JACCARD_FLOOR) + _AGREEMENT_WEIGHT * agreement
        for jaccard, agreement in zip(shared, agreements(query, matches), strict=True)
    ]
    return sorted(order[:COMBINED_DEPTH], key=lambda i: -scores[i]) + order[COMBINED_DEPTH:]


def reranked(result: SearchResult) -> SearchResult:
    """Put the matches of a result, fresh from the search, in the combined order."""
    assert isinstance(result.matches, Matches)
    return replace(result, matches=result.matches.reordered(combined_order(result)))


def rough_jaccards(
    query: Motif,
    targets: Sequence[Motif],
    background: tuple[float, ...] | None = None,
    both_strands: bool = True,
) -> list[float]:
    """Compute the query's Jaccard similarity with each target, on a lattice coarse enough to be quick.

    Raises `LimitError` if a pair is beyond the work limit.
    """
    options = _jaccard_options(background, both_strands)
    found = similarities(_unweighted(query), [_unweighted(target) for target in targets], options)
    return [match.jaccard for match in found]


def agreements(query: Motif, matches: Iterable[Match]) -> list[float]:
    """Score how well each match's aligned columns prefer the same letters as the query's, however sharply.

    It is the sum of the cubed correlations of their log probabilities, over the root of the overlap.
    """
    preferences = _preferences(query)
    return [_agreement(preferences, match) for match in matches]


def estimate_combined_seconds(queries: Motif | Iterable[Motif], database: Database) -> float:
    """Estimate how long `combined_order` takes for all these queries, on one thread."""
    by_width = defaultdict(list)
    for query in [queries] if isinstance(queries, Motif) else queries:
        by_width[query.width].append(query)
    seconds, count, depth = 0.0, 0, min(COMBINED_DEPTH, len(database))
    for width, alike in by_width.items():
        targets = _likely_matches(width, database, depth)
        # Work grows with the range of a motif's scores, which is widest for the sharpest motifs.
        sharpest = max(alike, key=lambda query: query.probabilities.max(axis=1).sum())
        pairs = estimate_similarities_seconds(_unweighted(sharpest), targets, _jaccard_options(None, True))
        # A pair beyond the work limit is refused at once, but a pair just within it may be matched instead.
        pairs[np.isinf(pairs)] = pairs[np.isfinite(pairs)].max(initial=0)
        seconds += len(alike) * (_QUERY_SECONDS + _MATCH_SECONDS * depth + float(pairs.sum()))
        count += len(alike)
    return seconds + _PREPARE_SECONDS * (count + min(count * depth, len(database)))


def _likely_matches(query_width: int, database: Database, count: int) -> list[Motif]:
    """Pick targets as wide as a query's best matches tend to be: wider ones have more places to match."""
    widths = database.prepared("widths", lambda: np.array([target.width for target in database]))
    order = np.argsort(widths, kind="stable")
    weights = np.cumsum((widths * np.minimum(widths, query_width) ** 2)[order])
    chosen = order[weights.searchsorted((np.arange(count) + 0.5) * weights[-1] / count)]
    return [_unweighted(database.motifs[i]) for i in chosen]


def _jaccard_options(background: tuple[float, ...] | None, both_strands: bool) -> JaccardOptions:
    return JaccardOptions(
        p_value=_JACCARD_P_VALUE,
        discretization=_DISCRETIZATION,
        background=background,
        both_strands=both_strands,
    )


def _unweighted(motif: Motif) -> Motif:
    """Drop a motif's own log odds. They may be on any scale, and the coarse lattice suits natural ones."""
    return motif if motif.weights is None else replace(motif, weights=None)


def _preferences(motif: Motif) -> Floats:
    """Scale each column's log profile to unit length, so that dot products are correlations."""
    logs = log_profile(motif.probabilities)
    lengths = np.sqrt((logs * logs).sum(axis=1, keepdims=True))
    return logs / np.where(lengths > _FLAT, lengths, np.inf)


def _agreement(query: Floats, match: Match) -> float:
    """Sum the cubed correlations of the aligned columns, and divide by the root of the overlap.

    Cubing sets near-perfect correlations apart from good ones; the root tempers the reward for length.
    """
    target = _preferences(match.target)
    if match.orientation == "-":
        target = target[::-1, ::-1]
    ours, theirs = aligned_columns(query, target, match)
    correlations = (ours * theirs).sum(axis=1)
    return float((correlations**3).sum()) / math.sqrt(match.overlap)
