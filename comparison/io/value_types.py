"""Guess what the numbers of a matrix are. Each type has a shape that the others lack.

Counts and probabilities have even totals. Affinities have a 1 at each position, and energies a 0. Log odds
undo to probabilities that sum to 1. Contributions have one letter that stands out from others near 0.
Every matrix here has the shape (width, letters), and holds finite numbers.
"""

import numpy as np

from comparison.alphabet import Floats
from comparison.io import log_odds
from comparison.io.record import Record, Values

# Probabilities rounded to two decimals stay within this of 1.
ROUNDING = 0.05
# No energy, in any unit in use, is larger.
_HIGHEST_ENERGY = 50
_CLEAR_SKEW = 0.4


def skewness(matrix: Floats) -> float:
    """Measure the skewness within positions: above 0 where one letter stands out upwards, as in counts."""
    cubes = (matrix - matrix.mean(axis=1, keepdims=True)) ** 3
    return float(cubes.sum() / (np.abs(cubes).sum() + 1e-300))


def is_whole(matrix: Floats) -> bool:
    """Whether every number is a whole number."""
    return bool((matrix == matrix.round()).all())


def are_near(totals: list[float], value: float) -> bool:
    """Whether sorted totals are 1 or 100, but for rounding."""
    margin = ROUNDING if value == 1 else value * ROUNDING / 2
    return value - margin <= totals[0] and totals[-1] <= value + margin


def is_relative_to_best(matrix: Floats) -> bool:
    """Whether each position has the 0 of energies or the 1 of affinities, so that its total says nothing."""
    return not is_whole(matrix) and (not matrix.min(axis=1).any() or bool((matrix.max(axis=1) == 1).all()))


def of_unsigned(matrix: Floats, totals: list[float], record: Record) -> Values:
    """Guess what a matrix without negative numbers holds.

    `totals` are its nonzero row sums, in rising order.
    """
    stated = record.values
    if are_near(totals, 1):
        return "counts" if stated == "counts" and is_whole(matrix) else "probabilities"
    whole, typical = is_whole(matrix), totals[len(totals) // 2]
    if whole and stated == "counts":
        return "counts"
    is_even = totals[-1] - totals[0] <= 0.02 * typical + (2 if whole and typical > 20 else 0)
    if totals[-1] < 0.5 and not is_even:
        return "contributions"
    if _are_energies(matrix, is_even, whole):
        return "energies"
    if not (is_even and whole) and _are_affinities(matrix, is_even):
        return "affinities"
    percent = are_near(totals, 100)
    if stated == "probabilities":
        return "counts" if whole and typical > 1 and not percent and record.sites is None else stated
    if stated == "counts":
        return "counts" if typical > 1 + ROUNDING else "probabilities"
    # Letter heights in bits sum to log2 of the alphabet's size at most.
    is_scaled = percent or typical <= 2 or (not is_even and totals[-1] <= np.log2(matrix.shape[1]))
    return "probabilities" if is_scaled and not (whole and typical > 1) else "counts"


def are_log_probabilities(matrix: Floats) -> bool:
    """Whether these are logarithms of probabilities. With a 0 at every position, a fit is only chance."""
    return bool(matrix.max() <= 0 and matrix.max(axis=1).any() and log_odds.fit(matrix).misfit < ROUNDING)


def _are_affinities(matrix: Floats, is_even: bool) -> bool:
    best = matrix.max(axis=1)
    return len(matrix) > 1 and bool((abs(best - 1) < 0.005).all() or (not is_even and (best == 100).all()))


def _are_energies(matrix: Floats, is_even: bool, whole: bool) -> bool:
    if matrix.max() > _HIGHEST_ENERGY:
        return False
    if not whole and log_odds.fit(-matrix).misfit < ROUNDING / 5:
        return True
    if len(matrix) < 3:
        return False
    if _has_one_zero_a_position(matrix):
        # Counts with a zero at every position are sharp, and lean far upwards.
        return skewness(matrix) < (-_CLEAR_SKEW if is_even else 0.25)
    if not matrix.min(axis=1).any():
        return skewness(matrix) < -_CLEAR_SKEW
    return not is_even and not whole and skewness(matrix) < -_CLEAR_SKEW and _varies(-matrix)


def are_doubtful_counts(matrix: Floats, totals: list[float]) -> bool:
    """Whether small numbers with uneven totals, taken for counts, might as well be something else."""
    if totals[0] >= 0.8 * totals[-1] or totals[-1] >= _HIGHEST_ENERGY:
        return False
    return not is_whole(matrix) or skewness(matrix) < 0.25


def _varies(matrix: Floats) -> bool:
    """Whether the highest letter differs between positions. In a table of measurements it seldom does."""
    return bool(np.bincount(matrix.argmax(axis=1)).max() < 0.9 * len(matrix))


def _has_one_zero_a_position(matrix: Floats) -> bool:
    """Whether every position has a zero, and few have more. Positions of zeros alone are ignored."""
    zeros = (matrix == 0).sum(axis=1)
    zeros = zeros[zeros < matrix.shape[1]]
    return bool(zeros.min() > 0 and zeros.mean() <= 1.5)


def of_signed(matrix: Floats, background: tuple[float, ...] | None) -> Values | None:
    """Guess what a matrix with negative numbers holds.

    None if it does not show whether high or low is best.
    """
    size, skew = np.abs(matrix), skewness(matrix)
    if are_log_probabilities(matrix):
        return "log-odds"
    fit = log_odds.best_fit(matrix / log_odds.scale_of(matrix, background), background)
    if fit.is_exact:
        return "log-odds"
    if log_odds.best_fit(-matrix, background).is_exact:
        return "energies"
    # Energies may be relative to a consensus that a few letters beat by a little.
    is_relative = _has_one_zero_a_position(matrix) and matrix.mean() > 0.9 * size.mean()
    if is_relative and size.max() >= 0.5 and skew < 0.25:
        return "energies"
    if not matrix.max(axis=1).any() and size.max() >= 0.5 and not _has_standouts(matrix):
        return "affinities"
    if _has_standouts(matrix):
        return "contributions"
    # Whole-number scores come in units of their own, such as half bits, so they fit poorly.
    may_misfit = 2 if is_whole(matrix) and matrix.mean() < -0.05 * size.mean() else -0.7 * fit.nats.mean()
    if size.max() >= 0.3 and fit.misfit < min(2, may_misfit):
        return "log-odds"
    if abs(skew) < _CLEAR_SKEW or not _varies(matrix * skew):
        return None
    return "energies" if skew < 0 and size.max() >= 0.3 else "contributions"


def _has_standouts(matrix: Floats) -> bool:
    """Whether one letter a position, nearly always of the same sign, holds most of the magnitude."""
    size = np.abs(matrix)
    largest = np.take_along_axis(matrix, size.argmax(axis=1)[:, None], axis=1)
    return bool(abs(largest.sum()) > 0.65 * size.sum())


def has_stray_negatives(matrix: Floats) -> bool:
    """Whether these are counts or probabilities but for a slip."""
    sound = (matrix >= 0).all(axis=1)
    if sound.mean() <= 0.7:
        return False
    totals = matrix[sound].sum(axis=1)
    return bool(totals.mean() > 1 - ROUNDING and (totals.std() < 0.05 * totals.mean() or is_whole(matrix)))
