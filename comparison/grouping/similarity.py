"""Logo similarity: how far two logos show the same letters, at their best alignment. See docs/grouping.md."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from comparison.alphabet import Floats
from comparison.checks import flag
from comparison.database import Database
from comparison.grouping.linkage import CondensedMatrix, Indexes
from comparison.grouping.merging import Placement
from comparison.kernel import kernel
from comparison.motif import Motif, check_query_width
from comparison.threads import in_threads

# The measure in words, for a methods paragraph.
DEFINITION = (
    "at the ungapped alignment that shares most information, the squared information-weighted mean cosine of "
    "the aligned columns, times the share of the motifs' information that overlaps"
)

# From here two motifs look the same. Two 6-mers that differ in one letter lie just below it.
LOGO_CUTOFF = 0.62
# No pair in a group is less alike than this. Repeats of one half-site at two spacings lie just below it.
LOGO_FLOOR = 0.52

# Columns below about this share of the full height are discounted.
_FAINT = 0.25
# An overlap of this many bits is a whole match, however far the motifs run on beyond it.
_ENOUGH_BITS = 28.0
# The same for two simple repeats, whose lengths say nothing.
_ENOUGH_REPEAT_BITS = 8.0
# A simple repeat matches itself this well when shifted by its period. A site of two units covers only half.
_LONGEST_PERIOD, _REPEAT_AGREEMENT, _REPEAT_COVERAGE = 6, 0.8, 0.6

_PAIRS_PER_THREAD_TASK = 20_000
# The cost of aligning a pair: for each shift, and for each product of two letters' values.
_SHIFT_SECONDS, _PRODUCT_SECONDS = 1.5e-8, 2.5e-10


class LogoMatches(NamedTuple):
    """The best alignments of some pairs of motifs, as parallel arrays.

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
        self.flippable = np.array([both_strands and m.alphabet.is_double_stranded for m in self.motifs])
        self._widths = np.array([motif.width for motif in self.motifs])
        starts = np.concatenate([[0], self._widths.cumsum()])
        forward = np.concatenate([_column_vectors(motif) for motif in self.motifs])
        self.columns = np.split(forward, starts[1:-1])
        strands = np.stack([forward, np.concatenate([columns[::-1, ::-1] for columns in self.columns])])
        bits = np.array([np.square(columns).sum() for columns in self.columns])
        repetitive = np.array([_is_repetitive(columns) for columns in self.columns])
        lengths = np.linalg.norm(strands, axis=2)
        self._packed = (strands.reshape(2, -1), lengths, starts, bits, repetitive, self.flippable)

    def matches(self, first: ArrayLike, second: ArrayLike, threads: int = 1) -> LogoMatches:
        """Align each pair `first[i]`, `second[i]`, given as indexes of the motifs."""
        pairs = np.array([first, second], dtype=np.intp)
        count = pairs.shape[1]
        if count and not 0 <= pairs.min() <= pairs.max() < len(self.motifs):
            raise IndexError(f"The indexes of the motifs run from 0 to {len(self.motifs) - 1}.")
        found = LogoMatches(np.empty(count), np.empty(count, np.intp), np.empty(count, bool))

        def align(start: int) -> None:
            part = slice(start, start + _PAIRS_PER_THREAD_TASK)
            results = found.similarity[part], found.shift[part], found.reverse[part]
            _align(*self._packed, pairs[0, part], pairs[1, part], *results)

        in_threads(align, range(0, count, _PAIRS_PER_THREAD_TASK), threads)
        # Rounding hides the noise of the sums, so that equal motifs reach exactly 1.
        found.similarity.round(9, out=found.similarity)
        return found

    def similarity_to_later(self, index: int) -> Floats:
        """The similarity of one motif to each motif that comes after it."""
        later = np.arange(index + 1, len(self.motifs))
        return self.matches(np.full(len(later), index), later).similarity

    def matrix(self, threads: int = 1) -> Floats:
        """The symmetric matrix (n, n) of the similarities of all pairs."""
        return CondensedMatrix.of_rows(len(self.motifs), self.similarity_to_later, threads).square()

    def placements(self, centre: int, members: Sequence[int]) -> list[Placement]:
        """Align each member to the centre, in a frame whose column 0 is the centre's first."""
        found = self.matches([centre] * len(members), members)
        return [
            (0, "+") if member == centre else (shift, "-" if reverse else "+")
            for member, shift, reverse in zip(members, found.shift.tolist(), found.reverse, strict=True)
        ]

    def estimate_seconds(self, pair_count: int | None = None) -> float:
        """Estimate the time that one thread takes to align this many pairs of average width, or all pairs."""
        if pair_count is None:
            pair_count = math.comb(len(self.motifs), 2)
        width, letters = float(self._widths.mean()), len(self.motifs[0].alphabet)
        return pair_count * (2 * width * _SHIFT_SECONDS + width**2 * letters * _PRODUCT_SECONDS)


