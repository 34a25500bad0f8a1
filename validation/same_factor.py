"""Vorontsov's Figures 1 and 2: the Jaccard similarity of two databases' motifs for one factor."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from comparison import Motif, jaccard_curve
from comparison.alphabet import Floats
from comparison.jaccard.curve import CURVE_P_VALUES
from validation import plots
from validation.factors import factor, jaspar, shared_queries
from validation.report import Report, percent, table
from validation.stand_ins import sample

SHOWN = (5e-6, 5e-5, 5e-4, 5e-3)
PAPER_RANGE = (0.3, 0.5)
CUTOFF = 0.05

Pair = tuple[Motif, Motif]


class Curves(NamedTuple):
    """Both are (pairs, P values)."""

    jaccard: Floats
    reachable: np.ndarray


def same_factor_pairs(count: int) -> list[Pair]:
    """Each HOCOMOCO motif with the first JASPAR motif of its name."""
    first = {factor(motif): motif for motif in reversed(jaspar().motifs)}
    return [
        (query, first[factor(query)]) for query in sample(shared_queries(), count, np.random.default_rng(0))
    ]


def any_pairs(pairs: Sequence[Pair], count: int) -> list[Pair]:
    """A sample of all the pairs that these motifs can form."""
    motifs, random = [motif for pair in pairs for motif in pair], np.random.default_rng(0)
    return [(first, second) for first, second in (sample(motifs, 2, random) for _ in range(count))]


def curves(pairs: Sequence[Pair], p_values: Sequence[float]) -> Curves:
    found = [jaccard_curve(*pair, p_values) for pair in pairs]
    return Curves(np.array([each.jaccard for each in found]), np.array([each.reachable for each in found]))


def report(factors: int = 512, others: int = 4000) -> Report:
    pairs = same_factor_pairs(factors)
    same, other = curves(pairs, CURVE_P_VALUES), curves(any_pairs(pairs, others), SHOWN)
    columns = [CURVE_P_VALUES.index(p_value) for p_value in SHOWN]
    shown = same.jaccard[:, columns]
    rows = [
        ["Mean", *(f"{value:.2f}" for value in shown.mean(axis=0))],
        ["Standard deviation", *(f"{value:.2f}" for value in shown.std(axis=0))],
        [f"At least {CUTOFF}", *map(percent, (shown >= CUTOFF).mean(axis=0))],
        ["Both reach P", *map(percent, same.reachable[:, columns].mean(axis=0))],
        ["Random: mean", *(f"{value:.3f}" for value in other.jaccard.mean(axis=0))],
        [f"Random: at least {CUTOFF}", *map(percent, (other.jaccard >= CUTOFF).mean(axis=0))],
    ]
    header = ["Jaccard similarity", *map(_label, SHOWN)]
    figures = {"jaccard-pairs": _distributions(shown, other.jaccard), "jaccard-by-p": _by_p_value(same)}
    return Report({"same-factor": table(header, rows)}, figures)


def _label(p_value: float) -> str:
    return f"P = {np.format_float_positional(p_value)}"


def _distributions(same: Floats, other: Floats) -> Figure:
    figure, (left, right) = plots.panels(1, 2, 3.7)
    edges = np.linspace(0, 1, 11)
    for i, colour in enumerate((plots.ORANGE, plots.GREEN, plots.BLUE, plots.PINK)):
        for values, dashes in ((same[:, i], "-"), (other[:, i], "--")):
            label = _label(SHOWN[i]) if dashes == "-" else None
            left.ecdf(values, color=colour, linestyle=dashes, linewidth=1.4, label=label)
            shares = np.histogram(values, edges)[0] / len(values)
            right.plot(edges[1:] - 0.05, shares, color=colour, linestyle=dashes, linewidth=1.4)
    for dashes, label in (("-", "Same factor"), ("--", "Any pair")):
        left.plot([], [], dashes, color=plots.INK, label=label)
    for each, name, measure in (
        (left, "Cumulative", "Pairs at or below"),
        (right, "Density", "Pairs in each tenth"),
    ):
        each.set(xlim=(0, 1), ylim=(0, 1.02), xlabel="Jaccard similarity", ylabel=measure)
        each.yaxis.set_major_formatter(PercentFormatter(1))
        plots.title(each, name)
    right.legend(*left.get_legend_handles_labels(), frameon=False)
    return figure


def _by_p_value(same: Curves) -> Figure:
    figure, (axes,) = plots.panels(1, 1, 3.6)
    mean, spread = same.jaccard.mean(axis=0), same.jaccard.std(axis=0)
    axes.plot(CURVE_P_VALUES, mean, "o-", color=plots.BLUE, markersize=4, label="Mean")
    band = np.maximum(mean - spread, 0), mean + spread
    axes.fill_between(
        CURVE_P_VALUES, *band, color=plots.BLUE, alpha=0.14, linewidth=0, label="± one standard deviation"
    )
    ends = CURVE_P_VALUES[0], CURVE_P_VALUES[-1]
    axes.hlines(
        PAPER_RANGE, *ends, color=plots.INK, linestyle=":", linewidth=1, label="Paper's typical range"
    )
    axes.set(xscale="log", ylim=(0, 1), xlabel="P value of both thresholds", ylabel="Jaccard similarity")
    plots.title(axes, "HOCOMOCO and JASPAR motifs of the same factor")
    axes.legend(frameon=False, ncols=3, loc="upper right")
    return figure
