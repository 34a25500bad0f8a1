"""Queries with known answers, for fitting identification and for testing it.

The real ones are JASPAR's, and none is among the targets (data/README.md). Families are split in two: the
model is chosen and fitted on one half, and tested on the other.
"""

import gzip
import json
import zlib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np
from numpy.random import Generator

from comparison import Motif
from comparison.alphabet import Floats
from comparison.interpret.identity import site_type_of, site_types
from comparison.interpret.identity.targets import default_database
from comparison.library import human_genes
from comparison.trimming import informative_span

# BPNet's motifs come from ChIP-seq, as most users' do. The unvalidated ones are mostly of obscure factors.
SOURCE_SHARES = {"BPNet": 0.55, "superseded": 0.3, "unvalidated": 0.15}


@dataclass(frozen=True)
class Case:
    """A query, with its factors: none for a decoy, and two for a composite. `form` says how it was made."""

    motif: Motif
    genes: tuple[str, ...]
    source: str
    form: str
    weight: float = 1


@cache
def family(gene: str) -> str:
    """Most zinc fingers share a family in name only, so each of those counts as its own."""
    known = human_genes().get(gene)
    if not known or not known.family or ("C2H2" in known.tf_class and "Kruppel" not in known.family):
        return gene
    return known.family


@cache
def _site_types_by_kin() -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for motif in default_database():
        if site_type := site_type_of(motif):
            for gene in motif.genes:
                found.setdefault(gene, set()).add(site_type.slug)
                found.setdefault(family(gene), set()).add(site_type.slug)
    return found


def right_site_types(gene: str) -> set[str]:
    """The kinds of site that hold a target of this factor, or, where it has no target, of its family."""
    return _site_types_by_kin().get(gene) or _site_types_by_kin().get(family(gene), set())


@cache
def kindred_site_types(gene: str) -> set[str]:
    """Those, and the textbook kinds that its family binds: a label cannot tell an ETS site from a PU box."""
    named = (kind for kind in site_types().values() if kind.is_named)
    return right_site_types(gene) | {kind.slug for kind in named if family(gene) in map(family, kind.binders)}


@cache
def _real() -> list[Case]:
    records = json.loads(
        gzip.decompress((Path(__file__).with_name("data") / "labelled.json.gz").read_bytes())
    )
    return [
        Case(Motif.from_counts(r["id"], r["counts"]), (r["gene"],), r["source"], "whole") for r in records
    ]


