"""Jaccard curves in their stored form. A job computes the first few, and a page the rest on first view."""

from typing import Any

from comparison import LimitError, Motif
from comparison.jaccard import CURVE_P_VALUES, JaccardOptions, estimate_pair_seconds, jaccard_curve
from motifweb.figures import Curve
from motifweb.results.records import CurveRecord, Options

CURVES_SHOWN = 5
_LONGEST_CURVE_SECONDS = 3.0


def jaccard_settings(options: Options) -> dict[str, Any]:
    """The options, out of a request's, that every Jaccard calculation takes."""
    background = options["background"]
    return {
        "discretization": options["discretization"],
        "boundary": options["boundary"],
        "both_strands": options["both_strands"],
        "background": None if background is None else tuple(background),
    }


def curve_seconds(query: Motif, target: Motif, options: Options) -> float:
    """The loosest point of a curve costs most. The work limit keeps a whole curve to a few seconds."""
    try:
        loosest = JaccardOptions(p_value=max(CURVE_P_VALUES), **jaccard_settings(options))
        return min(3 * estimate_pair_seconds(query, target, loosest), _LONGEST_CURVE_SECONDS)
    except LimitError:
        return 0.0


def hit_curve_record(query: Motif, target: Motif, options: Options) -> CurveRecord | None:
    """None for a pair beyond the work limit, which must not cost a search its other hits."""
    try:
        return curve_record(query, target, options)
    except LimitError:
        return None


def curve_record(query: Motif, target: Motif, options: Options) -> CurveRecord:
    curve = jaccard_curve(query, target, **jaccard_settings(options))
    return {
        "p_values": [float(p) for p in curve.p_values],
        "jaccard": [float(j) for j in curve.jaccard],
        "reachable": [bool(r) for r in curve.reachable],
        "discretization": curve.discretization,
    }


def curve_of(record: CurveRecord, name: str) -> Curve:
    return Curve(name, record["p_values"], record["jaccard"], record["reachable"])
