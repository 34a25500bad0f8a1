"""Queries with known answers, for fitting identification and for testing it.

The real ones are JASPAR's, and none is among the targets that it meets (data/README.md). They are split in
two: the model is chosen and fitted on one half, and tested on the other.
"""

import gzip
import json
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

from comparison import DNA, Database, Motif
from comparison.alphabet import Floats
from comparison.interpret.identity import site_type_of, site_types
from comparison.interpret.identity.site_types import pattern_motifs
from comparison.interpret.identity.targets import Family, Profiles, family_of, named_family
from comparison.library import human_genes
from comparison.library.organisms import ORGANISMS
from comparison.trimming import informative_span

VERTEBRATES = "vertebrates"
CALIBRATED = (VERTEBRATES, "plants", "insects", "fungi")
# BPNet's motifs come from ChIP-seq, as most users' do. The unvalidated ones are mostly of obscure factors.
SOURCE_SHARES = {"BPNet": 0.55, "superseded": 0.3, "unvalidated": 0.15}
# A shuffled motif with this cosine to its source still shows the same site.
_SAME_SITE = 0.8


@dataclass(frozen=True)
class Case:
    """A query, with its factors: none for a decoy, and two for a composite.

    `form` says how it was made. A CORE motif has its `assay`, and meets only the motifs of other assays. A
    simulated element has its `slug` in place of factors.
    """

    motif: Motif
    genes: tuple[str, ...]
    source: str
    form: str
    weight: float = 1
    organism: str = VERTEBRATES
    assay: str | None = None
    slug: str = ""

    @property
    def database(self) -> Database:
        return database_of(self.organism, self.assay)


@cache
def _data() -> dict[str, Any]:
    path = Path(__file__).with_name("data") / "labelled.json.gz"
    return dict(json.loads(gzip.decompress(path.read_bytes())))


@cache
def database_of(organism: str = VERTEBRATES, without_assay: str | None = None) -> Database:
    """Open an organism's databases, less the motifs of one assay."""
    assays = _data()[organism]["assays"]
    motifs = Database.bundled(*ORGANISMS[organism].databases)
    return Database(m for m in motifs if without_assay is None or assays[m.id] != without_assay)


@cache
def _families(organism: str) -> dict[str, Family]:
    if organism == VERTEBRATES:
        return {gene: Family(known.tf_class, known.family) for gene, known in human_genes().items()}
    records = _data()[organism]["motifs"]
    families = {record["gene"]: named_family(record["class"], record["family"]) for record in records}
    return families | {gene: family_of(gene, m) for m in database_of(organism) for gene in m.genes}


@cache
def family(gene: str, organism: str = VERTEBRATES) -> str:
    """Name a gene's family. Most zinc fingers share a family in name only, so each counts as its own."""
    tf_class, name = _families(organism).get(gene, Family("", ""))
    if "C2H2" in tf_class and "Kruppel" not in name and name != "IDD":
        return gene
    # JASPAR gives few fungal factors a family within their class.
    return {VERTEBRATES: name, "fungi": tf_class}.get(organism, name or tf_class) or gene


@cache
def _slugs(organism: str, without_assay: str | None) -> dict[str, set[str]]:
    """List the site types that hold a motif of each gene, and of each family."""
    found: dict[str, set[str]] = defaultdict(set)
    for motif in database_of(organism, without_assay):
        if (site_type := site_type_of(motif)) and not (site_type.parts and not site_type.is_named):
            for gene in motif.genes:
                found[gene].add(site_type.slug)
                found[family(gene, organism)].add(site_type.slug)
    return dict(found)


@cache
def _named_by_family(organism: str) -> dict[str, set[str]]:
    """List the named site types that each family binds."""
    found: dict[str, set[str]] = defaultdict(set)
    for site_type in site_types().values():
        if site_type.is_named and organism in site_type.organisms:
            for gene in site_type.binders:
                found[family(gene, organism)].add(site_type.slug)
    return dict(found)


