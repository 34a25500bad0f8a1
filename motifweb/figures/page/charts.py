"""Jaccard curves, the null distribution, and the sites that two motifs share.

A chart has no viewBox: x is a percentage of its width and y is in pixels, so that text is never scaled.
"""

from collections.abc import Sequence
from itertools import pairwise

from django.utils.safestring import SafeString

from motifweb.figures import palette, text
from motifweb.figures.geometry.charts import (
    MARKED_P,
    MARKED_X,
    Axis,
    CurveChart,
    Readout,
    Series,
    curve_chart,
    histogram,
)
from motifweb.figures.page.markup import escaped, percent
from motifweb.figures.subjects import Curve, NullPlot

# In pixels. figures.css gives the legend's rows the same height, so that values line up with their names.
_TOP, _BOTTOM, _HEIGHT = 30, 220, 246
_LEGEND_ROW = 22


def curves(curves: Sequence[Curve]) -> SafeString:
    """Draw up to five curves. Pointing at a P value, or focusing it, writes their values in the legend."""
    chart = curve_chart(curves)
    marked = percent(chart.x.fraction(MARKED_X))
    mark = (
        f'<line class="fig-mark" x1="{marked}" x2="{marked}" y1="{_TOP - 8}" y2="{_BOTTOM}"/>'
        f'<text x="{marked}" y="{_TOP - 14}" text-anchor="middle">P = {MARKED_P}</text>'
    )
    lines = "".join(_line(series, chart) for series in reversed(chart.series))
    legend = "".join(
        f'<li><svg width="26" height="12" aria-hidden="true" stroke="{series.colour}" fill="{series.colour}">'
        f'<path d="M0 6h26" stroke-width="2"/>{_marker(series, "13", 6)}</svg>'
        f"<span>{escaped(series.label)}</span></li>"
        for series in chart.series
    )
    if chart.has_unreachable:
        legend += (
            '<li class="fig-key"><svg width="26" height="12" aria-hidden="true" stroke="currentColor">'
            f'<path class="fig-unreachable" d="M0 6h26"/>{_marker(chart.series[0], "13", 6, hollow=True)}'
            f"</svg><span>{text.UNREACHABLE}</span></li>"
        )
    return SafeString(
        f'<div class="fig fig-chart fig-curves"><svg class="fig-plot" width="100%" height="{_HEIGHT}" '
        f'role="group" aria-label="Jaccard similarity at each P value"><g aria-hidden="true">'
        f"{_axes(chart.x, chart.y)}{mark if chart.is_marked else ''}{lines}</g>{_readouts(chart)}</svg>"
        f'<p class="fig-axis-title">{chart.x.title}</p>'
        f'<p class="fig-hint" aria-hidden="true">Point or tap for values</p>'
        f'<ul class="fig-legend">{legend}</ul></div>'
    )


def null_distribution(plot: NullPlot) -> SafeString:
    """Draw the scores that chance gives as a histogram, and mark the observed score."""
    chart = histogram(plot)
    bars = "".join(
        f"M{left:.4f} {_BOTTOM}V{_y(chart.y, height)}H{right:.4f}V{_BOTTOM}"
        for (left, right), height in zip(
            pairwise(map(chart.x.fraction, chart.edges)), chart.heights, strict=True
        )
        if _y(chart.y, height) < _BOTTOM
    )
    place = chart.x.fraction(chart.observed)
    x, anchor = percent(place), "end" if place > 0.5 else "start"
    commonest = chart.edges[chart.heights.argmax() :][:2].mean()
    description = (
        f"Distribution of scores by chance, which peaks near {text.number(commonest, '.3g')}. "
        f"{chart.observed_label}."
    )
    area = _stretched(f'<path d="{bars}" fill="{palette.TINT}"/>')
    return SafeString(
        f'<div class="fig fig-chart"><svg class="fig-plot" width="100%" height="{_HEIGHT}" role="img" '
        f'aria-label="{description}">{_axes(chart.x, chart.y)}{area}'
        f'<g class="fig-observed"><line x1="{x}" x2="{x}" y1="{_TOP + 4}" y2="{_BOTTOM}"/>'
        f'<circle cx="{x}" cy="{_BOTTOM}" r="3.5"/>'
        f'<text x="{x}" y="{_TOP - 2}" text-anchor="{anchor}">{chart.observed_label}</text></g></svg>'
        f'<p class="fig-axis-title">{escaped(chart.x.title, 200)}</p></div>'
    )


def shared_sites(
    intersection: float, query_p: float, target_p: float, query_label: str, target_label: str
) -> SafeString:
    """Draw each motif's sites as a bar. The bars overlap by the sites that both motifs recognise.

    The three numbers are probabilities of a random word: of being a site of both motifs, and of each.
    """
    shared = min(intersection, query_p, target_p)
    union = query_p + target_p - shared or 1
    common = f'x="{percent((query_p - shared) / union)}" width="{percent(shared / union)}"'
    bars = "".join(
        f'<rect x="{percent(start / union)}" y="{y}" width="{percent(size / union)}" height="20" '
        f'fill="{palette.TINT}"/><rect {common} y="{y}" height="20" fill="{palette.ACCENT}"/>'
        for y, start, size in ((0, 0, query_p), (24, query_p - shared, target_p))
    )
    above, below = (
        f"<p><b>{text.percent(shared / size if size else 0).replace('<', '&lt;')}</b> "
        f"of the sites of {escaped(label, 60)} are shared</p>"
        for label, size in ((query_label, query_p), (target_label, target_p))
    )
    return SafeString(
        f'<div class="fig fig-shared">{above}<svg width="100%" height="44" aria-hidden="true">{bars}</svg>'
        f"{below}</div>"
    )


