"""How long a search will take, judged before it starts."""

from collections.abc import Iterable

from comparison.database import Database
from comparison.motif import Motif
from comparison.tomtom.batch import checked_queries
from comparison.tomtom.options import SearchOptions


def estimate_seconds(queries: Motif | Iterable[Motif], database: Database, options: SearchOptions) -> float:
    """On one thread."""
    columns = 2 * sum(motif.width for motif in database)
    per_cell = 2e-9 if options.metric in ("ed", "pearson", "sandelin", "kullback", "allr") else 1e-7
    sampled = 0 if options.null == "independent" else 0.03
    return sum(q.width * (columns * per_cell + sampled) for q in checked_queries(queries, database, options))
