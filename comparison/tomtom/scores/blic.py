"""BLiC (Habib 2008) and its likelihood ratio alone, for nucleotides.

These stay in double precision until the end, since each is a small difference between large sums.
"""

import numpy as np

from comparison.alphabet import Floats
from comparison.tomtom.scores.letter_sums import Singles

# Target columns taken at once: few enough that NumPy's temporaries stay in cache.
_TILE = 4096


class LikelihoodRatio:
    """Scores whether two columns' counts came from one source or two. With a `background`, this is BLiC."""

    def __init__(self, target_counts: Floats, *, mixture: bool, background: Floats | None) -> None:
        self._posterior_mean = _mixture_mean if mixture else _uniform_prior_mean
        self._log_background = None if background is None else np.log(background)[:, None]
        self._targets = np.ascontiguousarray(target_counts.T)
        self._target_terms = self._own_terms(self._targets)

    def __call__(self, query_counts: Floats, out: Singles) -> None:
        weight = 1 if self._log_background is None else 2
        for counts, own, row in zip(query_counts, self._own_terms(query_counts.T), out, strict=True):
            for start in range(0, len(row), _TILE):
                tile = slice(start, start + _TILE)
                pooled = self._log_likelihood(self._targets[:, tile] + counts[:, None])
                row[tile] = weight * pooled - self._target_terms[tile] - own

    def _log_likelihood(self, counts: Floats) -> Floats:
        return (counts * np.log(self._posterior_mean(counts))).sum(axis=0)

    def _own_terms(self, counts: Floats) -> Floats:
        """Sum all that is subtracted for one side alone. `counts` is (letters, columns)."""
        terms = self._log_likelihood(counts)
        return terms if self._log_background is None else terms + (counts * self._log_background).sum(axis=0)


def _uniform_prior_mean(counts: Floats) -> Floats:
    return (counts + 1) / (counts.sum(axis=0) + 4)


def _mixture_mean(counts: Floats) -> Floats:
    """Compute the posterior mean under an equal mixture of (5,1,1,1), its three rotations, and (2,2,2,2).

    All five priors sum to 8, so the gamma functions in their evidence cancel down to these short products.
    """
    plus_one = counts + 1
    peaked = plus_one * (counts + 2) * (counts + 3) * (counts + 4) / 24
    flat = plus_one.prod(axis=0)
    return (plus_one + (4 * peaked + flat) / (peaked.sum(axis=0) + flat)) / (counts.sum(axis=0) + 8)
