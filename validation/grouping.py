"""How well grouping keeps copies of a motif together, and different kinds of site apart.

`python -m validation.grouping` prints the figures of docs/grouping.md. The constants of the logo similarity
were chosen on HOCOMOCO, so only the rates on JASPAR are a fair measure.
"""

import argparse
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from comparison import Database, Motif, cluster
from comparison.grouping import LOGO_FLOOR, MAX_SMALL_SET, Logos, group_motifs, screened_pairs
from comparison.grouping.sparse_linkage import sparse_groups
from comparison.interpret.identity import site_type_of
from validation.report import table

CHOSEN_ON, MEASURED_ON = "hocomoco14-core", "jaspar2026-vertebrates"
TEXTBOOK_TYPES, OTHER_TYPES, COPIES = 15, 10, 4

# A copy loses up to this share of its information at each end, and gains up to this many columns there.
_MOST_CUT, _MOST_PADDING = 0.2, 6

Method = Callable[[Sequence[Motif]], Iterable[Sequence[int]]]
METHODS: dict[str, Method] = {
    "Logo similarity": lambda motifs: [group.members for group in group_motifs(motifs)],
    "Jaccard clustering": lambda motifs: [each.members for each in cluster(motifs).clusters],
}


class Run(NamedTuple):
    """A made-up discovery run: its motifs, with the site type and the structural class of each."""

    motifs: list[Motif]
    types: list[str]
    classes: list[str]


class Rates(NamedTuple):
    """Shares of pairs of motifs, but for `unmixed`: the share of motifs whose group holds one site type."""

    together: float
    apart: float
    apart_in_class: float
    unmixed: float


def degraded(motif: Motif, random: np.random.Generator) -> Motif:
    """A copy as a finder might give it: cut, padded, resampled from 20 to 500 sites, and perhaps flipped."""
    shares = motif.information / motif.information.sum()
    start, end = (
        np.searchsorted(side.cumsum(), random.uniform(0, _MOST_CUT)) for side in (shares, shares[::-1])
    )
    # Flanks run from flat to about half a bit a column.
    evenness = np.full(len(motif.alphabet), 20 ** random.random())
    left, right = (random.dirichlet(evenness, random.integers(_MOST_PADDING + 1)) for _ in range(2))
    columns = np.vstack([left, motif.probabilities[start : motif.width - end], right])
    sites = round(20 * 25 ** random.random())
    copy = Motif.from_counts(motif.id, random.multinomial(sites, columns), motif.alphabet)
    return copy.reverse_complement() if motif.alphabet.is_double_stranded and random.random() < 0.5 else copy


def redrawn(known: Sequence[Motif], count: int) -> list[Motif]:
    """Draw a large run from known motifs, each `degraded`. A motif's name is the id of its source."""
    random = np.random.default_rng(0)
    sources = (known[int(random.integers(len(known)))] for _ in range(count))
    return [replace(degraded(each, random), id=f"motif_{n}", name=each.id) for n, each in enumerate(sources)]


def runs(database: str, count: int, *, relatives: bool = False, seed: int = 0) -> list[Run]:
    """Runs with a few copies of one motif of each site type, or with `relatives`, of its several motifs."""
    pools: dict[bool, dict[str, list[Motif]]] = {True: defaultdict(list), False: defaultdict(list)}
    for motif in Database.bundled(database):
        if site_type := site_type_of(motif):
            pools[site_type.is_named][site_type.slug].append(motif)
    random, made = np.random.default_rng(seed), []
    for _ in range(count):
        drawn = []
        for pool, size in ((pools[True], TEXTBOOK_TYPES), (pools[False], OTHER_TYPES)):
            for slug in random.choice(list(pool), size, replace=False).tolist():
                chosen = random.permutation(len(pool[slug]))[:COPIES].tolist()
                sources = [pool[slug][i] for i in (chosen if relatives else chosen[:1] * COPIES)]
                drawn += [(degraded(source, random), slug, source.tf_class) for source in sources]
        made.append(Run(*map(list, zip(*(drawn[i] for i in random.permutation(len(drawn))), strict=True))))
    return made


def rates(method: Method, made: Sequence[Run]) -> Rates:
    tallies = np.zeros((4, 2))
    for run in made:
        numbers = np.empty(len(run.motifs))
        for number, members in enumerate(method(run.motifs)):
            numbers[list(members)] = number
        grouped, same_type, same_class = (
            np.array(each)[:, None] == np.array(each) for each in (numbers, run.types, run.classes)
        )
        outcomes = (
            grouped[np.triu(same_type, 1)],
            ~grouped[~same_type],
            ~grouped[~same_type & same_class],
            ~(grouped & ~same_type).any(axis=1),
        )
        tallies += [(each.sum(), each.size) for each in outcomes]
    return Rates(*(tallies[:, 0] / tallies[:, 1]).tolist())


def screening(database: str) -> str:
    logos = Logos(Database.bundled(database))
    similarity, passed = logos.matrix(), screened_pairs(logos)
    alike = np.triu(similarity >= LOGO_FLOOR, 1)
    share = len(passed[0]) / math.comb(len(alike), 2)
    return (
        f"Of all pairs of the {len(alike):,} motifs, the screen passes {share:.0%}. "
        f"It misses {alike.sum() - alike[passed].sum():,} of the {alike.sum():,} that reach {LOGO_FLOOR}."
    )


def large_run(database: str) -> str:
    """Compare the method for large runs with the exact one, on the largest run that both take."""
    known = [motif for motif in Database.bundled(database) if site_type_of(motif)]
    motifs, type_of = redrawn(known, MAX_SMALL_SET), {motif.id: site_type_of(motif) for motif in known}
    sources = [motif.name for motif in motifs]
    types = [getattr(type_of[source], "slug", "") for source in sources]

    def sparse(motifs: Sequence[Motif]) -> list[list[int]]:
        return [members for members, _ in sparse_groups(Logos(motifs), np.zeros(len(motifs), np.intp))]

    def shares(method: Method) -> tuple[str, str]:
        found = list(method(motifs))
        together, apart = (
            rates(lambda _: found, [Run(motifs, each, [""] * len(each))]) for each in (sources, types)
        )
        return f"{together.together:.1%}", f"{apart.apart:.2%}"

    rows = [("Exact", *shares(METHODS["Logo similarity"])), ("Nearest neighbours", *shares(sparse))]
    return table(
        (f"A run of {len(motifs):,} motifs", "Copies together", "Different types apart"), rows, labels=1
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation.grouping", description=__doc__)
    parser.add_argument("--database", default=MEASURED_ON, choices=(MEASURED_ON, CHOSEN_ON))
    parser.add_argument("--runs", type=int, default=40)
    arguments = parser.parse_args()
    rows = [
        (title, name, *(f"{share:.2%}" if share > 0.99 else f"{share:.1%}" for share in rates(method, made)))
        for title, relatives in (("Copies of one motif", False), ("Different motifs", True))
        for made in [runs(arguments.database, arguments.runs, relatives=relatives)]
        for name, method in METHODS.items()
    ]
    header = (
        "Each type is given as",
        "Method",
        "Same type together",
        "Different types apart",
        "… within one class",
        "In an unmixed group",
    )
    print(
        table(header, rows, labels=2),
        screening(arguments.database),
        large_run(arguments.database),
        sep="\n\n",
    )


if __name__ == "__main__":
    main()
