"""Search a database by Jaccard similarity."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from numbers import Integral
from typing import Any, TypeVar

from comparison.database import Database
from comparison.errors import OptionError
from comparison.jaccard.options import JaccardOptions
from comparison.jaccard.similarity import BATCH, JaccardMatch, compare
from comparison.jaccard.thresholds import background_for, models
from comparison.motif import Motif, check_query_width

T = TypeVar("T")


def jaccard_scan(query: Motif, database: Database, *, threads: int = 1, **options: Any) -> list[JaccardMatch]:
    """The targets at or above the cut-off, best first. `options` are those of `JaccardOptions`.

    >>> jaspar = Database.bundled("jaspar2026-vertebrates")
    >>> [match.target.name for match in jaccard_scan(jaspar["MA0139.2"], jaspar)[:2]]
    ['CTCF', 'CTCF']
    """
    chosen = JaccardOptions(**options)
    check_query_width(query)
    strands, background = database.strands(query, chosen.both_strands), background_for(query, chosen)
    (model,) = models([query], background, chosen)

    def scan_batch(start: int) -> list[JaccardMatch]:
        motifs = database.motifs[start : start + BATCH]
        targets = models(motifs, background, chosen)
        return compare(model, motifs, targets, [strands] * len(motifs), chosen.discretization, chosen.cutoff)

    batches = in_threads(scan_batch, range(0, len(database), BATCH), threads)
    return sorted((match for batch in batches for match in batch), key=lambda match: -match.jaccard)


def in_threads(function: Callable[[int], T], items: Sequence[int], threads: int) -> list[T]:
    if not isinstance(threads, Integral) or threads < 1:
        raise OptionError(f"The number of threads is {threads}; it must be a whole number, 1 or more.")
    if threads == 1:
        return [function(item) for item in items]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(function, items))