def real(held_out: bool) -> list[Case]:
    """One half of the families. Each factor counts alike within its source, and the weights sum to 1."""
    genes = {case.genes[0] for case in _real()}
    sizes = Counter(family(gene) for gene in genes)
    by_size = sorted(sizes, key=lambda name: (-sizes[name], name))
    coins = np.random.default_rng(0).integers(2, size=len(by_size))
    halves = {name: bool((i + coins[i // 2]) % 2) for i, name in enumerate(by_size)}
    cases = [case for case in _real() if halves[family(case.genes[0])] == held_out]
    copies = Counter((case.source, case.genes) for case in cases)
    factors = Counter(source for source, _ in copies)
    return [
        replace(
            case, weight=SOURCE_SHARES[case.source] / factors[case.source] / copies[case.source, case.genes]
        )
        for case in cases
    ]


def _core(p: Floats, bits: float) -> Floats:
    start, stop = informative_span(Motif.from_probabilities("", p), bits)
    return p[start:stop] if stop - start >= 6 else p


def typed(p: Floats, random: Generator) -> Floats:
    """A consensus as people write it: the core alone, in plain letters or with IUPAC codes."""
    p = _core(p, random.uniform(0.4, 1))
    letters = p >= p.max(axis=1, keepdims=True) * random.choice([0.35, 0.6, 1])
    letters[(letters.sum(axis=1) > 2) | (p.max(axis=1) < 0.4)] = True
    return letters / letters.sum(axis=1, keepdims=True)


def _resampled(p: Floats, random: Generator) -> Floats:
    sites = int(random.integers(8, 40))
    return np.array([random.multinomial(sites, column) for column in p]) / sites


def _sharpened(p: Floats, random: Generator) -> Floats:
    """As from a motif finder that keeps only the best sites."""
    odds = p ** random.uniform(1.3, 2.5) + 0.0005
    return odds / odds.sum(axis=1, keepdims=True)


def _noise(columns: int, random: Generator) -> Floats:
    return random.dirichlet([0.1] * 4, size=columns)


def _flanked(p: Floats, random: Generator) -> Floats:
    """A motif finder fits its noise too: in a few sites that gives sharp flanks, and in many, faint ones."""
    if random.random() < 0.6:
        left, right = (_noise(int(random.integers(5)), random) for _ in range(2))
        return _resampled(np.concatenate([left, _sharpened(_core(p, 0.7), random), right]), random)
    left, right = (random.dirichlet([4] * 4, size=random.integers(8)) for _ in range(2))
    return np.concatenate([left, p, right])


def _cut(p: Floats, random: Generator) -> Floats:
    """The most informative window of the width that a motif finder was asked for."""
    width = min(len(p), max(int(random.choice([8, 10, 12])), int(0.6 * len(p))))
    start = int(np.convolve(Motif.from_probabilities("", p).information, np.ones(width), "valid").argmax())
    return p[start : start + width]


def _blurred(p: Floats, random: Generator) -> Floats:
    noise = random.uniform(0.15, 0.4)
    return (1 - noise) * p + noise * random.dirichlet([3] * 4, size=len(p))


FORMS: dict[str, Callable[[Floats, Generator], Floats]] = {
    "noisy flanks": _flanked,
    "cut": _cut,
    "resampled": _resampled,
    "blurred": _blurred,
    "sharpened": _sharpened,
}


def _random_for(case: Case, purpose: str) -> Generator:
    return np.random.default_rng(zlib.crc32(f"{case.motif.id} {case.form} {purpose}".encode()))


def _remade(case: Case, probabilities: Floats, form: str) -> Case:
    return replace(case, motif=Motif.from_probabilities(case.motif.id, probabilities), form=form)


def degraded(case: Case) -> list[Case]:
    return [
        _remade(case, f(case.motif.probabilities, _random_for(case, form)), form) for form, f in FORMS.items()
    ]


def typed_copies(case: Case, count: int) -> list[Case]:
    random = _random_for(case, "typed")
    return [_remade(case, typed(case.motif.probabilities, random), "typed") for _ in range(count)]


def shuffled(case: Case) -> Case:
    """The same columns in another order."""
    columns = _random_for(case, "shuffle").permutation(case.motif.probabilities)
    return replace(_remade(case, columns, "shuffled"), genes=())


def random_words(count: int, widths: range, seed: int) -> list[Case]:
    random = np.random.default_rng(seed)
    words = (np.eye(4)[random.integers(4, size=random.choice(widths))] for _ in range(count))
    return [Case(Motif.from_probabilities("word", word), (), "random", "random", 1 / count) for word in words]


def noise_motifs(count: int, seed: int) -> list[Case]:
    """What a motif finder makes of a few sites that share nothing."""
    random = np.random.default_rng(seed)
    matrices = (_resampled(_noise(int(random.integers(8, 16)), random), random) for _ in range(count))
    return [
        Case(Motif.from_probabilities("noise", each), (), "random", "noise", 1 / count) for each in matrices
    ]


def composites(cases: list[Case], count: int, seed: int) -> list[Case]:
    """Two factors' motifs side by side, on either strand, up to five flat columns apart."""
    random = np.random.default_rng(seed)
    weights = np.array([case.weight * (case.source != "unvalidated") for case in cases])
    made: list[Case] = []
    while len(made) < count:
        first, second = (cases[i] for i in random.choice(len(cases), 2, p=weights / weights.sum()))
        if right_site_types(first.genes[0]) & right_site_types(second.genes[0]):
            continue
        left, right = (_core(case.motif.probabilities, 0.3) for case in (first, second))
        gap = random.dirichlet([20] * 4, size=random.integers(6))
        joined = np.concatenate([left, gap, right[::-1, ::-1] if random.random() < 0.5 else right])
        motif = Motif.from_probabilities("composite", joined)
        made.append(Case(motif, first.genes + second.genes, "composite", "composite", 1 / count))
    return made
