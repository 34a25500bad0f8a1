"""One alignment set beside the null distribution, ready to draw."""

from dataclasses import dataclass

import numpy as np

from comparison.alphabet import Floats
from comparison.tomtom.layout import Ints

# The ends of a distribution that hold less than this are left off: no figure could show them.
_INVISIBLE = 1e-12


@dataclass(frozen=True, eq=False)
class Explanation:
    """One alignment, column by column, beside what chance gives.

    `column_scores` has one for each query column, None where unaligned; they sum to the match's score.
    `probabilities[k]` is the null's chance of `scores[k]`, which rise evenly; `observed` is on their axis.
    """

    column_scores: tuple[float | None, ...]
    scores: Floats
    probabilities: Floats
    observed: float
    axis_label: str


def worth_showing(chances: Floats, observed: int) -> Ints:
    """The indexes from the first visible chance to the last, or on to `observed`."""
    visible = np.flatnonzero(chances > _INVISIBLE)
    return np.arange(visible[0], max(visible[-1], min(observed, len(chances) - 1)) + 1)


def differences(tail: Floats) -> Floats:
    """The chance of each value, from the chance of at least each."""
    return np.maximum(tail - np.append(tail[1:], 0), 0)
