"""The P value of each best alignment: from the exact null, or from random motifs (Tanaka 2011, section 4)."""

from collections.abc import Iterator

import numpy as np

from comparison.alphabet import Floats
from comparison.database import Database
from comparison.tomtom.alignment import Alignments, align
from comparison.tomtom.layout import MATRIX_CELLS, MIN_OVERLAP, WIDTH, Ints, Layout, one_group
from comparison.tomtom.null.convolution import best_sum_p_values
from comparison.tomtom.null.model import SampledNull, SampledNulls, binned_merits
from comparison.tomtom.null.random_motifs import RandomMotifs
from comparison.tomtom.options import MIN_P_VALUE, SearchOptions
from comparison.tomtom.scores.lattice import Levels


def exact_p_values(best: Alignments, nulls: Floats, queries: Ints, groups: Ints, complete: bool) -> Floats:
    """Compute the P values, (queries, slots), under the null of independent columns.

    With complete scores, that is the chance that any offset has so great a sum. With incomplete scores, it is
    the chance that any allowed offset has so small an offset P value.
    """
    if complete:
        return best_sum_p_values(best.sums, nulls, queries, groups)
    widths, slots, strands = groups[:, 0], groups[:, 1], groups[:, 4]
    offsets = queries[:, WIDTH, None] + widths + 1 - 2 * np.minimum(widths, queries[:, MIN_OVERLAP, None])
    with np.errstate(divide="ignore"):
        log_none = np.log1p(np.maximum(best.merits, -1)) * (strands * offsets).repeat(slots, axis=1)
    return np.maximum(-np.expm1(log_none), MIN_P_VALUE)


def sampled_p_values(
    merits: Floats,
    levels: Levels,
    nulls: Floats,
    queries: Ints,
    layout: Layout,
    database: Database,
    options: SearchOptions,
) -> tuple[Floats, list[SampledNulls]]:
    """Align the queries with random motifs. Returns the P values of `merits`, and each query's nulls."""
    p_values = np.empty(merits.shape)
    sampled: list[SampledNulls] = [{} for _ in queries]
    for width, slots, first_slot, _, strands in layout.groups.tolist():
        group, random = slice(first_slot, first_slot + slots), _random_motifs(database, options, strands)
        best = []
        for places in _places(random, layout, width, strands, len(levels)):
            groups = one_group(width, places.shape[1], strands)
            found = Alignments.empty(len(queries), places.shape[1], options.complete)
            align(levels.take(places.ravel(), axis=1), nulls, queries, groups, options.complete, found)
            best.append(found.merits.reshape(len(queries), strands, -1).max(axis=1))
        for q, null in enumerate(np.sort(np.hstack(best))):
            hits = len(null) - null.searchsorted(merits[q, group])
            p_values[q, group] = (hits + 1) / (len(null) + 1)
            sampled[q][width, strands] = SampledNull.of(binned_merits(null, options.complete))
    return p_values, sampled


def _random_motifs(database: Database, options: SearchOptions, strands: int) -> RandomMotifs:
    # Only a column of a DNA target has a complement to put on a reverse strand.
    source = options.null, options.seed, strands == 2
    return database.prepared(source, lambda: RandomMotifs(database.motifs, *source))


def _places(random: RandomMotifs, layout: Layout, width: int, strands: int, rows: int) -> Iterator[Ints]:
    """Yield where the random motifs' columns lie, (width, slots), in parts that bound the memory."""
    step = max(1, 2 * MATRIX_CELLS // (rows * width * strands))
    for batch in random.batches(width):
        for start in range(0, batch.shape[1], step):
            drawn = batch[:, start : start + step]
            oriented = zip(layout.places[:strands], (drawn, drawn[::-1]), strict=False)
            yield np.hstack([places.take(columns) for places, columns in oriented])
