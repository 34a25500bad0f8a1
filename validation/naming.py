"""How often does a HOCOMOCO motif, searched against JASPAR, find its own factor and family?"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from comparison import Motif, jaccard_scan
from comparison.alphabet import Floats
from comparison.library.families import families_in
from comparison.tomtom import METRICS
from validation.factors import factor, jaspar, shared_queries
from validation.measures import full_rankings
from validation.report import Report, percent, table

MEASURES = ("Factor first", "Factor in top five", "Family first", "Family first, lenient")


def marks(query: Motif, hits: Sequence[Motif]) -> list[bool]:
    """Whether these hits, best first, meet each of `MEASURES`."""
    if not hits:
        return [False] * len(MEASURES)
    return [
        factor(hits[0]) == factor(query),
        factor(query) in map(factor, hits[:5]),
        hits[0].family.split("::")[-1] == query.family,
        not set(families_in(hits[0].family)).isdisjoint(families_in(query.family)),
    ]


def by_tomtom(queries: Sequence[Motif], **options: Any) -> Floats:
    """(queries, measures)"""
    results = full_rankings(queries, jaspar(), **options)
    return np.array([marks(r.query, [match.target for match in r.matches[:5]]) for r in results], dtype=float)


def by_jaccard(queries: Sequence[Motif]) -> Floats:
    found = [marks(query, [match.target for match in jaccard_scan(query, jaspar())]) for query in queries]
    return np.array(found, dtype=float)


def report() -> Report:
    queries = shared_queries()
    found = {f"`{metric}`": by_tomtom(queries, metric=metric) for metric in METRICS}
    found["`ed`, incomplete scores"] = by_tomtom(queries, complete=False)
    found["Jaccard"] = by_jaccard(queries)
    rows = [[name, *map(percent, each.mean(axis=0))] for name, each in found.items()]
    return Report({"naming": table([f"{len(queries)} queries", *MEASURES], rows)})
