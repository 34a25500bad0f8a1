"""Tomtom's score lattice: column scores become whole levels from 0 to 100, whose sums have an exact null."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.tomtom.compilation import aligned, compiled, inner
from comparison.tomtom.layout import rows_of
from comparison.tomtom.scores.letter_sums import Singles

Levels = NDArray[np.uint8]

TOP = 100
LEVELS = TOP + 1
# Rows of levels are filled out to a whole number of these steps, with a level that no score has.
ROW_STEP, FILLER = 64, TOP + 1
# Scores that span next to nothing would otherwise call for a scale beyond single precision.
_MAX_SCALE = 1e30


class Lattice(NamedTuple):
    """The rounding of one query's scores: row `i` has the level `round((score - centres[i] - low) * scale)`.

    `centres` are the rows' medians with complete scores, else 0. `zero` is the level of an unaligned column
    with complete scores, else 0. Alignments sum `level - zero`, so unaligned columns add nothing either way.
    """

    centres: Floats
    low: float
    scale: float
    complete: bool

    @property
    def zero(self) -> int:
        return math.floor(0.5 - self.low * self.scale) if self.complete else 0

    @property
    def base(self) -> float:
        """What each aligned column adds: a sum over `n` is `sum / scale + n * base` in the metric's units."""
        return 0.0 if self.complete else self.low


def fit_lattices(summary: Floats, widths: Sequence[int], complete: bool) -> list[Lattice]:
    """Fit each query's lattice to its scores. `summary` has the minima, maxima and centres of the rows."""
    centres, (minima, maxima) = summary[2], (summary[:2] - summary[2]).tolist()
    lattices = []
    for rows in rows_of(widths):
        least, greatest = min(minima[rows]), max(maxima[rows])
        low = math.floor(least if least < greatest else greatest - 1)
        scale = min(TOP / max(greatest - low, TOP / _MAX_SCALE), _MAX_SCALE)
        lattices.append(Lattice(centres[rows], float(low), float(math.floor(scale)) or scale, complete))
    return lattices


def row_scalings(lattices: Sequence[Lattice]) -> Singles:
    """List the origin, factor and addend that `level` takes, for each row of each lattice in turn."""
    # Subtract before scaling, so that single precision is spent on the differences.
    steps = [(each.base, each.scale, 0.5 - (each.low - each.base) * each.scale) for each in lattices]
    scalings = np.array(steps).repeat([len(each.centres) for each in lattices], axis=0)
    scalings[:, 0] += np.concatenate([each.centres for each in lattices])
    return scalings.astype(np.float32)


def empty_levels(rows: int, columns: int) -> Levels:
    """Allocate a matrix of levels, with each row filled out to a whole number of steps."""
    levels = aligned((rows, columns + -columns % ROW_STEP), np.uint8)
    levels[:, columns:] = FILLER
    return levels


@inner
def level(score: np.float32, origin: np.float32, factor: np.float32, addend: np.float32) -> np.int32:
    return np.int32((score - origin) * factor + addend)


@inner
def clamped(whole: np.int32) -> np.int32:
    return np.int32(0 if whole < 0 else TOP if whole > TOP else whole)


@compiled
def quantise(scores: Singles, scalings: Singles, levels: Levels) -> None:
    """Round each row of scores to its levels."""
    for i in range(len(scores)):
        source, row = scores[i], levels[i]
        origin, factor, addend = scalings[i, 0], scalings[i, 1], scalings[i, 2]
        for c in range(len(source)):
            row[c] = clamped(level(source[c], origin, factor, addend))
