"""The compiled recursions.

A motif is a matrix of whole-number *penalties* (width, letters), and a word passes its threshold when the
word's penalties sum to at most its *budget*. Tables are indexed by the budget that is left.

Alignments are numbered by strand and then by *place*: at place 0 the query's last column lies on the first
column of the oriented target, and each further place moves the query on by one.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.kernel import kernel

Ints = NDArray[np.int64]

# The penalty of a letter that breaks its motif's budget by itself.
BARRED = 1 << 28
# Probabilities this close, relatively, differ only by rounding.
TIE = 1e-11
# Rows are updated in whole blocks, which spares each one a slow scalar tail.
BLOCK = 16
MAX_WORDS = 1 << 16
_SMALL_TABLE = 4000
# A word in a list costs about as much as this many cells of a table.
_CELLS_FOR_A_WORD = 6

# Each level of calls makes Numba optimise all beneath it again, so the upper levels are merged.
_helper = kernel(no_cpython_wrapper=True)
_merged = kernel(inline="always")
# Numba would compile a callee once more for a literal argument, unless it is wrapped in this.
_int: Any = np.int64


@kernel(no_cpython_wrapper=True, fastmath={"contract"})
def _add_column(
    cells: Floats, source: int, target: int, count: int, shifts: Ints, background: Floats
) -> None:
    """The step of every recursion: `cells[target + i] = sum(background * cells[source + i - shifts])`.

    `cells` must begin with a row of zeros, which stands for every overdrawn budget. Letters go four at a time
    and indexes are unsigned, so that the loops vectorise.
    """
    out, end = np.uint64(target), np.uint64((count + BLOCK - 1) & -BLOCK)
    for k in range(0, len(background), 4):
        a, b = np.uint64(max(source - shifts[k], 0)), np.uint64(max(source - shifts[k + 1], 0))
        c, d = np.uint64(max(source - shifts[k + 2], 0)), np.uint64(max(source - shifts[k + 3], 0))
        pa, pb, pc, pd = background[k], background[k + 1], background[k + 2], background[k + 3]
        for i in range(end):
            added = pa * cells[a + i] + pb * cells[b + i] + pc * cells[c + i] + pd * cells[d + i]
            cells[out + i] = cells[out + i] + added if k else added


@_helper
def _reach(columns: Ints, start: int, stop: int) -> int:
    """The most that a word can spend on these columns."""
    reach = 0
    for i in range(start, stop):
        largest = 0
        for letter in range(columns.shape[1]):
            penalty = columns[i, letter]
            largest = max(largest, penalty if penalty < BARRED else 0)
        reach += largest
    return reach


@_helper
def _copy(source: Floats, target: Floats) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@kernel()
def add_columns(
    first: Floats, columns: Ints, low: int, high: int, scratch: Floats, background: Floats
) -> Floats:
    """Convolve `first`, its last value repeated as needed, with `columns`. Valid from `low` to `high`.

    `scratch` is four rows of at least `high + BLOCK` cells: zeros, a buffer, zeros and another buffer.
    """
    source, target = len(scratch) // 4, len(scratch) // 4 * 3
    line = scratch[source : source + high + 1]
    _copy(first[: high + 1], line)
    last, beyond = first[-1], line[len(first) :]
    for i in range(len(beyond)):
        beyond[i] = last
    reach = _reach(columns, _int(0), len(columns))
    for i in range(len(columns)):
        reach -= _reach(columns, i, i + 1)
        start = max(low - reach, 0)
        _add_column(scratch, source + start, target + start, high + 1 - start, columns[i], background)
        source, target = target, source
    return scratch[source : source + high + 1]


@kernel()
def overhangs(penalties: Ints, budget: int, other_width: int, scratch: Floats, background: Floats) -> Floats:
    """For each place of another motif along this one, the chance that the other columns fit each budget."""
    width, low = len(penalties), _int(0)
    table = np.empty((width + other_width - 1, budget + 1))
    for left in range(budget + 1):
        table[width - 1, left] = 1.0
    for place in range(width - 2, -1, -1):
        on_the_right = penalties[place + 1 : place + 2]
        _copy(add_columns(table[place + 1], on_the_right, low, budget, scratch, background), table[place])
    for place in range(min(width, other_width), len(table)):
        stop = place - other_width + 1
        known, start = (place, 0) if place < width else (place - 1, max(stop - 1, 0))
        on_the_left = penalties[start : max(stop, 0)]
        _copy(add_columns(table[known], on_the_left, low, budget, scratch, background), table[place])
    return table


@_helper
def _pair_up(query: Ints, target: Ints, place: int, reverse: bool, first: Ints, second: Ints) -> int:
    """Copy out the aligned columns, barring in both what either bars, and return their number."""
    offset, letters = place - len(query) + 1, query.shape[1]
    start, stop = max(0, -offset), min(len(query), len(target) - offset)
    for i in range(start, stop):
        j = len(target) - 1 - i - offset if reverse else i + offset
        for letter in range(letters):
            a, b = query[i, letter], target[j, letters - 1 - letter if reverse else letter]
            barred = max(a, b) & BARRED
            first[i - start, letter], second[i - start, letter] = max(a, barred), max(b, barred)
    return stop - start


@_helper
def _least(first: Ints, second: Ints, start: int, stop: int) -> int:
    """The least that a word must spend on these columns, out of both budgets together."""
    total = 0
    for i in range(start, stop):
        least = BARRED
        for letter in range(first.shape[1]):
            least = min(least, first[i, letter] + second[i, letter])
        total += least
    return total


@_merged
def joint_bound(
    first: Ints,
    second: Ints,
    flank: Ints,
    overhang: Floats,
    budget: int,
    sums: Ints,
    scratch: Floats,
    background: Floats,
) -> float:
    """The chance that both motifs' penalties together fit the joint `budget`, as those of a shared word must.

    One motif's unaligned columns come as their table `overhang`, the other's as the columns `flank`.
    """
    for i in range(len(flank)):
        for letter in range(len(background)):
            sums[i, letter] = flank[i, letter]
    for i in range(len(first)):
        least = _least(first, second, i, i + 1)
        budget -= least
        for letter in range(len(background)):
            sums[len(flank) + i, letter] = first[i, letter] + second[i, letter] - least
    if budget < 0:
        return 0.0
    return add_columns(overhang, sums[: len(flank) + len(first)], budget, budget, scratch, background)[budget]


@_helper
def _sort_strictest_first(first: Ints, second: Ints, size1: int, size2: int, strictness: Ints) -> None:
    for i in range(len(first)):
        key = 0
        for letter in range(first.shape[1]):
            key += min(first[i, letter] * size2 + second[i, letter] * size1, size1 * size2)
        j = i
        while j and key > strictness[j - 1]:
            strictness[j] = strictness[j - 1]
            for letter in range(first.shape[1]):
                first[j, letter], first[j - 1, letter] = first[j - 1, letter], first[j, letter]
                second[j, letter], second[j - 1, letter] = second[j - 1, letter], second[j, letter]
            j -= 1
        strictness[j] = key


@_helper
def _extend_words(
    left: Ints, chance: Floats, now: int, count: int, first: Ints, second: Ints, owed: int, background: Floats
) -> int:
    """Add a letter to the words in buffer `now`. Keep in the other buffer those that can still pay `owed`."""
    kept = np.uint64(0)
    old1, old2, new1, new2 = left[now, 0], left[now, 1], left[1 - now, 0], left[1 - now, 1]
    old, new = chance[now], chance[1 - now]
    for letter in range(len(background)):
        a, b, p = first[letter], second[letter], background[letter]
        for word in range(count if a < BARRED else 0):
            left1, left2 = old1[word] - a, old2[word] - b
            new1[kept], new2[kept], new[kept] = left1, left2, old[word] * p
            # A branch here would be mispredicted half the time.
            kept += np.uint64((left1 | left2 | (left1 + left2 - owed)) >= 0)
    return _int(kept)


@_helper
def _window(left: Ints, reach: int, overhang: Floats) -> tuple[int, int]:
    """The range of budgets that words ask about. Beyond its top, everything that remains is sure to fit."""
    low, high = BARRED, 0
    for i in range(len(left)):
        low, high = min(low, left[i]), max(high, left[i])
    full = len(overhang) - 1
    while full and overhang[full - 1] == overhang[-1]:
        full -= 1
    high = min(high, full + reach)
    return min(low, high), high


@_helper
def _finish_by_table(
    left1: Ints,
    left2: Ints,
    chance: Floats,
    first: Ints,
    second: Ints,
    over1: Floats,
    over2: Floats,
    joint: int,
    background: Floats,
) -> float:
    """Tabulate the chance that the remaining columns and overhangs fit two budgets, and look up each word.

    No word has more than `joint` left of both budgets together, so the table's far corner is skipped.
    """
    start, count = _int(0), len(first)
    reach1, reach2 = _reach(first, start, count), _reach(second, start, count)
    (low1, high1), (low2, high2) = _window(left1, reach1, over1), _window(left2, reach2, over2)
    base1, base2 = max(low1 - reach1, 0), max(low2 - reach2, 0)
    # The table is flat. A row of zeros above it and a margin of zeros on its left catch overdrawn budgets.
    margin = 0
    for i in range(count):
        margin = max(margin, _reach(second, i, i + 1))
    stride = margin + high2 - base2 + BLOCK
    origin = (1 - base1) * stride + margin - base2
    cells = np.zeros((high1 - base1 + count + 2) * stride)
    for row in range(base1, high1 + 1):
        line, factors, factor = cells[origin + row * stride + base2 :], over2[base2 : high2 + 1], over1[row]
        for i in range(len(factors)):
            line[i] = factor * factors[i]
    for i in range(count - 1, -1, -1):
        reach1, reach2 = reach1 - _reach(first, i, i + 1), reach2 - _reach(second, i, i + 1)
        corner, low, shifts = joint - _least(first, second, start, i), max(low2 - reach2, 0), first[i]
        for letter in range(len(background)):
            shifts[letter] = shifts[letter] * stride + second[i, letter]
        # Each row is written over the one after it, now spent: one table stays in cache where two would not.
        for row in range(min(high1, corner - low), max(low1 - reach1, 0) - 1, -1):
            at = origin + row * stride + low
            _add_column(cells, at, at + stride, min(high2, corner - row) + 1 - low, shifts, background)
        _copy(cells[:stride], cells[(count - i) * stride :])
        origin += stride
    total = 0.0
    for word in range(len(chance)):
        total += chance[word] * cells[origin + min(left1[word], high1) * stride + min(left2[word], high2)]
    return total


@_merged
def intersection(
    first: Ints, second: Ints, over1: Floats, over2: Floats, left: Ints, chance: Floats, background: Floats
) -> float:
    """The chance that a word passes both thresholds, given the aligned columns and the overhangs' tables.

    Few words survive the strict columns, so those words are listed. Once the list would cost more than a
    table of both budgets, the table takes the remaining columns, which are lax and so keep it small.
    """
    budget1, budget2, overlap = len(over1) - 1, len(over2) - 1, len(first)
    _sort_strictest_first(first, second, len(over1), len(over2), left[0, 0])
    done, count = _int(0), _int(1)
    cells = (min(budget1, _reach(first, done, overlap)) + 1) * (
        min(budget2, _reach(second, done, overlap)) + 32
    )
    left[0, 0, 0], left[0, 1, 0], chance[0, 0] = budget1, budget2, 1.0
    joint = budget1 + budget2
    while done < overlap and count * len(background) <= min(cells // _CELLS_FOR_A_WORD, MAX_WORDS):
        owed = _least(first, second, done + 1, overlap)
        count = _extend_words(left, chance, done % 2, count, first[done], second[done], owed, background)
        joint -= _least(first, second, done, done + 1)
        done += 1
    left1, left2, words = left[done % 2, 0, :count], left[done % 2, 1, :count], chance[done % 2, :count]
    if done < overlap:
        return _finish_by_table(
            left1, left2, words, first[done:], second[done:], over1, over2, joint, background
        )
    total = 0.0
    for word in range(count):
        total += words[word] * over1[left1[word]] * over2[left2[word]]
    return total


@_helper
def _halvings(first: Ints, second: Ints, budget1: int, budget2: int) -> int:
    """How often the scale must be halved for an alignment's table to be small; 0 if its words are few."""
    start, overlap, halvings = _int(0), len(first), 0
    cells = min(budget1, _reach(first, start, overlap)) * min(budget2, _reach(second, start, overlap))
    if overlap * math.log(first.shape[1]) > math.log(cells + 1):
        while cells >> 2 * halvings > _SMALL_TABLE:
            halvings += 1
    return halvings