def _y(axis: Axis, value: float) -> float:
    return round(float(_BOTTOM - axis.fraction(value) * (_BOTTOM - _TOP)), 1)


def _stretched(shapes: str) -> str:
    """Wrap paths in a box in which x runs from 0 to 1, because path data takes no percentages."""
    return f'<svg viewBox="0 0 1 {_HEIGHT}" preserveAspectRatio="none" overflow="visible">{shapes}</svg>'


def _axes(x: Axis, y: Axis) -> str:
    parts = [f'<text class="fig-title" x="-40" y="{_TOP - 14}">{y.title}</text>']
    for value, label in y.ticks.items():
        level = _y(y, value)
        parts.append(
            f'<line class="{"fig-grid" if value else "fig-axis"}" x2="100%" y1="{level}" y2="{level}"/>'
            f'<text x="-9" y="{level + 4}" text-anchor="end">{label}</text>'
        )
    for value, label in x.ticks.items():
        place = percent(x.fraction(value))
        parts.append(
            f'<line class="fig-axis" x1="{place}" x2="{place}" y1="{_BOTTOM}" y2="{_BOTTOM + 5}"/>'
            f'<text x="{place}" y="{_BOTTOM + 20}" text-anchor="middle">{label}</text>'
        )
    return "".join(parts)


def _marker(series: Series, x: str, y: float, hollow: bool = False) -> str:
    corners = " ".join(f"{dx:z.1f} {-dy:z.1f}" for dx, dy in series.marker)
    fill = ' fill="#fff"' if hollow else ""
    return f'<svg x="{x}" y="{y}" overflow="visible"><path d="M{corners}z"{fill}/></svg>'


def _line(series: Series, chart: CurveChart) -> str:
    paths = "".join(
        f'<path class="fig-line{"" if reachable else " fig-unreachable"}" d="M'
        + " ".join(f"{chart.x.fraction(point.x):.4g} {_y(chart.y, point.y)}" for point in points)
        + '"/>'
        for reachable, points in series.stretches()
    )
    markers = "".join(
        _marker(series, percent(chart.x.fraction(point.x)), _y(chart.y, point.y), not point.reachable)
        for point in series.points
    )
    return f'<g stroke="{series.colour}" fill="{series.colour}">{_stretched(paths)}{markers}</g>'


def _readouts(chart: CurveChart) -> str:
    """Make one tab stop for each P value, as a strip that reaches half way to its neighbours."""
    readouts = chart.readouts()
    if not readouts:
        return ""
    places = [chart.x.fraction(readout.x) for readout in readouts]
    edges = [-0.03, *((left + right) / 2 for left, right in pairwise(places)), 1.03]
    stops = "".join(_stop(chart, each, *strip) for each, strip in zip(readouts, pairwise(edges), strict=True))
    # Moved curves may each lack some points, and the values shown at rest should cover as many as can be.
    resting = min(readouts, key=lambda each: (each.x != MARKED_X, -len(each.points), abs(each.x - MARKED_X)))
    return f'{stops}<g class="fig-resting" aria-hidden="true">{_legend_values(resting)}</g>'


def _stop(chart: CurveChart, readout: Readout, left: float, right: float) -> str:
    spoken = "; ".join(
        f"{escaped(chart.series[number].label, 30)} {escaped(text.similarity(point.y))}"
        + ("" if point.reachable else " (not reached)")
        for number, point in readout.points.items()
    )
    place, height = percent(chart.x.fraction(readout.x)), _BOTTOM - _TOP + 12
    return (
        f'<g class="fig-stop" tabindex="0" role="img" aria-label="{_p_value(readout)}: {spoken}">'
        f'<rect x="{percent(left)}" y="{_TOP - 6}" width="{percent(right - left)}" height="{height}"/>'
        f'<g class="fig-readout"><line x1="{place}" x2="{place}" y1="{_TOP}" y2="{_BOTTOM}"/>'
        f"{_legend_values(readout)}</g></g>"
    )


def _p_value(readout: Readout) -> str:
    return f"P {'=' if readout.is_exact else '≈'} {10**readout.x:.2g}"


def _legend_values(readout: Readout) -> str:
    """Write each curve's value at the right of its row in the legend."""
    # Below the plot come a row for the axis title, one for the hint and this heading, and then the legend.
    heading_y = _HEIGHT + 2 * _LEGEND_ROW - 7
    lines = [f'<text x="100%" y="{heading_y}">At {_p_value(readout)}</text>']
    for number, point in readout.points.items():
        value = escaped(text.similarity(point.y))
        lines.append(
            f'<text class="fig-value" x="100%" y="{heading_y + (number + 1) * _LEGEND_ROW}">'
            f"{value if point.reachable else f'({value})'}</text>"
        )
    return "".join(lines)