def strictly_right_types(case: Case) -> set[str]:
    """List the site types that hold a motif of the case's factor, or of its family if it meets none."""
    right = {case.slug} - {""}
    met, whole = _slugs(case.organism, case.assay), _slugs(case.organism, None)
    for gene in case.genes:
        right |= whole.get(gene, set()) | (
            set() if gene in met else met.get(family(gene, case.organism), set())
        )
    return right


def right_types(case: Case) -> set[str]:
    """Add the named types that the factor's family binds: a label cannot tell an ETS site from a PU box."""
    named = _named_by_family(case.organism)
    return strictly_right_types(case).union(*(named.get(family(g, case.organism), ()) for g in case.genes))


@cache
def _real(organism: str) -> list[Case]:
    data, targets = _data()[organism], database_of(organism)
    # A superseded version may go by an older name of its gene.
    current = {motif.id.split(".")[0]: motif.genes for motif in targets if motif.id in data["assays"]}
    cases = [
        Case(
            Motif.from_counts(r["id"], r["counts"]),
            current.get(r["id"].split(".")[0], (r["gene"],)),
            r["source"],
            "whole",
        )
        for r in data["motifs"]
    ]
    cases += [
        Case(
            Motif.from_probabilities(m.id, m.probabilities),
            m.genes,
            "CORE",
            "whole",
            assay=data["assays"][m.id],
        )
        for m in targets
        if data["assays"].get(m.id)
    ]
    return [replace(case, organism=organism) for case in cases if len(case.genes) == 1]


