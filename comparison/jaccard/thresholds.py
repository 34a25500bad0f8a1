"""Score thresholds and their P values, and the set of words that a threshold admits."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from threading import Lock
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

import comparison.checks as checks
from comparison.alphabet import Floats
from comparison.errors import LimitError, MotifError, OptionError
from comparison.jaccard.chernoff import slope
from comparison.jaccard.kernels import TIE, Ints
from comparison.jaccard.options import (
    DEFAULT_P_VALUE,
    MIN_DISCRETIZATION,
    Boundary,
    JaccardOptions,
    checked_p_value,
)
from comparison.jaccard.weights import Penalties, log_odds
from comparison.jaccard.work import discretizations_from
from comparison.motif import Motif

_ROUGH_DISCRETIZATION = 10
_ROUGH_STEPS = 4096
_MAX_ROUGH_WORK = 2e7
_MAX_BUDGET = 1 << 21
_MAX_THRESHOLD_WORK = 4e9
_KEPT_FOR_EACH_MOTIF = 3


@dataclass(frozen=True, slots=True)
class Threshold:
    """A motif's score threshold, with its P value.

    Attributes
    ----------
    score : float
        The least score of a site, in the units of the motif's weights.
    p_value : float
        The chance that a random word scores at least that.
    """

    score: float
    p_value: float


class ThresholdRule(NamedTuple):
    """How a threshold is chosen: by `score` if there is one, else by `p_value`."""

    p_value: float
    score: float | None
    boundary: Boundary

    @classmethod
    def checked(cls, p_value: float, score: float | None, boundary: Boundary) -> "ThresholdRule":
        if score is not None:
            score = checks.number("score threshold", score, -1e18, 1e18)
        return cls(checked_p_value(p_value), score, boundary)


class WordSet(NamedTuple):
    """The words that a motif recognises: those whose `penalties` sum to at most `budget`."""

    penalties: Ints
    budget: int
    threshold: Threshold
    slope: float  # for Chernoff's bound


class Size(NamedTuple):
    """What the cost of comparing a motif depends on. `budget` and `spread` are in units of weight."""

    width: float
    budget: float
    spread: float  # from a column's best letter to its worst, on average
    coarsest: float  # the lowest discretisation that still tells its letters apart


class Scorer:
    """Finds the thresholds of one motif on one background.

    It holds no reference to the motif, so that a weak cache can let both go.
    """

    def __init__(self, motif: Motif, background: Floats) -> None:
        self.id = motif.id
        self.background = background
        self.weights = log_odds(motif, background)
        # Sizes come from a scale of the motif's own, coarse enough to be cheap whatever its weights.
        self._rough = Penalties(self.weights, _ROUGH_DISCRETIZATION)
        while self._rough.total > _ROUGH_STEPS and self._rough.detail > 2:
            coarser = self._rough.discretization * min(_ROUGH_STEPS / self._rough.total, 0.5)
            self._rough = Penalties(self.weights, coarser)
        self._known_tail = np.zeros(1)

    def _rough_tail(self, p_value: float) -> Floats:
        """Give the P value of each budget on the rough scale, at least as far as `p_value`.

        Only the part that usual P values need is kept, since scorers are cached.
        """
        tail = self._known_tail
        if tail[-1] < p_value:
            tail = self._tail(self._rough, self._rough.total)
            tail = self._known_tail = tail[: tail.searchsorted(max(p_value, 0.01)) + 1].copy()
        return tail

    def size(self, rule: ThresholdRule) -> Size:
        """Estimate the quantities that the cost of a comparison at this threshold depends on."""
        rough, width = self._rough, len(self.weights)
        if rule.score is not None:
            budget = max(rough.budget(rule.score), 0)
        elif width * rough.total > _MAX_ROUGH_WORK:  # Even this scale would be slow, so assume the worst.
            budget = rough.total
        else:
            budget = min(int(self._rough_tail(rule.p_value).searchsorted(rule.p_value)), rough.total)
        # Rounding moves each column's penalty by less than one step.
        step = 1 / rough.discretization
        return Size(
            width, (budget + width) * step, (rough.total / width + 1) * step, 1 / ((rough.detail + 1) * step)
        )

    def words(self, rule: ThresholdRule, discretization: float) -> WordSet:
        """Find the threshold that the rule asks for, and the set of words that it admits."""
        is_rough = discretization == self._rough.discretization
        penalties = self._rough if is_rough else Penalties(self.weights, discretization)
        if rule.score is not None:
            budget = penalties.budget(rule.score)
            tail = self._tail(penalties, budget) if 0 <= budget < penalties.total else np.zeros(1)
        elif rule.p_value == 1:
            budget, tail = penalties.total, np.zeros(1)
        else:
            tail = self._rough_tail(rule.p_value) if is_rough else self._tail_past(rule, penalties)
            budget = _budget(tail, rule)
            tail = tail[: budget + 1]
        p_value = 1.0 if budget == penalties.total else min(float(tail[-1]), 1.0)
        score = penalties.score(budget) if rule.score is None else float(rule.score)
        return WordSet(penalties.within(budget), budget, Threshold(score, p_value), slope(tail))

    def best_score(self, discretization: float) -> float:
        """Give the score of the motif's best word."""
        return Penalties(self.weights, discretization).score(0)

    def lowest_p_value(self, discretization: float) -> float:
        """Give the chance of the best-scoring words, below which no threshold can go."""
        return min(float(Penalties(self.weights, discretization).tail(0, self.background)[0]), 1.0)

    def reachable_p_values(self, up_to: float, discretization: float) -> Floats:
        """List the P values that a threshold can have, rising, as far as the first that reaches `up_to`."""
        if discretization == self._rough.discretization:
            tail = self._rough_tail(up_to)
        else:
            tail = self._tail_past(
                ThresholdRule(up_to, None, "weak"), Penalties(self.weights, discretization)
            )
        levels = np.unique(tail[: tail.searchsorted(up_to * (1 - TIE)) + 1].clip(max=1))
        return levels[levels > 0]

    def _tail_past(self, rule: ThresholdRule, penalties: Penalties) -> Floats:
        budget = int(self.size(rule).budget * penalties.discretization) + 1
        while True:
            tail = self._tail(penalties, min(budget, penalties.total))
            if tail[-1] >= rule.p_value or budget >= penalties.total:
                return tail
            budget *= 2

    def _tail(self, penalties: Penalties, budget: int) -> Floats:
        if budget > _MAX_BUDGET or budget * self.weights.size > _MAX_THRESHOLD_WORK:
            raise LimitError(
                f"The scores of “{self.id}” span too many steps at a discretisation of "
                f"{penalties.discretization:g}. Choose a lower discretisation.",
                kind="work",
            )
        return penalties.tail(budget, self.background)


