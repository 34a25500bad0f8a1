"""The combined ranking, which names a motif's factor more often than the P value does.

Among the best matches by P value, it favours those that recognise the same words as the query, and whose
aligned columns prefer the same letters however sharply. Its constants were chosen on half of the factor
families and then tested on the other half (docs/validation.md), so changing one calls for a fresh test.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from comparison.alphabet import Floats
from comparison.database import Database
from comparison.errors import LimitError
from comparison.jaccard import JaccardOptions, similarities
from comparison.motif import Motif
from comparison.tomtom.results import Match, SearchResult, aligned_columns

DEPTH = 25

_JACCARD_P_VALUE = 0.0005
_JACCARD_FLOOR = 0.001
# Ranks as well as the usual 10, several times sooner.
_DISCRETIZATION = 2
_AGREEMENT_WEIGHT = 2
# Shared among a column's letters before taking logarithms, so that noise in the rarest ones does not count.
_RARITY_FLOOR = 0.08
_FLAT = 1e-9

_QUERY_SECONDS = 0.0005
# For each pair of a query column and a target column, by the alphabet's size.
_CELL_SECONDS = {4: 7e-7, 20: 7e-6}


def combined_order(result: SearchResult, database: Database) -> list[int]:
    """The indexes of `result.matches`, likeliest factor first. `database` is the one that was searched.

    Only the first `DEPTH` matches move. Ties keep their order, and so do all matches where a motif is too
    large for a Jaccard similarity.
    """
    order = list(range(len(result.matches)))
    if len(order) < 2:
        return order
    try:
        scores = _scores(result, database)
    except LimitError:
        return order
    return sorted(order[:DEPTH], key=lambda i: -scores[i]) + order[DEPTH:]


def reranked(result: SearchResult, database: Database) -> SearchResult:
    """The same result, with its matches in the combined order."""
    matches = tuple(result.matches)
    return replace(result, matches=tuple(matches[i] for i in combined_order(result, database)))


def estimate_seconds(queries: Motif | Iterable[Motif], database: Database) -> float:
    """Roughly how long `combined_order` takes for all these queries, on one thread."""
    widths = [query.width for query in ([queries] if isinstance(queries, Motif) else queries)]
    depth = min(DEPTH, len(database))
    # A wide target has more places at which to match, so weigh each by its width.
    target_widths = np.array([target.width for target in database])
    target_columns = depth * float(np.average(target_widths, weights=target_widths))
    cell_seconds = _CELL_SECONDS[len(database.alphabet)]
    return len(widths) * _QUERY_SECONDS + sum(widths) * target_columns * cell_seconds


def _scores(result: SearchResult, database: Database) -> list[float]:
    query, matches = result.query, result.matches[:DEPTH]
    options = JaccardOptions(
        p_value=_JACCARD_P_VALUE,
        discretization=_DISCRETIZATION,
        background=result.background,
        both_strands=database.strands(query, result.options.both_strands) == 2,
    )
    shared = similarities(_unweighted(query), [_unweighted(match.target) for match in matches], options)
    preferences = _preferences(query)
    return [
        math.log(words.jaccard + _JACCARD_FLOOR) + _AGREEMENT_WEIGHT * _agreement(preferences, match)
        for words, match in zip(shared, matches, strict=True)
    ]


def _unweighted(motif: Motif) -> Motif:
    """A file's own log odds may be on any scale, and the coarse discretisation suits natural logarithms."""
    return motif if motif.weights is None else replace(motif, weights=None)


def _preferences(motif: Motif) -> Floats:
    """Each column's log probabilities as a centred unit vector, so that dot products are correlations."""
    logs = np.log(motif.probabilities + _RARITY_FLOOR / len(motif.alphabet))
    logs -= logs.mean(axis=1, keepdims=True)
    lengths = np.sqrt((logs * logs).sum(axis=1, keepdims=True))
    return logs / np.where(lengths > _FLAT, lengths, np.inf)


def _agreement(query: Floats, match: Match) -> float:
    """Cubing sets near-perfect correlations apart from good ones; the root tempers the reward for length."""
    target = _preferences(match.target)
    if match.orientation == "-":
        target = target[::-1, ::-1]
    ours, theirs = aligned_columns(query, target, match)
    correlations = (ours * theirs).sum(axis=1)
    return float((correlations**3).sum()) / math.sqrt(match.overlap)
