"""Tomtom's motif search (Gupta 2007), with Tanaka's complete scores and sampled nulls (2011)."""

from comparison.database import Database
from comparison.motif import Motif
from comparison.tomtom.batch import iter_search, search
from comparison.tomtom.estimate import estimate_seconds
from comparison.tomtom.null_model import Explanation, NullModel
from comparison.tomtom.options import METRICS, SearchOptions
from comparison.tomtom.results import Match, SearchResult

__all__ = [
    "METRICS",
    "Explanation",
    "Match",
    "NullModel",
    "SearchOptions",
    "SearchResult",
    "estimate_seconds",
    "iter_search",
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
