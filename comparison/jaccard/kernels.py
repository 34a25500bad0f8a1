"""The compiled recursions. They share a file because Numba's cache misses changes to callees elsewhere.

A motif is a matrix of whole-number *penalties* (width, letters), and a word passes its threshold when the
word's penalties sum to at most its *budget*. All tables here are indexed by the budget that is left.

Alignments are numbered by strand and then by *place*: at place 0 the query's last column lies on the first
column of the oriented target, and each further place moves the query on by one.
"""

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.kernel import kernel

Ints = NDArray[np.int64]

# The penalty of a letter that breaks its motif's budget by itself.
BARRED = 1 << 28
# Probabilities this close, relatively, differ only by rounding.
TIE = 1e-11
MAX_WORDS = 1 << 16


@kernel(fastmath={"contract"})
def _add_column(
    source: Floats, target: Floats, at: int, count: int, shifts: Ints, background: Floats
) -> None:
    """One step of every recursion: `target[i] = sum(background * source[i - shifts])` for `count` cells.

    `source` must begin with `count` zeros, which stand for every overdrawn budget. Letters go four at a time
    and indexes are unsigned, so that the loops vectorise.
    """
    out = uint64(at)
    for k in range(0, len(background), 4):
        a, b = uint64(max(at - shifts[k], 0)), uint64(max(at - shifts[k + 1], 0))
        c, d = uint64(max(at - shifts[k + 2], 0)), uint64(max(at - shifts[k + 3], 0))
        pa, pb, pc, pd = background[k], background[k + 1], background[k + 2], background[k + 3]
        if k == 0:
            for i in range(uint64(count)):
                target[out + i] = (
                    pa * source[a + i] + pb * source[b + i] + pc * source[c + i] + pd * source[d + i]
                )
        else:
            for i in range(uint64(count)):
                target[out + i] += (
                    pa * source[a + i] + pb * source[b + i] + pc * source[c + i] + pd * source[d + i]
                )


@kernel()
def _largest(column: Ints) -> int:
    largest = 0
    for penalty in column:
        if largest < penalty < BARRED:
            largest = penalty
    return largest


@kernel()
def _copy(source: Floats, target: Floats) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@kernel()
def add_columns(lines: Floats, columns: Ints, low: int, high: int, background: Floats) -> Floats:
    """Convolve the second half of `lines[0]` with `columns`, and return the result, valid from `low` to `high`.

    `lines` is two rows of scratch whose first halves stay zero.
    """
    source, target, zero = lines[0], lines[1], lines.shape[1] // 2
    reach = 0
    for column in columns:
        reach += _largest(column)
    for column in columns:
        reach -= _largest(column)
        start = max(low - reach, 0)
        _add_column(source, target, zero + start, high + 1 - start, column, background)
        source, target = target, source
    return source[zero : zero + high + 1]


