"""Logo similarity: how far two logos show the same letters, at their best alignment. See docs/grouping.md."""

import math
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from comparison.alphabet import Floats
from comparison.checks import flag
from comparison.database import Database
from comparison.grouping.merging import Placement
from comparison.jaccard import in_threads
from comparison.motif import Motif, check_query_width

Indexes = NDArray[np.intp]

# The measure in words, for a methods paragraph.
DEFINITION = (
    "at the ungapped alignment that shares most information, the squared information-weighted mean cosine of "
    "the aligned columns, times the share of the motifs' information that overlaps"
)

# From here two motifs look the same. Two 6-mers that differ in one letter lie just below it.
LOGO_CUTOFF = 0.62

# Columns below about this share of the full height are discounted.
_FAINT = 0.25
# An overlap of this many bits is a whole match, however far the motifs run on beyond it.
_ENOUGH_BITS = 28.0
# The same for two simple repeats, whose lengths say nothing.
_ENOUGH_REPEAT_BITS = 8.0
# A simple repeat matches itself this well when shifted by its period. A site of two units covers only half.
_LONGEST_PERIOD, _REPEAT_AGREEMENT, _REPEAT_COVERAGE = 6, 0.8, 0.6

_BATCH_VALUES = 200_000
# For one shift of one pair. Protein has more letters than DNA but one strand, and costs about the same.
_SHIFT_SECONDS = 8e-8


class LogoMatches(NamedTuple):
    """Parallel arrays, with an entry for each pair of motifs.

    `shift` is the column of the first motif at which the second starts, once flipped if `reverse`.
    """

    similarity: Floats
    shift: Indexes
    reverse: NDArray[np.bool_]


class _Spectra(NamedTuple):
    """The Fourier transforms of some motifs, padded to `length`, as (strand, motif, frequency, channel).

    Each letter has a channel, and the last holds the lengths of the columns' vectors.
    """

    motifs: Indexes
    length: int
    strands: NDArray[np.complex128]


