"""q values: Benjamini and Hochberg's, times Storey's estimate of the share of true nulls.

Sorting every P value would take a twentieth of a search, and few are reported. So they are first counted into
bins, which is all that the estimate needs. The bins also bound every q value, and only those bins are sorted
that can bear on a reported one.
"""

import numpy as np

from comparison.alphabet import Floats
from comparison.kernel import kernel
from comparison.tomtom.layout import Ints

# Tomtom's settings: lambda runs in steps of 1 / 200 up to a half, and a bootstrap sample has 1,000 values.
_BINS = 200
_BOOTSTRAP_SIZE = 1000
_TOO_FEW = 100


def least_p_values(p_values: Floats, max_p: float, max_q: float) -> tuple[Floats, Floats]:
    """In order, the P values of at most `max_p` whose q values are at most `max_q`; and those q values."""
    kept = np.empty(len(p_values) + 1)
    count, nulls = _keep_relevant(p_values, max_p, max_q, np.zeros(_BINS + 2, dtype=np.int64), kept)
    rising, q_values = kept[:count], np.empty(count)
    rising.sort()
    passing = _step_up(rising, nulls, max_p, max_q, q_values)
    return rising[:passing], q_values[:passing]


@kernel()
def _keep_relevant(
    p_values: Floats, max_p: float, max_q: float, below: Ints, kept: Floats
) -> tuple[np.int64, float]:
    """Returns the number kept and the estimated true nulls. `below[b]` counts the values in bins before b."""
    for p in p_values:
        below[np.uint32(p * _BINS + 1)] += 1
    for b in range(1, len(below)):
        below[b] += below[b - 1]
    nulls = len(p_values) * _null_share(below)

    # No wanted q value is above the ratio at the top of any later bin...
    last = int(min(max_p, 1.0) * _BINS)
    for b in range(last, _BINS + 1):
        max_q = min(max_q, nulls * (b + 1) / _BINS / max(below[b + 1], 1))
    # ...so a bin whose ratios all lie above that can neither hold a wanted value nor lower one.
    stop = 0
    for b in range(_BINS + 1):
        if below[b + 1] > below[b] and (max_q >= 1 or nulls * b / _BINS <= max_q * below[b + 1] * (1 + 1e-9)):
            stop = b + 1
    count = np.uint64(0)
    for p in p_values:
        kept[count] = p
        count += np.uint64(p * _BINS + 1 < stop + 1)
    return np.int64(count), nulls


@kernel(no_cpython_wrapper=True)
def _null_share(below: Ints) -> float:
    """Storey's pi0, at the lambda whose bootstrap error is least in expectation, so no dice are thrown."""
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


@kernel()
def _step_up(rising: Floats, nulls: float, max_p: float, max_q: float, q_values: Floats) -> int:
    """Fill in the q values, and count those within both limits."""
    least, count = 1.0, 0
    for k in range(len(rising) - 1, -1, -1):
        q_values[k] = least = min(least, rising[k] * nulls / (k + 1))
        count += (least <= max_q) & (rising[k] <= max_p)
    return count
