"""Tests on the 2 x letters table of two columns' counts. The score is the test's P value."""

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.tomtom.scores.fisher_exact import fisher_irwin_p_values
from comparison.tomtom.scores.letter_sums import Singles

# Tables sent to the exact test at once. Those of a batch that share their margins share most of the work.
_BATCH = 250_000


class ChiSquare:
    """Scores columns by the P value of Pearson's chi-square test."""

    def __init__(self, target_counts: Floats) -> None:
        self._targets = np.ascontiguousarray(target_counts.T)
        self._sites = self._targets.sum(axis=0)

    def __call__(self, query_counts: Floats, out: Singles) -> None:
        for counts, row in zip(query_counts, out, strict=True):
            sites = counts.sum()
            statistic = np.zeros(len(row))
            for x, y in zip(counts, self._targets, strict=True):
                # A letter that neither column has adds nothing.
                statistic += (x / sites - y / self._sites) ** 2 / np.maximum(x + y, 1e-300)
            row[:] = _chi_square_tail(statistic * sites * self._sites, len(counts) - 1)


def _chi_square_tail(statistic: Floats, degrees: int) -> Floats:
    """Compute the tail for odd degrees of freedom, where a finite series is quicker than SciPy's."""
    from scipy.special import erfc

    term = np.sqrt(2 / np.pi * statistic) * np.exp(-statistic / 2)
    tail = erfc(np.sqrt(statistic / 2))
    for odd in range(3, degrees + 1, 2):
        tail += term
        term *= statistic / odd
    return np.minimum(tail, 1)


class Fisher:
    """Scores columns by the exact test's P value. Whole counts leave few distinct ones, each tested once."""

    def __init__(self, target_counts: Floats) -> None:
        counts = whole_counts(target_counts)
        _, first, self._kind = np.unique(_as_keys(counts), return_index=True, return_inverse=True)
        self._distinct = counts[first]

    def __call__(self, query_counts: Floats, out: Singles) -> None:
        counts = whole_counts(query_counts)
        step = max(1, _BATCH // len(self._distinct))
        for start in range(0, len(counts), step):
            rows = slice(start, start + step)
            out[rows] = fisher_p_values(counts[rows], self._distinct).astype(np.float32)[:, self._kind]


def fisher_p_values(first: NDArray[np.uint8], second: NDArray[np.uint8]) -> Floats:
    """Test every column of counts in `first` against every one in `second`, exactly and two-sided."""
    margins = np.sort((first[:, None] + second).reshape(-1, first.shape[1]), axis=1)
    order = np.argsort(_as_keys(margins))
    return fisher_irwin_p_values(first, second, margins, order).reshape(len(first), len(second))


def whole_counts(counts: Floats) -> NDArray[np.uint8]:
    """Round each column and keep its total (at least 1): the largest remainders go up."""
    floors = np.floor(counts)
    total = np.maximum(np.floor(counts.sum(axis=1) + (0.5 + 1e-9)), 1)
    rank = np.argsort(np.argsort(floors - counts, axis=1, kind="stable"), axis=1)
    return (floors + (rank < (total - floors.sum(axis=1))[:, None])).astype(np.uint8, order="C")


def _as_keys(rows: NDArray[np.uint8]) -> np.ndarray:
    """View each row as one value that sorts quickly."""
    return rows.view(np.uint32 if rows.shape[1] == 4 else f"S{rows.shape[1]}").ravel()
