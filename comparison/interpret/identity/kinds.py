"""The kind of site that each hit stands for. A bundled motif has its own; others are placed here."""

import csv
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from comparison.alphabet import DNA
from comparison.interpret.identity.factors import genes_of
from comparison.interpret.identity.hits import NearTargets
from comparison.interpret.identity.profiles import Ints
from comparison.interpret.identity.site_types import DATA, SiteType
from comparison.interpret.identity.targets import default_database, targets_for
from comparison.library import MICRORNAS, human_genes
from comparison.motif import Motif

_SAME_KIND_COSINE = 0.88
_LEADERS = 3


class Kind(NamedTuple):
    """A `SiteType`, or with no `slug` another group of hits. One with no `label` takes its best factor's."""

    slug: str
    label: str
    description: str
    binders: frozenset[str] = frozenset()
    is_named: bool = False


def kinds_of(hits: NearTargets, order: Ints) -> tuple[list[Kind], Ints]:
    """The kinds among the hits, and the number of each hit's kind. `order` puts the best hit first."""
    targets = hits.targets
    motifs = [targets.motifs[row] for row in hits.rows.tolist()]
    kinds = [
        _kind(site_type) if (site_type := targets.site_types[row]) else _listed_kind(motif)
        for row, motif in zip(hits.rows.tolist(), motifs, strict=True)
    ]
    if None in kinds:
        _group_the_rest(hits, order.tolist(), motifs, kinds)
    numbered: dict[Kind | None, int] = {}
    numbers = np.array([numbered.setdefault(kind, len(numbered)) for kind in kinds])
    return [kind for kind in numbered if kind], numbers


def _group_the_rest(
    hits: NearTargets, order: list[int], motifs: list[Motif], kinds: list[Kind | None]
) -> None:
    """Each hit of no kind yet leads those that look like it. They take a textbook name where one fits."""
    listed = [hit for hit in order if (kind := kinds[hit]) and not kind.slug]
    leaders = 0
    for leader in order:
        if kinds[leader]:
            continue
        if motifs[leader].tf_class == MICRORNAS:
            kinds[leader] = Kind("", f"{genes_of(motifs[leader])[0]} seed match", "microRNA target site")
            continue
        leaders += 1
        is_alike = hits.likeness_to(leader) >= _SAME_KIND_COSINE
        kind = next((kinds[hit] for hit in listed if is_alike[hit]), None)
        if not kind and leaders <= _LEADERS:
            kind = _nearest_kind(motifs[leader])
        # The leader's id keeps one nameless group apart from the next.
        kinds[leader] = kind or Kind("", "", motifs[leader].id)
        for hit in np.flatnonzero(is_alike).tolist():
            if not kinds[hit] and motifs[hit].tf_class != MICRORNAS:
                kinds[hit] = kinds[leader]


def _kind(site_type: SiteType) -> Kind:
    return Kind(site_type.slug, site_type.label, site_type.description, site_type.binders, site_type.is_named)


@lru_cache(maxsize=4096)
def _nearest_kind(motif: Motif) -> Kind | None:
    """The textbook kind of a DNA motif, if it is very like one of that kind's members."""
    known = targets_for(DNA, default_database()) if motif.alphabet.is_double_stranded else None
    if not known:
        return None
    cosines = known.profiles.place(motif.probabilities, 2).cosine
    site_type = known.site_types[cosines.argmax()]
    return (
        _kind(site_type) if site_type and site_type.is_named and cosines.max() >= _SAME_KIND_COSINE else None
    )


def _listed_kind(motif: Motif) -> Kind | None:
    if motif.alphabet.is_double_stranded or not motif.genes:
        return None
    return _kind_of_gene(motif.alphabet.name, motif.genes[0], motif.tf_class)


@lru_cache(maxsize=8192)
def _kind_of_gene(alphabet: str, gene: str, tf_class: str) -> Kind | None:
    for listed_alphabet, patterns, kind in _listed():
        if listed_alphabet == alphabet and _is_among(patterns, gene, tf_class):
            return kind
    return None


def _is_among(patterns: list[str], gene: str, tf_class: str) -> bool:
    """A pattern is a gene, with wildcards, or `@` and part of a class."""
    return any(
        each[1:] in tf_class if each[0] == "@" else fnmatchcase(gene.upper(), each) for each in patterns
    )


@cache
def _listed() -> list[tuple[str, list[str], Kind]]:
    """Model-labelled kinds for RNA-binding proteins and kinases, whose motifs are not bundled."""
    with (DATA / "factor_sites.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    listed = []
    for row in rows:
        patterns = row["genes"].split()
        binders = frozenset(gene for gene in human_genes() if _is_among(patterns, gene, ""))
        listed.append((row["alphabet"], patterns, Kind("", row["label"], row["description"], binders, True)))
    return listed
