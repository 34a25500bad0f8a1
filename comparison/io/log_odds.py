"""Find out whether numbers are log odds, and in which base, scale and background."""

from typing import NamedTuple

import numpy as np

from comparison.alphabet import Floats

_LOG_BASES = np.log([2, np.e, 10])
# Log odds printed to two decimals fit their own background this well.
_ROUNDING = 0.005
# As a share of its uniform frequency.
_RAREST_LETTER = 0.1
_HIGHEST = 20


class Fit(NamedTuple):
    """A matrix read as log odds.

    `misfit` is how far the positions' probabilities are from summing to 1, as a mean logarithm.
    `nats` is the matrix in natural logarithms, and `background` is set where the numbers revealed one.
    """

    misfit: float
    nats: Floats
    background: tuple[float, ...] | None = None

    @property
    def is_exact(self) -> bool:
        """Whether the numbers are log odds but for rounding.

        Small numbers always nearly fit, so size counts too.
        """
        return bool(self.misfit < min(0.35, -0.25 * self.nats.mean(), 0.5 * self.nats.max(axis=1).mean()))


def fit(matrix: Floats, frequencies: Floats | float = 1.0) -> Fit:
    """Fit log odds in the best of the bases 2, e and 10. Without `frequencies`, fit log probabilities."""
    nats = matrix * _LOG_BASES[:, None, None]
    misfits = np.abs(np.logaddexp.reduce(nats + np.log(frequencies), axis=2)).mean(axis=1)
    return Fit(float(misfits.min()), nats[misfits.argmin()])


def scale_of(matrix: Floats, stated: tuple[float, ...] | None) -> int:
    """Find the factor, 1, 100 or 1,000, by which a program multiplied log odds to get whole numbers."""
    scales = (100, 1000) if matrix.max() > _HIGHEST else ()
    return next((scale for scale in scales if best_fit(matrix / scale, stated).misfit < 0.35), 1)


def best_fit(matrix: Floats, stated: tuple[float, ...] | None) -> Fit:
    """Fit the matrix on the stated or uniform background, unless another explains the numbers far better."""
    given = np.array(stated or np.ones(matrix.shape[1]))
    plain = fit(matrix, given / given.sum())
    # Whole numbers are too coarse to reveal a background, and repeat so much that some odd one often fits.
    if plain.misfit < _ROUNDING or matrix.max() > _HIGHEST or (matrix == matrix.round()).all():
        return plain
    revealed = filter(None, (_revealed(matrix * log_base) for log_base in _LOG_BASES))
    best = min(revealed, key=lambda each: each.misfit, default=plain)
    return best if best.misfit < min(2 * _ROUNDING, plain.misfit / 4) else plain


def _revealed(nats: Floats) -> Fit | None:
    """Solve for the background on which these log odds were made. None if they do not reveal one.

    Each position's odds, weighted by the background, sum to 1, which is a linear equation.
    Any numbers meet a few equations, so two more distinct positions are needed than there are unknowns.
    A short nucleotide motif has enough only for the share of G and C.
    """
    odds, size = np.exp(nats), nats.shape[1]
    positions = len(np.unique(nats, axis=0))
    if positions > size:
        directions = np.eye(size)[:, :-1] - np.eye(size)[:, -1:]
    elif size == 4 and positions > 2:
        directions = np.array([[1.0], [-1.0], [-1.0], [1.0]])
    else:
        return None
    steps = np.linalg.lstsq(odds @ directions, 1 - odds.mean(axis=1), rcond=None)[0]
    background = (1 / size + directions @ steps).round(3)
    if not background.min() >= _RAREST_LETTER / size:
        return None
    misfit = np.abs(np.log(odds @ background / background.sum())).mean()
    return Fit(float(misfit), nats, tuple(background.tolist()))
