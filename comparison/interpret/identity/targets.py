"""A database made ready for identification."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np

from comparison.alphabet import Alphabet, Floats
from comparison.database import Database
from comparison.interpret.identity.factors import genes_of, is_from_cells, papers
from comparison.interpret.identity.profiles import Profiles, profile
from comparison.interpret.identity.site_types import site_type_of
from comparison.library import MICRORNAS, bundled_motifs
from comparison.motif import Motif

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
        self.crowding = np.log([self.motif_counts[genes[0]] for genes in self.genes])
        self.fame = {gene: float(np.log1p(papers(gene))) for gene in self.motif_counts}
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
