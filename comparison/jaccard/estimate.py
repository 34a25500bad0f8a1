"""How long a comparison will take on one thread, judged before it starts."""

from collections.abc import Iterable, Sequence

import numpy as np

from comparison.alphabet import Floats
from comparison.database import Database
from comparison.jaccard.options import JaccardOptions
from comparison.jaccard.similarity import sizes, strands
from comparison.jaccard.thresholds import background_for, models
from comparison.jaccard.work import affordable, work
from comparison.motif import Motif


def pair_seconds(
    first: Floats, second: Floats, letters: int, options: JaccardOptions, cutoff: float
) -> Floats:
    allowed = affordable(first, second, letters, options.discretization)
    lines, tables, _ = work(first, second, letters, allowed)
    return np.where(allowed > 0, 2e-5 + 4e-10 * lines + 2e-11 * tables, np.inf)


def estimate_similarities_seconds(
    query: Motif, targets: Sequence[Motif], options: JaccardOptions, cutoff: float = 0
) -> Floats:
    for target in targets:
        strands(query, target, options)
    found = sizes(models([query, *targets], background_for(query, options), options))
    return pair_seconds(found[0], found[1:], len(query.alphabet), options, cutoff)


def estimate_pair_seconds(query: Motif, target: Motif, options: JaccardOptions) -> float:
    return float(estimate_similarities_seconds(query, [target], options)[0])


def estimate_scan_seconds(queries: Iterable[Motif], database: Database, options: JaccardOptions) -> float:
    return sum(
        float(estimate_similarities_seconds(query, database.motifs, options, options.cutoff).sum())
        for query in queries
    )
