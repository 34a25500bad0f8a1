"""The Jaccard similarity of every pair in a set of motifs."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from comparison.alphabet import DNA, Floats
from comparison.database import Database
from comparison.jaccard.estimate import MOTIF_SECONDS, total_seconds
from comparison.jaccard.options import JaccardOptions
from comparison.jaccard.similarity import (
    JaccardMatch,
    PackedTargets,
    align,
    discretizations,
    matches,
    sizes,
    strands,
)
from comparison.jaccard.thresholds import check_motif, models
from comparison.motif import Motif, check_query_width
from comparison.threads import in_threads


class AllPairs:
    """A set of motifs, prepared for comparing each with every other.

    All pairs share one `background` and one `discretization`, or their distances would not be a metric. The
    background is that of the options, else the files' if all state the same, else uniform. A pair is
    compared on both strands where both its motifs are DNA.

    >>> jaspar = Database.bundled("jaspar2026-vertebrates")
    >>> AllPairs([jaspar["MA0139.2"], jaspar["MA1930.2"]], JaccardOptions()).similarity().round(3).tolist()
    [[1.0, 0.145], [0.145, 1.0]]
    """

    def __init__(self, motifs: Iterable[Motif], options: JaccardOptions) -> None:
        self.motifs = tuple(motifs)
        for motif in self.motifs:
            check_motif(motif)
            check_query_width(motif)
        alphabet = Database(self.motifs).alphabet
        if any(motif.alphabet.is_double_stranded for motif in self.motifs):
            alphabet = DNA
        frequencies = options.background
        if frequencies is None and len({motif.background for motif in self.motifs}) == 1:
            frequencies = self.motifs[0].background
        self.background = alphabet.background(frequencies)
        self._models = models(self.motifs, self.background, options)
        self._sizes = sizes(self._models)
        self._strands = [strands(motif, motif, options) for motif in self.motifs]
        step = options.discretization
        for i, model in enumerate(self._models[:-1]):
            step = float(discretizations(model, self._models[i + 1 :], self._sizes[i + 1 :], step).min())
        self.discretization = step
        self._options = replace(options, discretization=step)

    def similarity(self, threads: int = 1) -> Floats:
        """Compute the symmetric matrix (n, n) of similarities, in the motifs' order."""
        found = np.eye(len(self.motifs))

        def fill_row(i: int) -> None:
            found[i, i + 1 :] = found[i + 1 :, i] = self.similarity_to_later(i)

        in_threads(fill_row, range(len(self.motifs) - 1), threads)
        return found

    def similarity_to_later(self, index: int) -> Floats:
        """Compute the similarity of one motif to each motif that comes after it."""
        packed, later = self._all_packed, slice(index + 1, None)
        words, query_strands = packed.words[index], self._strands[index]
        return align(words, packed, self.background, part=later, query_strands=query_strands).jaccard

    def matches(self, query: int, targets: Sequence[int]) -> list[JaccardMatch]:
        """Find the best alignment of one motif with each of some others, all given by their indexes."""
        words, packed = self._models[query].words(self.discretization), self._packed(targets)
        found = align(words, packed, self.background, query_strands=self._strands[query])
        motifs = [self.motifs[i] for i in targets]
        return list(matches(words, motifs, packed, found, self.discretization).values())

    def estimate_seconds(self) -> float:
        """Estimate how long `similarity` will take on one thread."""
        both_ways = total_seconds(self._sizes, self._sizes, len(self.background), self._options, cutoff=0)
        return both_ways / 2 + 5 * MOTIF_SECONDS * len(self.motifs)

    @cached_property
    def _all_packed(self) -> PackedTargets:
        return self._packed(range(len(self.motifs)))

    def _packed(self, chosen: Sequence[int]) -> PackedTargets:
        words = [self._models[i].words(self.discretization) for i in chosen]
        return PackedTargets(words, [self._strands[i] for i in chosen])
