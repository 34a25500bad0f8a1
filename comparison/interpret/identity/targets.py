"""A database made ready for identification."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Alphabet, Floats
from comparison.database import Database
from comparison.interpret.identity.site_types import site_type_of
from comparison.kernel import kernel
from comparison.library import MICRORNAS, bundled_motifs, classes_in, families_in, human_genes
from comparison.motif import Motif

Singles = NDArray[np.float32]
Ints = NDArray[np.int64]

_TINY = 1e-12
# Below this an alignment explains less than two sharp columns, and is no part of a composite.
_LEAST_PRODUCT = 1.0


def profile(probabilities: Floats) -> Singles:
    """Each column less the uniform one, so that a flat column is zero and a flat flank costs nothing."""
    return (probabilities - 1 / probabilities.shape[-1]).astype(np.float32)


def is_typed(motif: Motif) -> bool:
    """Whether every column only allows some letters and disallows the rest, as a typed consensus does."""
    p = motif.probabilities
    return bool(
        (np.minimum(p.max(axis=1, keepdims=True) - p, p - p.min(axis=1, keepdims=True)) < 0.002).all()
    )


class Placements(NamedTuple):
    """For each target, the best cosine with the query and where it lies, as in a `Match`."""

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
        energies = np.square(self.columns[0], dtype=np.float64).sum(axis=1)
        self.lengths = np.sqrt(np.add.reduceat(energies, self.starts[:-1])) + _TINY

    def place(self, query: Floats, strands: int) -> Placements:
        """Columns that overhang count towards a profile's length, so a partial match has a lower cosine."""
        vector = profile(query)
        products = np.full(len(self.widths), -np.inf)
        offsets, is_reverse = np.zeros((2, len(self.widths)), dtype=np.int64)
        flat = self.columns[:strands].reshape(strands, -1)
        _best_products(vector.ravel(), flat, self.starts, query.shape[1], products, offsets, is_reverse)
        cosines = products / (self.lengths * (float(np.linalg.norm(vector)) + _TINY))
        return Placements(np.minimum(cosines, 1), offsets, is_reverse)

    def halves(self, query: Floats) -> Floats:
        """(2, width + 1): for a cut before each column, how much of the query the best target explains on the
        left, and how much on the right. Each is a share of the squared length of the query's profile."""
        vector = profile(query)
        best = np.zeros((2, len(query) + 1), dtype=np.float32)
        for columns in self.columns:
            _best_halves(
                np.einsum("ik,kj->ij", vector, columns.T.copy()),
                self.starts,
                (1 / self.lengths).astype(np.float32),
                best,
            )
        return np.square(best, dtype=np.float64) / (float(np.square(vector).sum()) + _TINY)


@kernel(fastmath={"reassoc", "contract"})
def _best_products(
    query: Singles,
    strands: Singles,
    starts: Ints,
    letters: int,
    best: Floats,
    offsets: Ints,
    is_reverse: Ints,
) -> None:
    width = len(query) // letters
    for strand in range(len(strands)):
        columns = strands[strand]
        for target in range(len(best)):
            target_width = starts[target + 1] - starts[target]
            overlap = min(4, width, target_width)
            for offset in range(overlap - width, target_width - overlap + 1):
                first, last = max(0, -offset), min(width, target_width - offset)
                ours, theirs = (
                    np.uint64(first * letters),
                    np.uint64((starts[target] + offset + first) * letters),
                )
                product = np.float32(0)
                for i in range(np.uint64((last - first) * letters)):
                    product += query[ours + i] * columns[theirs + i]
                # The margin keeps rounding from choosing between the two strands of a palindrome.
                if product > best[target] + 1e-5:
                    best[target], offsets[target], is_reverse[target] = product, offset, strand


@kernel()
def _best_halves(products: Singles, starts: Ints, scales: Singles, best: Singles) -> None:
    width = len(products)
    sums = np.empty(width + 1, dtype=np.float32)
    for target in range(len(scales)):
        target_width = starts[target + 1] - starts[target]
        for offset in range(4 - width, target_width - 3):
            first, last = max(0, -offset), min(width, target_width - offset)
            total = sums[first] = np.float32(0)
            for i in range(first, last):
                total += products[np.uint64(i), np.uint64(starts[target] + offset + i)] * scales[target]
                sums[np.uint64(i + 1)] = total
            if total > _LEAST_PRODUCT:
                for cut in range(width + 1):
                    left = sums[min(max(cut, first), last)]
                    best[0, cut], best[1, cut] = max(best[0, cut], left), max(best[1, cut], total - left)


# For a factor that is not a human gene: as for a little-studied one that is.
_USUAL_PAPERS = 15


def genes_of(motif: Motif) -> tuple[str, ...]:
    """A motif with no annotation stands for itself. Commas and plus signs separate factors in a table."""
    return tuple(name.replace(",", ";").replace("+", "&") for name in motif.genes or (motif.display_name,))


