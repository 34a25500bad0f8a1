"""The null of independent columns: the chance that a span of query columns sums to at least so much.

A span's *tail* comes from that of the span one column shorter, by direct convolution with the new column's
histogram. Every term is positive, so the far tail keeps its precision, as it would not under an FFT. For the
same reason chances are united as `a + b (1 - a)`, and never through `1 - (1 - a)(1 - b)`.

A tail is held as `tail[_PAD + k]`, the chance of at least the span's least sum plus `k`, with ones before it
and zeros after it.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.kernel import kernel
from comparison.tomtom.lattice import LEVELS, TOP
from comparison.tomtom.layout import Ints, one_group
from comparison.tomtom.options import MIN_P_VALUE

_TAPS = 8
_PAD = LEVELS + _TAPS
# Smaller chances are dropped before they become denormal numbers, which many processors handle very slowly.
_NEGLIGIBLE = 1e-305
# Numba would compile `_extend` once more for a plain 0.
_EMPTY: Any = np.int64(0)


def workspace(query_width: int) -> Floats:
    """Two tails to alternate between, and a row for a column's probabilities."""
    return np.ones((3, query_width * TOP + 3 * _PAD))


def span_tail(histograms: Ints) -> tuple[int, Floats]:
    """The least sum of these rows' levels, and the chance of at least each sum from there up."""
    work, least, size = workspace(len(histograms)), 0, 0
    for length, histogram in enumerate(histograms, 1):
        lowest, size = _extend(histogram, work, length, size)
        least += lowest
    return least, work[len(histograms) % 2, _PAD : _PAD + size].copy()


def best_sum_tail(histograms: Ints, zero: int, target_width: int, strands: int) -> tuple[int, Floats]:
    """Complete scores: the least sum that such a target can have, and the P value of each from there up."""
    overlap = min(len(histograms), target_width)
    least, greatest = -zero * overlap, (TOP - zero) * overlap
    sums = np.arange(least, greatest + 1, dtype=np.float64)
    return least, best_sum_p_values(sums, histograms, zero, one_group(target_width, len(sums), strands))


def best_sum_p_values(best_sums: Floats, histograms: Ints, zero: int, groups: Ints) -> Floats:
    """Complete scores: the chance that a target of each slot's width has an alignment of so great a sum."""
    least, greatest = int(best_sums.min()), int(best_sums.max())
    lengths = min(len(histograms), int(groups[-1, 0]))
    spans = np.zeros((2, lengths + 1, greatest - least + 1))
    p_values = np.empty(len(best_sums))
    _unite_spans(histograms, zero, least, workspace(lengths), spans)
    _unite_offsets(spans, len(histograms), groups, least, best_sums, p_values)
    return p_values


@kernel(fastmath={"contract"})
def _extend(histogram: Ints, work: Floats, length: int, size: int) -> tuple[int, int]:
    """Make the tail of `length` columns in `work[length % 2]` from the other row's, which has `size` sums.

    Returns the new column's lowest level and the new size.
    """
    old, new, weights = work[1 - length % 2], work[length % 2], work[2]
    if length == 1:
        size = 1
        old[_PAD] = 1.0
    lowest, highest, total = TOP, 0, 0
    for level in range(LEVELS):
        if histogram[level]:
            lowest, highest, total = min(lowest, level), level, total + histogram[level]
    spread = highest - lowest
    for j in range(spread + _TAPS):
        weights[j] = histogram[lowest + j] / total if j <= spread else 0.0
    after = old[_PAD + size :]
    for k in range(_PAD):
        after[k] = 0.0

    out = new[_PAD : _PAD + size + spread]
    for k in range(len(out)):
        out[k] = 0.0
    for j in range(0, spread + 1, _TAPS):
        w0, w1, w2, w3 = weights[j], weights[j + 1], weights[j + 2], weights[j + 3]
        w4, w5, w6, w7 = weights[j + 4], weights[j + 5], weights[j + 6], weights[j + 7]
        t = old[_PAD - j - (_TAPS - 1) :]
        for k in range(min(len(out), size + j + _TAPS)):
            near = out[k] + w0 * t[k + 7] + w1 * t[k + 6] + w2 * t[k + 5] + w3 * t[k + 4]
            out[k] = near + w4 * t[k + 3] + w5 * t[k + 2] + w6 * t[k + 1] + w7 * t[k]
    out[0] = 1.0
    size = len(out)
    while out[size - 1] < _NEGLIGIBLE:
        size -= 1
    return lowest, size


@kernel(no_cpython_wrapper=True)
def _unite(chances: Floats, others: Floats) -> None:
    for k in range(min(len(chances), len(others))):
        chances[k] += others[k] * (1.0 - chances[k])


