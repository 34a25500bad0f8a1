"""Gupta's Figure 5: how often does a motif rebuilt from a few sites find its source first, at E ≤ 0.01?"""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from comparison import Database, Motif, search
from comparison.alphabet import Floats
from validation import plots
from validation.factors import jaspar
from validation.measures import GUPTA_METRICS
from validation.report import Report, percent, table
from validation.stand_ins import early_jaspar, resampled

SITES = (5, 10, 15, 20, 25)
PAPER = {5: 0.927, 10: 0.990}
WIDE = 8


def outcomes(motifs: Sequence[Motif], sites: int, copies: int, **options: object) -> Floats:
    """For each query: whether its source is first at E ≤ 0.01, whether it is first at all, and its width."""
    random = np.random.default_rng(sites)
    queries = [resampled(m, sites, random) for m in motifs if m.sites >= 10 for _ in range(copies)]
    settings: dict = {"threshold": 0.01, "threshold_type": "evalue", "complete": False} | options
    rows = []
    for result in search(queries, Database(motifs), nearest=1, **settings):
        is_first = (result.matches or result.nearest)[0].target.id == result.query.id
        rows.append((is_first and bool(result.matches), is_first, result.query.width))
    return np.array(rows, dtype=float)


def report(motifs: int = 107, copies: int = 10) -> Report:
    sets = {
        "Dissimilar, shallow": (early_jaspar(motifs), copies),
        "JASPAR today": (list(jaspar())[: 10 * motifs], max(1, copies // 5)),
    }
    rates, lines = {}, []
    for name, (chosen, count) in sets.items():
        found = {m: [outcomes(chosen, n, count, metric=m) for n in SITES] for m in GUPTA_METRICS}
        rates[name] = {metric: [each[:, 0].mean() for each in runs] for metric, runs in found.items()}
        lines.append(
            {
                "`ed`": rates[name]["ed"],
                "Complete scores": [outcomes(chosen, n, count, complete=True)[:, 0].mean() for n in SITES],
                f"Width ≥ {WIDE}": [each[each[:, 2] >= WIDE, 0].mean() for each in found["ed"]],
                "Any E": [each[:, 1].mean() for each in found["ed"]],
            }
        )
    early, today = lines
    rows = [
        [line, *(f"{percent(a)}/{percent(b)}" for a, b in zip(early[line], today[line], strict=True))]
        for line in early
    ]
    return Report(
        {"retrieval": table(["Dissimilar/JASPAR", *map(str, SITES)], rows)}, {"retrieval": _figure(rates)}
    )


def _figure(rates: dict[str, dict[str, list[float]]]) -> Figure:
    figure, axes = plots.panels(1, len(rates), 3.8, sharey=True)
    colours = (plots.BLUE, plots.ORANGE, plots.GREEN, plots.RED, plots.SKY, plots.PINK, plots.GREY)
    for each, (name, by_metric) in zip(axes, rates.items(), strict=True):
        for (metric, shares), colour, mark in zip(by_metric.items(), colours, "os^vDPX", strict=True):
            style = {"linewidth": 2.2, "zorder": 3} if metric == "ed" else {"linewidth": 1}
            each.plot(SITES, shares, marker=mark, markersize=4, color=colour, label=metric, **style)
        each.plot(
            *zip(*PAPER.items(), strict=True), "*", color=plots.INK, markersize=10, label="Paper's best"
        )
        each.set(xticks=SITES, xlabel="Sites in the query")
        each.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        each.grid(axis="y", color=plots.PALE)
        plots.title(each, name)
    axes[0].set_ylabel("Source first, at E ≤ 0.01")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    return figure
