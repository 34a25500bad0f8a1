"""The targets that best resemble a query, and several measures of how closely."""

import csv
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import DNA, Floats
from comparison.interpret.identity.site_types import DATA, SiteType
from comparison.interpret.identity.targets import (
    Ints,
    PreparedTargets,
    default_database,
    genes_of,
    is_typed,
    log_profile,
    targets_for,
)
from comparison.library import MICRORNAS, human_genes
from comparison.motif import Motif

DEPTH = 80
_TINY = 1e-9
_BACKGROUND_SHARE = 0.03
_COPY_COSINE = 0.9998


@dataclass(frozen=True)
class Hits:
    """The best targets by cosine. Every array has a row for each, and `aligned` holds its profile at the
    query's columns. docs/identification.md defines the `measures`."""

    query: Motif
    targets: PreparedTargets
    rows: Ints
    offsets: Ints
    is_reverse: Ints
    overlaps: NDArray[np.bool_]
    aligned: Floats
    measures: dict[str, Floats]

    def likeness_to(self, hit: int) -> Floats:
        """Each hit's cosine with this one, as they lie along the query."""
        flat = self.aligned.reshape(len(self.rows), -1)
        lengths = np.sqrt(_dot(flat, flat)) + _TINY
        return _dot(flat, flat[hit]) / (lengths * lengths[hit])


def strands(query: Motif, targets: PreparedTargets) -> int:
    return 2 if query.alphabet.is_double_stranded and targets.alphabet.is_double_stranded else 1


def find_hits(query: Motif, targets: PreparedTargets) -> Hits:
    ours, profiles = query.probabilities, targets.profiles
    letters = ours.shape[1]
    placed = profiles.place(ours, strands(query, targets))
    rows = np.argpartition(-placed.cosine, min(DEPTH, len(placed.cosine)) - 1)[:DEPTH]
    rows = rows[np.lexsort((rows, -placed.cosine[rows]))]
    cosine, offsets, is_reverse = placed.cosine[rows], placed.offset[rows], placed.is_reverse[rows]

    columns = np.arange(query.width) + offsets[:, None]
    overlaps = (columns >= 0) & (columns < profiles.widths[rows, None])
    theirs = profiles.probabilities[is_reverse[:, None], columns * overlaps + profiles.starts[rows, None]]
    theirs[~overlaps] = 1 / letters

    measures = _measures(ours, theirs, overlaps, targets, rows)
    # Many a trimmed matrix equals its own consensus, so a typed string is never taken for a copy.
    measures |= {"cosine": cosine, "copy": np.where(cosine > _COPY_COSINE, float(not is_typed(query)), 0)}
    return Hits(query, targets, rows, offsets, is_reverse, overlaps, theirs - 1 / letters, measures)


def _measures(
    ours: Floats, theirs: Floats, overlaps: NDArray[np.bool_], targets: PreparedTargets, rows: Ints
) -> dict[str, Floats]:
    """`theirs` holds each hit's probabilities at the query's columns, and is uniform where it has none."""
    letters = ours.shape[1]
    vector, aligned = ours - 1 / letters, theirs - 1 / letters
    energies, their_energies = _dot(vector, vector), _dot(aligned, aligned)
    products, lengths = _dot(aligned, vector), np.sqrt(their_energies * energies)
    covered = overlaps @ energies + _TINY
    our_logs, their_logs = log_profile(ours), log_profile(theirs)
    log_energies, log_products = _dot(our_logs, our_logs), _dot(their_logs, our_logs)
    correlations = log_products / np.sqrt(_dot(their_logs, their_logs) * log_energies + _TINY)
    core_energy = energies @ energies + _TINY
    odds = np.log2(letters * (1 - _BACKGROUND_SHARE) * theirs + _BACKGROUND_SHARE)
    # With the query's mean column taken out, a shared liking for one letter counts for nothing.
    varying = vector - vector.mean(axis=0)
    their_varying = (aligned - vector.mean(axis=0)) * overlaps[..., None]
    spread = np.square(varying).mean(axis=0).sum() / (letters - 1) * _dot(their_varying, their_varying).sum(1)
    return {
        "agreement": (correlations**3).sum(axis=1) / np.sqrt(overlaps.sum(axis=1)),
        "core cosine": (products * lengths).sum(axis=1)
        / np.sqrt(core_energy * targets.core_energies[rows] + _TINY),
        "log cosine": log_products.sum(axis=1)
        / np.sqrt(log_energies.sum() * targets.log_energies[rows] + _TINY),
        "log odds": _dot(odds, ours).sum(axis=1),
        "closeness": _stretched(products.sum(axis=1) / np.sqrt(covered * their_energies.sum(axis=1) + _TINY)),
        "containment": _stretched(products.sum(axis=1) / np.sqrt(covered) / targets.profiles.lengths[rows]),
        "explained": (products / (lengths + _TINY)) @ np.square(energies) / core_energy,
        "clash": (lengths - products).max(axis=1),
        "surprise": _dot(their_varying, varying).sum(axis=1) / np.sqrt(spread + 1e-6),
        "motif count": targets.log_motif_counts[rows],
        "from cells": targets.from_cells[rows],
        "seed": targets.is_seed[rows],
    }


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...k,...k->...", first, second)


