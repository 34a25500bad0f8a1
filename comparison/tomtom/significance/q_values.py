"""q values: Benjamini and Hochberg's, times Storey's estimate of the share of true nulls.

Sorting every P value would take a twentieth of a search, and few are reported. So they are first counted into
bins, which is all that the estimate needs. The bins also bound every q value, and only those bins are sorted
that can bear on a reported one.
"""

import numpy as np

from comparison.alphabet import Floats
from comparison.tomtom.compilation import compiled, inlined
from comparison.tomtom.layout import Ints

# Tomtom's settings: lambda runs in steps of 1 / 200 up to a half, and a bootstrap sample has 1,000 values.
_BINS = 200
_BOOTSTRAP_SIZE = 1000
_TOO_FEW = 100


def least_p_values(p_values: Floats, max_p: float, max_q: float) -> tuple[Floats, Floats, Ints]:
    """Sort each row's least P values. Returns them, their q values, and how many are within both limits."""
    rising = np.empty((len(p_values), p_values.shape[1] + 1))
    counts, nulls = np.empty(len(p_values), dtype=np.int64), np.empty(len(p_values))
    _keep_relevant(p_values, max_p, max_q, np.empty(_BINS + 2, dtype=np.int64), rising, counts, nulls)
    sizes = counts.tolist()
    for row, size in zip(rising, sizes, strict=True):
        row[:size].sort()
    q_values = np.empty((len(p_values), max(sizes)))
    _step_up(rising, nulls, max_p, max_q, q_values, counts)
    return rising, q_values, counts


@compiled
def _keep_relevant(
    p_values: Floats, max_p: float, max_q: float, below: Ints, kept: Floats, counts: Ints, nulls: Floats
) -> None:
    """Copy to `kept` the P values that can bear on a reported q value, and estimate the true nulls.

    `below[b]` is room for the count of values before bin b.
    """
    for q in range(len(p_values)):
        row, out = p_values[q], kept[q]
        for b in range(len(below)):
            below[b] = 0
        for k in range(len(row)):
            below[np.uint32(row[k] * _BINS + 1)] += 1
        for b in range(1, len(below)):
            below[b] += below[b - 1]
        nulls[q] = len(row) * _null_share(below)
        stop, count = _relevant_bins(below, nulls[q], max_p, max_q), np.uint64(0)
        for k in range(len(row)):
            out[count] = p = row[k]
            count += np.uint64(p * _BINS + 1 < stop + 1)
        counts[q] = count


@inlined
def _relevant_bins(below: Ints, nulls: float, max_p: float, max_q: float) -> int:
    """Count the bins, from the lowest, that can hold or lower a reported q value."""
    # No wanted q value is above the ratio at the top of any later bin...
    for b in range(int(min(max_p, 1.0) * _BINS), _BINS + 1):
        max_q = min(max_q, nulls * (b + 1) / _BINS / (below[b + 1] or 1))
    # ...so a bin whose ratios all lie above that can neither hold a wanted value nor lower one.
    stop = 0
    for b in range(_BINS + 1):
        if below[b + 1] > below[b] and (max_q >= 1 or nulls * b / _BINS <= max_q * below[b + 1] * (1 + 1e-9)):
            stop = b + 1
    return stop


@inlined
def _null_share(below: Ints) -> float:
    """Estimate Storey's pi0 at the lambda whose bootstrap error is least in expectation."""
    if below[-1] <= _TOO_FEW:
        return 1.0
    least, chosen, least_error = np.inf, 1.0, np.inf
    # The error is measured from the least estimate, which the first sweep finds.
    for sweep in range(2):
        for b in range(1, _BINS // 2 + 1):
            above, room = 1 - below[b] / below[-1], 1 - b / _BINS
            if above == 0:
                break
            estimate = above / room
            least = min(least, estimate)
            variance = above * (1 - above) / (_BOOTSTRAP_SIZE * room * room)
            error = variance + (estimate - least) * (estimate - least)
            if sweep == 1 and error < least_error:
                chosen, least_error = estimate, error
    return min(chosen, 1.0)


@compiled
def _step_up(
    rising: Floats, nulls: Floats, max_p: float, max_q: float, q_values: Floats, counts: Ints
) -> None:
    """Fill in the q values, and cut each count down to those within both limits."""
    for q in range(len(rising)):
        least, count = 1.0, 0
        for k in range(counts[q] - 1, -1, -1):
            q_values[q, k] = least = min(least, rising[q, k] * nulls[q] / (k + 1))
            count += (least <= max_q) & (rising[q, k] <= max_p)
        counts[q] = count
