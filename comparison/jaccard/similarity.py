"""The Jaccard similarity of the sets of words that two motifs recognise (Vorontsov et al. 2013)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

import comparison.checks as checks
from comparison.alphabet import Floats
from comparison.errors import MotifError, OptionError
from comparison.jaccard.chernoff import ceilings
from comparison.jaccard.kernels import TIE, Ints, best_alignments
from comparison.jaccard.options import DEFAULT_P_VALUE, Boundary, JaccardOptions
from comparison.jaccard.thresholds import (
    Model,
    Scorer,
    Size,
    Threshold,
    ThresholdRule,
    WordSet,
    background_for,
    check_motif,
    models,
)
from comparison.jaccard.work import allowed_discretizations, work_limit_error
from comparison.motif import Motif

# The targets in one kernel call. This bounds its memory, and how long Ctrl-C has to wait.
BATCH = 256


@dataclass(frozen=True, slots=True)
class JaccardMatch:
    """The alignment of a query and a target at which they share the most sites.

    Attributes
    ----------
    target : Motif
        The target, as it was given and never reversed.
    jaccard : float
        The share of the words recognised by either motif that both recognise, from 0 to 1.
    offset : int
        The place of the query's first column, counted from the first column of the target as oriented.
    overlap : int
        The number of columns that the two motifs share.
    orientation : {"+", "-"}
        "-" where the target's reverse complement matches.
    intersection : float
        The chance that a random word passes both thresholds.
    query_threshold, target_threshold : Threshold
        Each motif's score threshold, with the P value that it really has.
    discretization : float
        The discretisation that was used. The work limit may make it lower than was asked for.
    """

    target: Motif
    jaccard: float
    offset: int
    overlap: int
    orientation: Literal["+", "-"]
    intersection: float
    query_threshold: Threshold
    target_threshold: Threshold
    discretization: float


class PackedTargets:
    """The word sets of several targets, packed into the arrays that the kernels take."""

    def __init__(self, words: Sequence[WordSet], strands: int | Sequence[int]) -> None:
        self.words = words
        self.columns = np.concatenate([each.penalties for each in words])
        self.p_values = np.array([each.threshold.p_value for each in words])
        self.slopes = np.array([each.slope for each in words])
        self.widths = np.array([len(each.penalties) for each in words], dtype=np.int64)
        self.rows = np.empty((len(words), 4), dtype=np.int64)
        self.rows[:, 1] = self.widths.cumsum()
        self.rows[:, 0] = self.rows[:, 1] - self.widths
        self.rows[:, 2] = [each.budget for each in words]
        self.rows[:, 3] = strands


class Alignments(NamedTuple):
    """The best alignment with each of several targets."""

    jaccard: Floats
    intersection: Floats
    offset: Ints
    overlap: Ints
    reverse: Ints


def align(
    query: WordSet,
    targets: PackedTargets,
    background: Floats,
    cutoff: float = 0,
    part: slice = slice(None),
    *,
    query_strands: int = 2,
    only: int | None = None,
) -> Alignments:
    """Find the best alignment of the query with each target in `part`.

    A similarity below `cutoff` may come out lower than it is. A pair is compared on both strands only if
    both motifs have two. `only` is the number of the one alignment to try, for a single target.
    """
    rows, widths, p_values = targets.rows[part].copy(), targets.widths[part], targets.p_values[part]
    rows[:, 3] = np.minimum(rows[:, 3], query_strands)
    width, p_value = len(query.penalties), query.threshold.p_value
    places = width + widths - 1
    bounds, numbers = np.empty(places @ rows[:, 3]), np.empty(len(rows), dtype=np.int64)
    ceilings(
        query.penalties,
        query.budget,
        query.slope,
        targets.columns,
        rows,
        targets.slopes[part],
        background,
        bounds,
    )
    if only is not None:
        bounds[np.arange(len(bounds)) != only] = 0
    shared = (p_value + p_values) * (cutoff / (1 + cutoff) * (1 - 100 * TIE))
    best_alignments(query.penalties, query.budget, targets.columns, rows, bounds, background, shared, numbers)
    # Sums taken in different orders round differently, yet nested and equal sets must come out as such.
    smaller = np.minimum(p_value, p_values)
    shared = np.where(shared > smaller * (1 - TIE), smaller, shared)
    jaccard = shared / (p_value + p_values - shared)
    jaccard[jaccard > 1 - TIE] = 1
    reverse, place = np.divmod(numbers if only is None else only, places)
    offset = place - width + 1
    return Alignments(
        jaccard, shared, offset, np.minimum(offset + width, widths) - np.maximum(offset, 0), reverse
    )


def matches(
    query: WordSet,
    motifs: Sequence[Motif],
    targets: PackedTargets,
    found: Alignments,
    discretization: float,
    cutoff: float = 0,
) -> dict[int, JaccardMatch]:
    """Make a match of each alignment at or above `cutoff`, keyed by the index of its target."""
    kept = np.flatnonzero(found.jaccard >= cutoff)
    return {
        i: JaccardMatch(
            motifs[i], jaccard, offset, overlap, "-" if reverse else "+", shared,
            query.threshold, targets.words[i].threshold, discretization,
        )
        for i, jaccard, shared, offset, overlap, reverse in zip(
            kept.tolist(), *(column[kept].tolist() for column in found), strict=True
        )
    }  # fmt: skip


def sizes(prepared: Sequence[Model]) -> Floats:
    """Stack the models' sizes into an array with a row for each."""
    return np.array([value for model in prepared for value in model.size]).reshape(-1, len(Size._fields))


