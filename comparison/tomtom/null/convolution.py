"""The null of independent columns: the chance that a span of query columns sums to at least so much.

A span's *tail* comes from that of the span one column shorter, by direct convolution with the new column's
histogram. Every term is positive, so the far tail keeps its precision, as it would not under an FFT. For the
same reason chances are united as `a + b (1 - a)`, and never through `1 - (1 - a)(1 - b)`.

A tail is held as `tail[_PAD + k]`, the chance of at least the span's least sum plus `k`, with ones before it
and zeros after it.
"""

from typing import Any

import numpy as np

from comparison.alphabet import Floats
from comparison.tomtom.compilation import aligned, compiled, fused, inlined, inner
from comparison.tomtom.layout import (
    FIRST_ROW,
    WIDTH,
    ZERO,
    Int32s,
    Ints,
    Sums,
    group_of,
    one_group,
)
from comparison.tomtom.options import MIN_P_VALUE
from comparison.tomtom.scores.lattice import TOP

_TAPS = 8
_PAD = 120  # The greatest spread of levels and two rounds of taps, as whole vectors.
# Smaller chances are dropped before they become denormal numbers, which many processors handle very slowly.
_NEGLIGIBLE = 1e-305
# Numba would compile `extend_tail` once more for a plain 0.
_EMPTY: Any = np.int64(0)


def workspace(query_width: int) -> Floats:
    """Allocate rows for `extend_tail`: two tails in turn, a column's chances, and three shifted tails."""
    return aligned((6, (query_width * TOP + 3 * _PAD) & -_TAPS), np.float64, 1)


def span_tail(nulls: Floats) -> tuple[int, Floats]:
    """Convolve these rows' nulls. Returns the least sum, and the chance of at least each from there up."""
    work, least, size = workspace(len(nulls)), 0, 0
    for length, chances in enumerate(nulls, 1):
        lowest, size = extend_tail(chances, work, length, size, 0)
        least += lowest
    return least, work[len(nulls) % 2, _PAD : _PAD + size].copy()


def best_sum_tail(nulls: Floats, zero: int, target_width: int, strands: int) -> tuple[int, Floats]:
    """Compute the null of a target's best complete score: the least sum, and each P value from there up."""
    overlap = min(len(nulls), target_width)
    least, greatest = -zero * overlap, (TOP - zero) * overlap
    sums = np.arange(least, greatest + 1, dtype=np.int32)[None]
    query = np.array([[0, len(nulls), 1, zero]], dtype=np.int64)
    return least, best_sum_p_values(sums, nulls, query, one_group(target_width, sums.size, strands))[0]


def best_sum_p_values(best_sums: Int32s, nulls: Floats, queries: Ints, groups: Ints) -> Floats:
    """Compute the chance that a target of each slot's width has an alignment with so great a sum."""
    lengths = min(max(queries[:, WIDTH].tolist()), int(groups[-1, 0]))
    spans = np.empty((2, lengths + 1, TOP * lengths + 1))
    p_values = np.empty(best_sums.shape)
    _best_sum_p_values(best_sums, nulls, queries, groups, workspace(lengths), spans, p_values)
    return p_values


@compiled
def _best_sum_p_values(
    best_sums: Int32s,
    nulls: Floats,
    queries: Ints,
    groups: Ints,
    work: Floats,
    spans: Floats,
    p_values: Floats,
) -> None:
    for q in range(len(queries)):
        first_row, width, sums = queries[q, FIRST_ROW], queries[q, WIDTH], best_sums[q]
        least = greatest = sums[0]
        for slot in range(len(sums)):
            least, greatest = (
                sums[slot] if sums[slot] < least else least,
                sums[slot] if sums[slot] > greatest else greatest,
            )
        lengths, size = min(width, groups[-1, 0]), greatest - least + 1
        _unite_spans(
            nulls[first_row : first_row + width], queries[q, ZERO], least, lengths, size, work, spans
        )
        chances = spans[0, 0, :size]  # No span has length 0, so this row is free.
        for g in range(len(groups)):
            _unite_offsets(spans, width, groups[g, 0], groups[g, 4], chances)
            slots, out = sums[groups[g, 2] :], p_values[q, groups[g, 2] :]
            for slot in range(groups[g, 1]):
                chance = chances[np.uint32(slots[slot] - least)]
                out[slot] = min(chance, 1.0) if chance > MIN_P_VALUE else MIN_P_VALUE


