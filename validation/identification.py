"""How often is an identity right, and can its confidence be believed?"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from comparison import Database
from comparison.interpret.identity import Identity, identify, other_organism
from comparison.library.organisms import ORGANISMS
from validation import labelled, plots
from validation.labelled import CALIBRATED, VERTEBRATES, Case, family
from validation.report import Report, percent, table

BINS = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 1)
RUN_SIZE = 10


class Outcome(NamedTuple):
    """A labelled query, and the answer that it got."""

    case: Case
    identity: Identity

    def is_named(self) -> bool:
        return self.identity.verdict in ("known", "composite")

    def is_sure(self) -> bool:
        return self.is_named() and (self.identity.confidence or 0) >= 0.9

    def is_right(self, right: Callable[[Case], set[str]] = labelled.right_types) -> bool:
        """Tell whether a site is right for the case, or for each of a dimer's two factors."""
        cases = [replace(self.case, genes=(gene,)) for gene in self.case.genes] or [self.case]
        return all(any(site.site_type in right(case) for site in self.identity.sites) for case in cases)

    def has_factor(self, among: int) -> bool:
        return any(self.case.genes[0] in site.genes[:among] for site in self.identity.sites)

    def has_families(self) -> bool:
        first = [gene for site in self.identity.sites for gene in site.genes[:1]]
        wanted, found = (
            {family(gene, self.case.organism) for gene in each} for each in (self.case.genes, first)
        )
        return wanted <= found


def outcomes(cases: Sequence[Case], database: Database | None = None) -> list[Outcome]:
    """Identify each case alone, against its own database unless one is given."""
    return [
        Outcome(case, *identify(case.motif, database or case.database, organism=case.organism))
        for case in cases
    ]


def share(found: Sequence[Outcome], holds: Callable[[Outcome], bool]) -> str:
    if not found:
        return "–"
    return percent(np.average([holds(each) for each in found], weights=[each.case.weight for each in found]))


def accuracy(groups: dict[str, list[Outcome]], with_factors: bool) -> str:
    rows = []
    for name, found in groups.items():
        named, sure = ([each for each in found if test(each)] for test in (Outcome.is_named, Outcome.is_sure))
        factors = [share(found, lambda each, n=n: each.has_factor(n)) for n in (1, 5)]  # type: ignore[misc]
        rows.append(
            [
                name,
                f"{len(found):,}",
                *(factors if with_factors else ()),
                share(found, Outcome.has_families),
                share(found, Outcome.is_named),
                share(named, Outcome.is_right),
                share(found, Outcome.is_sure),
                share(sure, Outcome.is_right),
                share(sure, lambda each: each.is_right(labelled.strictly_right_types)),
            ]
        )
    header = ["Queries", "Motifs", *(["Factor first", "Factor in five"] if with_factors else ())]
    measures = [
        "Family first",
        "Named",
        "Of those, right",
        "Named at 90%+",
        "Of those, right",
        "Strictly right",
    ]
    return table([*header, *measures], rows)


