"""How long a comparison will take on one thread, judged from the motifs' sizes before it starts.

The rates were fitted to timings of real and random motifs of every alphabet, over the whole range of each
option. `python -m benchmarks jaccard` sets the estimates against the clock.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from comparison.alphabet import Floats
from comparison.database import Database
from comparison.jaccard.options import JaccardOptions
from comparison.jaccard.scan import check_targets
from comparison.jaccard.similarity import discretizations, sizes, strands
from comparison.jaccard.thresholds import background_for, models
from comparison.jaccard.work import allowed_discretizations, work
from comparison.motif import Motif

MOTIF_SECONDS = 1e-4
_CALL_SECONDS = 2e-4
_PAIR_SECONDS = 6e-6
_COLUMN_SECONDS = 2.5e-8
_LINE_SECONDS = 1.8e-10
_TABLE_SECONDS = 1.5e-10
_ROW_SECONDS = 8e-9


def pair_seconds(
    first: Floats, second: Floats, letters: int, steps: float | Floats, p_value: float, cutoff: float
) -> Floats:
    """Estimate the time for each pair of sizes, at the discretisations `steps`."""
    lines, tables, _ = work(first, second, letters, steps)
    width1, width2 = first[..., 0], second[..., 0]
    # The share of alignments that bounds fail to rule out. It is large where chance makes all alignments
    # alike: with wide or weak motifs, many letters or loose thresholds.
    wide, weak = (
        np.minimum(width1, width2) * width1 * width2 * (letters / 180) ** 3,
        np.minimum(first[..., 2], second[..., 2]) ** -2.3,
    )
    unsure = np.clip(np.maximum(wide, weak), min(max(0.04, 1.5 * p_value**0.5), 1), 1)
    # Chance alone gives a similarity near the P value, so only a cut-off well above that saves work.
    chance = 2 * p_value / cutoff if cutoff else 1
    wanted, tabulated = min(0.1 + chance, 1), min(0.02 + chance, 1)
    # On a coarse scale, a table's time goes on starting its rows.
    rows = np.sqrt(tables * letters * width1 * width2)
    # The overhangs of a much wider motif are tabulated however little is wanted.
    uneven = (width1 - width2) ** 2 / ((width1 - width2) ** 2 + 4 * width1 * width2)
    return (
        _PAIR_SECONDS
        + _COLUMN_SECONDS * letters * width1 * width2 * wanted
        + _LINE_SECONDS * lines * np.maximum(wanted, uneven)
        + (_TABLE_SECONDS * tables + _ROW_SECONDS * rows) * unsure * tabulated
    )


def total_seconds(
    first: Floats, second: Floats, letters: int, options: JaccardOptions, cutoff: float
) -> float:
    """Estimate the time for all pairs of two lists of sizes. Similar sizes are pooled, for speed."""
    others, counts = _pooled(second)
    total = 0.0
    for size, count in zip(*_pooled(first), strict=True):
        steps = allowed_discretizations(size, others, letters, options.discretization)
        total += count * pair_seconds(size, others, letters, steps, options.p_value, cutoff) @ counts
    return float(total)


def _pooled(found: Floats) -> tuple[Floats, Floats]:
    """The mean size and the number of motifs in each cell of a logarithmic grid."""
    _, pools, counts = np.unique(
        np.round(np.log(found) * (5, 5, 2, 1)), axis=0, return_inverse=True, return_counts=True
    )
    sums = np.column_stack([np.bincount(pools.ravel(), column) for column in found.T])
    return sums / counts[:, None], counts.astype(np.float64)


def estimate_similarities_seconds(query: Motif, targets: Sequence[Motif], options: JaccardOptions) -> Floats:
    """Estimate each target's share of the time of `similarities`; infinite if beyond the work limit."""
    for target in targets:
        strands(query, target, options)
    found, letters = (
        sizes(models([query, *targets], background_for(query, options), options)),
        len(query.alphabet),
    )
    steps = allowed_discretizations(found[0], found[1:], letters, options.discretization)
    seconds = pair_seconds(found[0], found[1:], letters, steps, options.p_value, 0)
    return np.where(steps > 0, seconds + _CALL_SECONDS / max(len(targets), 1), np.inf)


def estimate_pair_seconds(query: Motif, target: Motif, options: JaccardOptions) -> float:
    """Estimate the time of `jaccard_similarity`, or raise `LimitError` where it would."""
    strands(query, target, options)
    model, other = models([query, target], background_for(query, options), options)
    first, second = sizes([model]), sizes([other])
    steps = discretizations(model, [other], second, options.discretization)
    seconds = pair_seconds(first, second, len(query.alphabet), steps, options.p_value, 0)
    return _CALL_SECONDS + 2 * MOTIF_SECONDS + float(seconds[0])


def estimate_scan_seconds(queries: Iterable[Motif], database: Database, options: JaccardOptions) -> float:
    """Estimate the time of `jaccard_scan` for all the queries, or raise `LimitError` where it would."""
    queries = list(queries)
    if not queries:
        return 0.0
    for query in queries:
        check_targets(query, database)
    # Targets are prepared anew for each background. The most skewed stands for all.
    backgrounds = [each for each, _ in groupby(tuple(background_for(query, options)) for query in queries)]
    background = np.array(min(backgrounds, key=min))
    prepared, targets = models(queries, background, options), models(database.motifs, background, options)
    first, second = sizes(prepared), sizes(targets)
    discretizations(prepared[int(first[:, 1].argmax())], targets, second, options.discretization)
    return (
        MOTIF_SECONDS * (len(queries) + len(backgrounds) * len(database))
        + _CALL_SECONDS * len(queries)
        + total_seconds(first, second, len(background), options, options.cutoff)
    )
