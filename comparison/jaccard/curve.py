"""Jaccard similarity as a function of the P value."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

import comparison.checks as checks
from comparison.alphabet import Floats
from comparison.errors import OptionError
from comparison.jaccard.kernels import TIE
from comparison.jaccard.options import CURVE_P_VALUES, Boundary, JaccardOptions
from comparison.jaccard.similarity import JaccardMatch, PackedTargets, align, matches, strands
from comparison.jaccard.thresholds import Scorer, ThresholdRule, background_for
from comparison.jaccard.work import allowed_discretizations, work_limit_error
from comparison.motif import Motif

# A motif has ties where its threshold admits this many times the P value that was asked for.
TIED_FACTOR = 2
# Any short motif overshoots by a word or two among its very best. So few do not count as ties.
_FEWEST_TIED_WORDS = 8
# The similarity is at most the ratio of the two P values, so a fair point needs them at least this close.
_FAIR_RATIO = 1.6
# How far above the P values asked for a point may lie. A flat motif reaches only P = 1, like any other.
_MOST_RISE = 10


@dataclass(frozen=True)
class JaccardCurve:
    """The Jaccard similarity of two motifs at several P values, each at its own best alignment.

    Attributes
    ----------
    p_values : tuple of float
        The P value of each point.
    jaccard : tuple of float
        The similarity at each point.
    reachable : tuple of bool
        False where a motif has no threshold for the point's P value. Below `lowest_p_value`, the similarity
        is that of the motif's best words.
    lowest_p_value : float
        The smallest P value that both motifs can reach. No threshold is stricter than a motif's best words.
    discretization : float
        The discretisation of all points. The work limit may make it lower than was asked for.
    matches : tuple of JaccardMatch
        The alignment and both thresholds at each point.
    is_moved : bool
        True if ``fair=True`` found ties, and so moved the points to P values that both motifs can reach.
    """

    p_values: tuple[float, ...]
    jaccard: tuple[float, ...]
    reachable: tuple[bool, ...]
    lowest_p_value: float
    discretization: float
    matches: tuple[JaccardMatch, ...]
    is_moved: bool = False


class _Point(NamedTuple):
    """A point to compute: its place on the curve, and how each motif's threshold is chosen."""

    p_value: float
    rules: tuple[ThresholdRule, ThresholdRule]


def jaccard_curve(
    query: Motif,
    target: Motif,
    p_values: Iterable[float] | None = None,
    *,
    fair: bool = False,
    discretization: float = 10,
    background: Sequence[float] | None = None,
    boundary: Boundary = "weak",
    both_strands: bool = True,
    **others: Any,
) -> JaccardCurve:
    """Compute the Jaccard similarity of two motifs at a series of P values.

    Parameters
    ----------
    query, target : Motif
        Two motifs with alphabets of the same size.
    p_values : iterable of float, optional
        By default 13 values: 1, 2 and 5 in each decade from 1e-6 to 0.01.
    fair : bool, default False
        In a consensus string many words have the same score, so its threshold can take only a few P values.
        MACRO-APE then holds the two motifs at different P values, which lowers their similarity. With
        `fair`, such a pair is compared at the nearest P values that both can reach, in rising order and
        each once. A pair without such ties gets the same curve either way.
    discretization, background, boundary, both_strands
        As in `JaccardOptions`.

    Returns
    -------
    JaccardCurve

    Raises
    ------
    OptionError
        If an option is unknown or out of range, or `p_values` is empty.
    MotifError
        If one motif is a protein and the other is not.
    LimitError
        If the pair would take too long at any useful discretisation.

    Examples
    --------
    >>> from comparison import Database, parse_motifs
    >>> string = parse_motifs("ATGASTCAT").motifs[0]
    >>> jdp2 = Database.bundled("jaspar2026-vertebrates")["MA0655.1"]
    >>> round(jaccard_curve(string, jdp2, [0.0005]).jaccard[0], 2)
    0.22
    >>> curve = jaccard_curve(string, jdp2, [0.0005], fair=True)
    >>> round(curve.p_values[0], 4), round(curve.jaccard[0], 2)
    (0.0002, 0.61)
    """
    chosen = checks.options_from(JaccardOptions, "A Jaccard comparison", locals())
    fair = checks.flag("fair", fair)
    if p_values is not None and (isinstance(p_values, str) or not isinstance(p_values, Iterable)):
        raise OptionError(f"A curve's P values must be a list of numbers, not {p_values!r}.")
    rules = [
        ThresholdRule.checked(p, None, chosen.boundary)
        for p in (CURVE_P_VALUES if p_values is None else p_values)
    ]
    if not rules:
        raise OptionError("A curve needs at least one P value.")
    strand_count, frequencies = strands(query, target, chosen), background_for(query, chosen)
    scorers = Scorer(query, frequencies), Scorer(target, frequencies)
    asked = np.array([rule.p_value for rule in rules], dtype=float)
    points = [_Point(float(rule.p_value), (rule, rule)) for rule in rules]
    step = _discretization(scorers, points, chosen.discretization)
    is_moved = False
    has_ties = fair and any(_has_ties(scorer, asked, step) for scorer in scorers)
    while has_ties and (moved := _fair_points(scorers, asked, step)):
        points, is_moved = moved, True
        # A point that moved up costs more, and a coarser discretisation has other P values to reach.
        step, previous = _discretization(scorers, points, step), step
        if step == previous:
            break
    found = []
    for _, (first, second) in points:
        words = scorers[0].words(first, step)
        packed = PackedTargets([scorers[1].words(second, step)], strand_count)
        found.append(matches(words, [target], packed, align(words, packed, frequencies), step)[0])
    lowest = max(scorer.lowest_p_value(step) for scorer in scorers)
    return JaccardCurve(
        p_values=tuple(point.p_value for point in points),
        jaccard=tuple(match.jaccard for match in found),
        reachable=tuple(
            _is_fair(point) if is_moved else bool(point.p_value >= lowest * (1 - TIE)) for point in points
        ),
        lowest_p_value=lowest,
        discretization=step,
        matches=tuple(found),
        is_moved=is_moved,
    )


