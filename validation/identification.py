"""How often is an identity right, and can its confidence be believed?"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from comparison import Database
from comparison.interpret.identity import DEFAULT_NAMES, Identity, identify
from validation import labelled, plots
from validation.labelled import Case, family
from validation.report import Report, percent, table

NAMED = ("known", "composite")
BINS = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 1)


class Outcome(NamedTuple):
    case: Case
    identity: Identity

    @property
    def genes(self) -> list[list[str]]:
        return [[candidate.gene for candidate in site.candidates] for site in self.identity.sites]

    def has_kind(self, right: Callable[[str], set[str]] = labelled.kindred_site_types) -> bool:
        return any(site.site_type in right(gene) for gene in self.case.genes for site in self.identity.sites)

    def has_factor(self, among: int) -> bool:
        return any(self.case.genes[0] in genes[:among] for genes in self.genes)

    def has_families(self) -> bool:
        return {family(gene) for gene in self.case.genes} <= {family(genes[0]) for genes in self.genes}


def outcomes(cases: Sequence[Case], database: Database | None = None) -> list[Outcome]:
    return list(map(Outcome, cases, identify([case.motif for case in cases], database)))


def share(found: Sequence[Outcome], holds: Callable[[Outcome], bool]) -> str:
    if not found:
        return "–"
    return percent(np.average([holds(each) for each in found], weights=[each.case.weight for each in found]))


def accuracy(groups: dict[str, list[Outcome]]) -> str:
    rows = []
    for name, found in groups.items():
        known = [each for each in found if each.identity.verdict == "known"]
        sure = [each for each in known if (each.identity.confidence or 0) >= 0.9]
        rows.append(
            [
                name,
                f"{len(found):,}",
                share(found, lambda each: each.has_factor(1)),
                share(found, lambda each: each.has_factor(5)),
                share(found, Outcome.has_families),
                share(found, lambda each: each.identity.verdict in NAMED),
                share(found, lambda each: each.identity.verdict in ("composite", "repeat")),
                share(known, lambda each: (each.identity.confidence or 0) >= 0.9),
                share(sure, Outcome.has_kind),
                share(sure, lambda each: each.has_kind(labelled.right_site_types)),
            ]
        )
    measures = ["Factor first", "Factor in five", "Family first", "Named", "Split or repeat", "Known at 90%+"]
    return table(["Queries", "Motifs", *measures, "Of those, right", "Strictly right"], rows)


def decoy_table(groups: dict[str, list[Outcome]], pairs: list[Outcome]) -> str:
    rows = [
        [name, "Named", f"{len(found):,}", share(found, lambda each: each.identity.verdict in NAMED)]
        for name, found in groups.items()
    ]
    rows.append(
        [
            "Two motifs side by side",
            "Both families first",
            str(len(pairs)),
            share(pairs, Outcome.has_families),
        ]
    )
    return table(["Queries", "Outcome", "Motifs", "Share"], rows, labels=2)


def reliability(groups: dict[str, list[Outcome]]) -> Figure:
    figure, panels = plots.panels(1, len(groups), 3.3, sharey=True)
    for axes, (name, everything) in zip(panels, groups.items(), strict=True):
        found = [each for each in everything if each.identity.confidence is not None]
        found = [each for each in found if each.identity.verdict != "composite"]
        stated = np.array([each.identity.confidence for each in found])
        right, weights = np.array([(each.has_kind(), each.case.weight) for each in found]).T
        axes.plot([0, 1], [0, 1], color=plots.GREY, linewidth=0.8)
        bins = np.digitize(stated, BINS[1:-1])
        for inside in (bins == number for number in np.unique(bins)):
            x, y = (np.average(values[inside], weights=weights[inside]) for values in (stated, right))
            axes.scatter(x, y, s=12 + 4 * np.sqrt(inside.sum()), color=plots.BLUE, clip_on=False, zorder=3)
        axes.set(xlim=(0, 1), ylim=(0, 1), xlabel="Confidence")
        plots.title(axes, name)
    panels[0].set_ylabel("Share that is right")
    return figure


def report(held_out: bool = True, step: int = 1) -> Report:
    cases = labelled.real(held_out)[::step]
    whole = outcomes(cases)
    degraded = outcomes([copy for case in cases for copy in labelled.degraded(case)])
    typed = outcomes([copy for case in cases for copy in labelled.typed_copies(case, 1)])
    groups = {
        f"JASPAR's {name}": [e for e in whole if e.case.source == name] for name in labelled.SOURCE_SHARES
    }
    groups["All three"] = whole
    groups |= {f"… {form}": [each for each in degraded if each.case.form == form] for form in labelled.FORMS}
    groups["… typed"] = typed
    groups |= {f"… against `{name}` alone": outcomes(cases, Database.bundled(name)) for name in DEFAULT_NAMES}
    decoys = {
        "Real motifs with their columns shuffled": outcomes([labelled.shuffled(case) for case in cases]),
        "Random 6-mers": outcomes(labelled.random_words(500 // step, range(6, 7), seed=10)),
        "Random 8-mers": outcomes(labelled.random_words(500 // step, range(8, 9), seed=11)),
        "Random 10-mers": outcomes(labelled.random_words(500 // step, range(10, 11), seed=12)),
        "Random sharp matrices": outcomes(labelled.noise_motifs(500 // step, seed=13)),
    }
    pairs = outcomes(labelled.composites(cases, 300 // step, seed=14))
    shuffled = decoys["Real motifs with their columns shuffled"]
    words = outcomes(labelled.random_words(500 // step, range(7, 15), seed=15))
    figure = reliability(
        {
            "Real motifs": whole,
            "With as many shuffled": whole + shuffled,
            "Strings, half of them random": typed + words,
        }
    )
    return Report(
        {"identification": accuracy(groups), "decoys": decoy_table(decoys, pairs)}, {"reliability": figure}
    )
