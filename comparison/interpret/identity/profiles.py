"""Motifs as vectors, and the best alignment of one with many by their cosine."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.kernel import kernel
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
