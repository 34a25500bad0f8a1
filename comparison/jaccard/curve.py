"""Jaccard similarity as a function of the P value."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from comparison.errors import OptionError
from comparison.jaccard.kernels import TIE
from comparison.jaccard.options import CURVE_P_VALUES, JaccardOptions
from comparison.jaccard.similarity import JaccardMatch, Targets, align, matches, strands
from comparison.jaccard.thresholds import Rule, Scorer, background_for
from comparison.jaccard.work import affordable, too_costly
from comparison.motif import Motif


@dataclass(frozen=True)
class JaccardCurve:
    """One similarity for each P value, each at its own best alignment, which `matches` gives.

    No threshold of a motif is stricter than its best words. So P values below `lowest_p_value` are not
    `reachable` by at least one of the two, and the similarity there is that of its best words.
    """

    p_values: tuple[float, ...]
    jaccard: tuple[float, ...]
    reachable: tuple[bool, ...]
    lowest_p_value: float
    discretization: float
    matches: tuple[JaccardMatch, ...]


def jaccard_curve(
    query: Motif, target: Motif, p_values: Iterable[float] | None = None, **options: Any
) -> JaccardCurve:
    """The similarity at each P value, by default 13 from 1e-6 to 0.01. See `JaccardOptions` for `options`."""
    chosen = JaccardOptions.from_keywords(options, "p_values")
    if p_values is not None and (isinstance(p_values, str) or not isinstance(p_values, Iterable)):
        raise OptionError(f"A curve's P values must be a list of numbers, not {p_values!r}.")
    rules = [
        Rule.checked(p, None, chosen.boundary) for p in (CURVE_P_VALUES if p_values is None else p_values)
    ]
    if not rules:
        raise OptionError("A curve needs at least one P value.")
    strand_count, background = strands(query, target, chosen), background_for(query, chosen)
    scorers = [Scorer(motif, background) for motif in (query, target)]
    first, second = (np.array([scorer.size(rule) for rule in rules]) for scorer in scorers)
    step = float(affordable(first, second, len(background), chosen.discretization, together=True)[0])
    if not step:
        raise too_costly(query.id, target.id)
    points = []
    for rule in rules:
        words, packed = scorers[0].words(rule, step), Targets([scorers[1].words(rule, step)], strand_count)
        points.append(matches(words, [target], packed, align(words, packed, background), step)[0])
    lowest = max(scorer.lowest_p_value(step) for scorer in scorers)
    return JaccardCurve(
        p_values=tuple(float(rule.p_value) for rule in rules),
        jaccard=tuple(point.jaccard for point in points),
        reachable=tuple(bool(rule.p_value >= lowest * (1 - TIE)) for rule in rules),
        lowest_p_value=lowest,
        discretization=step,
        matches=tuple(points),
    )
