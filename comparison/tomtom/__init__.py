"""Tomtom's motif search (Gupta 2007), with Tanaka's complete scores and sampled nulls (2011).

It offers the search with its options and results, estimates of its time, and the combined ranking with the
two measures that make it up. Numba loads only when a search or an explanation needs it.
"""

from comparison.database import Database
from comparison.motif import Motif
from comparison.tomtom.batch import iter_search, search
from comparison.tomtom.combined_ranking import DEPTH as COMBINED_DEPTH
from comparison.tomtom.combined_ranking import (
    agreements,
    combined_order,
    estimate_combined_seconds,
    rough_jaccards,
)
from comparison.tomtom.estimate import estimate_seconds
from comparison.tomtom.explanation import Explanation
from comparison.tomtom.null_model import NullModel
from comparison.tomtom.options import (
    METRICS,
    MIN_P_VALUE,
    MetricInfo,
    MetricName,
    NullName,
    RankBy,
    SearchOptions,
    ThresholdType,
)
from comparison.tomtom.results import Match, SearchResult, aligned_columns

__all__ = [
    "COMBINED_DEPTH",
    "METRICS",
    "MIN_P_VALUE",
    "Explanation",
    "Match",
    "MetricInfo",
    "MetricName",
    "NullModel",
    "NullName",
    "RankBy",
    "SearchOptions",
    "SearchResult",
    "ThresholdType",
    "agreements",
    "aligned_columns",
    "combined_order",
    "estimate_combined_seconds",
    "estimate_seconds",
    "iter_search",
    "rough_jaccards",
    "search",
    "warm_up",
]


def warm_up() -> None:
    """Compile every kernel, or load it from the cache, so that no later search waits for one."""
    motif = Motif.from_counts("warm-up", [[7, 1, 1, 1], [1, 2, 6, 1]])
    database = Database([motif])
    for metric in ("ed", "pearson", "fisher"):
        search(motif, database, metric=metric, threshold=1)
    [result] = search(motif, database, complete=False)
    result.null.explain(motif, motif, 0, "+")
