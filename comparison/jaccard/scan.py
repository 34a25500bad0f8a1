"""Search a database by Jaccard similarity."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import comparison.checks as checks
from comparison.database import Database
from comparison.errors import MotifError
from comparison.jaccard.options import JaccardOptions
from comparison.jaccard.similarity import BATCH, JaccardMatch, compare, strands
from comparison.jaccard.thresholds import background_for, check_motif, models
from comparison.motif import Motif, check_query_width

T = TypeVar("T")


def jaccard_scan(query: Motif, database: Database, *, threads: int = 1, **options: Any) -> list[JaccardMatch]:
    """The targets at or above the cut-off, best first. `options` are those of `JaccardOptions`.

    >>> jaspar = Database.bundled("jaspar2026-vertebrates")
    >>> [match.target.name for match in jaccard_scan(jaspar["MA0139.2"], jaspar)[:2]]
    ['CTCF', 'CTCF']
    """
    chosen = JaccardOptions.from_keywords(options, "threads")
    check_motif(query)
    check_query_width(query)
    check_targets(query, database)
    background = background_for(query, chosen)
    (model,) = models([query], background, chosen)

    def scan_batch(start: int) -> list[JaccardMatch]:
        motifs = database.motifs[start : start + BATCH]
        targets = models(motifs, background, chosen)
        strand_counts = [strands(query, target, chosen) for target in motifs]
        return compare(model, motifs, targets, strand_counts, chosen.discretization, chosen.cutoff)

    batches = in_threads(scan_batch, range(0, len(database), BATCH), threads)
    return sorted((match for batch in batches for match in batch), key=lambda match: -match.jaccard)


def check_targets(query: Motif, database: Database) -> None:
    if not isinstance(database, Database):
        raise TypeError(
            f"The targets must be a Database, such as Database(motifs), not {type(database).__name__}."
        )
    if len(query.alphabet) != len(database.alphabet):
        raise MotifError(
            f"The query “{query.id}” is {query.alphabet.label}, "
            f"but the targets are {database.alphabet.label}."
        )


def in_threads(function: Callable[[int], T], items: Sequence[int], threads: int) -> list[T]:
    threads = checks.whole_number("number of threads", threads, 1)
    if threads == 1:
        return [function(item) for item in items]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(function, items))
