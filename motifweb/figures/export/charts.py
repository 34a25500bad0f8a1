"""Jaccard curves and the null distribution, sized for one column of a journal's page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path

from motifweb.figures import palette, text
from motifweb.figures.export.sheet import LINE_HEIGHT, MARGIN, SMALL_TEXT, Format, Sheet, new_sheet
from motifweb.figures.geometry.charts import MARKED_P, MARKED_X, Axis, Series, curve_chart, histogram
from motifweb.figures.subjects import Curve, NullPlot

# In points.
_WIDTH, _LEFT, _RIGHT = 255, 42, 13
_ABOVE, _PLOT, _BELOW = 18, 140, 32
_KEY = 18
# By whether the P value is reachable.
_STROKES: dict[bool, dict[str, Any]] = {True: {"linewidth": 1.1}, False: {"linewidth": 0.8, "linestyle": ":"}}


def curves(curves: Sequence[Curve], format: Format, *, title: str = "") -> bytes:
    """Draw up to five Jaccard curves, with their legend below."""
    chart = curve_chart(curves)
    top = _ABOVE + (16 if title else 0)
    legend_top = top + _PLOT + _BELOW
    with new_sheet(format) as sheet:
        sheet.resize(_WIDTH, legend_top + LINE_HEIGHT * (len(curves) + chart.has_unreachable) + MARGIN + 3)
        sheet.write(_LEFT, MARGIN + 7, sheet.name(title, _WIDTH - _LEFT - MARGIN, bold=True), weight="bold")
        axes = _plot(sheet, top, chart.x, chart.y)
        if chart.is_marked:
            _mark(axes, MARKED_X, f"P = {MARKED_P}", palette.MUTED, "center").set_dashes((5, 4))
        for series in reversed(chart.series):
            _line(axes, series)
        for place, series in enumerate(chart.series, 1):
            _legend_entry(sheet, series, legend_top + LINE_HEIGHT * place)
        if chart.has_unreachable:
            key = replace(chart.series[0], label=text.UNREACHABLE, colour=palette.MUTED)
            _legend_entry(sheet, key, legend_top + LINE_HEIGHT * (len(curves) + 1), reachable=False)
        return sheet.content()


def null_distribution(plot: NullPlot, format: Format) -> bytes:
    """Draw the scores that chance gives as a histogram, and mark the observed score."""
    chart = histogram(plot)
    with new_sheet(format) as sheet:
        sheet.resize(_WIDTH, _ABOVE + _PLOT + _BELOW)
        axes = _plot(sheet, _ABOVE, chart.x, chart.y)
        axes.stairs(chart.heights, chart.edges, fill=True, color=palette.TINT, linewidth=0)
        side = "right" if chart.x.fraction(chart.observed) > 0.5 else "left"
        _mark(axes, chart.observed, chart.observed_label, palette.ALERT, side).set_linewidth(1.1)
        return sheet.content()


def _plot(sheet: Sheet, top: float, x: Axis, y: Axis) -> Axes:
    width = _WIDTH - _LEFT - _RIGHT
    axes = sheet.axes(_LEFT, top, width, _PLOT)
    axes.set_xticks(list(x.ticks), list(x.ticks.values()))
    axes.set_yticks(list(y.ticks), list(y.ticks.values()))
    axes.set(xlim=(x.low, x.high), ylim=(y.low, y.high), ylabel=y.title, axisbelow=True)
    axes.set_xlabel(sheet.name(x.title, width + 2 * _RIGHT - MARGIN))
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0, pad=5)
    axes.grid(axis="y", clip_on=False)
    return axes


def _mark(axes: Axes, x: float, label: str, colour: str, side: str) -> Line2D:
    axes.text(x, 1.03, label, transform=axes.get_xaxis_transform(), ha=side, size=SMALL_TEXT, color=colour)
    return axes.axvline(x, color=colour, linewidth=0.6)


def _markers(series: Series, xs: Sequence[float], ys: Sequence[float], filled: bool = True) -> Line2D:
    # Matplotlib scales a marker to its extent, which would make the square outweigh the triangles.
    extent = max(abs(value) for corner in series.marker for value in corner)
    return Line2D(
        xs,
        ys,
        linestyle="none",
        marker=MarkerStyle(Path([*series.marker, series.marker[0]], closed=True)),
        markersize=1.05 * extent,
        markeredgewidth=0.6,
        color=series.colour,
        markerfacecolor=series.colour if filled else "white",
        clip_on=False,
        zorder=3,
    )


def _line(axes: Axes, series: Series) -> None:
    for reachable, points in series.stretches():
        xs, ys, _ = zip(*points, strict=True)
        axes.plot(xs, ys, color=series.colour, clip_on=False, zorder=3, **_STROKES[reachable])
    for reachable in (True, False):
        points = [point for point in series.points if point.reachable == reachable]
        axes.add_line(_markers(series, [p.x for p in points], [p.y for p in points], reachable))


def _legend_entry(sheet: Sheet, series: Series, baseline: float, reachable: bool = True) -> None:
    left, right, y = _LEFT / sheet.width, (_LEFT + _KEY) / sheet.width, 1 - (baseline - 2.5) / sheet.height
    sheet.figure.add_artist(Line2D([left, right], [y, y], color=series.colour, **_STROKES[reachable]))
    sheet.figure.add_artist(_markers(series, [(left + right) / 2], [y], reachable))
    x = _LEFT + _KEY + 5
    sheet.write(x, baseline, sheet.name(series.label, sheet.width - x - MARGIN, SMALL_TEXT), size=SMALL_TEXT)
