"""Telling counts, probabilities, percentages and log odds apart, and refusing any other numbers."""

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import numpy as np

from comparison.alphabet import Alphabet, Floats
from comparison.errors import FormatError
from comparison.io.record import Record
from comparison.motif import MAX_SITES, Motif

# Probabilities rounded to two decimals stay within this of 1.
_ROUNDING = 0.05
_LOG_BASES = (np.log(2), 1.0, np.log(10))
# Stands for minus infinity, the log odds of a letter never seen.
_LOWEST_WEIGHT = -20.0
_CONTRIBUTIONS = (
    "which look like contribution scores (a CWM) or energies rather than probabilities, counts or log odds. "
    "Export the motif as probabilities (a PFM) instead."
)


def build(
    record: Record,
    matrix: Floats,
    alphabet: Alphabet,
    lines: Sequence[int],
    warn: Callable[[str], None],
    *,
    sites: float,
    **details: Any,
) -> Motif:
    """`matrix` has the shape (width, letters); `lines` gives each position's line, or is empty."""
    least = np.minimum.reduce(matrix, axis=None)
    if -1e-9 < least < 0:
        # Rounding error, as in 1 minus the other three.
        matrix, least = matrix.clip(min=0), 0
    if not least >= 0 or record.values == "log-odds":
        return _from_signed(record, matrix, alphabet, lines, warn, sites=sites, **details)
    column = np.add.reduce(matrix, axis=1, keepdims=True)
    totals = sorted(column.ravel().tolist())
    low, typical, high = totals[0], totals[len(totals) // 2], totals[-1]
    if high > MAX_SITES:
        _refuse(column > MAX_SITES, "holds a number that is infinite or too large.", lines)
    if low == 0:
        _refuse(column == 0, "is all zeros.", lines)

    sums_to_one = low >= 1 - _ROUNDING and high <= 1 + _ROUNDING
    if not sums_to_one or record.values == "counts":
        whole = bool((matrix == matrix.round()).all())
        percent = low >= 100 * (1 - _ROUNDING / 2) and high <= 100 * (1 + _ROUNDING / 2)
        if not whole and record.values is None and high < 100 and (fit := _fit(-matrix))[0] < _ROUNDING / 5:
            warn("The numbers were read as negative logarithms of probabilities.")
            return Motif.from_probabilities(
                record.id, np.exp(-fit[1] * matrix), alphabet, sites=sites, **details
            )
        if _are_counts(record, typical, whole, percent):
            return Motif.from_counts(record.id, matrix, alphabet, **details)
        if high < 0.5:
            raise FormatError(f"No position sums to more than {high:.2g}: these are values {_CONTRIBUTIONS}")
        if not sums_to_one and not percent:
            worst = int(np.abs(column - 1).argmax())
            warn(
                f"Position {worst + 1} sums to {column[worst, 0]:.3g}, not 1. Each was rescaled to sum to 1."
            )
    return Motif(record.id, alphabet=alphabet, probabilities=matrix / column, sites=sites, **details)


def _are_counts(record: Record, total: float, whole: bool, percent: bool) -> bool:
    if record.values == "probabilities":
        return whole and total > 1 and not percent and record.sites is None
    if record.values == "counts":
        return whole or total > 1 + _ROUNDING
    # Letter heights in bits sum to 2 at most.
    return whole and total > 1 if total <= 2 or percent else True


def _refuse(faulty: np.ndarray, fault: str, lines: Sequence[int]) -> NoReturn:
    position = int(faulty.any(axis=1).argmax())
    raise FormatError(f"Position {position + 1} {fault}", line=lines[position] if lines else None)


def _from_signed(
    record: Record,
    matrix: Floats,
    alphabet: Alphabet,
    lines: Sequence[int],
    warn: Callable[[str], None],
    **details: Any,
) -> Motif:
    if np.isnan(matrix).any():
        _refuse(np.isnan(matrix), "holds NaN, which is not a number.", lines)
    matrix = np.where(matrix == -np.inf, _LOWEST_WEIGHT, matrix)
    if np.abs(matrix).max() > MAX_SITES:
        _refuse(np.abs(matrix) > MAX_SITES, "holds a number that is infinite or too large.", lines)
    if record.values == "log-odds":
        return Motif.from_weights(record.id, matrix, alphabet, **details)

    if (matrix >= 0).all(axis=1).mean() > 0.7 and np.median(matrix.sum(axis=1)) > 1 - _ROUNDING:
        _refuse(matrix < 0, "holds a negative number, which no count or probability can be.", lines)
    # By Jensen's inequality log odds average below 0. Contributions average 0 or more, and are often tiny.
    size = np.abs(matrix)
    if record.values == "probabilities" or size.max() < 0.3 or matrix.mean() > -0.05 * size.mean():
        _refuse(matrix < 0, f"is the first with negative values, {_CONTRIBUTIONS}", lines)

    misfit, log_base = _fit(matrix)
    if matrix.max() <= 0 and misfit < _ROUNDING:
        logs = log_base * (matrix - matrix.max(axis=1, keepdims=True))
        return Motif.from_probabilities(record.id, np.exp(logs), alphabet, **details)
    log_background = np.log(alphabet.background(details["background"]))
    if matrix.max() > 20 and _fit(matrix / 100, log_background)[0] < 0.35:
        warn("The weights were read as log odds multiplied by 100.")
        matrix = matrix / 100
    elif (misfit := _fit(matrix, log_background)[0]) > 2:
        _refuse(matrix < 0, f"is the first with negative values, {_CONTRIBUTIONS}", lines)
    elif misfit > 0.35:
        warn("The weights fit log odds poorly, so the probabilities drawn from them are approximate.")
    return Motif.from_weights(record.id, matrix, alphabet, **details)


def _fit(matrix: Floats, log_background: Floats | float = 0.0) -> tuple[float, float]:
    """How far the probabilities are from summing to 1 in the best base, and that base's logarithm."""
    return min(
        (float(np.abs(np.logaddexp.reduce(log_background + matrix * log_base, axis=1)).mean()), log_base)
        for log_base in _LOG_BASES
    )