class Logos:
    """A set of motifs, prepared for measuring the logo similarity of any pairs of them.

    A pair is compared on both strands where both its motifs are DNA, unless `both_strands` is false.

    >>> jaspar = Database.bundled("jaspar2026-vertebrates")
    >>> Logos([jaspar["MA0139.2"], jaspar["MA1930.2"]]).matrix().round(1).tolist()
    [[1.0, 0.8], [0.8, 1.0]]
    """

    def __init__(self, motifs: Iterable[Motif], both_strands: bool = True) -> None:
        both_strands = flag("both_strands", both_strands)
        self.motifs = Database(motifs).motifs
        for motif in self.motifs:
            check_query_width(motif)
        self.columns = [_column_vectors(motif) for motif in self.motifs]
        self.flippable = np.array([both_strands and m.alphabet.is_double_stranded for m in self.motifs])
        self._widths = np.array([motif.width for motif in self.motifs])
        self._bits = np.array([np.square(columns).sum() for columns in self.columns])
        self._repetitive = np.array([_is_repetitive(columns) for columns in self.columns])

    def matches(self, first: ArrayLike, second: ArrayLike, threads: int = 1) -> LogoMatches:
        """The best alignment of each pair `first[i]`, `second[i]`, given as indexes of the motifs."""
        pairs = np.array([first, second], dtype=np.intp)
        found = LogoMatches(*(np.zeros(pairs.shape[1], kind) for kind in (float, np.intp, bool)))

        def fill(spectra: _Spectra, batches: list[Indexes], number: int) -> None:
            chosen = batches[number]
            for whole, values in zip(found, self._batch(spectra, *pairs[:, chosen]), strict=True):
                whole[chosen] = values

        lengths = self._lengths(*pairs)
        for length in np.unique(lengths).tolist():
            chosen = np.flatnonzero(lengths == length)
            spectra = self._spectra(np.unique(pairs[:, chosen]), length)
            count = math.ceil(len(chosen) * spectra.strands[0, 0].size / _BATCH_VALUES)
            in_threads(partial(fill, spectra, np.array_split(chosen, count)), range(count), threads)
        return found

    def matrix(self, threads: int = 1) -> Floats:
        """The symmetric matrix (n, n) of the similarities of all pairs."""
        rows, columns = np.triu_indices(len(self.motifs), 1)
        found = np.eye(len(self.motifs))
        found[rows, columns] = found[columns, rows] = self.matches(rows, columns, threads).similarity
        return found

    def placements(self, centre: int, members: Sequence[int]) -> list[Placement]:
        """Where each member lies in a frame whose column 0 is the first of the centre."""
        found = self.matches([centre] * len(members), members)
        return [
            (0, "+") if member == centre else (shift, "-" if reverse else "+")
            for member, shift, reverse in zip(members, found.shift.tolist(), found.reverse, strict=True)
        ]

    def estimate_seconds(self, first: Indexes | None = None, second: Indexes | None = None) -> float:
        """How long `matches` will take for these pairs on one thread, or `matrix` if none are given."""
        if first is None or second is None:
            first, second = np.triu_indices(len(self.motifs), 1)
        return _SHIFT_SECONDS * float(self._lengths(first, second).sum())

    def _lengths(self, a: Indexes, b: Indexes) -> Indexes:
        """Room for every shift of a pair, in a few sizes that suit the Fourier transform."""
        sizes = np.array([16, 24, 32, 48, 64, 96, 128, 160, 200])
        return sizes[np.searchsorted(sizes, self._widths[a] + self._widths[b] - 1)]

    def _spectra(self, used: Indexes, length: int) -> _Spectra:
        strands = 2 if self.flippable[used].any() else 1
        signals = np.zeros((strands, len(used), length, len(self.motifs[0].alphabet) + 1))
        for place, index in enumerate(used.tolist()):
            columns = self.columns[index]
            signals[:, place, : len(columns), :-1] = [columns, columns[::-1, ::-1]][:strands]
        signals[..., -1] = np.linalg.norm(signals, axis=-1)
        return _Spectra(used, length, np.fft.rfft(signals, axis=2))

    def _batch(self, spectra: _Spectra, a: Indexes, b: Indexes) -> LogoMatches:
        """Every shift of every pair at once, as cross-correlations."""
        first, second = np.searchsorted(spectra.motifs, [a, b])
        fixed, length, pairs = spectra.strands[0, first], spectra.length, np.arange(len(a))
        letters, heights = [], []
        for spectrum in spectra.strands:
            moved = spectrum[second]
            letters.append(np.vecdot(moved[..., :-1], fixed[..., :-1]))
            heights.append(moved[..., -1].conj() * fixed[..., -1])
        shared = np.fft.irfft(np.stack(letters, axis=1), length)
        # Negative shifts wrap round to the end. Those at which the motifs do not touch are ruled out.
        places, width_a, width_b = np.arange(length), self._widths[a, None], self._widths[b, None]
        shifts = np.where(places < width_a, places, places - length)
        # Of equal alignments, as a repeat or a palindrome has, take the forward and most central one.
        handicap = np.where(shifts > -width_b, 1e-9 * np.abs(2 * shifts + width_b - width_a - 0.5), np.inf)
        ranked = shared - handicap[:, None]
        ranked[:, 1:] -= np.where(self.flippable[a] & self.flippable[b], 1e-6, np.inf)[:, None, None]
        strand, place = np.divmod(ranked.reshape(len(pairs), -1).argmax(axis=1), length)
        overlap = np.fft.irfft(np.stack(heights)[strand, pairs], length)[pairs, place]
        similarity = self._similarity(a, b, shared[pairs, strand, place], overlap)
        return LogoMatches(similarity, shifts[pairs, place], strand == 1)

    def _similarity(self, a: Indexes, b: Indexes, shared: Floats, overlap: Floats) -> Floats:
        enough = np.where(self._repetitive[a] & self._repetitive[b], _ENOUGH_REPEAT_BITS, _ENOUGH_BITS)
        bits_a, bits_b = self._bits[a], self._bits[b]
        whole = np.minimum(np.sqrt(bits_a * bits_b), enough)
        agreement = np.clip(shared / np.maximum(overlap, 1e-300), 0, 1)
        coverage = np.clip(overlap / np.maximum(whole, 1e-300), 0, 1)
        both_blank = (bits_a == 0) & (bits_b == 0)
        # Rounding hides the transform's noise, so that equal motifs reach exactly 1.
        return np.where(both_blank, 1, agreement**2 * coverage).round(9)


def _column_vectors(motif: Motif) -> Floats:
    """Each column as a vector that points to its favoured letters. Its squared length is its weight in bits.

    A conserved column weighs all its bits. A faint one weighs fewer than it has, as it is mostly noise.
    """
    letters = len(motif.alphabet)
    directions = motif.probabilities - 1 / letters
    lengths = np.linalg.norm(directions, axis=1)
    heights = np.where(lengths > 1e-6, motif.information, 0) / math.log2(letters)
    bits = math.log2(letters) * heights**2 * (1 + _FAINT) / (heights + _FAINT)
    return directions * (np.sqrt(bits) / np.maximum(lengths, 1e-6))[:, None]


def _is_repetitive(columns: Floats) -> bool:
    heights = np.linalg.norm(columns, axis=1)
    for period in range(1, _LONGEST_PERIOD + 1):
        overlap = heights[period:] @ heights[:-period]
        shared = np.vdot(columns[period:], columns[:-period])
        if overlap > _REPEAT_COVERAGE * (heights @ heights) and shared >= _REPEAT_AGREEMENT * overlap:
            return True
    return False
