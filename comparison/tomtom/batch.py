"""The entry points of a search: check the queries, and share them among threads."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain, islice
from typing import Any

from comparison.alphabet import PROTEIN
from comparison.checks import options_from, whole_number
from comparison.database import Database
from comparison.errors import ComparisonError, MotifError
from comparison.motif import Motif, check_query_width
from comparison.tomtom.engine import search_queries
from comparison.tomtom.options import MetricName, NullName, RankBy, SearchOptions, ThresholdType
from comparison.tomtom.results import SearchResult
from comparison.tomtom.scores.metrics import SUMMED_METRICS
from comparison.tomtom.significance.adjusted import adjusted_result

# A query takes well under a millisecond, so up to this many are searched together.
_MAX_CHUNK = 32

_Run = Callable[[list[Motif]], Iterator[SearchResult]]


def search(
    queries: Motif | Iterable[Motif],
    database: Database,
    *,
    threads: int = 1,
    nearest: int = 0,
    metric: MetricName = "ed",
    complete: bool = True,
    threshold: float = 0.5,
    threshold_type: ThresholdType = "qvalue",
    min_overlap: int = 1,
    internal: bool = False,
    both_strands: bool = True,
    pseudocount: float = 0.1,
    background: Sequence[float] | None = None,
    quantile: float = 0.5,
    null: NullName = "independent",
    max_sites: int = 20,
    seed: int = 0,
    rank_by: RankBy = "p_value",
    adjust: bool = False,
    **others: Any,
) -> list[SearchResult]:
    """Compare each query with every target by Tomtom's method.

    Parameters
    ----------
    queries : Motif or iterable of Motif
        The motifs to search with.
    database : Database
        The targets. Keep it for later searches, since the first one prepares it.
    threads : int
        How many threads share the queries. The results do not depend on it.
    nearest : int
        How many of the best targets a result holds in `nearest`, if none passes the threshold.
    metric : str
        How two columns are compared. The default is Euclidean distance.
    complete : bool
        Score the query's unaligned columns too (Tanaka et al. 2011).
    threshold : float
        Report the matches at or below this value.
    threshold_type : {"qvalue", "evalue", "pvalue"}
        The figure that `threshold` applies to.
    adjust : bool
        Also give each match an `adjusted_p_value` and an `adjusted_e_value`, which allow for the target's
        own composition. Tomtom's numbers, order and threshold stay as they are.
    min_overlap, internal, both_strands, pseudocount, background, quantile, null, max_sites, seed, rank_by
        As in `SearchOptions`.

    Returns
    -------
    list of SearchResult
        One for each query, in order.

    Raises
    ------
    OptionError
        If an option is unknown, out of range, or does not suit the alphabet.
    MotifError
        If a query is not a `Motif`, or its alphabet cannot be compared with the targets'.
    LimitError
        If a query is more than 100 columns wide.

    Examples
    --------
    >>> jaspar = Database.bundled("jaspar2026-vertebrates")
    >>> [result] = search(jaspar["MA0139.2"], jaspar, threshold=1e-6, threshold_type="evalue")
    >>> [(match.target.id, match.offset) for match in result.matches[:2]]
    [('MA0139.2', 0), ('MA1930.2', 18)]
    """
    settings = options_from(SearchOptions, "A search", locals())
    checked = list(checked_queries(queries, database, settings))
    return list(iter_search(checked, database, settings, threads=threads, nearest=nearest))


def iter_search(
    queries: Motif | Iterable[Motif],
    database: Database,
    options: SearchOptions,
    *,
    threads: int = 1,
    nearest: int = 0,
) -> Iterator[SearchResult]:
    """Search as `search` does, but yield the results one by one. It reads only a few queries ahead.

    Parameters
    ----------
    queries : Motif or iterable of Motif
        The motifs to search with.
    database : Database
        The targets. Keep it for later searches, since the first one prepares it.
    options : SearchOptions
        The settings of the search.
    threads : int
        How many threads share the queries. The results do not depend on it.
    nearest : int
        How many of the best targets a result holds in `nearest`, if none passes the threshold.

    Yields
    ------
    SearchResult
        One for each query, in order. A faulty query raises only after the results of those before it.

    Raises
    ------
    OptionError
        If an option is unknown, out of range, or does not suit the alphabet.
    MotifError
        If a query is not a `Motif`, or its alphabet cannot be compared with the targets'.
    LimitError
        If a query is more than 100 columns wide.
    """
    threads = whole_number("number of threads", threads, 1)
    nearest = whole_number("number of nearest targets", nearest, 0)

    def run(chunk: list[Motif]) -> Iterator[SearchResult]:
        results = search_queries(chunk, database, options, nearest)
        if options.rank_by == "combined":
            from comparison.tomtom.combined_ranking import reranked  # It loads Jaccard's code.

            results = map(reranked, results)
        return map(adjusted_result, results) if options.adjust else results

    # A slow search gains nothing from company, and its caller should hear of each result as it comes.
    is_quick = options.null == "independent" and options.metric in SUMMED_METRICS
    return _results(run, checked_queries(queries, database, options), threads, _MAX_CHUNK if is_quick else 1)


def checked_queries(
    queries: Motif | Iterable[Motif], database: Database, options: SearchOptions
) -> Iterator[Motif]:
    """Check the database and options at once, and each query as it is reached."""
    if not isinstance(database, Database):
        raise TypeError(
            f"The targets must be a Database, such as Database(motifs), not {type(database).__name__}."
        )
    options.check_alphabet(database.alphabet)

    def checked(query: Motif) -> Motif:
        if not isinstance(query, Motif):
            raise MotifError(
                f"A query must be a Motif, not {type(query).__name__}. `read_motifs` makes them."
            )
        check_query_width(query)
        database.strands(query)
        return query

    return map(checked, [queries] if isinstance(queries, Motif) else queries)


def _results(run: _Run, queries: Iterator[Motif], threads: int, most: int) -> Iterator[SearchResult]:
    """Yield the results in order. The queries before a faulty one get theirs before it raises."""
    faults: list[ComparisonError] = []

    def until_unfit() -> Iterator[Motif]:
        try:
            yield from queries
        except ComparisonError as fault:
            faults.append(fault)

    chunks = _chunks(until_unfit(), threads, most)
    yield from chain.from_iterable(map(run, chunks)) if threads == 1 else _in_threads(run, chunks, threads)
    if faults:
        raise faults[0]


def _in_threads(run: _Run, chunks: Iterator[list[Motif]], threads: int) -> Iterator[SearchResult]:
    """Run the chunks on threads, a few ahead of the reader, and yield their results in order."""
    pending: deque[Future[list[SearchResult]]] = deque()
    pool = ThreadPoolExecutor(threads, thread_name_prefix="tomtom")
    try:
        for chunk in chunks:
            pending.append(pool.submit(list, run(chunk)))
            if len(pending) > 2 * threads:
                yield from pending.popleft().result()
        while pending:
            yield from pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _chunks(queries: Iterator[Motif], threads: int, most: int) -> Iterator[list[Motif]]:
    """Cut the queries into chunks. On several threads they start small, so a short batch keeps all busy."""
    taken = 0
    while chunk := list(islice(queries, most if threads == 1 else min(1 + taken // (4 * threads), most))):
        taken += len(chunk)
        yield chunk


def warm_up() -> None:
    """Compile every kernel, or load it from the cache, so that no later search waits for one."""
    motif = Motif.from_counts("warm-up", [[7, 1, 1, 1], [1, 2, 6, 1]])
    database = Database([motif])
    for metric in SUMMED_METRICS:
        search(motif, database, metric=metric, threshold=1)
    search(motif, database, metric="fisher")
    [result] = search(motif, database, complete=False, threshold=1, adjust=True)
    result.null.explain(motif, motif, 0, "+")
    peptide = Motif.from_counts("warm-up", [[*range(1, 21)]], PROTEIN)
    for metric in SUMMED_METRICS:
        search(peptide, Database([peptide]), metric=metric)
