"""Does the combined ranking name the factor more often than the P value, on families that it never saw?"""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from comparison import Match, Motif
from comparison.alphabet import Floats
from validation import plots
from validation.alternatives import by_rule, jaccard
from validation.factors import family_group, is_held_out, shared_queries
from validation.measures import bootstrap_interval
from validation.naming import MEASURES, by_tomtom
from validation.report import Report, number, percent, table


def untuned_rule(query: Motif, matches: Sequence[Match]) -> Floats:
    """A yardstick with nothing fitted."""
    return 4 * np.log(jaccard(query, matches) + 0.001) - np.log([match.p_value for match in matches])


def report() -> Report:
    queries = shared_queries()
    found = {
        "P value": by_tomtom(queries),
        "Untuned yardstick": by_rule(queries, untuned_rule, depth=40),
        "**Combined**": by_tomtom(queries, rank_by="combined"),
    }
    held_out, groups = np.array(list(map(is_held_out, queries))), np.array(list(map(family_group, queries)))
    parts = {"Held out": held_out, "Choosing": ~held_out, "All": np.ones_like(held_out)}
    rows = []
    for part, chosen in parts.items():
        label = f"{part}: {chosen.sum()} queries, {len(set(groups[chosen]))} families"
        for i, (name, each) in enumerate(found.items()):
            rows.append(["" if i else label, name, *map(percent, each[chosen].mean(axis=0))])

    gains = 100 * (found["**Combined**"] - found["P value"])[held_out]
    intervals = {
        "resampling families": bootstrap_interval(gains, groups[held_out].tolist()),
        "resampling queries": bootstrap_interval(gains, range(len(gains))),
    }
    return Report(
        {
            "combined": table(["Families", "Order", *MEASURES], rows, labels=2),
            "combined-gain": _gain_table(gains, intervals),
        },
        {"combined": _figure(gains.mean(axis=0), intervals)},
    )


def _gain_table(gains: Floats, intervals: dict[str, Floats]) -> str:
    rows = [["Gain, in points", *(number(gain, "+.1f") for gain in gains.mean(axis=0))]]
    for name, interval in intervals.items():
        spans = [f"{number(low, '+.1f')} to {number(high, '+.1f')}" for low, high in interval.T]
        rows.append([f"95% interval, {name}", *spans])
    rows.append(["Queries won / lost", *(f"{(each > 0).sum()} / {(each < 0).sum()}" for each in gains.T)])
    return table(["Held out: combined against P value", *MEASURES], rows)


def _figure(gains: Floats, intervals: dict[str, Floats]) -> Figure:
    figure, (axes,) = plots.panels(1, 1, 3.1)
    places = np.arange(len(MEASURES))
    axes.axvline(0, color=plots.INK, linewidth=0.8)
    for (name, interval), shift, colour in zip(
        intervals.items(), (-0.13, 0.13), (plots.BLUE, plots.ORANGE), strict=True
    ):
        axes.hlines(places + shift, *interval, color=colour, linewidth=2, label=f"95% interval, {name}")
        axes.plot(gains, places + shift, "o", color=colour)
    axes.set_yticks(places, MEASURES, fontsize=10)
    axes.set(ylim=(len(MEASURES) - 0.5, -0.5), xlabel="Gain over the P value's order, in percentage points")
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x", color=plots.PALE)
    plots.title(axes, "The combined ranking on the held-out families")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure
