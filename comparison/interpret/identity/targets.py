"""Known motifs, prepared for identification: their profiles, site types and factors."""

from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Alphabet, Floats
from comparison.database import Database
from comparison.interpret.identity.site_types import (
    SiteType,
    is_pattern,
    pattern_motifs,
    site_type_of,
    site_type_of_factor,
)
from comparison.kernel import kernel
from comparison.library import MICRORNAS, bundled_catalogue, classes_in, families_in, human_genes
from comparison.library.organisms import DEFAULT_ORGANISM, ORGANISMS, Organism
from comparison.motif import Motif
from comparison.tomtom.scores.profiles import log_profile

Singles = NDArray[np.float32]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

COPY_COSINE = 0.9998
# A column is sharp if one letter has this probability, and is only a flank if it has fewer bits than these.
_SHARP, FLANK_BITS = 0.85, 0.3
_LONGEST_CORE = 7
_TINY = 1e-12
# The paper count of a factor that is not a human gene: that of a little-studied one that is.
_USUAL_PAPERS = 15
# Real sites stray from a consensus, so this share of each column of a pattern goes to all letters alike.
_PATTERN_NOISE = 0.1
# A pattern with fewer bits, such as CANNTG, fits too much by chance.
_LEAST_PATTERN_BITS = 9
# A string may have one, two or three letters beside a pattern with this many bits, and still be that pattern.
_BITS_FOR_EXTRA_LETTERS = (11.5, 15.5, 19.5)
# Of factors that fit alike, those of the species that most users study come first.
_MODEL_SPECIES = ("Arabidopsis thaliana", "Saccharomyces cerevisiae")
# Confidence was tested with as little as this share of one of an organism's databases.
_LEAST_COVERAGE = 1 / 3


def profile(probabilities: Floats) -> Singles:
    """Subtract the uniform column from each column. A flat column becomes zero, so it costs nothing."""
    return (probabilities - 1 / probabilities.shape[-1]).astype(np.float32)


@lru_cache(maxsize=256)
def is_typed(motif: Motif) -> bool:
    """Tell whether every column only allows some letters and forbids the rest, as a typed consensus does."""
    p = motif.probabilities
    return bool(
        (np.minimum(p.max(axis=1, keepdims=True) - p, p - p.min(axis=1, keepdims=True)) < 0.002).all()
    )


def allowed_letters(typed: Motif) -> Flags:
    """Mark the letters that each column of a typed consensus allows."""
    return typed.probabilities > typed.probabilities.max(axis=1, keepdims=True) / 2


def without_pseudocounts(query: Motif) -> Motif:
    """Write a typed consensus with its allowed letters alone. A matrix is returned as it is.

    Tools soften a string by different amounts, and the amount says nothing about the site.
    """
    if not is_typed(query):
        return query
    return Motif.from_probabilities(query.id, allowed_letters(query).astype(np.float64), query.alphabet)


@lru_cache(maxsize=256)
def form_of(query: Motif) -> str:
    """Class a query as a "matrix" or a "string". A short, sharp core says no more than a string does."""
    telling = query.probabilities[query.information >= FLANK_BITS]
    is_core = 0 < len(telling) <= _LONGEST_CORE and np.median(telling.max(axis=1)) > _SHARP
    return "string" if is_typed(query) or is_core else "matrix"


class Placements(NamedTuple):
    """For each target, its best cosine with a query, and the offset and strand of that, as in a `Match`."""

    cosine: Floats
    offset: Ints
    is_reverse: Ints


class Profiles:
    """The profiles of many motifs, end to end: `columns[strand, starts[i]:starts[i + 1]]` is one of them."""

    def __init__(self, motifs: Sequence[Motif]) -> None:
        self.widths = np.array([motif.width for motif in motifs], dtype=np.int64)
        self.starts = np.concatenate([[0], self.widths.cumsum()])
        forward = np.concatenate([motif.probabilities for motif in motifs])
        mirrored = np.repeat(self.starts[:-1] + self.starts[1:] - 1, self.widths) - np.arange(len(forward))
        self.probabilities = np.stack([forward, forward[mirrored, ::-1]])
        self.columns = np.stack([profile(strand) for strand in self.probabilities])
        self.lengths = np.sqrt(self.squared_lengths(self.columns[0].astype(np.float64))) + _TINY
        self._group_widths, self._group_counts = np.unique(self.widths, return_counts=True)
        self._ranks = np.argsort(np.argsort(self.widths, kind="stable"))
        # Each group is (strands, width, letters, motifs), as the kernel reads it.
        groups = (
            self.columns[:, self.starts[:-1][self.widths == width] + np.arange(width)[:, None]].swapaxes(2, 3)
            for width in self._group_widths
        )
        self._cells = np.ascontiguousarray(np.concatenate([group.reshape(2, -1) for group in groups], axis=1))

    def squared_lengths(self, columns: Floats) -> Floats:
        """Sum the squares of an array with a row for each column here, motif by motif."""
        return np.add.reduceat(np.square(columns).sum(axis=1), self.starts[:-1])

    def place(self, query: Floats, strands: int) -> Placements:
        """Align a query with each motif. Columns that overhang count, so a partial match scores lower."""
        vector = profile(query)
        products = np.full(len(self.widths), -np.inf, dtype=np.float32)
        places = np.zeros(len(self.widths), dtype=np.int32)
        layout = self._cells[:strands], self._group_widths, self._group_counts, query.shape[1]
        _best_products(vector.ravel(), *layout, products, places)
        cosines = products[self._ranks] / (self.lengths * (float(np.linalg.norm(vector)) + _TINY))
        return Placements(np.minimum(cosines, 1), *np.divmod(places[self._ranks].astype(np.int64), 2))

    def aligned(self, placed: Placements, rows: Ints, width: int) -> tuple[Floats, Flags]:
        """Lay some of the motifs along a query of this width.

        Returns their probabilities, (rows, width, letters), which are uniform where a motif does not reach,
        and a (rows, width) array that says where it does.
        """
        columns = np.arange(width) + placed.offset[rows, None]
        overlaps = (columns >= 0) & (columns < self.widths[rows, None])
        theirs = self.probabilities[
            placed.is_reverse[rows, None], columns * overlaps + self.starts[rows, None]
        ]
        theirs[~overlaps] = 1 / theirs.shape[-1]
        return theirs, overlaps


@kernel(fastmath={"reassoc", "contract"})
def _best_products(
    query: Singles,
    strands: Singles,
    widths: Ints,
    counts: Ints,
    letters: int,
    best: Singles,
    places: NDArray[np.int32],
) -> None:
    """Slide the query along each strand of each target, and record the largest dot product and its place.

    Targets of one width are stored together, cell by cell, so that the inner loops run across targets and
    are vectorised. A place is twice the offset, plus 1 for the reverse strand.
    """
    width = len(query) // letters
    sums = np.empty(counts.max(), dtype=np.float32)
    for strand in range(len(strands)):
        cells = strands[strand]
        first_cell = first_target = 0
        for group in range(len(widths)):
            target_width, n = widths[group], np.uint64(counts[group])
            overlap = min(4, width, target_width)
            for offset in range(overlap - width, target_width - overlap + 1):
                sums[:n] = 0
                # Both alphabets have a multiple of four letters.
                for i in range(max(0, -offset) * letters, min(width, target_width - offset) * letters, 4):
                    a, b, c, d = query[i], query[i + 1], query[i + 2], query[i + 3]
                    row = np.uint64(first_cell + (offset * letters + i) * counts[group])
                    for j in range(n):
                        k = row + j
                        sums[j] += (
                            a * cells[k] + b * cells[k + n] + c * cells[k + n + n] + d * cells[k + n + n + n]
                        )
                place = np.int32(2 * offset + strand)
                for j in range(n):
                    k = np.uint64(first_target) + j
                    # The margin keeps rounding from choosing between the two strands of a palindrome.
                    is_better = sums[j] > best[k] + np.float32(1e-5)
                    best[k] = sums[j] if is_better else best[k]
                    places[k] = place if is_better else places[k]
            first_cell += target_width * letters * counts[group]
            first_target += counts[group]


def genes_of(motif: Motif) -> tuple[str, ...]:
    """List a known motif's factors. A database's motif with no annotation stands for itself.

    Commas and plus signs are replaced, because they separate the factors in a table.
    """
    names = motif.genes or (() if is_pattern(motif) else (motif.display_name,))
    return tuple(name.replace(",", ";").replace("+", "&") for name in names)


def paper_count(gene: str) -> int:
    known = human_genes().get(gene)
    return known.papers if known else _USUAL_PAPERS


class Family(NamedTuple):
    """A factor's structural class, and its family within that. Either may be empty."""

    tf_class: str
    name: str


@lru_cache(maxsize=8192)
def family_of(gene: str, motif: Motif) -> Family:
    """Find the class and family of one of a known motif's factors."""
    site_type = site_type_of(motif)
    may_be_human = not site_type or DEFAULT_ORGANISM.name in site_type.organisms
    if may_be_human and (known := human_genes().get(gene)) and known.tf_class:
        return Family(known.tf_class, known.family)
    return named_family(motif.tf_class, motif.family)


def named_family(tf_class: str, family: str) -> Family:
    """Read JASPAR's class and family. A plant's "Group A" or "Type II" is only a part of its family."""
    classes, families = (" with ".join(each) for each in (classes_in(tf_class), families_in(family)))
    is_subgroup = families.startswith(("Group ", "Type ")) or families == "bZIP"
    return Family("" if classes == "Uncharacterized" else classes, "" if is_subgroup else families)


def describe_family(motif: Motif) -> str:
    """Name a known motif's class and family in one phrase."""
    families = [family_of(gene, motif) for gene in motif.genes] or [family_of("", motif)]
    parts = (" with ".join(dict.fromkeys(filter(None, level))) for level in zip(*families, strict=True))
    return "; ".join(dict.fromkeys(filter(None, parts)))


class PreparedTargets:
    """Motifs of one alphabet, with everything about them that does not depend on the query.

    Each list and array has an entry for each motif. `features` holds those that the model weighs.
    """

    def __init__(self, motifs: Sequence[Motif], organism: Organism) -> None:
        self.motifs = motifs
        self.organism = organism
        self.alphabet = motifs[0].alphabet
        self.is_pattern = np.array([is_pattern(motif) for motif in motifs])
        self.profiles = Profiles([_softened(motif) if is_pattern(motif) else motif for motif in motifs])
        columns = self.profiles.columns[0]
        self.core_energies = self.profiles.squared_lengths(columns * np.linalg.norm(columns, axis=1)[:, None])
        self.log_energies = self.profiles.squared_lengths(log_profile(self.profiles.probabilities[0]))
        self.genes = [genes_of(motif) for motif in motifs]
        self.site_types = [_site_type(motif) for motif in motifs]
        self.is_named = np.array([bool(each and each.is_named) for each in self.site_types])
        self.is_stranded = np.array([bool(each and each.is_stranded) for each in self.site_types])
        self._must_be_spelt = np.array([self._is_weak_pattern(row) for row in range(len(motifs))])
        self.motif_counts = Counter(gene for genes in self.genes for gene in genes)
        self.features = {
            "motif count": np.log([self.motif_counts[genes[0]] if genes else 1 for genes in self.genes]),
            "from cells": np.array([_is_from_cells(motif) for motif in motifs], dtype=np.float64),
            "seed": np.array([motif.tf_class == MICRORNAS for motif in motifs], dtype=np.float64),
            "pattern": self.is_pattern.astype(np.float64),
            "model species": np.array(
                [m.species.startswith(_MODEL_SPECIES) for m in motifs], dtype=np.float64
            ),
        }

    @cached_property
    def database(self) -> Database:
        """The same motifs, for Tomtom."""
        return Database(self.motifs)

    @cached_property
    def rows_by_slug(self) -> dict[str, Ints]:
        """The rows of the measured motifs of each site type, without its patterns."""
        rows: dict[str, list[int]] = {}
        for row, site_type in enumerate(self.site_types):
            if site_type and site_type.slug and not self.is_pattern[row]:
                rows.setdefault(site_type.slug, []).append(row)
        return {slug: np.array(each) for slug, each in rows.items()}

    @cached_property
    def single_sites(self) -> Ints:
        """The rows that could be one part of a composite: measured motifs that are not composites."""
        is_pair = np.array([bool(each and each.parts) for each in self.site_types])
        return np.flatnonzero(~is_pair & ~self.is_pattern)

    @cached_property
    def is_calibrated(self) -> Flags:
        """Whether confidence was fitted for each motif: it is the organism's, and enough such are here."""
        databases = _bundled_ids(self.organism)
        ids = [motif.id if site_type_of(motif) and motif.genes else "" for motif in self.motifs]
        if not any(len(each.intersection(ids)) >= _LEAST_COVERAGE * len(each) for each in databases):
            return np.zeros(len(ids), dtype=np.bool_)
        return self.is_pattern | np.array([any(id in each for each in databases) for id in ids])

    def _is_weak_pattern(self, row: int) -> bool:
        """Tell whether a pattern is too vague to compete, or sums up motifs that are not being searched."""
        motif, site_type = self.motifs[row], self.site_types[row]
        if not (site_type and self.is_pattern[row] and is_typed(motif)):
            return False
        is_left_out = self._is_measured(site_type) and site_type.slug not in self.rows_by_slug
        return is_left_out or motif.information.sum() < _LEAST_PATTERN_BITS

    def _is_measured(self, site_type: SiteType) -> bool:
        """Tell whether the organism's own databases show a site. Those of plants have no TATA box."""
        return any(not ids.isdisjoint(site_type.members) for ids in _bundled_ids(self.organism))

    def pattern_allowing(self, query: Motif) -> Motif | None:
        """Find the most specific pattern that allows the letters of a typed query, laid along it."""
        if not is_typed(query):
            return None
        letters = allowed_letters(query)
        extra = query.width - self.profiles.widths
        fitting = []
        for row in np.flatnonzero((extra >= 0) & (extra <= self._extra_letters)).tolist():
            pattern = self.motifs[row].probabilities
            has_two_strands = query.alphabet.is_double_stranded and not self.is_stranded[row]
            for p, start in product(
                [pattern, pattern[::-1, ::-1]][: 1 + has_two_strands], range(extra[row] + 1)
            ):
                if p[letters[start : start + len(p)]].all():
                    laid = np.pad(p, ((start, extra[row] - start), (0, 0)), constant_values=1)
                    fitting.append(Motif.from_probabilities(query.id, laid, query.alphabet))
        return max(fitting, key=lambda each: each.information.sum(), default=None)

    @cached_property
    def _extra_letters(self) -> Ints:
        """How many letters a query may have beside each pattern, or -1 for a motif that is no typed pattern.

        A site with measured motifs needs none, since those motifs find it in any flanks.
        """
        extra = np.full(len(self.motifs), -1)
        for row in np.flatnonzero(self.is_pattern).tolist():
            pattern, site_type = self.motifs[row], self.site_types[row]
            if site_type and is_typed(pattern):
                earned = sum(pattern.information.sum() >= bits for bits in _BITS_FOR_EXTRA_LETTERS)
                extra[row] = 0 if self._is_measured(site_type) else earned
        return extra

    def place(self, query: Motif) -> Placements:
        """Align a query with each motif, on both strands if both are DNA.

        A weak pattern gets a cosine of 0, unless the query spells it exactly.
        """
        strands = 2 if query.alphabet.is_double_stranded and self.alphabet.is_double_stranded else 1
        placed = self.profiles.place(query.probabilities, strands)
        placed.cosine[self._must_be_spelt & (placed.cosine < COPY_COSINE)] = 0
        return placed


