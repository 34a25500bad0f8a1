"""Tomtom's motif search (Gupta 2007), with Tanaka's complete scores and sampled nulls (2011).

`batch` has the entry points, and `engine` takes a search through its four steps:

1. `scores` compares each query column with each target column, and rounds the scores to whole levels.
2. `null` finds how those levels and their sums are distributed by chance.
3. `alignment` finds each target's best offset.
4. `significance` turns that into P, E and q values, and adjusts them for the target's composition.

Each module loads when it is first used, and Numba with the first kernel.
"""

from typing import TYPE_CHECKING

from comparison.lazy_imports import lazy_exports

if TYPE_CHECKING:
    from comparison.tomtom.batch import iter_search, search, warm_up
    from comparison.tomtom.combined_ranking import (
        COMBINED_DEPTH,
        agreements,
        combined_order,
        estimate_combined_seconds,
        rough_jaccards,
    )
    from comparison.tomtom.estimate import estimate_adjust_seconds, estimate_seconds
    from comparison.tomtom.null.model import Explanation, NullModel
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
    from comparison.tomtom.significance.adjusted import adjust_matches
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "batch": ("iter_search", "search", "warm_up"),
            "combined_ranking": (
                "COMBINED_DEPTH",
                "agreements",
                "combined_order",
                "estimate_combined_seconds",
                "rough_jaccards",
            ),
            "estimate": ("estimate_adjust_seconds", "estimate_seconds"),
            "significance.adjusted": ("adjust_matches",),
            "null.model": ("Explanation", "NullModel"),
            "options": (
                "METRICS",
                "MIN_P_VALUE",
                "MetricInfo",
                "MetricName",
                "NullName",
                "RankBy",
                "SearchOptions",
                "ThresholdType",
            ),
            "results": ("Match", "SearchResult", "aligned_columns"),
        },
    )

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
    "adjust_matches",
    "agreements",
    "aligned_columns",
    "combined_order",
    "estimate_adjust_seconds",
    "estimate_combined_seconds",
    "estimate_seconds",
    "iter_search",
    "rough_jaccards",
    "search",
    "warm_up",
]
