"""The Fisher-Irwin exact test on 2 x letters tables, by a network that meets in the middle.

Given each letter's total m, a table whose first row takes x of it has a probability in proportion to its
*weight*, the product of C(m, x) over the letters. The P value is the share of weight in tables no heavier
than the one seen. The letters are split into two halves. For each number of sites that the first row takes
from a half, the half's distinct weights are listed in order; paths of equal weight merge, which keeps the
lists short even for protein. One sweep over each pair of lists then counts every table. Taking k sites of a
half weighs the same as leaving k, so only the lists up to the middle are made.
"""

from functools import cache
from math import comb

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.tomtom.compilation import compiled, inner
from comparison.tomtom.layout import Ints
from comparison.tomtom.options import FISHER_MAX_SITES

Counts = NDArray[np.uint8]

# Weights that a list has room for at first. It grows as needed.
FIRST_CAPACITY = 1 << 14
_MAX_TOTAL = 2 * FISHER_MAX_SITES
# Weights this close are equal but for rounding.
_SAME = 1 + 1e-12
_WEIGHT, _MASS = 0, 1
_NEXT, _STOP = 0, 1


def fisher_irwin_p_values(first: Counts, second: Counts, margins: Counts, order: Ints) -> Floats:
    """Test each row of `first` against each row of `second`.

    `margins` are the pairs' sorted sums, and `order` brings equal ones together.
    """
    out = np.empty(len(margins))
    starts = np.empty((3, _MAX_TOTAL + 2), dtype=np.int64)
    heads = np.empty((_MAX_TOTAL + 1, 2), dtype=np.int64)
    lists = np.empty((3, FIRST_CAPACITY, 2))
    while not _test_tables(first, second, margins, order, _binomials(), lists, starts, heads, out):
        lists = np.empty((3, 8 * lists.shape[1], 2))
    return out


@cache
def _binomials() -> Floats:
    table = np.zeros((_MAX_TOTAL + 1, _MAX_TOTAL + 1))
    for n, row in enumerate(table):
        row[: n + 1] = [float(comb(n, k)) for k in range(n + 1)]
    return table


@compiled
def _test_tables(
    first: Counts,
    second: Counts,
    margins: Counts,
    order: Ints,
    binomials: Floats,
    lists: Floats,
    starts: Ints,
    heads: Ints,
    out: Floats,
) -> bool:
    """Write each pair's P value. Returns False if `lists`, the room for the weights, is too short."""
    letters = margins.shape[1]
    left_total = right_total = 0
    for n in range(len(order)):
        pair = order[n]
        is_new = n == 0
        for letter in range(letters):
            is_new |= margins[pair, letter] != margins[order[n - 1], letter]
        if is_new:
            for half in range(2):
                left_total = right_total
                share = margins[pair, half::2]
                right_total = _list_weights(
                    share, binomials, lists[half], starts[half], lists[2], starts[2], heads
                )
                if right_total < 0:
                    return False

        x, y = first[pair // len(second)], second[pair % len(second)]
        sites, limit = 0, _SAME * _SAME
        for letter in range(letters):
            sites += x[letter]
            limit *= binomials[x[letter] + y[letter], x[letter]]
        mass = 0.0
        for taken in range(max(0, sites - right_total), min(sites, left_total) + 1):
            left_list = min(taken, left_total - taken)
            right_list = min(sites - taken, right_total - sites + taken)
            # As the left weight falls, ever more of the right list fits under the limit.
            right, right_stop, fitting = starts[1, right_list], starts[1, right_list + 1], 0.0
            for left in range(starts[0, left_list + 1] - 1, starts[0, left_list] - 1, -1):
                while right < right_stop and lists[0, left, _WEIGHT] * lists[1, right, _WEIGHT] <= limit:
                    fitting += lists[1, right, _MASS]
                    right += 1
                mass += lists[0, left, _MASS] * fitting
        out[pair] = min(mass / binomials[left_total + right_total, sites], 1.0)
    return True


@inner
def _list_weights(
    margins: Counts,
    binomials: Floats,
    new: Floats,
    new_starts: Ints,
    old: Floats,
    old_starts: Ints,
    heads: Ints,
) -> int:
    """Fill `new[new_starts[k] : new_starts[k + 1]]` with the rising (weight, mass) of taking k sites.

    Returns the margins' total, or -1 if there is no room.
    """
    new[0, _WEIGHT] = new[0, _MASS] = 1.0
    new_starts[0], new_starts[1] = 0, 1
    total = 0
    for letter in range(len(margins)):
        margin = int(np.int64(margins[letter]))
        if margin == 0:
            continue
        for k in range(total // 2 + 2):
            old_starts[k] = new_starts[k]
        for n in range(old_starts[total // 2 + 1]):
            old[n, _WEIGHT], old[n, _MASS] = new[n, _WEIGHT], new[n, _MASS]
        size = 0
        for k in range((total + margin) // 2 + 1):
            # Merge the sorted lists that reach k by taking x of this letter.
            least, most = max(0, k - total), min(k, margin)
            for x in range(least, most + 1):
                source = min(k - x, total - k + x)
                heads[x, _NEXT], heads[x, _STOP] = old_starts[source], old_starts[source + 1]
            while True:
                weight, chosen = np.inf, -1
                for x in range(least, most + 1):
                    head = heads[x, _NEXT]
                    if head < heads[x, _STOP] and old[head, _WEIGHT] * binomials[margin, x] < weight:
                        weight, chosen = old[head, _WEIGHT] * binomials[margin, x], x
                if chosen < 0:
                    break
                mass = old[heads[chosen, _NEXT], _MASS] * binomials[margin, chosen]
                heads[chosen, _NEXT] += 1
                if size > new_starts[k] and weight <= new[size - 1, _WEIGHT] * _SAME:
                    new[size - 1, _MASS] += mass
                elif size == len(new):
                    return -1
                else:
                    new[size, _WEIGHT], new[size, _MASS] = weight, mass
                    size += 1
            new_starts[k + 1] = size
        total += margin
    return total
