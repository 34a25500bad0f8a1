"""Each row's least value, greatest value and exact quantile, without sorting.

Counting the values below a pivot vectorises, and moving values does not. So a small sample suggests a bracket
around the wanted rank, a count or two narrow it by interpolation, only the few values left inside are copied
out, and the same is done to them. A bad guess costs another count, and never changes the answer.
"""

import math

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.tomtom.compilation import compiled, inlined, inner
from comparison.tomtom.scores.letter_sums import Singles

Indexes = NDArray[np.uint32]

_SAMPLE = 512
# Two standard deviations of a rank in the sample.
_SAMPLE_MARGIN = 22
# The share of a bracket kept on each side of the interpolated guess, widening when guesses fail.
_MARGINS = (0.05, 0.05, 0.1, 0.17, 0.17, 0.17)
# Copy values out once the bracket holds this share of them.
_FEW = 1 / 64
_STRIPS = 8
# Not a power of two, which would put the strips in the same cache sets.
_TILE = _STRIPS * 832
_MAGNITUDE = np.int32(0x7FFFFFFF)
_INFINITY = np.float32(np.inf)


def summarise_rows(scores: Singles, quantile: float | None) -> Floats:
    """Find each row's minimum, maximum and quantile, as (3, rows).

    As in Tomtom, a quantile is the mean of two adjacent ranks.
    """
    columns = scores.shape[1]
    lower, upper = quantile_ranks(quantile, columns)
    out = np.zeros((3, len(scores)))
    _summarise(scores, lower, upper, *room_to_select(max(columns, _SAMPLE)), out)
    return out


def quantile_ranks(quantile: float | None, count: int) -> tuple[int, int]:
    """Find the first and last rank, from 0, whose mean is the quantile. None gives an empty range."""
    if quantile is None:
        return 0, -1
    rank = round(quantile * count, 6)  # 0.07 * 100 is not quite 7.
    return max(math.floor(rank) - 1, 0), max(math.ceil(rank) - 1, 0)


def room_to_select(count: int) -> tuple[Singles, Indexes]:
    """Allocate the `spare` and `marks` that `select` needs for up to so many values."""
    return np.empty((2, count + 1), dtype=np.float32), np.empty(_TILE // _STRIPS, dtype=np.uint32)


@compiled
def _summarise(scores: Singles, lower: int, upper: int, spare: Singles, marks: Indexes, out: Floats) -> None:
    columns = scores.shape[1]
    for i in range(len(scores)):
        row, low, high = scores[i], -_INFINITY, _INFINITY
        if upper >= 0 and columns > 8 * _SAMPLE:
            # The sample waits at the far end of the spare room, which selecting from it does not reach.
            sample = spare[0, -_SAMPLE:]
            for k in range(_SAMPLE):
                sample[k] = row[k * columns // _SAMPLE]
            rank = upper * _SAMPLE // columns
            low = select(sample, max(rank - _SAMPLE_MARGIN, 0), -_INFINITY, _INFINITY, spare, marks)[2]
            high = select(sample, min(rank + _SAMPLE_MARGIN, _SAMPLE - 1), low, _INFINITY, spare, marks)[2]
        if upper < 0:
            out[0, i], out[1, i], _, _ = extremes_and_counts(row, low, high)
        for rank in range(lower, upper + 1):
            out[0, i], out[1, i], value = select(row, rank, low, high, spare, marks)
            out[2, i] += value / (upper + 1 - lower)


@inner
def select(
    values: Singles, rank: int, first: np.float32, second: np.float32, spare: Singles, marks: Indexes
) -> tuple[np.float32, np.float32, np.float32]:
    """Find the least and greatest values, and the one that sorting would put at `rank`.

    `first` and `second` are guesses at values on either side of it.
    """
    least, greatest, under_first, under_second = extremes_and_counts(values, first, second)
    low, top, side = least, greatest, 0
    while low < top:
        # The answer lies in [low, high); `below` values lie under that bracket, and `through` under its top.
        high, below, through = _INFINITY, np.int64(0), np.int64(len(values))
        for margin in _MARGINS:
            if under_second <= rank:
                low, below = max(low, second), max(below, under_second)
            elif under_first <= rank:
                low, below = max(low, first), max(below, under_first)
                high, through = min(high, second), min(through, under_second)
            else:
                high, through = min(high, first), min(through, under_first)
            if through - below <= max(len(values) * _FEW, 1):
                break
            share, end = (rank + 0.5 - below) / (through - below), min(high, top)
            first = np.float32(low + (np.float64(end) - low) * max(share - margin, 0.0))
            second = np.float32(low + (np.float64(end) - low) * min(share + margin, 1.0))
            if first <= low:  # Something must be split off, even from a bracket of two neighbouring floats.
                first, second = (second if second > low else end), end
            under_first, under_second = count_below(values, first, second)
        values = spare[side, : _keep_between(values, low, high, spare[side], marks)]
        rank, side, first, second = rank - int(below), 1 - side, -_INFINITY, _INFINITY
        low, top, under_first, under_second = extremes_and_counts(values, first, second)
    return least, greatest, low


@inner
def extremes_and_counts(
    values: Singles, first: np.float32, second: np.float32
) -> tuple[np.float32, np.float32, np.int64, np.int64]:
    """Find the least and greatest values, and count the values below each pivot."""
    least, greatest = _MAGNITUDE, np.int32(-_MAGNITUDE)
    under_first = under_second = np.int32(0)
    for c in range(len(values)):
        # Extremes are found among the bits, since the rules for NaN keep a float minimum from vectorising.
        key = _in_order(np.float32(values[c]).view(np.int32))
        least, greatest = min(least, key), max(greatest, key)
        under_first = np.int32(under_first + (values[c] < first))
        under_second = np.int32(under_second + (values[c] < second))
    least, greatest = np.int32(_in_order(least)), np.int32(_in_order(greatest))
    return least.view(np.float32), greatest.view(np.float32), np.int64(under_first), np.int64(under_second)


@inner
def _in_order(bits: np.int32) -> np.int32:
    """Make a float's bits sort as the float does. This is its own inverse."""
    return np.int32(bits ^ ((bits >> 31) & _MAGNITUDE))


@inner
def count_below(values: Singles, first: np.float32, second: np.float32) -> tuple[np.int64, np.int64]:
    under_first = under_second = np.int32(0)
    for c in range(len(values)):
        under_first = np.int32(under_first + (values[c] < first))
        under_second = np.int32(under_second + (values[c] < second))
    return np.int64(under_first), np.int64(under_second)


@inlined
def _keep_between(
    values: Singles, low: np.float32, high: np.float32, kept: Singles, marks: Indexes
) -> np.int64:
    """Copy the values in [low, high) to `kept`, and count them.

    A tile of values is cut into strips laid side by side, so that one vector test rules out a place in each.
    The other places are visited while the tile is still in the cache.
    """
    size = np.uint64(0)
    for start in range(0, len(values), _TILE):
        tile = values[start : start + _TILE]
        length = len(tile) // _STRIPS
        for c in range(length):
            found = False
            for strip in range(_STRIPS):
                value = tile[np.uint64(strip * length + c)]
                found |= (value >= low) & (value < high)
            marks[c] = found
        places = np.uint64(0)
        for c in range(length):
            mark = marks[c]
            marks[places] = c
            places += mark
        for place in marks[:places]:
            for strip in range(_STRIPS):
                kept[size] = value = tile[np.uint64(strip * length + place)]
                size += np.uint64((value >= low) & (value < high))
        for value in tile[_STRIPS * length :]:
            kept[size] = value
            size += np.uint64((value >= low) & (value < high))
    return np.int64(size)
