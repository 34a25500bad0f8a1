"""Jaccard curves in their stored form. A job computes the first few, and a page the rest on first view."""

import math
from typing import Any

from comparison import LimitError, Motif
from comparison.jaccard import (
    CURVE_P_VALUES,
    JaccardCurve,
    JaccardOptions,
    estimate_pair_seconds,
    jaccard_curve,
)
from motifweb.figures import Curve
from motifweb.results.records import CurvePointsRecord, CurveRecord, Options

CURVES_SHOWN = 5
_LONGEST_CURVE_SECONDS = 3.0


def jaccard_settings(options: Options) -> dict[str, Any]:
    """Pick out of a request's options those that every Jaccard calculation takes."""
    background = options["background"]
    return {
        "discretization": options["discretization"],
        "boundary": options["boundary"],
        "both_strands": options["both_strands"],
        "background": None if background is None else tuple(background),
    }


def curve_seconds(query: Motif, target: Motif, options: Options) -> float:
    """Estimate a curve's time from its loosest point, which costs most. The work limit caps it."""
    try:
        loosest = JaccardOptions(p_value=max(CURVE_P_VALUES), **jaccard_settings(options))
        return min(3 * estimate_pair_seconds(query, target, loosest), _LONGEST_CURVE_SECONDS)
    except LimitError:
        return 0.0


def hit_curve_record(
    query: Motif, target: Motif, options: Options, *, fair: bool = True
) -> CurveRecord | None:
    """Compute a hit's curve, or give None for a pair beyond the work limit, so that the search goes on."""
    try:
        return curve_record(query, target, options, fair=fair)
    except LimitError:
        return None


def curve_record(query: Motif, target: Motif, options: Options, *, fair: bool = True) -> CurveRecord:
    """Compute MACRO-APE's curve and, if `fair` and a motif has ties, the fair curve too."""
    settings = jaccard_settings(options)
    curve = jaccard_curve(query, target, fair=fair, **settings)
    if not curve.is_moved:
        return {**_points(curve)}
    return {**_points(jaccard_curve(query, target, **settings)), "fair": _points(curve)}


def curve_of(record: CurveRecord, name: str) -> Curve:
    """Make the curve to draw: the fair one where there is one."""
    points = record.get("fair", record)
    return Curve(name, points["p_values"], points["jaccard"], points["reachable"], is_moved="fair" in record)


def fair_point(record: CurveRecord, p_value: float) -> tuple[float, float]:
    """Find the P value and the similarity of the drawn point that is nearest to `p_value`."""
    points = record.get("fair", record)
    pairs = zip(points["p_values"], points["jaccard"], strict=True)
    return min(pairs, key=lambda pair: abs(math.log(pair[0] / p_value)))


def _points(curve: JaccardCurve) -> CurvePointsRecord:
    return {
        "p_values": [float(p) for p in curve.p_values],
        "jaccard": [float(j) for j in curve.jaccard],
        "reachable": [bool(r) for r in curve.reachable],
        "discretization": curve.discretization,
    }
