"""A first, nearly free ceiling on every alignment's intersection, which rules most of them out.

For any slope s >= 0, `exp(s * (budget - penalty))` is at least 1 on the words that pass a threshold. So the
mean of two motifs' such factors bounds their intersection, and that mean is a product over columns.
"""

import math

import numpy as np

from comparison.alphabet import Floats
from comparison.jaccard.kernels import BARRED, Ints
from comparison.kernel import kernel

# Keeps every factor far from underflow.
_MAX_EXPONENT = 100


def slope(tail: Floats) -> float:
    """How fast the log P value grows towards the last budget of `tail`: about where the bound is tightest."""
    budget = len(tail) - 1
    back = (budget + 3) // 4
    if budget <= 0 or tail[budget - back] == 0:
        return 0.0
    return min(math.log(tail[budget] / tail[budget - back]) / back, _MAX_EXPONENT / budget)


@kernel(no_cpython_wrapper=True)
def _tilt(penalties: Ints, budget: int, slope: float, background: Floats, factors: Floats) -> float:
    """Fill `factors`, scaled to a mean of 1 in each column, and return the log of the scale taken out."""
    scale = slope * budget
    for i in range(len(penalties)):
        mean = 0.0
        for letter in range(len(background)):
            penalty = penalties[i, letter]
            factors[i, letter] = math.exp(-slope * penalty) if penalty < BARRED else 0.0
            mean += background[letter] * factors[i, letter]
        for letter in range(len(background)):
            factors[i, letter] /= mean
        scale += math.log(mean)
    return scale


@kernel()
def ceilings(
    query: Ints,
    budget: int,
    slope: float,
    columns: Ints,
    targets: Ints,
    slopes: Floats,
    background: Floats,
    out: Floats,
) -> None:
    """Fill `out` target by target, in the order in which `kernels` numbers alignments."""
    width, letters, at = len(query), len(background), 0
    first, second = np.empty(query.shape), np.empty(columns.shape)
    query_scale = _tilt(query, budget, slope, background, first)
    for t in range(len(targets)):
        target = columns[targets[t, 0] : targets[t, 1]]
        scale = math.exp(query_scale + _tilt(target, targets[t, 2], slopes[t], background, second))
        for reverse in range(targets[t, 3]):
            for offset in range(1 - width, len(target)):
                product = scale
                for i in range(max(0, -offset), min(width, len(target) - offset)):
                    j, mean = len(target) - 1 - i - offset if reverse else i + offset, 0.0
                    for letter in range(letters):
                        other = letters - 1 - letter if reverse else letter
                        mean += background[letter] * first[i, letter] * second[j, other]
                    product *= mean
                out[at] = product
                at += 1
