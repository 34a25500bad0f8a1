"""Logo similarity: how far two logos show the same letters, at their best alignment. See docs/grouping.md."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from comparison.alphabet import Floats
from comparison.checks import flag
from comparison.database import Database
from comparison.grouping.merging import Placement
from comparison.motif import Motif, check_query_width

Indexes = NDArray[np.intp]

# The least similarity of any two motifs in a group.
LOGO_CUTOFF = 0.6

# Letters that conflict count for more than letters that are missing.
AGREEMENT_POWER = 2.0
# An overlap of this many bits is a whole match, however far the motifs run on beyond it.
ENOUGH_BITS = 28.0
# The same for two simple repeats, whose lengths say nothing.
ENOUGH_REPEAT_BITS = 8.0
# A simple repeat shares this much of its information with itself, shifted by at most the longest period.
_REPETITIVE, _LONGEST_PERIOD = 0.7, 6

# Files often give no true number of sites, so fewer than this are not believed.
_FEWEST_SITES = 10
_BATCH_VALUES = 200_000
_PAIR_SECONDS, _PAIR_VALUE_SECONDS = 1e-6, 2e-8


class LogoMatches(NamedTuple):
    """Parallel arrays, with an entry for each pair of motifs.

    `shift` is the column of the first motif at which the second starts, once flipped if `reverse`.
    """

    similarity: Floats
    shift: Indexes
    reverse: NDArray[np.bool_]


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

    def matches(self, first: ArrayLike, second: ArrayLike) -> LogoMatches:
        """The best alignment of each pair `first[i]`, `second[i]`, given as indexes of the motifs."""
        a, b = np.asarray(first, dtype=np.intp), np.asarray(second, dtype=np.intp)
        found = LogoMatches(np.zeros(len(a)), np.zeros(len(a), np.intp), np.zeros(len(a), bool))
        lengths = self._lengths(a, b)
        for length in np.unique(lengths).tolist():
            chosen = np.flatnonzero(lengths == length)
            used, places = np.unique([a[chosen], b[chosen]], return_inverse=True)
            spectra, places = self._spectra(used, length), places.reshape(2, -1)
            step = max(1, _BATCH_VALUES // spectra[0][0].size)
            for start in range(0, len(chosen), step):
                part = slice(start, start + step)
                batch = self._batch(used, spectra, places[0, part], places[1, part], length)
                for whole, values in zip(found, batch, strict=True):
                    whole[chosen[part]] = values
        return found

    def matrix(self, members: Sequence[int] | Indexes | None = None) -> Floats:
        """The symmetric matrix of the similarities of some of the motifs, or of all."""
        chosen = np.arange(len(self.motifs)) if members is None else np.asarray(members)
        rows, columns = np.triu_indices(len(chosen), 1)
        found = np.eye(len(chosen))
        found[rows, columns] = found[columns, rows] = self.matches(chosen[rows], chosen[columns]).similarity
        return found

    def placements(self, centre: int, members: Sequence[int]) -> list[Placement]:
        """Where each member lies in a frame whose column 0 is the first of the centre."""
        found = self.matches([centre] * len(members), members)
        return [
            (0, "+") if member == centre else (shift, "-" if reverse else "+")
            for member, shift, reverse in zip(members, found.shift.tolist(), found.reverse, strict=True)
        ]

    def estimate_seconds(self, members: Sequence[int] | Indexes | None = None) -> float:
        """How long `matrix` will take."""
        chosen = np.arange(len(self.motifs)) if members is None else np.asarray(members)
        values = 2.5 * self._widths[chosen].mean() * (len(self.motifs[0].alphabet) + 8)
        return float(math.comb(len(chosen), 2) * (_PAIR_SECONDS + _PAIR_VALUE_SECONDS * values))

    def _lengths(self, a: Indexes, b: Indexes) -> Indexes:
        """Room for every shift of a pair, in a few sizes that suit the Fourier transform."""
        sizes = np.array([16, 24, 32, 48, 64, 96, 128, 160, 200])
        return sizes[np.searchsorted(sizes, self._widths[a] + self._widths[b] - 1)]

    def _spectra(self, used: Indexes, length: int) -> list[NDArray[np.complex128]]:
        """For each strand, (motif, frequency, channel): a channel a letter, and last the columns' lengths."""
        strands = 2 if self.flippable[used].any() else 1
        signals = np.zeros((strands, len(used), length, len(self.motifs[0].alphabet) + 1))
        for place, index in enumerate(used.tolist()):
            columns = self.columns[index]
            signals[:, place, : len(columns), :-1] = [columns, columns[::-1, ::-1]][:strands]
        signals[..., -1] = np.linalg.norm(signals, axis=-1)
        return list(np.fft.rfft(signals, axis=2))

    def _batch(
        self,
        used: Indexes,
        spectra: list[NDArray[np.complex128]],
        first: Indexes,
        second: Indexes,
        length: int,
    ) -> LogoMatches:
        """Every shift of every pair at once, as cross-correlations."""
        a, b, pairs = used[first], used[second], np.arange(len(first))
        fixed = spectra[0][first]
        letters, heights = [], []
        for spectrum in spectra:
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
        enough = np.where(self._repetitive[a] & self._repetitive[b], ENOUGH_REPEAT_BITS, ENOUGH_BITS)
        bits_a, bits_b = self._bits[a], self._bits[b]
        whole = np.sqrt(np.minimum(bits_a, enough) * np.minimum(bits_b, enough))
        agreement = np.clip(shared / np.maximum(overlap, 1e-300), 0, 1)
        coverage = np.clip(overlap / np.maximum(whole, 1e-300), 0, 1)
        both_blank = (bits_a == 0) & (bits_b == 0)
        # Rounding hides the transform's noise, so that equal motifs reach exactly 1.
        return np.where(both_blank, 1, agreement**AGREEMENT_POWER * coverage).round(9)


def _column_vectors(motif: Motif) -> Floats:
    """Each column as a vector that points to its favoured letters. Its squared length is its bits.

    Bits are shrunk where they are no more than so few sites would show by chance.
    """
    letters = len(motif.alphabet)
    directions = motif.probabilities - 1 / letters
    lengths = np.linalg.norm(directions, axis=1)
    bits = np.where(lengths > 1e-6, motif.information, 0)
    by_chance = (letters - 1) / (2 * math.log(2) * max(motif.sites, _FEWEST_SITES))
    return directions * (bits / np.sqrt(bits + by_chance) / np.maximum(lengths, 1e-6))[:, None]


def _is_repetitive(columns: Floats) -> bool:
    least = _REPETITIVE * np.vdot(columns, columns)
    return any(np.vdot(columns[lag:], columns[:-lag]) > least for lag in range(1, _LONGEST_PERIOD + 1))
