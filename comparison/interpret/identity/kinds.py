"""The kind of site that each hit stands for. A bundled motif has its own; any other is placed by its matrix."""

import csv
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from comparison.alphabet import DNA
from comparison.interpret.identity.factors import genes_of, kinship
from comparison.interpret.identity.hits import Hits
from comparison.interpret.identity.profiles import Ints
from comparison.interpret.identity.targets import default_database, targets_for
from comparison.interpret.identity.typology import DATA, SiteType
from comparison.library import MICRORNAS
from comparison.motif import Motif

_SAME_KIND_COSINE = 0.88
_LEADERS = 3


class Kind(NamedTuple):
    """A `SiteType`, or with no `slug`, a group of hits that are called after the best of them."""

    slug: str
    label: str
    description: str
    binders: frozenset[str] = frozenset()
    is_named: bool = False


def kinds_of(hits: Hits, order: Ints) -> tuple[list[Kind], Ints]:
    """The kinds among the hits, and the number of each hit's kind. `order` puts the best hit first."""
    numbers = np.full(len(order), -1)
    kinds: dict[Kind, int] = {}
    site_types = [hits.targets.site_types[row] for row in hits.rows.tolist()]
    is_foreign = np.array([site_type is None for site_type in site_types])
    leaders = 0
    for hit in order.tolist():
        if numbers[hit] >= 0:
            continue
        if site_type := site_types[hit]:
            numbers[hit] = kinds.setdefault(_kind(site_type), len(kinds))
            continue
        motif = hits.targets.motifs[hits.rows[hit]]
        leaders += 1
        kind = _listed_kind(motif) or (_nearest_kind(motif) if leaders <= _LEADERS else None)
        numbers[hit] = kinds.setdefault(kind or _own_kind(motif), len(kinds))
        if motif.tf_class != MICRORNAS:
            numbers[is_foreign & (numbers < 0) & _look_alikes(hits, hit)] = numbers[hit]
    return list(kinds), numbers


def _kind(site_type: SiteType) -> Kind:
    return Kind(site_type.slug, site_type.label, site_type.description, site_type.binders, site_type.is_named)


def _look_alikes(hits: Hits, leader: int) -> np.ndarray:
    flat = hits.aligned.reshape(len(hits.rows), -1)
    lengths = np.sqrt(np.square(flat).sum(axis=1))
    return (flat * flat[leader]).sum(axis=1) >= _SAME_KIND_COSINE * lengths * lengths[leader]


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


def _own_kind(motif: Motif) -> Kind:
    name = "::".join(genes_of(motif)[:2])
    if motif.tf_class == MICRORNAS:
        return Kind("", f"{name} seed match", "microRNA target site")
    return Kind("", f"{name} site", kinship(motif))


def _listed_kind(motif: Motif) -> Kind | None:
    return _kind_of_gene(motif.alphabet.name, genes_of(motif)[0].upper())


@lru_cache(maxsize=4096)
def _kind_of_gene(alphabet: str, gene: str) -> Kind | None:
    for row in _listed():
        if row["alphabet"] == alphabet and any(fnmatchcase(gene, each) for each in row["genes"].split()):
            return Kind("", row["label"], row["description"], is_named=True)
    return None


@cache
def _listed() -> list[dict[str, str]]:
    """Model-labelled names for the sites of RNA-binding proteins and kinases, whose motifs are not bundled."""
    with (DATA / "factor_sites.tsv").open(encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))
