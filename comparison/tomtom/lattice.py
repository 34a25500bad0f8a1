"""Tomtom's score lattice: column scores become whole levels from 0 to 100, whose sums have an exact null."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.kernel import kernel
from comparison.tomtom.distances import Singles
from comparison.tomtom.layout import Ints

Levels = NDArray[np.uint8]

TOP = 100
LEVELS = TOP + 1
# Scores that span next to nothing would otherwise call for a scale beyond single precision.
_MAX_SCALE = 1e30
# The levels, rounded up to whole vectors.
_STRIDE = 104


@dataclass(frozen=True)
class Lattice:
    """A score in row `i` has the level `round((score - centres[i] - low) * scale)`.

    `centres` are the rows' medians with complete scores, else 0. `zero` is the level of an unaligned column
    with complete scores, else 0. Alignments sum `level - zero`, so unaligned columns add nothing either way.
    """

    centres: Floats
    low: float
    scale: float
    complete: bool

    @classmethod
    def spanning(cls, summary: Floats, complete: bool) -> Self:
        """From the rows' minima, maxima and centres."""
        minima, maxima, centres = summary
        least, greatest = min((minima - centres).tolist()), max((maxima - centres).tolist())
        low = math.floor(least if least < greatest else greatest - 1)
        scale = min(TOP / max(greatest - low, TOP / _MAX_SCALE), _MAX_SCALE)
        return cls(centres, float(low), float(math.floor(scale)) or scale, complete)

    @property
    def zero(self) -> int:
        return math.floor(0.5 - self.low * self.scale) if self.complete else 0

    @property
    def base(self) -> float:
        """In the metric's units, a sum over `n` columns is `sum / scale + n * base`."""
        return 0.0 if self.complete else self.low

    def levels(self, scores: Singles, rows: slice, histograms: Ints) -> Levels:
        """The levels of these rows' scores. Each row's tally of them is added to `histograms[rows]`."""
        levels = np.empty(scores.shape, dtype=np.uint8)
        # Subtract before scaling, so that single precision is spent on the differences.
        bias = 0.5 - (self.low - self.base) * self.scale
        origins = self.centres[rows] + self.base
        pairs = np.empty(scores.shape[1] // 2, dtype=np.uint16)
        tallies = np.zeros((_STRIDE, _STRIDE), dtype=np.uint32)
        _quantise(scores, origins, self.scale, bias, levels, pairs, tallies, histograms[rows])
        return levels

    def diagonal(self, scores: Singles, rows: slice) -> Ints:
        """What each pair of columns on the diagonal of these rows' scores adds to an alignment's sum."""
        levels = self.levels(scores, rows, np.zeros((len(self.centres), LEVELS), dtype=np.int64))
        return levels.diagonal().astype(np.int64) - self.zero


@kernel()
def _quantise(
    scores: Singles,
    origins: Floats,
    scale: float,
    bias: float,
    levels: Levels,
    pairs: NDArray[np.uint16],
    tallies: NDArray[np.uint32],
    histograms: Ints,
) -> None:
    factor, addend, bottom, top = np.float32(scale), np.float32(bias), np.int32(0), np.int32(TOP)
    for i in range(len(scores)):
        source, row, origin = scores[i], levels[i], np.float32(origins[i])
        for c in range(len(row)):
            row[c] = min(max(np.int32((source[c] - origin) * factor + addend), bottom), top)
        _tally(row, pairs, tallies, histograms[i])


@kernel(no_cpython_wrapper=True)
def _tally(row: Levels, pairs: NDArray[np.uint16], tallies: NDArray[np.uint32], histogram: Ints) -> None:
    """Counting cannot vectorise, so count pairs of levels, half as many, and sum that table both ways."""
    second_half, cells, by_second = row[len(pairs) :], tallies.ravel(), tallies[-1]
    for c in range(len(pairs)):
        pairs[c] = row[c] * _STRIDE + second_half[c]
    for c in range(len(pairs)):
        cells[pairs[c]] += 1
    if len(row) % 2:
        histogram[row[-1]] += 1
    for first in range(LEVELS):
        counts, total = tallies[first], np.uint32(0)
        for second in range(_STRIDE):
            total = np.uint32(total + counts[second])
            by_second[second] += counts[second]
            counts[second] = 0
        histogram[first] += total
    for second in range(LEVELS):
        histogram[second] += by_second[second]
        by_second[second] = 0
