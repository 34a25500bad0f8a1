"""Gupta's Figure 3: are the P values of column-shuffled motifs uniform?"""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.figure import Figure
from numpy.random import Generator

from comparison import Database, Motif, SearchOptions
from comparison.alphabet import Floats
from comparison.tomtom.engine import p_values
from validation import plots
from validation.factors import jaspar
from validation.measures import GUPTA_METRICS, bootstrap_interval
from validation.report import Report, table
from validation.stand_ins import sample

LEVELS = (0.1, 0.01, 0.001, 0.0001, 0.00001)
QUERIES_PER_SHUFFLE = 25

Shuffle = Callable[[Sequence[Motif], Generator], list[Motif]]


def within_motifs(motifs: Sequence[Motif], random: Generator) -> list[Motif]:
    """Gupta's shuffle: each motif keeps its own columns, and so its composition and sharpness."""
    return [_with_columns(motif, random.permutation(motif.probabilities)) for motif in motifs]


def across_motifs(motifs: Sequence[Motif], random: Generator) -> list[Motif]:
    """The null that Tomtom assumes: a column is as likely in one motif as in another."""
    pool = random.permutation(np.concatenate([motif.probabilities for motif in motifs]))
    parts = np.split(pool, np.cumsum([motif.width for motif in motifs])[:-1])
    return [_with_columns(motif, part) for motif, part in zip(motifs, parts, strict=True)]


def _with_columns(motif: Motif, columns: Floats) -> Motif:
    return Motif(motif.id, alphabet=motif.alphabet, probabilities=columns, sites=motif.sites)


def null_p_values(shuffle: Shuffle, settings: Sequence[SearchOptions], shuffles: int) -> Floats:
    """(settings, shuffles, pairs). After each shuffle, a few motifs are searched against the rest."""
    random = np.random.default_rng(0)
    pairs = QUERIES_PER_SHUFFLE * (len(jaspar()) - QUERIES_PER_SHUFFLE)
    found = np.empty((len(settings), shuffles, pairs))
    for turn in range(shuffles):
        motifs = shuffle(sample(jaspar().motifs, len(jaspar()), random), random)
        queries, targets = motifs[:QUERIES_PER_SHUFFLE], Database(motifs[QUERIES_PER_SHUFFLE:])
        for i, options in enumerate(settings):
            found[i, turn] = np.concatenate([p_values(query, targets, options) for query in queries])
    return found


def excess(found: Floats) -> Floats:
    """(shuffles, levels): the count of P values at or below each level, over the count expected."""
    return np.stack([(found <= level).mean(axis=-1) / level for level in LEVELS], axis=-1)


def report(shuffles: int = 120) -> Report:
    keys = [(metric, complete) for metric in GUPTA_METRICS for complete in (True, False)]
    settings = [SearchOptions.from_keywords({"metric": m, "complete": c}) for m, c in keys]
    found = dict(zip(keys, null_p_values(within_motifs, settings, shuffles), strict=True))
    [control] = null_p_values(across_motifs, [SearchOptions()], shuffles)
    default = found["ed", True]
    low, high = bootstrap_interval(excess(default), range(shuffles))
    levels = [f"P ≤ {level:.{i}f}" for i, level in enumerate(LEVELS, 1)]
    headline = [
        ["Shuffled within each motif", *_ratios(default)],
        ["95% interval, resampling shuffles", *(f"{a:.1f}–{b:.1f}" for a, b in zip(low, high, strict=True))],
        ["Shuffled across motifs (control)", *_ratios(control)],
    ]
    by_metric = [
        [
            f"`{metric}`",
            *map(" / ".join, zip(*(_ratios(found[metric, c]) for c in (True, False)), strict=True)),
        ]
        for metric in GUPTA_METRICS
    ]
    size = f"Each setting has {default.size:,} P values, from {shuffles} shuffles."
    return Report(
        {
            "calibration": f"{table(['`ed`, complete scores', *levels], headline)}\n\n{size}",
            "calibration-by-metric": table(["Complete / incomplete", *levels], by_metric),
        },
        {"calibration": _figure(found, control)},
    )


def _ratios(found: Floats) -> list[str]:
    return [f"{ratio:.1f}" for ratio in excess(found).mean(axis=0)]


def _quantiles(found: Floats) -> tuple[Floats, Floats]:
    ranks = np.unique(np.geomspace(5, found.size, 200).astype(int))
    return ranks / found.size, np.sort(found, axis=None)[ranks - 1]


def _figure(found: dict[tuple[str, bool], Floats], control: Floats) -> Figure:
    figure, axes = plots.panels(2, 4, 5.4, sharex=True, sharey=True)
    span = np.array([1e-7, 1])
    for each, metric in zip(axes, (*GUPTA_METRICS, None), strict=True):
        each.fill_between(span, span / 2, span * 2, color=plots.PALE, label="Within twofold of uniform")
        each.plot(span, span, color=plots.GREY, linewidth=0.7)
        if metric:
            each.plot(*_quantiles(found[metric, True]), color=plots.BLUE, label="Complete scores")
            each.plot(*_quantiles(found[metric, False]), "--", color=plots.RED, label="Incomplete scores")
        else:
            each.plot(*_quantiles(control), color=plots.BLUE)
        plots.title(each, metric or "ed, control")
        each.set(xscale="log", yscale="log", xlim=span, ylim=span, aspect="equal")
        each.set(xticks=[1e-6, 1e-4, 1e-2, 1], yticks=[1e-6, 1e-4, 1e-2, 1])
        each.minorticks_off()
    figure.supxlabel("Share of shuffled pairs that score as well", fontsize=10)
    figure.supylabel("Reported P value", fontsize=10)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
    return figure