@kernel()
def overhangs(penalties: Ints, budget: int, other_width: int, lines: Floats, background: Floats) -> Floats:
    """For each place of another motif along this one, the chance that the columns it leaves fit each budget."""
    width, places = len(penalties), len(penalties) + other_width - 1
    table = np.empty((places, budget + 1))
    line = lines[0, lines.shape[1] // 2 :]
    for place in range(width - 1, min(max(width, other_width), places)):
        for left in range(budget + 1):
            table[place, left] = 1.0
    for place in range(width - 2, -1, -1):  # Columns to the right.
        _copy(table[place + 1], line)
        _copy(
            add_columns(lines, penalties[place + 1 : place + 2], budget * 0, budget, background), table[place]
        )
    for place in range(other_width, places):  # Columns to the left.
        stop = place - other_width + 1
        known, start = (place, 0) if place < width else (place - 1, stop - 1)
        _copy(table[known], line)
        _copy(add_columns(lines, penalties[start:stop], budget * 0, budget, background), table[place])
    return table


@kernel()
def _pair_up(query: Ints, target: Ints, place: int, reverse: bool, pairs: Ints) -> int:
    """Put the aligned columns in `pairs[0]` and `pairs[1]`, barring in both what either bars; return how many."""
    offset, letters = place - len(query) + 1, query.shape[1]
    start, stop = max(0, -offset), min(len(query), len(target) - offset)
    for i in range(start, stop):
        j = len(target) - 1 - i - offset if reverse else i + offset
        for letter in range(letters):
            a, b = query[i, letter], target[j, letters - 1 - letter if reverse else letter]
            if a == BARRED or b == BARRED:
                a = b = BARRED
            pairs[0, i - start, letter], pairs[1, i - start, letter] = a, b
    return stop - start


@kernel()
def upper_bound(
    pairs: Ints, overlap: int, flank: Ints, overhang: Floats, budget: int, lines: Floats, background: Floats
) -> float:
    """The chance that both motifs' penalties together fit the joint `budget`, as those of a shared word must.

    One motif's unaligned columns come as their table `overhang`, the other's as the columns `flank`.
    """
    sums, letters = pairs[2], len(background)
    for i in range(len(flank)):
        for letter in range(letters):
            sums[i, letter] = flank[i, letter]
    for i in range(overlap):
        least = BARRED
        for letter in range(letters):
            least = min(least, pairs[0, i, letter] + pairs[1, i, letter])
        budget -= least
        if budget < 0:
            return 0.0
        for letter in range(letters):
            sums[len(flank) + i, letter] = pairs[0, i, letter] + pairs[1, i, letter] - least
    line = lines[0, lines.shape[1] // 2 :]
    _copy(overhang, line)
    whole, beyond = overhang[-1], line[len(overhang) : budget + 1]
    for left in range(len(beyond)):
        beyond[left] = whole
    return add_columns(lines, sums[: len(flank) + overlap], budget, budget, background)[budget]


@kernel()
def _sort_strictest_first(pairs: Ints, overlap: int, budget1: int, budget2: int) -> None:
    strictness = pairs[2, :, 0]
    whole = (budget1 + 1) * (budget2 + 1)
    for i in range(overlap):
        strictness[i] = 0
        for letter in range(pairs.shape[2]):
            strictness[i] += min(
                pairs[0, i, letter] * (budget2 + 1) + pairs[1, i, letter] * (budget1 + 1), whole
            )
        j = i
        while j and strictness[j] > strictness[j - 1]:
            for side in range(3):
                for letter in range(pairs.shape[2]):
                    moved = pairs[side, j, letter]
                    pairs[side, j, letter] = pairs[side, j - 1, letter]
                    pairs[side, j - 1, letter] = moved
            j -= 1


@kernel()
def _extend_words(
    left: Ints, chance: Floats, now: int, count: int, first: Ints, second: Ints, background: Floats
) -> int:
    """Add a letter to each of `count` words in buffer `now`; keep in the other those within both budgets."""
    kept = uint64(0)
    old1, old2, new1, new2 = left[now, 0], left[now, 1], left[1 - now, 0], left[1 - now, 1]
    old, new = chance[now], chance[1 - now]
    for letter in range(len(background)):
        a, b, p = first[letter], second[letter], background[letter]
        if a != BARRED:
            for word in range(count):
                left1, left2 = old1[word] - a, old2[word] - b
                new1[kept], new2[kept], new[kept] = left1, left2, old[word] * p
                kept += uint64((left1 | left2) >= 0)  # A branch here would be mispredicted half the time.
    return np.int64(kept)


@kernel()
def _reach(columns: Ints) -> int:
    reach = 0
    for column in columns:
        reach += _largest(column)
    return reach


@kernel()
def _window(left: Ints, reach: int, overhang: Floats) -> tuple[int, int]:
    """The range of budgets that words ask about. Beyond its top, everything that remains fits."""
    low, high = BARRED, 0
    for i in range(len(left)):
        low, high = min(low, left[i]), max(high, left[i])
    full = len(overhang) - 1
    while full and overhang[full - 1] == overhang[-1]:
        full -= 1
    high = min(high, full + reach)
    return min(low, high), high


@kernel()
def _finish_by_table(
    left1: Ints,
    left2: Ints,
    chance: Floats,
    first: Ints,
    second: Ints,
    over1: Floats,
    over2: Floats,
    background: Floats,
) -> float:
    """Tabulate the chance that the remaining columns and overhangs fit two budgets, and look up each word."""
    reach1, reach2 = _reach(first), _reach(second)
    low1, high1 = _window(left1, reach1, over1)
    low2, high2 = _window(left2, reach2, over2)
    base1, base2 = max(low1 - reach1, 0), max(low2 - reach2, 0)
    # The table is flat. A row of zeros above it and a margin of zeros on its left catch overdrawn budgets.
    margin = 0
    for column in second:
        margin = max(margin, _largest(column))
    stride = margin + high2 + 1 - base2
    origin = (1 - base1) * stride + margin - base2
    tables = np.empty((2, (high1 + 2 - base1) * stride))
    source, target = tables[0], tables[1]
    for i in range(stride):
        source[i] = target[i] = 0.0
    for row in range(base1, high1 + 1):
        at = origin + row * stride + base2
        for i in range(uint64(at - margin), uint64(at)):
            source[i] = target[i] = 0.0
        cells, factors, factor = source[at:], over2[base2 : high2 + 1], over1[row]
        for i in range(len(factors)):
            cells[i] = factor * factors[i]
    for i in range(len(first) - 1, -1, -1):
        reach1, reach2 = reach1 - _largest(first[i]), reach2 - _largest(second[i])
        shifts, start = first[i], max(low2 - reach2, 0)
        for letter in range(len(background)):
            shifts[letter] = shifts[letter] * stride + second[i, letter]
        for row in range(max(low1 - reach1, 0), high1 + 1):
            _add_column(source, target, origin + row * stride + start, high2 + 1 - start, shifts, background)
        source, target = target, source
    total = 0.0
    for word in range(len(chance)):
        total += chance[word] * source[origin + min(left1[word], high1) * stride + min(left2[word], high2)]
    return total


@kernel()
def intersection(
    pairs: Ints, overlap: int, over1: Floats, over2: Floats, left: Ints, chance: Floats, background: Floats
) -> float:
    """The chance that a word passes both thresholds in one alignment.

    Few words survive the strict columns, so those words are listed. Once the list would cost more than a
    table of both budgets, the table takes the remaining columns, which are lax and so keep it small.
    """
    budget1, budget2 = len(over1) - 1, len(over2) - 1
    _sort_strictest_first(pairs, overlap, budget1, budget2)
    first, second = pairs[0, :overlap], pairs[1, :overlap]
    cells = (min(budget1, _reach(first)) + 1) * (min(budget2, _reach(second)) + 32)
    left[0, 0, 0], left[0, 1, 0], chance[0, 0] = budget1, budget2, 1.0
    done, count = 0, 1
    while done < overlap and count * len(background) <= min(cells // 3, MAX_WORDS):
        count = _extend_words(left, chance, done % 2, count, first[done], second[done], background)
        done += 1
    left1, left2, words = left[done % 2, 0, :count], left[done % 2, 1, :count], chance[done % 2, :count]
    if done < overlap:
        return _finish_by_table(left1, left2, words, first[done:], second[done:], over1, over2, background)
    total = 0.0
    for word in range(count):
        total += words[word] * over1[left1[word]] * over2[left2[word]]
    return total


@kernel()
def best_alignment(
    query: Ints,
    budget1: int,
    target: Ints,
    budget2: int,
    strands: int,
    least: float,
    left: Ints,
    chance: Floats,
    background: Floats,
) -> tuple[float, int]:
    """The largest intersection and its alignment. Anything below `least` may be reported as 0."""
    width, places = len(query), len(query) + len(target) - 1
    lines = np.zeros((2, 2 * (budget1 + budget2 + 1)))
    over1 = overhangs(query, budget1, len(target), lines, background)
    over2 = overhangs(target, budget2, width, lines, background)
    pairs = np.empty((3, max(width, len(target)), len(background)), np.int64)
    scratch = np.zeros((2, strands * places))
    bounds, found = scratch[0], scratch[1]
    for k in range(strands * places):
        reverse, place = k >= places, k % places
        overlap = _pair_up(query, target, place, reverse, pairs)
        row1, row2 = places - 1 - place, places - 1 - place if reverse else place
        narrow, row, overhang = (
            (query, row1, over2[row2]) if width <= len(target) else (target, row2, over1[row1])
        )
        flank = narrow[overlap:] if row < len(narrow) else narrow[: len(narrow) - overlap]
        bounds[k] = upper_bound(pairs, overlap, flank, overhang, budget1 + budget2, lines, background)
    best = 0.0
    while True:
        k = 0
        for other in range(len(bounds)):
            if bounds[other] > bounds[k]:
                k = other
        if bounds[k] <= max(best, least) * (1 - 2 * TIE):
            break
        reverse, place = k >= places, k % places
        overlap = _pair_up(query, target, place, reverse, pairs)
        row1, row2 = places - 1 - place, places - 1 - place if reverse else place
        found[k] = intersection(pairs, overlap, over1[row1], over2[row2], left, chance, background)
        best, bounds[k] = max(best, found[k]), 0.0
    winner, widest = 0, 0
    for k in range(len(found)):
        overlap = min(k % places + 1, places - k % places, width, len(target))
        if found[k] >= best * (1 - TIE) and overlap > widest:
            winner, widest = k, overlap
    return found[winner], winner


@kernel()
def best_alignments(
    query: Ints,
    budget: int,
    columns: Ints,
    targets: Ints,
    least: Floats,
    background: Floats,
    shared: Floats,
    alignments: Ints,
) -> None:
    """Align with many targets, each a row (first column, end column, budget, strands) of `targets`."""
    left, chance = np.empty((2, 2, MAX_WORDS), np.int64), np.empty((2, MAX_WORDS))
    for i in range(len(targets)):
        target = columns[targets[i, 0] : targets[i, 1]]
        shared[i], alignments[i] = best_alignment(
            query, budget, target, targets[i, 2], targets[i, 3], least[i], left, chance, background
        )
