"""How many target columns lie at each level, for each query column.

Adding one to a counter for each cell cannot vectorise. So levels are first turned on their side into
*planes*, where one word holds the same bit of 64 levels. The cells at a given level are then the bits that
survive a few ANDs, and the processor counts those many words at a time.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from comparison.tomtom.compilation import compiled, inlined, inner
from comparison.tomtom.scores.lattice import LEVELS, Levels

Histograms = NDArray[np.uint32]
Words = NDArray[np.uint64]

_BITS = 7
# Levels are counted eight at a time.
_OCTETS = LEVELS // 8 + 1
# The words in a plane: all seven planes stay in the fastest cache.
_PLANE = 416
_U: Any = np.uint64
_LOWEST_BITS = _U(0x0101010101010101)


def count_levels(levels: Levels) -> Histograms:
    """(rows, levels). The rows are filled out as `empty_levels` makes them."""
    counts = np.zeros((len(levels), 8 * _OCTETS), dtype=np.uint64)
    _count_rows(levels.view(np.uint64), np.empty(_BITS * _PLANE, dtype=np.uint64), counts)
    return counts[:, :LEVELS].astype(np.uint32)


@compiled
def _count_rows(words: Words, planes: Words, counts: Words) -> None:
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
    """Eight words of eight levels give one word of each plane. Returns the number of words in a plane."""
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
    """The number of bits set. The compiler knows this form, and uses the processor's instruction for it."""
    word -= word >> _U(1) & _U(0x5555555555555555)
    word = (word & _U(0x3333333333333333)) + (word >> _U(2) & _U(0x3333333333333333))
    return ((word + (word >> _U(4))) & _U(0x0F0F0F0F0F0F0F0F)) * _LOWEST_BITS >> _U(56)
