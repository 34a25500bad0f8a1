"""How well the report tells fragments and noise from motifs that are new, on simulated runs of a finder.

`python -m validation.runs` prints the figures of docs/reports.md. The rules were chosen with `--seed 0`, so
only other seeds are a fair measure. The sites come from JASPAR and only HOCOMOCO is searched, so that no
motif meets its own source.
"""

import argparse
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.stats import poisson

from comparison import Database, Discovery, Identity, Motif, identify
from comparison.alphabet import Floats
from comparison.interpret.identity import site_type_of
from comparison.interpret.reporting import group_run
from comparison.interpret.statuses import Assessment, assess
from validation.report import percent, table

SOURCES, SEARCHED = "jaspar2026-vertebrates", "hocomoco14-core"
ROLES = {
    "piece": "Pieces and shifted forms of a stronger site",
    "noise": "Noise",
    "planted": "Planted unknown motifs",
    "site": "Known sites, at their strongest",
}
SHOWN = ("new", "fragment", "weak", "known")
PIECES, COFACTORS, NOISE, PLANTED = 20, 4, 20, 2

_WIDTHS = (8, 10, 12)
_FLANK = 12
_LEAST_PIECE_BITS = 7
_BACKGROUND_SEQUENCES = 40_000


class Run(NamedTuple):
    """A simulated run: its motifs, and the role that each was made for."""

    motifs: list[Motif]
    roles: list[str]


class Finder:
    """Draws the motifs that a finder like HOMER would report for one set of sequences."""

    def __init__(self, random: np.random.Generator) -> None:
        self.random = random
        self.targets = round(self.between(1_000, 40_000))

    def between(self, low: float, high: float) -> float:
        """Draw a number whose logarithm is uniform."""
        return math.exp(self.random.uniform(math.log(low), math.log(high)))

    def best_window(self, site: Floats, share: float) -> Motif:
        """The most informative 12 columns of a site, in this share of the targets."""
        padded = self._padded(site)
        start = int(np.convolve(_bits(padded), np.ones(max(_WIDTHS)), "valid").argmax())
        return self._reported(padded[start : start + max(_WIDTHS)], share, self.between(3, 20))

    def piece(self, site: Floats, parent: Motif) -> Motif:
        """Any window on 7 bits of a site, drawn towards one of its words. The closer, the rarer it is."""
        padded, width = self._padded(site), self.random.choice(_WIDTHS)
        bits = np.convolve(_bits(padded), np.ones(width), "valid")
        start = self.random.choice(np.flatnonzero(bits >= min(_LEAST_PIECE_BITS, bits.max())))
        window, pull = padded[start : start + width], self.random.uniform(0, 0.8)
        columns = (1 - pull) * window + pull * self.random.multinomial(1, window)
        said = parent.discovery or Discovery()
        share = (said.target_share or 0) * self.random.uniform(0.2, 0.8) * 0.02**pull
        return self._reported(columns, share, self.between(2, 10), weaker_than=said.log10_p_value or 0)

    def noise(self) -> Motif:
        """A random word, fitted to a few targets and to few of the background sequences."""
        word = self.random.multinomial(1, np.full((self.random.choice(_WIDTHS), 4), 0.25)).astype(float)
        sites = self.between(4, 100)
        return self._reported(0.9 * word + 0.025, sites / self.targets, 1 + self.between(10, 80) / sites**0.7)

    def unknown_site(self, model: Motif) -> Floats:
        """A known site with its columns and each column's letters shuffled or, half the time, one word."""
        site = self.random.permuted(self.random.permutation(model.probabilities[:14]), axis=1)
        return (
            site
            if self.random.random() < 0.5
            else 0.88 * self.random.multinomial(1, site).astype(float) + 0.03
        )

    def _padded(self, site: Floats) -> Floats:
        left, right = self.random.dirichlet(np.full(4, 20), (2, _FLANK))
        return np.vstack([left, site / site.sum(axis=1, keepdims=True), right])

    def _reported(self, columns: Floats, share: float, fold: float, weaker_than: float = -math.inf) -> Motif:
        sites = max(round(share * self.targets), 3)
        expected = max(sites / fold, self.targets / _BACKGROUND_SEQUENCES)
        log10_p = max(poisson.logpmf(sites, expected) / math.log(10), 0.9 * weaker_than)
        said = Discovery("HOMER", log10_p_value=log10_p, sites=sites, target_share=sites / self.targets)
        counts = self.random.multinomial(min(sites, 300), columns / columns.sum(axis=1, keepdims=True))
        motif = Motif.from_counts("m", counts, discovery=said)
        return motif.reverse_complement() if self.random.random() < 0.5 else motif


def runs(count: int, seed: int) -> Iterator[Run]:
    """Runs of one long site with its pieces, other known sites, noise, and unknown sites."""
    by_type: dict[str, list[Motif]] = defaultdict(list)
    for motif in Database.bundled(SOURCES):
        if site_type := site_type_of(motif):
            by_type[site_type.slug].append(motif)
    pools, random = list(by_type.values()), np.random.default_rng(seed)
    long = [motif for pool in pools for motif in pool if motif.width >= 12 and motif.information.sum() >= 14]
    for _ in range(count):
        finder, main = Finder(random), long[random.integers(len(long))]
        top = finder.best_window(main.probabilities, random.uniform(0.3, 0.8))
        made = [(top, "site"), *((finder.piece(main.probabilities, top), "piece") for _ in range(PIECES))]
        others = [pool for pool in pools if main not in pool]
        sizes = np.array([len(pool) for pool in others])
        for number in random.choice(len(others), COFACTORS, replace=False, p=sizes / sizes.sum()):
            site = others[number][random.integers(sizes[number])].probabilities
            made.append((finder.best_window(site, finder.between(0.02, 0.2)), "site"))
        for _ in range(PLANTED):
            site = finder.unknown_site(long[random.integers(len(long))])
            made.append((finder.best_window(site, finder.between(0.05, 0.3)), "planted"))
        made += [(finder.noise(), "noise") for _ in range(NOISE)]
        yield Run(*map(list, zip(*made, strict=True)))


def assessed(run: Run, identities: Sequence[Identity]) -> list[Assessment]:
    return assess(run.motifs, identities, group_run(run.motifs, identities))


def tally(outcomes: Iterable[tuple[Run, Sequence[Assessment]]]) -> dict[str, Counter[str]]:
    """For each role, how many motifs got each status."""
    counts: dict[str, Counter[str]] = {role: Counter() for role in ROLES}
    for run, assessments in outcomes:
        for role, assessment in zip(run.roles, assessments, strict=True):
            counts[role][str(assessment.status)] += 1
    return counts


def rates_table(counts: dict[str, Counter[str]]) -> str:
    rows = []
    for role, statuses in counts.items():
        shares = [statuses[status] / statuses.total() for status in SHOWN]
        rows.append([ROLES[role], f"{statuses.total():,}", *map(percent, [*shares, abs(1 - sum(shares))])])
    return table(["Made as", "Motifs", *(f"`{status}`" for status in SHOWN), "Other"], rows)


def _bits(probabilities: Floats) -> Floats:
    return Motif.from_probabilities("", probabilities).information


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation.runs", description=__doc__)
    parser.add_argument("--runs", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    database = Database.bundled(SEARCHED)
    made = runs(arguments.runs, arguments.seed)
    print(rates_table(tally((run, assessed(run, identify(run.motifs, database))) for run in made)))


if __name__ == "__main__":
    main()