def _budget(tail: Floats, rule: ThresholdRule) -> int:
    """Find the least budget that reaches the rule's P value, so that some word has just that score."""
    goal = min(rule.p_value * (1 - TIE), tail[-1])
    if rule.boundary == "strong":
        within = int(tail.searchsorted(rule.p_value * (1 + TIE), side="right"))
        # Where even the best words are too common, they are kept: an empty set resembles nothing.
        goal = tail[within - 1] if within and tail[within - 1] > 0 else goal
    return int(tail.searchsorted(goal))


class Model:
    """A binding site model, in Vorontsov's sense: a motif with a threshold. It keeps its last word set."""

    def __init__(self, scorer: Scorer, rule: ThresholdRule) -> None:
        self.scorer = scorer
        self.rule = rule
        self.size = scorer.size(rule)
        self._last: tuple[float, WordSet] | None = None

    def words(self, discretization: float) -> WordSet:
        last = self._last
        if last is None or last[0] != discretization:
            last = self._last = discretization, self.scorer.words(self.rule, discretization)
        return last[1]


_models: WeakKeyDictionary[Motif, dict[tuple[object, ...], Model]] = WeakKeyDictionary()
_models_lock = Lock()


def models(motifs: Sequence[Motif], background: Floats, options: JaccardOptions) -> list[Model]:
    """Make each motif's model at the options' P value. A motif's last few are cached while it lives."""
    rule = ThresholdRule(options.p_value, None, options.boundary)
    key = (rule, background.tobytes())
    found = []
    for motif in motifs:
        model = _models.get(motif, {}).get(key)
        if model is None:
            model = Model(Scorer(motif, background), rule)
            with _models_lock:
                kept = list(_models.get(motif, {}).items())[1 - _KEPT_FOR_EACH_MOTIF :]
                _models[motif] = dict([*kept, (key, model)])
        found.append(model)
    return found


def check_motif(motif: object) -> None:
    """Raise `MotifError` for anything that is not a `Motif`."""
    if not isinstance(motif, Motif):
        raise MotifError(f"A Motif is needed, not {type(motif).__name__}. `read_motifs` makes them.")


def background_for(query: Motif, options: JaccardOptions) -> Floats:
    """Choose the letter frequencies on which this query is compared with its targets."""
    return query.alphabet.background(query.background if options.background is None else options.background)


def score_threshold(
    motif: Motif,
    *,
    p_value: float | None = None,
    score: float | None = None,
    discretization: float = 10,
    background: Sequence[float] | None = None,
    boundary: Boundary = "weak",
    **unknown: Any,
) -> Threshold:
    """Find the score threshold that has a given P value, or the P value of a given score.

    Parameters
    ----------
    motif : Motif
        Scores are in the units of its log-odds weights.
    p_value : float, optional
        The chance that a random word passes. It is 0.0005 if no `score` is given either.
    score : float, optional
        A score threshold, in place of `p_value`.
    discretization, background, boundary
        As in `JaccardOptions`. For a threshold to use in another program, pass ``discretization=10_000``.

    Returns
    -------
    Threshold
        The score, with the P value that it really has. That is 0 only for a score that no word attains.

    Raises
    ------
    OptionError
        If an option is unknown or out of range, or both `p_value` and `score` are given.
    LimitError
        If the discretisation is too fine for this motif.

    Examples
    --------
    >>> motif = Motif.from_weights("m", [[2, 0, -1, -1], [-1, 1.5, -1, -1]])
    >>> score_threshold(motif, p_value=0.1)
    Threshold(score=1.5, p_value=0.125)
    >>> score_threshold(motif, score=3).p_value
    0.0625
    """
    checks.known_options(
        "A threshold", unknown, ("p_value", "score", "discretization", "background", "boundary")
    )
    check_motif(motif)
    if p_value is not None and score is not None:
        raise OptionError("Give a P value or a score threshold, not both.")
    options = JaccardOptions(discretization=discretization, background=background, boundary=boundary)
    rule = ThresholdRule.checked(DEFAULT_P_VALUE if p_value is None else p_value, score, boundary)
    return Scorer(motif, background_for(motif, options)).words(rule, options.discretization).threshold


def finest_threshold(motif: Motif, discretization: float, **options: Any) -> tuple[Threshold, float]:
    """Find a threshold at `discretization`, or at the finest one that the work limit allows.

    Returns the threshold and the discretisation that was used.
    """
    *finer, coarsest = (step for step in discretizations_from(discretization) if step >= MIN_DISCRETIZATION)
    for step in finer:
        with suppress(LimitError):
            return score_threshold(motif, discretization=step, **options), step
    return score_threshold(motif, discretization=coarsest, **options), coarsest