def _stretched(cosine: Floats) -> Floats:
    """A scale on which 0.99 is well clear of 0.95."""
    return -np.log(1.02 - np.minimum(cosine, 1))


_SAME_KIND_COSINE = 0.88
_LEADERS = 3


class SiteLabel(NamedTuple):
    """A `SiteType`, or with no `slug` another group of hits. One with no `label` takes its best factor's."""

    slug: str
    label: str
    description: str
    binders: frozenset[str] = frozenset()
    is_named: bool = False


def kinds_of(hits: Hits, order: Ints) -> tuple[list[SiteLabel], Ints]:
    """The kinds among the hits, and the number of each hit's kind. `order` puts the best hit first."""
    targets = hits.targets
    motifs = [targets.motifs[row] for row in hits.rows.tolist()]
    kinds = [
        _kind(site_type) if (site_type := targets.site_types[row]) else _listed_kind(motif)
        for row, motif in zip(hits.rows.tolist(), motifs, strict=True)
    ]
    if None in kinds:
        _group_the_rest(hits, order.tolist(), motifs, kinds)
    numbered: dict[SiteLabel | None, int] = {}
    numbers = np.array([numbered.setdefault(kind, len(numbered)) for kind in kinds])
    return [kind for kind in numbered if kind], numbers


def _group_the_rest(hits: Hits, order: list[int], motifs: list[Motif], kinds: list[SiteLabel | None]) -> None:
    """Each hit of no kind yet leads those that look like it. They take a textbook name where one fits."""
    listed = [hit for hit in order if (kind := kinds[hit]) and not kind.slug]
    leaders = 0
    for leader in order:
        if kinds[leader]:
            continue
        if motifs[leader].tf_class == MICRORNAS:
            kinds[leader] = SiteLabel("", f"{genes_of(motifs[leader])[0]} seed match", "microRNA target site")
            continue
        leaders += 1
        is_alike = hits.likeness_to(leader) >= _SAME_KIND_COSINE
        kind = next((kinds[hit] for hit in listed if is_alike[hit]), None)
        if not kind and leaders <= _LEADERS:
            kind = _nearest_kind(motifs[leader])
        # The leader's id keeps one nameless group apart from the next.
        kinds[leader] = kind or SiteLabel("", "", motifs[leader].id)
        for hit in np.flatnonzero(is_alike).tolist():
            if not kinds[hit] and motifs[hit].tf_class != MICRORNAS:
                kinds[hit] = kinds[leader]


def _kind(site_type: SiteType) -> SiteLabel:
    return SiteLabel(
        site_type.slug, site_type.label, site_type.description, site_type.binders, site_type.is_named
    )


@lru_cache(maxsize=4096)
def _nearest_kind(motif: Motif) -> SiteLabel | None:
    """The textbook kind of a DNA motif, if it is very like one of that kind's members."""
    known = targets_for(DNA, default_database()) if motif.alphabet.is_double_stranded else None
    if not known:
        return None
    cosines = known.profiles.place(motif.probabilities, 2).cosine
    site_type = known.site_types[cosines.argmax()]
    return (
        _kind(site_type) if site_type and site_type.is_named and cosines.max() >= _SAME_KIND_COSINE else None
    )


def _listed_kind(motif: Motif) -> SiteLabel | None:
    if motif.alphabet.is_double_stranded or not motif.genes:
        return None
    return _kind_of_gene(motif.alphabet.name, motif.genes[0], motif.tf_class)


@lru_cache(maxsize=8192)
def _kind_of_gene(alphabet: str, gene: str, tf_class: str) -> SiteLabel | None:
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
def _listed() -> list[tuple[str, list[str], SiteLabel]]:
    """Model-labelled kinds for RNA-binding proteins and kinases, whose motifs are not bundled."""
    with (DATA / "factor_sites.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    listed = []
    for row in rows:
        patterns = row["genes"].split()
        binders = frozenset(gene for gene in human_genes() if _is_among(patterns, gene, ""))
        listed.append(
            (row["alphabet"], patterns, SiteLabel("", row["label"], row["description"], binders, True))
        )
    return listed