@kernel()
def _unite_spans(histograms: Ints, zero: int, least: int, work: Floats, spans: Floats) -> None:
    """For each length and each sum from `least` up, the chance that some span of that length reaches it.

    `spans[0]` takes in every span, and `spans[1]` only those at an end of the query.
    """
    width = len(histograms)
    for start in range(width):
        floor, size = 0, _EMPTY
        for length in range(1, min(width - start, spans.shape[1] - 1) + 1):
            lowest, size = _extend(histograms[start + length - 1], work, length, size)
            floor += lowest - zero
            tail = work[length % 2, _PAD + max(least - floor, 0) : _PAD + size]
            for kind in range(2 if start == 0 or start + length == width else 1):
                chances = spans[kind, length]
                certain = min(max(floor - least, 0), len(chances))
                for k in range(certain):
                    chances[k] = 1.0
                _unite(chances[certain:], tail)


@kernel()
def _unite_offsets(
    spans: Floats,
    query_width: int,
    groups: Ints,
    least: int,
    best_sums: Floats,
    p_values: Floats,
) -> None:
    """A target meets each end of the query in every partial overlap, and between them slides in full."""
    every, ends = spans[0], spans[1]
    for length in range(2, len(ends)):
        _unite(ends[length], ends[length - 1])
    chances = every[0]  # No span has length 0, so this row is free.
    for g in range(len(groups)):
        width, slots, first_slot = groups[g, 0], groups[g, 1], groups[g, 2]
        full = min(width, query_width)
        for k in range(len(chances)):
            chances[k] = every[full, k]
        # The full overlap recurs once for each place in a wider target: count those up by doubling.
        repeats, bit = width - full + 1, 1
        while bit * 2 <= repeats:
            bit *= 2
        while bit > 1:
            bit //= 2
            _double(chances)
            if repeats & bit:
                _unite(chances, every[full])
        _unite(chances, ends[full - 1])
        if groups[g, 4] == 2:
            _double(chances)
        sums, out = best_sums[first_slot:], p_values[first_slot:]
        for slot in range(slots):
            out[slot] = min(max(chances[np.uint32(np.int32(sums[slot]) - least)], MIN_P_VALUE), 1.0)


@kernel(no_cpython_wrapper=True)
def _double(chances: Floats) -> None:
    for k in range(len(chances)):
        chances[k] += chances[k] * (1.0 - chances[k])


@kernel()
def least_tails(
    sums: NDArray[np.int16],
    histograms: Ints,
    groups: Ints,
    query_width: int,
    min_overlap: int,
    work: Floats,
    merits: Floats,
    offsets: Ints,
) -> None:
    """Incomplete scores: minus each slot's least offset P value, and where. Tails are used as made."""
    # Floats of 0 or more sort as their bits do, and integers can be compared without a branch.
    least = merits.view(np.int64)
    for slot in range(len(merits)):
        merits[slot], offsets[slot] = 2.0, 0
    for start in range(query_width):
        floor, size = 0, _EMPTY
        for length in range(1, min(query_width - start, groups[-1, 0]) + 1):
            lowest, size = _extend(histograms[start + length - 1], work, length, size)
            floor += lowest
            tail = work[length % 2, _PAD:].view(np.int64)
            tail[size] = 0
            at_end = start + length == query_width
            for g in range(len(groups)):
                width, slots, first_slot, first_column = (
                    groups[g, 0],
                    groups[g, 1],
                    groups[g, 2],
                    groups[g, 3],
                )
                is_overlap = width == length or (width > length and (start == 0 or at_end))
                if not is_overlap or length < min(min_overlap, width):
                    continue
                flush = first_column + (query_width - 1) * (first_slot + slots)
                best, place = least[first_slot:], offsets[first_slot:]
                first = -start if start > 0 or at_end else width - length
                for offset in range(first, (-start if start > 0 else width - length) + 1):
                    row = sums[flush + offset * slots :]
                    for slot in range(slots):
                        lead = tail[np.uint64(min(row[slot] - floor, size))] - best[slot]
                        held = place[slot]
                        if lead == 0:
                            overlap = min(width, held + query_width) - max(held, 0)
                            if length > overlap or (length == overlap and offset < held):
                                place[slot] = offset
                            continue
                        wins = lead >> 63
                        best[slot] += lead & wins
                        place[slot] += (offset - held) & wins
    for slot in range(len(merits)):
        merits[slot] = -merits[slot]


def any_offset_p_values(least_p_values: Floats, query_width: int, min_overlap: int, groups: Ints) -> Floats:
    """Incomplete scores: the chance that any allowed offset has so small an offset P value."""
    widths = groups[:, 0]
    offsets = query_width + widths + 1 - 2 * np.minimum(widths, min_overlap)
    with np.errstate(divide="ignore"):
        log_none = np.log1p(-np.minimum(least_p_values, 1)) * np.repeat(groups[:, 4] * offsets, groups[:, 1])
    return np.maximum(-np.expm1(log_none), MIN_P_VALUE)