@_helper
def _coarsen(columns: Ints, overhang: Floats, halvings: int, buffer: Floats) -> Floats:
    """Put `columns` on a coarser scale, rounding down to lose no word, and return the overhang on it."""
    for i in range(len(columns)):
        for letter in range(columns.shape[1]):
            if columns[i, letter] < BARRED:
                columns[i, letter] >>= halvings
    budget = (len(overhang) - 1) >> halvings
    for spent in range(budget + 1):
        buffer[budget - spent] = overhang[len(overhang) - 1 - (spent << halvings)]
    return buffer[: budget + 1]


@_helper
def _highest(values: Floats) -> int:
    k, highest = 0, values[0]
    for other in range(len(values)):
        if values[other] > highest:
            k, highest = other, values[other]
    return k


@_helper
def _choose(found: Floats, width: int, places: int) -> int:
    """The best alignment. Of equals, the one with most overlap, then the forward one, then the first."""
    winner, widest, best = 0, 0, found[_highest(found)]
    for k in range(len(found)):
        overlap = min(k % places + 1, places - k % places, width)
        if found[k] >= best * (1 - TIE) and overlap > widest:
            winner, widest = k, overlap
    return winner


@_merged
def _search(
    query: Ints,
    budget1: int,
    target: Ints,
    budget2: int,
    least: float,
    bounds: Floats,
    found: Floats,
    left: Ints,
    chance: Floats,
    background: Floats,
) -> None:
    """Put in `found` the intersection of every alignment that could be the best and reach `least`.

    The alignment with the highest bound is always the next to be looked at more closely: first by the joint
    budget, then on ever finer scales, of which the last is exact.
    """
    width, places = min(len(query), len(target)), len(query) + len(target) - 1
    scratch, coarse = np.zeros(4 * (budget1 + budget2 + BLOCK)), np.empty((2, max(budget1, budget2) + 1))
    over1 = overhangs(query, budget1, len(target), scratch, background)
    over2 = overhangs(target, budget2, len(query), scratch, background)
    columns, looks = np.empty((3, width, len(background)), np.int64), np.zeros(len(bounds))
    while True:
        k = _highest(bounds)
        if bounds[k] <= least * (1 - 2 * TIE):
            break
        reverse, place = k >= places, k % places
        overlap = _pair_up(query, target, place, reverse, columns[0], columns[1])
        first, second = columns[0, :overlap], columns[1, :overlap]
        row1, row2 = places - 1 - place, places - 1 - place if reverse else place
        if looks[k] == 0:
            narrow, row, overhang = (
                (query, row1, over2[row2]) if width == len(query) else (target, row2, over1[row1])
            )
            flank = narrow[overlap:] if row < width else narrow[: width - overlap]
            bound = joint_bound(
                first, second, flank, overhang, budget1 + budget2, columns[2], scratch, background
            )
        else:
            halvings = _halvings(first, second, budget1, budget2) + 1 - int(looks[k])
            coarse1 = _coarsen(first, over1[row1], halvings, coarse[0])
            coarse2 = _coarsen(second, over2[row2], halvings, coarse[1])
            if budget1 > budget2:  # A table of few long rows is quicker than one of many short ones.
                first, second, coarse1, coarse2 = second, first, coarse2, coarse1
            bound = intersection(first, second, coarse1, coarse2, left, chance, background)
            if halvings == 0:
                found[k], least, bound = bound, max(least, bound), 0.0
        bounds[k] = min(bounds[k], bound)
        looks[k] += 1


@kernel()
def best_alignments(
    query: Ints,
    budget: int,
    columns: Ints,
    targets: Ints,
    ceilings: Floats,
    background: Floats,
    shared: Floats,
    alignments: Ints,
) -> None:
    """Align with many targets, each a row (first column, end column, budget, strands) of `targets`.

    `ceilings` bound all their alignments in turn. `shared` brings the least intersection of interest with
    each target and receives the largest there is; one that falls short may come out as 0.
    """
    left, chance = np.empty((2, 2, MAX_WORDS), np.int64), np.empty((2, MAX_WORDS))
    for i in range(len(targets)):
        target = columns[targets[i, 0] : targets[i, 1]]
        places = len(query) + len(target) - 1
        count = places * targets[i, 3]
        bounds, found, ceilings = ceilings[:count], np.zeros(count), ceilings[count:]
        if bounds[_highest(bounds)] >= shared[i]:
            _search(query, budget, target, targets[i, 2], shared[i], bounds, found, left, chance, background)
        alignments[i] = _choose(found, min(len(query), len(target)), places)
        shared[i] = found[alignments[i]]