def discretizations(query: Model, targets: Sequence[Model], target_sizes: Floats, asked: float) -> Floats:
    """Give the discretisation that the work limit allows for each target, or raise `LimitError`."""
    allowed = allowed_discretizations(np.array(query.size), target_sizes, len(query.scorer.background), asked)
    if not allowed.all():
        raise work_limit_error(query.scorer.id, targets[int(allowed.argmin())].scorer.id)
    return allowed


def strands(query: Motif, target: Motif, options: JaccardOptions) -> int:
    """Count the strands that a pair is compared on, or raise `MotifError` if its alphabets clash."""
    check_motif(query)
    check_motif(target)
    if query.alphabet is not target.alphabet and len(query.alphabet) != len(target.alphabet):
        raise MotifError(
            f"The motif “{query.id}” is {query.alphabet.label}, but “{target.id}” is {target.alphabet.label}."
        )
    both = options.both_strands and query.alphabet.is_double_stranded and target.alphabet.is_double_stranded
    return 2 if both else 1


def compare(
    query: Model,
    motifs: Sequence[Motif],
    targets: Sequence[Model],
    strand_counts: Sequence[int],
    asked: float,
    cutoff: float = 0,
) -> list[JaccardMatch]:
    """Find the matches at or above `cutoff`, in the targets' order, as finely as the work limit allows."""
    allowed = discretizations(query, targets, sizes(targets), asked)
    found = {}
    for step in set(allowed.tolist()):
        chosen = np.flatnonzero(allowed == step).tolist()
        words = _nonempty_words(query, step)
        packed = PackedTargets(
            [_nonempty_words(targets[i], step) for i in chosen], [strand_counts[i] for i in chosen]
        )
        alignments = align(words, packed, query.scorer.background, cutoff)
        for i, match in matches(words, [motifs[i] for i in chosen], packed, alignments, step, cutoff).items():
            found[chosen[i]] = match
    return [found[i] for i in sorted(found)]


def _nonempty_words(model: Model, discretization: float) -> WordSet:
    """Give the model's word set, or raise `OptionError` if no word reaches its threshold."""
    words = model.words(discretization)
    if words.threshold.p_value == 0:
        raise OptionError(
            f"No word reaches the score threshold {words.threshold.score:g} of “{model.scorer.id}”: "
            f"its best score is {model.scorer.best_score(discretization):g}."
        )
    return words


def similarities(query: Motif, targets: Sequence[Motif], options: JaccardOptions) -> list[JaccardMatch]:
    """Match the query with each target, in the targets' order. The options' cut-off does not apply."""
    background = background_for(query, options)
    (model,) = models([query], background, options)
    found = []
    for start in range(0, len(targets), BATCH):
        batch = targets[start : start + BATCH]
        strand_counts = [strands(query, target, options) for target in batch]
        found += compare(
            model, batch, models(batch, background, options), strand_counts, options.discretization
        )
    return found


