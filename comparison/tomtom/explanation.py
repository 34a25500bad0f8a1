"""Scores one alignment again from a stored null model, and sets it beside the null distribution."""

import numpy as np

from comparison.alphabet import Floats
from comparison.errors import MotifError, OptionError
from comparison.motif import Motif
from comparison.tomtom import tails
from comparison.tomtom.lattice import LEVELS, TOP, Lattice
from comparison.tomtom.layout import Ints
from comparison.tomtom.metrics import Columns, make_scorer
from comparison.tomtom.null_model import STEPS_PER_DECADE, Explanation, NullModel, tally_axis

# The ends of a distribution that hold less than this are left off: no figure could show them.
_INVISIBLE = 1e-12


def explain(null: NullModel, query: Motif, target: Motif, offset: int, orientation: str) -> Explanation:
    if query.width != len(null.histograms) or {len(query.alphabet), len(target.alphabet)} != {
        len(null.background)
    }:
        raise MotifError(
            f"This null model does not come from a search of “{query.id}” against “{target.id}”."
        )
    if orientation not in ("+", "-"):
        raise OptionError(f"The orientation must be “+” or “-”, not “{orientation}”.")
    rows = slice(max(0, -offset), min(query.width, target.width - offset))
    if rows.start >= rows.stop:
        raise OptionError(f"At offset {offset}, “{query.id}” and “{target.id}” do not overlap.")

    lattice = Lattice(null.centres, null.low, null.scale, null.complete)
    oriented = target if orientation == "+" else target.reverse_complement()
    levels = _aligned_levels(
        null, lattice, query, oriented.columns(rows.start + offset, rows.stop + offset), rows
    )
    column_scores: list[float | None] = [None] * query.width
    column_scores[rows] = (levels / lattice.scale + lattice.base).tolist()
    total, histograms = int(levels.sum()), null.histograms.astype(np.int64)

    steps, shift = lattice.scale, len(levels) * lattice.base
    if null.complete:
        label = "Best alignment score"
        first, chances = _best_sum_chances(histograms, lattice.zero, target.width, null.strands)
    else:
        label = "Score of the aligned columns"
        first, tail = tails.span_tail(histograms[rows])
        chances = _differences(tail)
    if target.width in null.tallies:
        if not null.complete:
            label, steps, shift = "−log10 of the best offset P value", STEPS_PER_DECADE, 0
            total = int(tally_axis(np.array([-chances[max(total - first, 0) :].sum()]), complete=False)[0])
        first, counts = null.tallies[target.width]
        chances = np.array(counts) / sum(counts)

    visible = np.flatnonzero(chances > _INVISIBLE)
    shown = np.arange(visible[0], max(visible[-1], min(total - first, len(chances) - 1)) + 1)
    return Explanation(
        tuple(column_scores), (first + shown) / steps + shift, chances[shown], total / steps + shift, label
    )


def _aligned_levels(null: NullModel, lattice: Lattice, query: Motif, aligned: Motif, rows: slice) -> Ints:
    """What each aligned pair of columns adds to the sum, by the very arithmetic of the search."""
    background = np.array(null.background)
    ours, theirs = (
        Columns.smoothed(m.probabilities, m.sites, null.pseudocount, background) for m in (query, aligned)
    )
    scores = np.empty((aligned.width, aligned.width), dtype=np.float32)
    make_scorer(null.metric, theirs, background, null.max_sites)(ours[rows], scores)
    levels = lattice.levels(scores, rows, np.zeros((query.width, LEVELS), dtype=np.int64))
    return levels.diagonal().astype(np.int64) - lattice.zero


def _best_sum_chances(histograms: Ints, zero: int, target_width: int, strands: int) -> tuple[int, Floats]:
    overlap = min(len(histograms), target_width)
    least, greatest = -zero * overlap, (TOP - zero) * overlap
    sums = np.arange(least, greatest + 1, dtype=np.float64)
    groups = np.array([[target_width, len(sums), 0, 0]], dtype=np.int64)
    return least, _differences(tails.best_sum_p_values(sums, histograms, zero, groups, strands))


def _differences(tail: Floats) -> Floats:
    return np.maximum(tail - np.append(tail[1:], 0), 0)