def _discretization(scorers: Sequence[Scorer], points: Sequence[_Point], asked: float) -> float:
    """Find the finest discretisation, up to `asked`, at which all the points fit within the work limit."""
    first, second = (np.array([scorers[i].size(point.rules[i]) for point in points]) for i in (0, 1))
    step = float(allowed_discretizations(first, second, len(scorers[0].background), asked, together=True)[0])
    if not step:
        raise work_limit_error(scorers[0].id, scorers[1].id)
    return step


def _has_ties(scorer: Scorer, asked: Floats, discretization: float) -> bool:
    """Tell whether so many words share a score that the motif overshoots one of the P values by far."""
    levels = scorer.reachable_p_values(float(asked.max()), discretization)
    places = levels.searchsorted(asked * (1 - TIE)).clip(max=len(levels) - 1)
    # Below its best words a motif has no threshold at all, which is not a matter of ties.
    reached, below = levels[places], levels[np.maximum(places - 1, 0)]
    one_word = float(len(scorer.background)) ** -len(scorer.weights)
    return bool(np.any((reached >= TIED_FACTOR * asked) & (reached - below >= _FEWEST_TIED_WORDS * one_word)))


def _fair_points(scorers: Sequence[Scorer], asked: Floats, discretization: float) -> list[_Point]:
    """Move each P value to the nearest that both motifs can reach, or nearly reach.

    Two thresholds pair up if each is the other's nearest in log P. The point lies at the P value of the
    coarser motif, which has fewer thresholds. Pairs that are too far apart to be fair are left out, unless
    that would leave no curve.
    """
    top = max(scorer.reachable_p_values(float(asked.max()), discretization)[-1] for scorer in scorers)
    levels = [scorer.reachable_p_values(top, discretization) for scorer in scorers]
    coarser = int(len(levels[1]) < len(levels[0]))
    levels[coarser] = _without_small_steps(levels[coarser])
    first, second = levels
    partners = second[_nearest(second, first)]
    pairs = np.column_stack([first, partners])[_nearest(first, partners) == np.arange(len(first))]
    is_fair = pairs.max(axis=1) <= _FAIR_RATIO * pairs.min(axis=1)
    pairs = pairs[is_fair] if is_fair.sum() > 1 else pairs
    return [
        _Point(pair[coarser], (ThresholdRule(pair[0], None, "weak"), ThresholdRule(pair[1], None, "weak")))
        for pair in pairs[np.unique(_nearest(pairs[:, coarser], asked))].tolist()
        if pair[coarser] <= _MOST_RISE * asked.max()
    ]


def _without_small_steps(levels: Floats) -> Floats:
    """Drop each P value that follows a jump closely, so that the curve has one point for each jump.

    ATGASTCAT jumps to P = 0.0002 with one mismatch and to 0.0023 with two. Between them, 0.0004 admits a
    second mismatch at the S alone. Such thresholds fit a real matrix worse, and would make a sawtooth.
    """
    limit = TIED_FACTOR * (1 + TIE)
    is_jump = np.append(True, levels[1:] > limit * levels[:-1])
    last_jump = np.maximum.accumulate(np.where(is_jump, levels, 0))
    return levels[is_jump | (levels > limit * last_jump)]


def _nearest(levels: Floats, wanted: Floats) -> np.ndarray:
    """Give the index in the rising `levels` that is nearest to each wanted value, on a log scale."""
    logs = np.log(levels)
    return ((logs[:-1] + logs[1:]) / 2).searchsorted(np.log(wanted))


def _is_fair(point: _Point) -> bool:
    low, high = sorted(rule.p_value for rule in point.rules)
    return bool(high <= _FAIR_RATIO * low)
