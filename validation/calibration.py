"""Gupta's Figure 3: are the P values of column-shuffled motifs uniform, before and after adjusting?"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from numpy.random import Generator

from comparison import Database, Motif, SearchOptions
from comparison.alphabet import Floats
from comparison.tomtom import METRICS, adjust_matches, iter_search
from validation import plots
from validation.factors import factor, jaspar, shared_queries
from validation.measures import GUPTA_METRICS
from validation.report import Report, percent, table
from validation.stand_ins import sample

LEVELS = (1e-3, 1e-4, 1e-5)
# Adjusting every pair would take a hundred times as long, and few of the others could come down to 0.001.
ADJUSTED_UP_TO = 0.01
SIGNIFICANT_E = 0.05
# The adjustment's weight was chosen on other shuffles of the first two.
DATABASES = {
    "JASPAR vertebrates": "jaspar2026-vertebrates",
    "HOCOMOCO": "hocomoco14-core",
    "JASPAR plants": "jaspar2026-plants",
    "JASPAR insects": "jaspar2026-insects",
}

Shuffle = Callable[[Sequence[Motif], Generator], list[Motif]]


class SmallPValues(NamedTuple):
    """Both P values of those among so many `pairs` whose Tomtom P is `ADJUSTED_UP_TO` or less."""

    tomtom: Floats
    adjusted: Floats
    pairs: int

    def excess(self, levels: Sequence[float] = LEVELS) -> Floats:
        """Divide the count at or below each level by the count expected: (levels, Tomtom's and adjusted)."""
        both = np.stack([self.tomtom, self.adjusted])
        return np.array([(both <= level).sum(axis=1) / (level * self.pairs) for level in levels])


def within_motifs(motifs: Sequence[Motif], random: Generator) -> list[Motif]:
    """Shuffle as Gupta did: each motif keeps its own columns, and so its composition and sharpness."""
    return [_with_columns(motif, random.permutation(motif.probabilities)) for motif in motifs]


def across_motifs(motifs: Sequence[Motif], random: Generator) -> list[Motif]:
    """Shuffle as Tomtom's null assumes: a column is as likely in one motif as in another."""
    pool = random.permutation(np.concatenate([motif.probabilities for motif in motifs]))
    parts = np.split(pool, np.cumsum([motif.width for motif in motifs])[:-1])
    return [_with_columns(motif, part) for motif, part in zip(motifs, parts, strict=True)]


def _with_columns(motif: Motif, columns: Floats) -> Motif:
    return Motif(motif.id, alphabet=motif.alphabet, probabilities=columns, sites=motif.sites)


def null_p_values(database: Database, shuffle: Shuffle, options: SearchOptions, pairs: int) -> SmallPValues:
    """Shuffle, and search a tenth of the motifs against the rest, until so many pairs are compared."""
    random, found, done = np.random.default_rng(0), [], 0
    options = replace(options, threshold=ADJUSTED_UP_TO, threshold_type="pvalue", adjust=True)
    while done < pairs:
        motifs = shuffle(sample(database.motifs, len(database), random), random)
        queries, targets = motifs[: len(motifs) // 10], Database(motifs[len(motifs) // 10 :])
        for result in iter_search(queries, targets, options):
            found += [(match.p_value, match.adjusted_p_value) for match in result.matches]
        done += len(queries) * len(targets)
    tomtom, adjusted = np.array(found).reshape(-1, 2).T
    return SmallPValues(tomtom, adjusted, done)


def shares_with_a_match(queries: Sequence[Motif], own_factor: bool = False) -> Floats:
    """Find the share of queries with a significant match in JASPAR, by Tomtom's E and by the adjusted E."""
    found = []
    for result in iter_search(queries, jaspar(), SearchOptions(threshold=1, threshold_type="evalue")):
        matches = [m for m in result.matches if not own_factor or factor(m.target) == factor(result.query)]
        values = [(m.e_value, m.adjusted_e_value) for m in adjust_matches(result, matches)]
        found.append((np.array(values).reshape(-1, 2) <= SIGNIFICANT_E).any(axis=0))
    return np.mean(found, axis=0)


def report(pairs: int = 3_000_000) -> Report:
    default = SearchOptions()
    found = {
        label: null_p_values(Database.bundled(name), within_motifs, default, pairs)
        for label, name in DATABASES.items()
    }
    control = null_p_values(jaspar(), across_motifs, default, pairs)
    rows = [[label, *_cells(each)] for label, each in (found | {"Control": control}).items()]
    return Report(
        {
            "calibration": table(["Tomtom's→adjusted", *_HEADINGS], rows),
            "calibration-cost": _cost(),
        },
        {"calibration": _figure(found)},
    )


def report_by_metric(pairs: int = 1_000_000) -> Report:
    """Test every metric. Those that favour some depth give so many small P values that fewer pairs do."""
    rows = []
    for metric in METRICS:
        count = pairs if metric in GUPTA_METRICS else pairs // 10
        settings = (SearchOptions.from_keywords({"metric": metric, "complete": c}) for c in (True, False))
        cells = [_cells(null_p_values(jaspar(), within_motifs, options, count)) for options in settings]
        rows.append([f"`{metric}`", *map(", ".join, zip(*cells, strict=True))])
    return Report({"calibration-by-metric": table(["Complete, incomplete", *_HEADINGS], rows)})


_HEADINGS = ("P≤0.001", "P≤0.0001", "P≤0.00001")


def _cells(found: SmallPValues) -> list[str]:
    return ["→".join(f"{ratio:.{1 if ratio < 10 else 0}f}" for ratio in both) for both in found.excess()]


def _cost() -> str:
    real, random = shared_queries(), np.random.default_rng(0)
    flat = [_with_columns(motif, random.dirichlet([50] * 4, motif.width)) for motif in real[::4]]
    shares = {
        "HOCOMOCO motifs": shares_with_a_match(real),
        "… with their own factor": shares_with_a_match(real, own_factor=True),
        "… shuffled": shares_with_a_match(within_motifs(real, random)),
        "Nearly flat motifs": shares_with_a_match(flat),
    }
    rows = [[name, *map(percent, each)] for name, each in shares.items()]
    return table([f"A match at E ≤ {SIGNIFICANT_E}", "Tomtom's", "Adjusted"], rows)


def _quantiles(p_values: Floats, pairs: int, greatest: float) -> tuple[Floats, Floats]:
    rising = np.sort(p_values[p_values <= greatest])
    ranks = np.unique(np.geomspace(5, len(rising), 200).astype(int))
    return ranks / pairs, rising[ranks - 1]


def _figure(found: dict[str, SmallPValues]) -> Figure:
    figure, axes = plots.panels(1, len(found), 3.1, sharex=True, sharey=True)
    span = np.array([1e-7, 1e-2])
    for each, (label, (tomtom, adjusted, pairs)) in zip(axes, found.items(), strict=True):
        each.fill_between(span, span / 2, span * 2, color=plots.PALE, label="Within twofold of uniform")
        each.plot(span, span, color=plots.GREY, linewidth=0.7)
        each.plot(*_quantiles(tomtom, pairs, ADJUSTED_UP_TO), "--", color=plots.RED, label="Tomtom's")
        each.plot(*_quantiles(adjusted, pairs, ADJUSTED_UP_TO / 3), color=plots.BLUE, label="Adjusted")
        plots.title(each, label)
        each.set(xscale="log", yscale="log", xlim=span, ylim=span, aspect="equal")
        each.set(xticks=[1e-6, 1e-4, 1e-2], yticks=[1e-6, 1e-4, 1e-2])
        each.minorticks_off()
    figure.supxlabel("Share of shuffled pairs that score as well", fontsize=10)
    axes[0].set_ylabel("Reported P value")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
    return figure
