"""Axes, Jaccard curves and the null distribution."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

import numpy as np

from comparison.alphabet import Floats
from motifweb.figures import palette, text
from motifweb.figures.subjects import Curve, NullPlot

MARKED_P = 0.0005
MARKED_X = round(math.log10(MARKED_P), 6)
# Points of different curves are read out together if they lie within this many decades of P.
_READOUT_WIDTH = 0.2
_MAX_BARS = 70
_NEGLIGIBLE_TAIL = 1e-4


@dataclass(frozen=True)
class Axis:
    """An axis from `low` to `high`, with the text of each tick by its value."""

    title: str
    low: float
    high: float
    ticks: dict[float, str]

    def fraction(self, value: float) -> float:
        """Give the place of a value along the axis, from 0 to 1."""
        return (value - self.low) / (self.high - self.low)


class Point(NamedTuple):
    """A point of a curve. `x` is log10 of the P value, and `y` the similarity."""

    x: float
    y: float
    reachable: bool


@dataclass(frozen=True)
class Series:
    """One curve, with the colour and the marker that it is drawn in."""

    label: str
    colour: str
    marker: Sequence[tuple[float, float]]
    points: list[Point]

    def stretches(self) -> list[tuple[bool, list[Point]]]:
        """Split the line into solid and dotted runs. A run is solid (True) between reachable points."""
        runs: list[tuple[bool, list[Point]]] = []
        for left, right in pairwise(self.points):
            reachable = left.reachable and right.reachable
            if not runs or runs[-1][0] != reachable:
                runs.append((reachable, [left]))
            runs[-1][1].append(right)
        return runs


class Readout(NamedTuple):
    """The values that a reader gets by pointing at `x`: a point of each curve, by the curve's index."""

    x: float
    points: dict[int, Point]

    @property
    def is_exact(self) -> bool:
        return all(point.x == self.x for point in self.points.values())


@dataclass(frozen=True)
class CurveChart:
    """Curves on shared axes. `is_marked` says whether a line is drawn at `MARKED_P`."""

    x: Axis
    y: Axis
    series: list[Series]
    has_unreachable: bool
    is_marked: bool

    def readouts(self) -> list[Readout]:
        """Group the points of all curves by their P value, with at most one point of a curve in a group."""
        groups: list[dict[int, Point]] = []
        start = -math.inf
        for point, number in sorted((p, i) for i, line in enumerate(self.series) for p in line.points):
            if point.x > start + _READOUT_WIDTH or number in groups[-1]:
                start = point.x
                groups.append({})
            groups[-1][number] = point
        return [
            Readout(mode(point.x for point in group.values()), dict(sorted(group.items())))
            for group in groups
        ]


@dataclass(frozen=True)
class Histogram:
    """A null distribution as bars. Bar `i` spans `edges[i]` to `edges[i + 1]`."""

    x: Axis
    y: Axis
    edges: Floats
    heights: Floats
    observed: float

    @property
    def observed_label(self) -> str:
        return f"This match: {text.number(self.observed, '.0f' if abs(self.observed) >= 1000 else '.3g')}"


def round_ticks(low: float, high: float, most: int = 6) -> dict[float, str]:
    """Choose at most `most` round numbers between `low` and `high`, each with its text.

    >>> list(round_ticks(-0.3, 1.2).values())
    ['0', '0.5', '1']
    """
    rough = (high - low) / (most - 1)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * (1 - 1e-9))
    steps = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return {i * step: text.number(i * step) for i in steps}


def curve_chart(curves: Sequence[Curve]) -> CurveChart:
    """Give each curve a colour and a marker, and choose axes that hold all their points."""
    if len(curves) > len(palette.SERIES):
        raise ValueError(f"A chart holds at most {len(palette.SERIES)} curves, not {len(curves)}.")
    series = [
        Series(curve.label, colour, marker, _points(curve))
        for curve, (colour, marker) in zip(curves, palette.SERIES, strict=False)
    ]
    points = [point for line in series for point in line.points]
    xs = [-6, -2, *(point.x for point in points)]
    low, high = math.floor(4 * min(xs)) / 4, math.ceil(4 * max(xs)) / 4
    decades = range(math.floor(high), math.ceil(low) - 1, -math.ceil((high - low) / 6))
    highest = max((point.y for point in points), default=1)
    top = next((top for top in (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8) if highest <= top), 1)
    return CurveChart(
        Axis("P value of the motifs’ thresholds", low, high, {x: text.power_of_ten(x) for x in decades}),
        Axis("Jaccard similarity", 0, top, round_ticks(0, top)),
        series,
        has_unreachable=not all(point.reachable for point in points),
        # On a moved curve, the line would wrongly suggest that the value in the tables is a point of it.
        is_marked=not all(curve.is_moved for curve in curves),
    )


def _points(curve: Curve) -> list[Point]:
    values = zip(curve.p_values, curve.jaccard, curve.reachable, strict=True)
    return sorted(
        Point(round(math.log10(p), 6), float(jaccard), bool(reachable))
        for p, jaccard, reachable in values
        if math.isfinite(jaccard)
    )


def histogram(plot: NullPlot) -> Histogram:
    """Bin a null distribution. The axis holds its bulk and the observed score, however far out."""
    scores, places = np.unique(np.asarray(plot.scores, dtype=float), return_inverse=True)
    mass = np.bincount(places, weights=np.asarray(plot.probabilities, dtype=float))
    share = mass.cumsum() / mass.sum()
    first, last = np.searchsorted(share, [_NEGLIGIBLE_TAIL, 1 - _NEGLIGIBLE_TAIL])
    low, high = min(scores[first], plot.observed), max(scores[last], plot.observed)
    # Scores lie on a lattice. Bars that held unequal numbers of its points would show false ripples.
    spacing = float(np.diff(scores).min()) if len(scores) > 1 else 1.0
    width = spacing * math.ceil((high - low + spacing) / spacing / _MAX_BARS)
    start = scores[first] - spacing / 2 - width * math.ceil((scores[first] - low) / width)
    edges = start + width * np.arange(math.floor((high - start) / width) + 2)
    heights = np.histogram(scores, edges, weights=mass)[0]
    margin, top = 0.03 * (edges[-1] - edges[0]), 1.08 * heights.max()
    left, right = edges[0] - margin, edges[-1] + margin
    return Histogram(
        Axis(plot.axis_label, left, right, round_ticks(left, right, 8)),
        Axis("Probability by chance", 0, top, round_ticks(0, top)),
        edges,
        heights,
        plot.observed,
    )