def real(held_out: bool, organism: str = VERTEBRATES) -> list[Case]:
    """List one half of an organism's real motifs, with weights that sum to 1.

    Vertebrates are split by family, and each factor counts alike within its source. The others have too few
    motifs for either: they are split by gene, and each motif counts alike.
    """
    groups = {
        gene: family(gene) if organism == VERTEBRATES else gene
        for case in _real(organism)
        for gene in case.genes
    }
    sizes = Counter(groups.values())
    by_size = sorted(sizes, key=lambda name: (-sizes[name], name))
    coins = np.random.default_rng(0).integers(2, size=len(by_size))
    halves = {name: bool((i + coins[i // 2]) % 2) for i, name in enumerate(by_size)}
    cases = [case for case in _real(organism) if halves[groups[case.genes[0]]] == held_out]
    if organism != VERTEBRATES:
        return [replace(case, weight=1 / len(cases)) for case in cases]
    copies = Counter((case.source, case.genes) for case in cases)
    factors = Counter(source for source, _ in copies)
    return [
        replace(
            case, weight=SOURCE_SHARES[case.source] / factors[case.source] / copies[case.source, case.genes]
        )
        for case in cases
    ]


def dimers(held_out: bool) -> list[Case]:
    """List one half of JASPAR's unvalidated motifs of factors of two families, split by that pair."""
    cases = []
    for motif in Database.bundled("jaspar2026-unvalidated"):
        pair = sorted({family(gene) for gene in motif.genes if gene in human_genes()})
        if len(pair) == 2 and bool(zlib.crc32(" ".join(pair).encode()) % 2) == held_out:
            cases.append(
                Case(Motif.from_probabilities(motif.id, motif.probabilities), motif.genes, "dimer", "whole")
            )
    return [replace(case, weight=1 / len(cases)) for case in cases]


def _core(p: Floats, bits: float) -> Floats:
    start, stop = informative_span(Motif.from_probabilities("", p), bits)
    return p[start:stop] if stop - start >= 6 else p


def typed(p: Floats, random: Generator) -> Floats:
    """Write a consensus as people do: the core alone, in plain letters or with IUPAC codes."""
    p = _core(p, random.uniform(0.4, 1))
    letters = p >= p.max(axis=1, keepdims=True) * random.choice([0.35, 0.6, 1])
    letters[(letters.sum(axis=1) > 2) | (p.max(axis=1) < 0.4)] = True
    return letters / letters.sum(axis=1, keepdims=True)


def _resampled(p: Floats, random: Generator) -> Floats:
    sites = int(random.integers(8, 40))
    return np.array([random.multinomial(sites, column) for column in p]) / sites


def _sharpened(p: Floats, random: Generator) -> Floats:
    """Sharpen a motif, as a finder does that keeps only the best sites."""
    odds = p ** random.uniform(1.3, 2.5) + 0.0005
    return odds / odds.sum(axis=1, keepdims=True)


def _noise(columns: int, random: Generator) -> Floats:
    return random.dirichlet([0.1] * 4, size=columns)


def _flanked(p: Floats, random: Generator) -> Floats:
    """Add flanks of noise: sharp ones, as from a few sites, or faint ones, as from many."""
    if random.random() < 0.6:
        left, right = (_noise(int(random.integers(5)), random) for _ in range(2))
        return _resampled(np.concatenate([left, _sharpened(_core(p, 0.7), random), right]), random)
    left, right = (random.dirichlet([4] * 4, size=random.integers(8)) for _ in range(2))
    return np.concatenate([left, p, right])


def _cut(p: Floats, random: Generator) -> Floats:
    """Cut out the most informative window, of the width that a motif finder was asked for."""
    width = min(len(p), max(int(random.choice([8, 10, 12])), int(0.6 * len(p))))
    start = int(np.convolve(Motif.from_probabilities("", p).information, np.ones(width), "valid").argmax())
    return p[start : start + width]


def _blurred(p: Floats, random: Generator) -> Floats:
    noise = random.uniform(0.15, 0.4)
    return (1 - noise) * p + noise * random.dirichlet([3] * 4, size=len(p))


def _trimmed(p: Floats, random: Generator) -> Floats:
    """Keep only the sharp core, as trimming does."""
    return _sharpened(_core(p, random.uniform(0.8, 1.3)), random)


FORMS: dict[str, Callable[[Floats, Generator], Floats]] = {
    "noisy flanks": _flanked,
    "cut": _cut,
    "resampled": _resampled,
    "blurred": _blurred,
    "sharpened": _sharpened,
    "trimmed to the core": _trimmed,
}


def _random_for(case: Case, purpose: str) -> Generator:
    return np.random.default_rng(zlib.crc32(f"{case.motif.id} {case.form} {purpose}".encode()))


def _remade(case: Case, probabilities: Floats, form: str) -> Case:
    return replace(case, motif=Motif.from_probabilities(case.motif.id, probabilities), form=form)


def degraded(case: Case) -> list[Case]:
    return [
        _remade(case, f(case.motif.probabilities, _random_for(case, form)), form) for form, f in FORMS.items()
    ]


def flanked_copies(case: Case, count: int) -> list[Case]:
    random = _random_for(case, "flanked")
    return [_remade(case, _flanked(case.motif.probabilities, random), f"flanked {i}") for i in range(count)]


def typed_copies(case: Case, count: int) -> list[Case]:
    random = _random_for(case, "typed")
    return [_remade(case, typed(case.motif.probabilities, random), "typed") for _ in range(count)]


def shuffled(case: Case) -> Case:
    """Make a decoy of the same columns in another order. It can meet the whole database."""
    columns = _random_for(case, "shuffle").permutation(case.motif.probabilities)
    return replace(_remade(case, columns, "shuffled"), genes=(), slug="", assay=None)


def decoys(*cases: Case) -> list[Case]:
    """Shuffle these cases, and keep those that are no longer the same site, as a shuffled AAAAG still is."""
    pairs = ((Profiles([case.motif]), shuffled(case)) for case in cases)
    return [decoy for own, decoy in pairs if own.place(decoy.motif.probabilities, 2).cosine[0] < _SAME_SITE]


def random_words(count: int, widths: range, seed: int) -> list[Case]:
    random = np.random.default_rng(seed)
    words = (np.eye(4)[random.integers(4, size=random.choice(widths))] for _ in range(count))
    return [Case(Motif.from_probabilities("word", word), (), "random", "random", 1 / count) for word in words]


def noise_motifs(count: int, seed: int) -> list[Case]:
    """Simulate what a motif finder makes of a few sites that share nothing."""
    random = np.random.default_rng(seed)
    matrices = (_resampled(_noise(int(random.integers(8, 16)), random), random) for _ in range(count))
    return [
        Case(Motif.from_probabilities("noise", each), (), "random", "noise", 1 / count) for each in matrices
    ]


def noise_in_flanks(count: int, seed: int) -> list[Case]:
    """Simulate the noise of a finder that reports a fixed width: a soft random word in nearly flat flanks.

    The words range from AT-rich to GC-rich, as genomes and promoters do.
    """
    random, cases = np.random.default_rng(seed), []
    for _ in range(count):
        width, gc = random.integers(7, 13), random.uniform(0.3, 0.7)
        word = np.eye(4)[random.choice(4, width, p=np.array([1 - gc, gc, gc, 1 - gc]) / 2)]
        noise = random.uniform(0, 0.5) * random.uniform(0.3, 1.7, size=(width, 1))
        core = (1 - noise) * word + noise * random.dirichlet([2] * 4, size=width)
        left, right = (random.dirichlet([20] * 4, size=random.integers(11)) for _ in range(2))
        motif = Motif.from_probabilities("noise", np.concatenate([left, core, right]))
        cases.append(Case(motif, (), "random", "noise in flanks", 1 / count))
    return cases


def random_codes(count: int, widths: range, seed: int) -> list[Case]:
    """Make random words that allow a second letter at some positions, as ambiguity codes do."""
    random, cases = np.random.default_rng(seed + 1), []
    for word in random_words(count, widths, seed):
        p = word.motif.probabilities
        is_ambiguous = random.random((len(p), 1)) < random.random()
        second = np.eye(4)[random.integers(4, size=len(p))] * is_ambiguous
        cases.append(_remade(word, np.maximum(p, second), "random codes"))
    return cases


def simulated(organism: str, seed: int, as_strings: bool = False) -> list[Case]:
    """Simulate a matrix for each pattern of an organism's that no measured motif shows, or a string for all.

    The letters that a pattern allows get uneven shares, and the matrix gets noise and flanks. Each site type
    counts alike, and the weights sum to 1.
    """
    random, cases = np.random.default_rng(seed), []
    for pattern in pattern_motifs(organism, DNA):
        site_type, p = site_type_of(pattern), pattern.probabilities
        assert site_type
        if site_type.members and not as_strings:
            continue
        p = p * random.gamma(6, size=p.shape)
        noise = random.uniform(0.02, 0.35) * random.gamma(3, 1 / 3, size=(len(p), 1)).clip(max=2)
        p = (1 - noise) * p / p.sum(axis=1, keepdims=True) + noise * random.dirichlet([2] * 4, size=len(p))
        left, right = (
            random.dirichlet([random.choice([1.5, 8])] * 4, size=random.integers(4)) for _ in range(2)
        )
        p = np.concatenate([left, p, right])
        motif = Motif.from_probabilities(pattern.id, typed(p, random) if as_strings else p)
        cases.append(Case(motif, (), "simulated", "simulated", organism=organism, slug=site_type.slug))
    counts = Counter(case.slug for case in cases)
    return [replace(case, weight=1 / len(counts) / counts[case.slug]) for case in cases]


def composites(cases: list[Case], count: int, seed: int, gaps: range = range(6)) -> list[Case]:
    """Join two factors' motifs, on either strand, with flat columns between. A gap below 0 is an overlap.

    A shared column allows what both sites allow, so sites overlap only where their letters can agree.
    """
    random = np.random.default_rng(seed)
    weights = np.array([case.weight * (case.source != "unvalidated") for case in cases])
    made: list[Case] = []
    while len(made) < count:
        first, second = (cases[i] for i in random.choice(len(cases), 2, p=weights / weights.sum()))
        if strictly_right_types(first) & strictly_right_types(second):
            continue
        left, right = (_core(case.motif.probabilities, 0.3) for case in (first, second))
        gap = int(random.choice(gaps))
        right = right[::-1, ::-1] if random.random() < 0.5 else right
        if gap >= 0:
            middle = random.dirichlet([20] * 4, size=gap)
        else:
            left, middle, right = left[:gap], left[gap:] * right[:-gap], right[-gap:]
            if middle.sum(axis=1).min() < 0.15:
                continue
        motif = Motif.from_probabilities(f"composite {len(made)}", np.concatenate([left, middle, right]))
        made.append(
            Case(motif, first.genes + second.genes, "composite", "composite", 1 / count, first.organism)
        )
    return made