def _softened(pattern: Motif) -> Motif:
    mixed = (1 - _PATTERN_NOISE) * pattern.probabilities + _PATTERN_NOISE / len(pattern.alphabet)
    return Motif.from_probabilities(pattern.id, mixed, pattern.alphabet)


def _site_type(motif: Motif) -> SiteType | None:
    if motif.tf_class == MICRORNAS:
        return unlisted_type(f"{genes_of(motif)[0]} seed match", "microRNA target site")
    return site_type_of(motif) or site_type_of_factor(motif)


def unlisted_type(label: str, description: str) -> SiteType:
    """Make a site type that is in no table, and so has no slug."""
    return SiteType("", label, description, aliases=(), members=(), binders=frozenset(), is_named=False)


def _is_from_cells(motif: Motif) -> bool:
    """Tell whether HOCOMOCO built a motif from ChIP-seq, as the P in `CTCF.H14CORE.0.P.B` says."""
    fields = motif.id.split(".")
    return len(fields) == 5 and fields[1] == "H14CORE" and "P" in fields[3]


@cache
def _bundled_ids(organism: Organism) -> list[frozenset[str]]:
    """List the ids in each of an organism's bundled databases."""
    catalogue = bundled_catalogue()
    names = [name for name in organism.databases if name in catalogue.databases]
    return [frozenset(motif.id for motif in catalogue.motifs(name)) for name in names]


def organism_of_targets(database: Database | None) -> Organism:
    """Infer the organism from the databases that were chosen.

    It is the one whose own databases hold most of these motifs, unless any are the vertebrates'. A database
    of one's own says nothing, so it gets the default too.
    """

    def infer(motifs: Database) -> Organism:
        counts = {
            organism: sum(
                motif.database in organism.databases or any(motif.id in ids for ids in _bundled_ids(organism))
                for motif in motifs
            )
            for organism in ORGANISMS.values()
        }
        return DEFAULT_ORGANISM if counts[DEFAULT_ORGANISM] else max(counts, key=counts.__getitem__)

    return database.prepared("organism", lambda: infer(database)) if database else DEFAULT_ORGANISM


def targets_for(
    alphabet: Alphabet, database: Database | None, organism: Organism, with_patterns: bool = True
) -> PreparedTargets | None:
    """Prepare what a query of this alphabet could be: a database's motifs, and the organism's patterns.

    An RNA query never meets a DNA-binding factor. Files of RNA motifs are often written with T, so it does
    meet a DNA motif of no known factor.
    """
    if not database:
        return _patterns_alone(alphabet, organism)

    def suits(motif: Motif) -> bool:
        # The only microRNAs on hand are human.
        if len(motif.alphabet) != len(alphabet) or (
            motif.tf_class == MICRORNAS and organism != DEFAULT_ORGANISM
        ):
            return False
        if alphabet.is_double_stranded or not motif.alphabet.is_double_stranded:
            return True
        return not (motif.genes or motif.tf_class or site_type_of(motif))

    def build() -> PreparedTargets | None:
        motifs = [motif for motif in database if suits(motif)]
        # A DNA query meets RNA motifs only where there is nothing else, and then as RNA, on one strand.
        if alphabet.is_double_stranded:
            motifs = [motif for motif in motifs if motif.alphabet.is_double_stranded] or motifs
        read_as = motifs[0].alphabet if motifs and alphabet.is_double_stranded else alphabet
        patterns = pattern_motifs(organism.name, read_as) if with_patterns else ()
        # A database may be made of these same patterns.
        slugs = {site_type.slug for site_type in map(site_type_of, patterns) if site_type}
        motifs = [m for m in motifs if not (is_pattern(m) and (own := site_type_of(m)) and own.slug in slugs)]
        return PreparedTargets([*motifs, *patterns], organism) if motifs or patterns else None

    return database.prepared(("identity", alphabet.name, organism.name, with_patterns), build)


@cache
def _patterns_alone(alphabet: Alphabet, organism: Organism) -> PreparedTargets | None:
    patterns = pattern_motifs(organism.name, alphabet)
    return PreparedTargets(patterns, organism) if patterns else None
