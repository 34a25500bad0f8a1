"""Search a database by Jaccard similarity."""

from collections.abc import Sequence
from typing import Any

import comparison.checks as checks
from comparison.database import Database
from comparison.errors import MotifError
from comparison.jaccard.options import DEFAULT_P_VALUE, Boundary, JaccardOptions
from comparison.jaccard.similarity import BATCH, JaccardMatch, compare, strands
from comparison.jaccard.thresholds import background_for, check_motif, models
from comparison.motif import Motif, check_query_width
from comparison.threads import in_threads


def jaccard_scan(
    query: Motif,
    database: Database,
    *,
    threads: int = 1,
    p_value: float = DEFAULT_P_VALUE,
    cutoff: float = 0.05,
    discretization: float = 10,
    background: Sequence[float] | None = None,
    boundary: Boundary = "weak",
    both_strands: bool = True,
    **others: Any,
) -> list[JaccardMatch]:
    """Find the motifs of a database that predict the same sites as the query.

    Parameters
    ----------
    query : Motif
        At most 100 columns wide.
    database : Database
        The targets.
    threads : int, default 1
        How many threads share the work. The result does not depend on it.
    p_value, cutoff, discretization, background, boundary, both_strands
        As in `JaccardOptions`.

    Returns
    -------
    list of JaccardMatch
        The targets with a similarity at or above `cutoff`, the most similar first.

    Raises
    ------
    OptionError
        If an option is unknown or out of range.
    MotifError
        If the query is a protein and the targets are not, or the reverse.
    LimitError
        If the query is too wide, or a pair would take too long at any useful discretisation.

    Examples
    --------
    >>> jaspar = Database.bundled("jaspar2026-vertebrates")
    >>> [match.target.name for match in jaccard_scan(jaspar["MA0139.2"], jaspar)[:2]]
    ['CTCF', 'CTCF']
    """
    chosen = checks.options_from(JaccardOptions, "A Jaccard comparison", locals())
    check_motif(query)
    check_query_width(query)
    check_targets(query, database)
    frequencies = background_for(query, chosen)
    (model,) = models([query], frequencies, chosen)

    def scan_batch(start: int) -> list[JaccardMatch]:
        motifs = database.motifs[start : start + BATCH]
        targets = models(motifs, frequencies, chosen)
        strand_counts = [strands(query, target, chosen) for target in motifs]
        return compare(model, motifs, targets, strand_counts, chosen.discretization, chosen.cutoff)

    batches = in_threads(scan_batch, range(0, len(database), BATCH), threads)
    return sorted((match for batch in batches for match in batch), key=lambda match: -match.jaccard)


def check_targets(query: Motif, database: Database) -> None:
    """Raise an error unless `database` is a `Database` whose alphabet fits the query."""
    if not isinstance(database, Database):
        raise TypeError(
            f"The targets must be a Database, such as Database(motifs), not {type(database).__name__}."
        )
    if len(query.alphabet) != len(database.alphabet):
        raise MotifError(
            f"The query “{query.id}” is {query.alphabet.label}, "
            f"but the targets are {database.alphabet.label}."
        )
