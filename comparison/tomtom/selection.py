"""Each row's least value, greatest value and exact quantile, without sorting.

Counting the values below a pivot vectorises, and moving values does not. So a few counts close in on the wanted
rank by interpolation, only the handful of values left in the bracket are copied out, and the same is done to them.
"""

import math

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.kernel import kernel
from comparison.tomtom.distances import Singles

_MAX_COUNTS = 8
_MAGNITUDE = np.int32(0x7FFFFFFF)


def summarise_rows(scores: Singles, quantile: float | None) -> Floats:
    """(3, rows): minima, maxima and quantiles. As in Tomtom, a quantile is the mean of two neighbouring ranks."""
    columns = scores.shape[1]
    lower = upper = -1
    if quantile is not None:
        rank = round(quantile * columns, 6)  # 0.07 * 100 is not quite 7.
        lower, upper = max(math.floor(rank) - 1, 0), max(math.ceil(rank) - 1, 0)
    out = np.zeros((3, len(scores)))
    flags = np.empty(columns + 8, dtype=np.uint8)
    _summarise(scores, lower, upper, np.empty(columns + 1, dtype=np.float32), flags, out)
    return out


@kernel()
def _summarise(
    scores: Singles, lower: int, upper: int, kept: Singles, flags: NDArray[np.uint8], out: Floats
) -> None:
    for i in range(len(scores)):
        least, greatest = _extremes(scores[i])
        out[0, i], out[1, i] = least, greatest
        for rank in range(max(lower, 0), upper + 1):
            out[2, i] += _select(scores[i], rank, least, greatest, kept, flags) / (upper + 1 - lower)


@kernel(no_cpython_wrapper=True)
def _extremes(values: Singles) -> tuple[np.float32, np.float32]:
    """Compares the floats' bits as integers, since NaN's rules keep a float minimum from vectorising."""
    least, greatest = _MAGNITUDE, np.int32(-_MAGNITUDE)
    for c in range(len(values)):
        key = _in_order(np.float32(values[c]).view(np.int32))
        least, greatest = min(least, key), max(greatest, key)
    return np.int32(_in_order(least)).view(np.float32), np.int32(_in_order(greatest)).view(np.float32)


@kernel(no_cpython_wrapper=True)
def _in_order(bits: np.int32) -> np.int32:
    """Makes a float's bits sort as the float does. It is its own inverse."""
    return np.int32(bits ^ ((bits >> 31) & _MAGNITUDE))


@kernel(no_cpython_wrapper=True)
def _select(
    values: Singles,
    rank: int,
    least: np.float32,
    greatest: np.float32,
    kept: Singles,
    flags: NDArray[np.uint8],
) -> np.float32:
    """The value that sorting would put at index `rank`."""
    while least < greatest:
        # The answer lies in [low, high); `below` values lie under that bracket and `through` under its top.
        low, high = least, np.float32(np.inf)
        below, through = 0, len(values)
        for attempt in range(_MAX_COUNTS):
            inside = through - below
            if inside <= max(len(values) >> 7, 1):
                break
            share = (rank + 0.5 - below) / inside
            if attempt > 0:
                # Aim a little past the rank, away from the nearer end, so that the far end moves too.
                share += (
                    (0.5 - share)
                    * min(0.05 * attempt * attempt, 1.0)
                    * min(1.0, 4 * math.sqrt(min(share, 1 - share)))
                )
            top = min(high, greatest)
            pivot = np.float32(low + (np.float64(top) - low) * share)
            if pivot <= low:
                pivot = top
            count = _count_below(values, pivot)
            if count <= rank:
                low, below = pivot, count
            else:
                high, through = pivot, count
        values = kept[: _keep_between(values, low, high, kept, flags)]
        rank -= below
        least, greatest = _extremes(values)
    return least


@kernel(no_cpython_wrapper=True)
def _count_below(values: Singles, pivot: np.float32) -> int:
    count = np.int32(0)
    for c in range(len(values)):
        count = np.int32(count + (values[c] < pivot))
    return int(count)


@kernel(no_cpython_wrapper=True)
def _keep_between(
    values: Singles, low: np.float32, high: np.float32, kept: Singles, flags: NDArray[np.uint8]
) -> int:
    """Copy the values in [low, high) to `kept`, which may be `values` itself. Returns how many."""
    for c in range(len(values)):
        flags[c] = (values[c] >= low) & (values[c] < high)
    # Nearly all flags are clear, so look at eight at a time.
    words = flags[: (len(values) + 7) // 8 * 8].view(np.uint64)
    size = 0
    for word in range(len(words)):
        if words[word]:
            for c in range(8 * word, min(8 * word + 8, len(values))):
                kept[size] = values[c]
                size += flags[c]
    return size