def paper_count(gene: str) -> int:
    known = human_genes().get(gene)
    return known.papers if known else _USUAL_PAPERS


def family_of(gene: str) -> str:
    """A gene of no known family is a family of its own."""
    known = human_genes().get(gene)
    return known.family if known and known.family else gene


def is_from_cells(motif: Motif) -> bool:
    """Whether HOCOMOCO built it from ChIP-seq, as the P in `CTCF.H14CORE.0.P.B` says."""
    fields = motif.id.split(".")
    return len(fields) == 5 and fields[1] == "H14CORE" and "P" in fields[3]


def describe_family(motif: Motif) -> str:
    """Its class and family, as a phrase."""
    known = [human_genes().get(gene) for gene in motif.genes]
    tf_class, family = motif.tf_class, motif.family
    if known and all(gene and gene.tf_class for gene in known) and motif.alphabet.is_double_stranded:
        tf_class = "::".join(gene.tf_class for gene in known if gene)
        family = "::".join(gene.family for gene in known if gene)
    parts = (" with ".join(classes_in(tf_class)), " with ".join(families_in(family)))
    return "; ".join(dict.fromkeys(filter(None, parts)))


DEFAULT_NAMES = ("jaspar2026-vertebrates", "hocomoco14-core")
# Shared among a column's letters before taking logarithms, so that noise in the rarest ones does not count.
_RARITY_FLOOR = 0.08


def _core_profile(probabilities: Floats) -> Floats:
    """The profile with each column scaled by its own length, so that the sharp columns decide."""
    columns = profile(probabilities)
    return columns * np.sqrt(np.square(columns).sum(axis=-1, keepdims=True))


def log_profile(probabilities: Floats) -> Floats:
    """Centred log probabilities, in which the order of the rarer letters counts too."""
    logs = np.log(probabilities + _RARITY_FLOOR / probabilities.shape[-1])
    return logs - logs.mean(axis=-1, keepdims=True)


class PreparedTargets:
    """Motifs of one alphabet, with everything about them that does not depend on the query.

    Confidence was fitted against the default databases, so it holds only if one of them is here whole, and
    then only for the motifs in `calibrated`.
    """

    def __init__(self, motifs: Sequence[Motif]) -> None:
        self.motifs = motifs
        self.alphabet = motifs[0].alphabet
        self.profiles = Profiles(motifs)
        forward, starts = self.profiles.probabilities[0], self.profiles.starts[:-1]
        self.core_energies, self.log_energies = (
            np.add.reduceat(np.square(shape(forward)).sum(axis=1), starts)
            for shape in (_core_profile, log_profile)
        )
        self.genes = [genes_of(motif) for motif in motifs]
        self.site_types = [site_type_of(motif) for motif in motifs]
        self.motif_counts = Counter(gene for genes in self.genes for gene in genes)
        self.log_motif_counts = np.log([self.motif_counts[genes[0]] for genes in self.genes])
        self.log_paper_counts = {gene: float(np.log1p(paper_count(gene))) for gene in self.motif_counts}
        self.from_cells = np.array([is_from_cells(motif) for motif in motifs], dtype=np.float64)
        self.is_seed = np.array([motif.tf_class == MICRORNAS for motif in motifs], dtype=np.float64)
        bundled = {
            motif.id for motif, kind in zip(motifs, self.site_types, strict=True) if kind and motif.genes
        }
        defaults = [_ids(name) for name in DEFAULT_NAMES] if bundled else []
        is_covered = any(ids <= bundled for ids in defaults)
        self.calibrated = bundled & frozenset().union(*defaults) if is_covered else set()


@cache
def _ids(name: str) -> frozenset[str]:
    return frozenset(motif.id for motif in bundled_motifs(name))


@cache
def default_database() -> Database:
    """JASPAR's vertebrates with HOCOMOCO."""
    return Database.bundled(*DEFAULT_NAMES)


def targets_for(alphabet: Alphabet, database: Database) -> PreparedTargets | None:
    """The motifs that could be the identity of a query in this alphabet: never a DNA-binding factor for RNA.

    Files of RNA motifs are often written with T, so a DNA motif of no known factor is kept for RNA too.
    """

    def suits(motif: Motif) -> bool:
        if len(motif.alphabet) != len(alphabet):
            return False
        if alphabet.is_double_stranded or not motif.alphabet.is_double_stranded:
            return True
        return not (motif.genes or motif.tf_class or site_type_of(motif))

    def build() -> PreparedTargets | None:
        motifs = [motif for motif in database if suits(motif)]
        # A DNA query meets RNA motifs only where there is nothing else, and then on one strand.
        if alphabet.is_double_stranded:
            motifs = [motif for motif in motifs if motif.alphabet.is_double_stranded] or motifs
        return PreparedTargets(motifs) if motifs else None

    return database.prepared(("identity", alphabet.name), build)