def reliability(groups: dict[str, tuple[list[Outcome], list[Outcome]]]) -> Figure:
    """Plot confidence against the share that is right: for each group's real queries, and with its decoys."""
    figure, panels = plots.panels(2, (len(groups) + 1) // 2, 5.8, sharex=True, sharey=True)
    for axes, (name, (real, decoys)) in zip(panels, groups.items(), strict=True):
        axes.plot([0, 1], [0, 1], color=plots.GREY, linewidth=0.8)
        for label, colour, everything in (
            ("Real queries", plots.BLUE, real),
            ("With as many decoys", plots.ORANGE, real + decoys),
        ):
            found = [each for each in everything if each.identity.confidence is not None]
            stated = np.array([each.identity.confidence for each in found])
            right = np.array([each.is_right() for each in found])
            weights = np.array([each.case.weight for each in found])
            bins = np.digitize(stated, BINS[1:-1])
            bands = [bins == number for number in np.unique(bins)]
            x, y = ([np.average(v[band], weights=weights[band]) for band in bands] for v in (stated, right))
            sizes = [8 + 4 * np.sqrt(band.sum()) for band in bands]
            axes.scatter(x, y, s=sizes, color=colour, alpha=0.8, label=label, clip_on=False, zorder=3)
        axes.set(xlim=(0, 1), ylim=(0, 1))
        plots.title(axes, name)
    panels[-1].legend(loc="lower right", frameon=False, fontsize=8.5)
    figure.supxlabel("Confidence", fontsize=10)
    figure.supylabel("Share that is right", fontsize=10)
    return figure


def run_table(step: int, held_out: bool) -> str:
    """Draw runs of motifs that are in no database, and count how often another organism is suggested."""
    random, rows = np.random.default_rng(16), []
    for organism in CALIBRATED:
        cases = [case for case in labelled.real(held_out, organism) if case.source != "CORE"]
        runs = [
            [cases[i].motif for i in random.choice(len(cases), RUN_SIZE, replace=False)]
            for _ in range(max(1, 50 // step))
        ]
        wrong = VERTEBRATES if organism != VERTEBRATES else "plants"
        found = np.mean([other_organism(run, wrong) == ORGANISMS[organism] for run in runs])
        alarms = np.mean([other_organism(run, organism) is not None for run in runs])
        rows.append(
            [organism.capitalize(), wrong.capitalize(), percent(float(found)), percent(float(alarms))]
        )
    return table(
        ["Runs of", "Wrong choice", "Pointed to the right organism", "Pointed away from it"], rows, 2
    )


def report(held_out: bool = True, step: int = 1) -> Report:
    """Test on one half of the labelled motifs. A `step` above 1 takes a sample."""
    real = {organism: labelled.real(held_out, organism)[::step] for organism in CALIBRATED}
    whole = {organism: outcomes(cases) for organism, cases in real.items()}
    shuffled = {organism: outcomes([*map(labelled.shuffled, cases)]) for organism, cases in real.items()}
    cases = real[VERTEBRATES]
    degraded = outcomes([copy for case in cases[::2] for copy in labelled.degraded(case)])
    typed = outcomes([copy for case in cases for copy in labelled.typed_copies(case, 1)])

    def by_source(organism: str) -> dict[str, list[Outcome]]:
        sources = {
            name: [e for e in whole[organism] if e.case.source == name]
            for name in ("CORE", *labelled.SOURCE_SHARES)
        }
        return {organism.capitalize(): whole[organism]} | {f"… {name}": e for name, e in sources.items() if e}

    vertebrates = by_source(VERTEBRATES)
    vertebrates |= {f"… {form}": [e for e in degraded if e.case.form == form] for form in labelled.FORMS}
    vertebrates["… typed"] = typed
    for name in ORGANISMS[VERTEBRATES].databases:
        vertebrates[f"… against `{name}` alone"] = outcomes(cases, Database.bundled(name))
    others = {
        name if name[0] != "…" else f"… {organism}, {name[2:]}": found
        for organism in CALIBRATED[1:]
        for name, found in by_source(organism).items()
    }

    def random_words(widths: range, seed: int, organism: str = VERTEBRATES) -> list[Outcome]:
        words = labelled.random_words(500 // step, widths, seed)
        return outcomes([replace(word, organism=organism) for word in words])

    def in_flanks(organism: str) -> list[Outcome]:
        words = labelled.noise_in_flanks(500 // step, 15)
        return outcomes([replace(word, organism=organism) for word in words])

    dimers = outcomes(labelled.dimers(held_out)[::step])
    strangers = outcomes([replace(c, organism=VERTEBRATES, assay=None) for c in real["plants"]])
    checks: list[tuple[str, str, list[Outcome], Callable[[Outcome], bool]]] = [
        *((f"Shuffled motifs of {name}", "Named", each, Outcome.is_named) for name, each in shuffled.items()),
        *(
            (f"Random {n}-mers", "Named", random_words(range(n, n + 1), n), Outcome.is_named)
            for n in (6, 8, 10)
        ),
        ("Random 10-mers, as plants'", "Named", random_words(range(10, 11), 10, "plants"), Outcome.is_named),
        (
            "Random sharp matrices",
            "Named",
            outcomes(labelled.noise_motifs(500 // step, 13)),
            Outcome.is_named,
        ),
        *(
            (f"Random words in flat flanks, as {name}'", "Named", in_flanks(name), Outcome.is_named)
            for name in CALIBRATED[:2]
        ),
        (
            "Real motifs of vertebrates",
            "Split, or called a repeat",
            whole[VERTEBRATES],
            lambda each: each.identity.verdict in ("composite", "repeat"),
        ),
        ("JASPAR's unvalidated dimers", "Both site types right", dimers, Outcome.is_right),
        ("JASPAR's unvalidated dimers", "Both families first", dimers, Outcome.has_families),
        *(
            (
                name,
                "Both families first",
                outcomes(labelled.composites(cases, 300 // step, 14, gaps)),
                Outcome.has_families,
            )
            for name, gaps in (
                ("Two motifs side by side", range(6)),
                ("Two motifs that overlap", range(-3, 0)),
            )
        ),
        (
            "Simulated elements of vertebrates",
            "Right site first",
            outcomes(labelled.simulated(VERTEBRATES, 17)[::step]),
            lambda each: each.is_right() and each.identity.verdict == "known",
        ),
        ("Plant motifs, taken for vertebrates'", "Named at 90%+", strangers, Outcome.is_sure),
    ]
    rows = [[name, outcome, f"{len(found):,}", share(found, holds)] for name, outcome, found, holds in checks]
    figure = reliability(
        {name.capitalize(): (whole[name], shuffled[name]) for name in CALIBRATED}
        | {
            "Vertebrates, typed strings": (typed, random_words(range(7, 15), 15)),
            "Vertebrates, dimers": ([e for e in dimers if e.identity.verdict == "composite"], []),
        }
    )
    blocks = {
        "identification": accuracy(vertebrates, with_factors=True),
        "organisms": accuracy(others, with_factors=False),
        "decoys": table(["Queries", "Outcome", "Motifs", "Share"], rows, labels=2),
        "runs": run_table(step, held_out),
    }
    return Report(blocks, {"reliability": figure})