def jaccard_similarity(
    query: Motif,
    target: Motif,
    *,
    p_value: float = DEFAULT_P_VALUE,
    target_p_value: float | None = None,
    query_score: float | None = None,
    target_score: float | None = None,
    offset: int | None = None,
    orientation: Literal["+", "-"] = "+",
    discretization: float = 10,
    background: Sequence[float] | None = None,
    boundary: Boundary = "weak",
    both_strands: bool = True,
    **others: Any,
) -> JaccardMatch:
    """Compute the Jaccard similarity of two motifs at their best alignment, as MACRO-APE does.

    Parameters
    ----------
    query, target : Motif
        Two motifs with alphabets of the same size.
    p_value : float, default 0.0005
        The chance that a random word passes a motif's threshold. It sets both thresholds.
    target_p_value : float, optional
        A different P value for the target.
    query_score, target_score : float, optional
        A score threshold for that motif, in place of its P value.
    offset : int, optional
        Try this alignment alone: the place of the query's first column in the target as oriented.
    orientation : {"+", "-"}, default "+"
        The target's strand in that alignment. It needs an `offset`.
    discretization, background, boundary, both_strands
        As in `JaccardOptions`.

    Returns
    -------
    JaccardMatch

    Raises
    ------
    OptionError
        If an option is unknown or out of range, two options conflict, or no word reaches a given score.
    MotifError
        If one motif is a protein and the other is not.
    LimitError
        If the pair would take too long at any useful discretisation.

    Examples
    --------
    >>> from comparison import Database
    >>> jaspar = Database.bundled("jaspar2026-vertebrates")
    >>> match = jaccard_similarity(jaspar["MA0139.2"], jaspar["MA1930.2"])
    >>> round(match.jaccard, 5), match.offset, match.orientation
    (0.14457, 18, '+')
    """
    chosen = checks.options_from(JaccardOptions, "A Jaccard comparison", locals())
    checks.choice("orientation", orientation, ("+", "-"))
    if target_p_value is not None and target_score is not None:
        raise OptionError("Give the target a P value or a score threshold, not both.")
    strand_count, frequencies = strands(query, target, chosen), background_for(query, chosen)
    first, second = (
        Model(Scorer(motif, frequencies), ThresholdRule.checked(p, score, chosen.boundary))
        for motif, p, score in (
            (query, p_value, query_score),
            (target, p_value if target_p_value is None else target_p_value, target_score),
        )
    )
    if offset is None:
        if orientation == "-":
            raise OptionError("An orientation fixes the alignment only together with an offset.")
        return compare(first, [target], [second], [strand_count], chosen.discretization)[0]
    if orientation == "-" and strand_count == 1:
        raise OptionError(
            f"“{query.id}” and “{target.id}” are compared on one strand, so “-” cannot be used."
        )
    offset = checks.whole_number("offset", offset)
    return _at(first, target, second, offset, orientation, chosen.discretization)


def _at(
    query: Model, motif: Motif, target: Model, offset: int, orientation: Literal["+", "-"], asked: float
) -> JaccardMatch:
    """Compare two models in one given alignment."""
    step = float(discretizations(query, [target], sizes([target]), asked)[0])
    words, other = _nonempty_words(query, step), _nonempty_words(target, step)
    place, places = offset + len(words.penalties) - 1, len(words.penalties) + motif.width - 1
    if 0 <= place < places:
        packed, number = (
            PackedTargets([other], 2 if orientation == "-" else 1),
            place + places * (orientation == "-"),
        )
        return matches(
            words, [motif], packed, align(words, packed, query.scorer.background, only=number), step
        )[0]
    # Motifs that lie apart judge different letters, and so are independent.
    p1, p2 = words.threshold.p_value, other.threshold.p_value
    jaccard = p1 * p2 / (p1 + p2 - p1 * p2)
    return JaccardMatch(
        motif, jaccard, offset, 0, orientation, p1 * p2, words.threshold, other.threshold, step
    )


def warm_up() -> None:
    """Compile the kernels, or load them from disk."""
    motif = Motif.from_counts("warm-up", [[9, 1, 0, 0], [0, 2, 8, 0]])
    jaccard_similarity(motif, motif)
