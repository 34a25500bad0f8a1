"""Each query column's null: how many target columns score at each level against it.

Adding one to a counter for each level cannot vectorise, and there are two ways to do better:

- **Pairs.** Two neighbouring levels are counted at once, in a table whose margins give the histogram.
- **Bit planes.** Levels are transposed, so that one word holds the same bit of 64 of them. The cells at a
  level are then the bits that survive a few ANDs. This wins only where AVX-512 counts the bits of a vector.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from comparison.tomtom.compilation import compiled, compiles_for, inlined, inner
from comparison.tomtom.scores.lattice import FILLER, LEVELS, Levels

Histograms = NDArray[np.uint32]
Words = NDArray[np.uint64]

# The side of the table of pairs: every level and the filler, as whole vectors.
_SIDE = (FILLER + 8) & -8
_U: Any = np.uint64
_PAIR, _LOW_BYTES = _U(0xFFFF), _U(0x00FF00FF00FF00FF)

_BITS = 7
# In planes, levels are counted eight at a time.
_OCTETS = LEVELS // 8 + 1
# The words in a plane: all seven planes stay in the fastest cache.
_PLANE = 416
_LOWEST_BITS = _U(0x0101010101010101)


def count_levels(levels: Levels) -> Histograms:
    """Count each row's levels, as (rows, levels). The rows must be filled out as `empty_levels` does."""
    words = levels.view(np.uint64)
    if compiles_for("avx512vpopcntdq"):
        wide = np.zeros((len(levels), 8 * _OCTETS), dtype=np.uint64)
        _count_in_planes(words, np.empty(_BITS * _PLANE, dtype=np.uint64), wide)
        return wide[:, :LEVELS].astype(np.uint32)
    counts = np.zeros((len(levels), _SIDE), dtype=np.uint32)
    _count_in_pairs(words, np.zeros(_SIDE * _SIDE, dtype=np.uint32), counts)
    return counts[:, :LEVELS]


@compiled
def _count_in_pairs(words: Words, pairs: Histograms, counts: Histograms) -> None:
    """Add each row's levels, which come eight to a word, to `counts`. `pairs` starts and ends as zeros."""
    for i in range(len(words)):
        row, histogram = words[i], counts[i]
        for k in range(len(row)):
            # Turn each two bytes, 256 a + b, into the index _SIDE a + b: a small table stays in the cache.
            indexes = row[k] - (row[k] >> _U(8) & _LOW_BYTES) * _U(256 - _SIDE)
            for shift in range(0, 64, 16):
                pairs[indexes >> _U(shift) & _PAIR] += 1
        for a in range(FILLER + 1):
            with_a, total = pairs[a * _SIDE :], np.uint32(0)
            for b in range(len(histogram)):
                total = np.uint32(total + with_a[b])
                histogram[b] += with_a[b]
                with_a[b] = 0
            histogram[a] += total


@compiled
def _count_in_planes(words: Words, planes: Words, counts: Words) -> None:
    """Add each row's levels, which come eight to a word, to `counts`."""
    for i in range(len(words)):
        for start in range(0, words.shape[1], 8 * _PLANE):
            size = _fill_planes(words[i, start : start + 8 * _PLANE], planes)
            # The lowest levels are often empty, so start from the top and stop when every cell is counted.
            octet, left = _OCTETS - 1, 64 * size
            while left:
                left -= _count_octet(planes, size, octet, counts[i, 8 * octet :])
                octet -= 1


@inlined
def _fill_planes(words: Words, planes: Words) -> int:
    """Turn each eight words of levels into one word of each plane. Returns the words in a plane."""
    size = len(words) // 8
    for k in range(size):
        p0 = p1 = p2 = p3 = p4 = p5 = p6 = _U(0)
        for strip in range(8):
            word, place = words[_U(strip * size + k)], _U(strip)
            p0 |= (word & _LOWEST_BITS) << place
            p1 |= (word >> _U(1) & _LOWEST_BITS) << place
            p2 |= (word >> _U(2) & _LOWEST_BITS) << place
            p3 |= (word >> _U(3) & _LOWEST_BITS) << place
            p4 |= (word >> _U(4) & _LOWEST_BITS) << place
            p5 |= (word >> _U(5) & _LOWEST_BITS) << place
            p6 |= (word >> _U(6) & _LOWEST_BITS) << place
        for bit, plane in enumerate((p0, p1, p2, p3, p4, p5, p6)):
            planes[bit * _PLANE + k] = plane
    return size


@inlined
def _count_octet(planes: Words, size: int, octet: int, counts: Words) -> int:
    """Add the counts of the eight levels from `8 * octet` up, and return their total."""
    n0 = n1 = n2 = n3 = n4 = n5 = n6 = n7 = _U(0)
    for k in range(size):
        within = ~_U(0)
        for bit in range(3, _BITS):  # A plane is inverted where the octet's levels have a 0.
            within &= planes[bit * _PLANE + k] ^ _U((8 * octet >> bit & 1) - 1)
        one, two, four = planes[k], planes[_PLANE + k], planes[2 * _PLANE + k]
        n0 += _ones(within & ~four & ~two & ~one)
        n1 += _ones(within & ~four & ~two & one)
        n2 += _ones(within & ~four & two & ~one)
        n3 += _ones(within & ~four & two & one)
        n4 += _ones(within & four & ~two & ~one)
        n5 += _ones(within & four & ~two & one)
        n6 += _ones(within & four & two & ~one)
        n7 += _ones(within & four & two & one)
    total = 0
    for place, count in enumerate((n0, n1, n2, n3, n4, n5, n6, n7)):
        counts[place] += count
        total += int(np.int64(count))
    return total


@inner
def _ones(word: Any) -> Any:
    """Count the bits set. The compiler knows this form, and uses the processor's instruction for it."""
    word -= word >> _U(1) & _U(0x5555555555555555)
    word = (word & _U(0x3333333333333333)) + (word >> _U(2) & _U(0x3333333333333333))
    return ((word + (word >> _U(4))) & _U(0x0F0F0F0F0F0F0F0F)) * _LOWEST_BITS >> _U(56)