def warm_up() -> None:
    """Compile the alignment's kernel, or load it from the cache, so that no later run waits for it."""
    Logos([Motif.from_counts("warm-up", [[7, 1, 1, 1]])]).matches([0], [0])


@kernel(fastmath={"reassoc", "contract"})
def _align(
    vectors: Floats,
    lengths: Floats,
    starts: Indexes,
    bits: Floats,
    repetitive: NDArray[np.bool_],
    flippable: NDArray[np.bool_],
    first: Indexes,
    second: Indexes,
    similarity: Floats,
    shifts: Indexes,
    reverse: NDArray[np.bool_],
) -> None:
    """Fill the last three arrays with the best alignment of each pair of motifs.

    Each strand has a row of `vectors` (columns × letters) and of `lengths` (columns), with all motifs end to
    end from their `starts`. So an overlap is one contiguous dot product, which the compiler vectorises.
    """
    letters = vectors.shape[1] // lengths.shape[1]
    for pair in range(len(first)):
        a, b = first[pair], second[pair]
        width_a, width_b = starts[a + 1] - starts[a], starts[b + 1] - starts[b]
        both_strands = flippable[a] and flippable[b]
        best_rank, shared, best_shift, strand = -np.inf, 0.0, 0, 0
        for shift in range(1 - width_b, width_a):
            i, j = (starts[a] + max(shift, 0)) * letters, (starts[b] + max(-shift, 0)) * letters
            size = (min(width_a, shift + width_b) - max(shift, 0)) * letters
            fixed, given, flipped = (
                vectors[0, i : i + size],
                vectors[0, j : j + size],
                vectors[1, j : j + size],
            )
            plus = minus = 0.0
            for k in range(size):
                plus += fixed[k] * given[k]
                minus += fixed[k] * flipped[k]
            # Of equal alignments, as a repeat or a palindrome has, take the forward and most central one.
            penalty = 1e-9 * abs(2 * shift + width_b - width_a - 0.5)
            if plus - penalty > best_rank:
                best_rank, shared, best_shift, strand = plus - penalty, plus, shift, 0
            if both_strands and minus - penalty - 1e-6 > best_rank:
                best_rank, shared, best_shift, strand = minus - penalty - 1e-6, minus, shift, 1
        overlap = 0.0
        for column in range(max(best_shift, 0), min(width_a, best_shift + width_b)):
            overlap += lengths[0, starts[a] + column] * lengths[strand, starts[b] + column - best_shift]
        if shared > 0:
            enough = _ENOUGH_REPEAT_BITS if repetitive[a] and repetitive[b] else _ENOUGH_BITS
            coverage = min(1.0, overlap / min(math.sqrt(bits[a] * bits[b]), enough))
            similarity[pair] = (shared / overlap) ** 2 * coverage
        else:
            similarity[pair] = 1.0 if bits[a] == 0 and bits[b] == 0 else 0.0
        shifts[pair], reverse[pair] = best_shift, strand == 1


def _column_vectors(motif: Motif) -> Floats:
    """Turn each column into a vector that points to its favoured letters.

    Its squared length is its weight in bits. A conserved column weighs all its bits. A faint one
    weighs fewer than it has, as it is mostly noise.
    """
    letters = len(motif.alphabet)
    directions = motif.probabilities - 1 / letters
    lengths = np.linalg.norm(directions, axis=1)
    heights = np.where(lengths > 1e-6, motif.information, 0) / math.log2(letters)
    bits = math.log2(letters) * heights**2 * (1 + _FAINT) / (heights + _FAINT)
    return directions * (np.sqrt(bits) / np.maximum(lengths, 1e-6))[:, None]


def _is_repetitive(columns: Floats) -> bool:
    """Whether a motif is a simple repeat: it matches itself when shifted by a few columns."""
    heights = np.linalg.norm(columns, axis=1)
    for period in range(1, _LONGEST_PERIOD + 1):
        overlap = heights[period:] @ heights[:-period]
        shared = np.vdot(columns[period:], columns[:-period])
        if overlap > _REPEAT_COVERAGE * (heights @ heights) and shared >= _REPEAT_AGREEMENT * overlap:
            return True
    return False
