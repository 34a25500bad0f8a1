"""A motif's log-odds weights, and their whole-number form as penalties."""

import math

import numpy as np

from comparison.alphabet import Floats
from comparison.jaccard.kernels import BARRED, BLOCK, Ints, add_columns
from comparison.motif import Motif


def log_odds(motif: Motif, background: Floats) -> Floats:
    """Give the motif's own weights if it has any, or else natural log odds with MACRO-APE's pseudocount."""
    if motif.weights is not None:
        return motif.weights
    counts = motif.probabilities * motif.sites if motif.counts is None else motif.counts
    totals = counts.sum(axis=1, keepdims=True)
    pseudocount = np.log(np.maximum(totals, 2))
    weights = np.log((counts + background * pseudocount) / (background * (totals + pseudocount)))
    # A letter at its background frequency weighs 0, and rounding error must not grow to a whole step.
    weights[np.abs(weights) < 1e-12] = 0
    return weights


class Penalties:
    """How many steps of `1 / discretization` each letter scores below the best of its column.

    Some files forbid a letter with a weight such as -10000. Where one such letter outweighs all other
    differences together, its penalty is cut to the least that still does, which ranks all words as before.
    """

    def __init__(self, weights: Floats, discretization: float) -> None:
        scores = np.ceil(weights * discretization)
        best = scores.max(axis=1, keepdims=True)
        self.discretization = discretization
        self.best = float(best.sum())
        self.values = best - scores
        self._forbidding = self._shortened = 1.0
        worst = self.values.max(axis=1)
        if worst.max() > 32 * discretization:
            self._shorten_forbidding()
            worst = self.values.max(axis=1)
        self.total = int(worst.sum())
        # The mean steps from a column's best letter to its worst, forbidding apart.
        self.detail = (self._shortened - 1 if self._forbidding > 1 else self.total) / len(weights)

    def _shorten_forbidding(self) -> None:
        levels = np.unique(self.values)
        forbidding = levels[np.diff(levels).argmax() + 1]
        forbidden = self.values >= forbidding
        rest = self.values - forbidding * forbidden
        shortened = rest.max(axis=1).sum() + 1
        if shortened < forbidding:
            self.values = rest + shortened * forbidden
            self._forbidding, self._shortened = float(forbidding), float(shortened)

    def score(self, budget: int) -> float:
        """Convert a budget to the score, in the motif's own units, of a word that uses all of it."""
        forbidden, rest = divmod(budget, self._shortened)
        return (self.best - forbidden * self._forbidding - rest) / self.discretization

    def budget(self, score: float) -> int:
        """Convert a score to the budget that admits the words scoring at least that; negative if none."""
        steps = score * self.discretization
        lost = self.best - math.ceil(steps - 1e-9 - 4 * math.ulp(steps))
        forbidden, rest = divmod(lost, self._forbidding)
        return min(int(forbidden * self._shortened + min(rest, self._shortened - 1)), self.total)

    def within(self, budget: int) -> Ints:
        """Make the matrix that the kernels take, in which each letter over the budget is barred."""
        return np.where(self.values > budget, BARRED, self.values).astype(np.int64, order="C")

    def tail(self, budget: int, background: Floats) -> Floats:
        """Compute the P value of each budget from 0 to `budget`."""
        scratch = np.zeros(4 * (budget + BLOCK))
        return add_columns(np.array([1.0, 0.0]), self.within(budget), 0, budget, scratch, background).cumsum()