@fused
def extend_tail(chances: Floats, work: Floats, length: int, size: int, wanted: int) -> tuple[int, int]:
    """Make the tail of `length` columns in `work[length % 2]` from the other row's, which has `size` sums.

    Returns the new column's lowest level and the new size. Sums that are less than `wanted` above the old
    tail's least are not needed, and are left wrong.
    """
    old, new, weights = work[1 - length % 2], work[length % 2], work[2]
    if length == 1:
        size = 1
        old[_PAD] = 1.0
    lowest, highest = 0, TOP
    while not chances[lowest]:
        lowest += 1
    while not chances[highest]:
        highest -= 1
    spread = highest - lowest
    for j in range(spread + _TAPS):
        weights[j] = chances[lowest + j] if j <= spread else 0.0
    after = old[_PAD + size :]
    for k in range(_PAD):
        after[k] = 0.0

    out, skipped = new[_PAD:], min(max(wanted - lowest, 0), size + spread - 1) & -_TAPS
    rest = out[skipped:]
    for k in range((size + spread - skipped + 3 * _TAPS) & -_TAPS):
        rest[k] = 0.0
    # With copies of the old tail shifted by one, two and three places, every load below is aligned.
    start = (_PAD + skipped - spread - _TAPS) & -_TAPS
    source, by_one, by_two, by_three = old[start - 3 :], work[3, start:], work[4, start:], work[5, start:]
    for k in range((_PAD + size + 3 * _TAPS - start) & -_TAPS):
        by_one[k], by_two[k], by_three[k] = source[k + 2], source[k + 1], source[k]
    for j in range(0, spread + 1, _TAPS):
        w0, w1, w2, w3 = weights[j], weights[j + 1], weights[j + 2], weights[j + 3]
        w4, w5, w6, w7 = weights[j + 4], weights[j + 5], weights[j + 6], weights[j + 7]
        first = _PAD + skipped - j - 4
        t0, t1, t2, t3 = old[first:], work[3, first:], work[4, first:], work[5, first:]
        # Running on into the zeros, to a whole number of vectors, is quicker than stopping short.
        for k in range((size - skipped + j + 2 * _TAPS - 1) & -_TAPS):
            near = rest[k] + w0 * t0[k + 4] + w1 * t1[k + 4] + w2 * t2[k + 4] + w3 * t3[k + 4]
            rest[k] = near + w4 * t0[k] + w5 * t1[k] + w6 * t2[k] + w7 * t3[k]
    out[0] = 1.0
    size += spread
    while size > skipped + 1 and out[size - 1] < _NEGLIGIBLE:
        size -= 1
    return lowest, size


@inner
def tail_at(work: Floats, length: int, size: int, above_least: int) -> float:
    """Read from the tail that `extend_tail` last made the chance of a sum so far above the least, or more."""
    return 1.0 if above_least <= 0 else work[length % 2, _PAD + above_least] if above_least < size else 0.0


@inner
def _unite(chances: Floats, others: Floats) -> None:
    """Replace each of `chances` with the chance of it or the other, which is independent of it."""
    for k in range(min(len(chances), len(others))):
        chances[k] += others[k] * (1.0 - chances[k])


@inlined
def _unite_spans(
    nulls: Floats, zero: int, least: int, lengths: int, sums: int, work: Floats, spans: Floats
) -> None:
    """Compute for each length, and so many sums from `least` up, the chance that some span reaches the sum.

    `spans[0]` takes in every span of that length, and `spans[1]` those of that length or less at an end of
    the query.
    """
    width = len(nulls)
    for length in range(lengths + 1):
        for k in range(sums):
            spans[0, length, k] = spans[1, length, k] = 0.0
    for start in range(width):
        floor, size = 0, _EMPTY
        for length in range(1, min(width - start, lengths) + 1):
            # A sum matters only if the columns still to come could lift it to `least`.
            lift = (TOP - zero) * (min(width - start, lengths) - length)
            lowest, size = extend_tail(
                nulls[start + length - 1], work, length, size, least - lift - floor + zero
            )
            floor += lowest - zero
            tail = work[length % 2, _PAD + max(least - floor, 0) : _PAD + size]
            for kind in range(2 if start == 0 or start + length == width else 1):
                chances = spans[kind, length, :sums]
                certain = min(max(floor - least, 0), sums)
                for k in range(certain):
                    chances[k] = 1.0
                _unite(chances[certain:], tail)
    for length in range(2, lengths + 1):
        _unite(spans[1, length, :sums], spans[1, length - 1])


@inlined
def _unite_offsets(spans: Floats, query_width: int, width: int, strands: int, chances: Floats) -> None:
    """Compute the chance that some offset of a target of this width reaches each sum.

    A target meets each end of the query in every partial overlap, and between them slides in full.
    """
    full = min(width, query_width)
    once = spans[0, full]
    for k in range(len(chances)):
        chances[k] = once[k]
    # The full overlap recurs once for each place in a wider target: count those up by doubling.
    repeats, bit = width - full + 1, 1
    while bit * 2 <= repeats:
        bit *= 2
    while bit > 1:
        bit //= 2
        _double(chances)
        if repeats & bit:
            _unite(chances, once)
    _unite(chances, spans[1, full - 1])
    if strands == 2:
        _double(chances)


@inner
def _double(chances: Floats) -> None:
    """Replace each chance with that of two independent tries."""
    for k in range(len(chances)):
        chances[k] += chances[k] * (1.0 - chances[k])


@inlined
def least_tails(
    sums: Sums,
    nulls: Floats,
    groups: Ints,
    min_overlap: int,
    work: Floats,
    merits: Floats,
    offsets: Int32s,
) -> None:
    """Find each slot's least offset P value, for incomplete scores, and write minus it and its offset.

    Each span's tail is used as soon as it is made, and then makes way for the next.
    """
    # Floats of 0 or more sort as their bits do, and integers can be compared without a branch.
    least, query_width = merits.view(np.int64), len(nulls)
    for slot in range(len(merits)):
        merits[slot], offsets[slot] = 2.0, 0
    for start in range(query_width):
        floor, size = 0, _EMPTY
        for length in range(1, min(query_width - start, groups[-1, 0]) + 1):
            lowest, size = extend_tail(nulls[start + length - 1], work, length, size, _EMPTY)
            floor += lowest
            tail = work[length % 2, _PAD:].view(np.int64)
            tail[size] = 0
            at_end = start + length == query_width
            for g in range(len(groups)):
                width, slots, first_slot, flush = group_of(groups, g, query_width)
                is_overlap = width == length or (width > length and (start == 0 or at_end))
                if not is_overlap or length < min(min_overlap, width):
                    continue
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
