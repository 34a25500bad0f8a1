"""Exact extremes and quantiles of the Euclidean distances to every target column, from measuring a few.

The columns are sorted into small bounding boxes. A box's corners bound the distance to all that it holds,
so only the boxes that could hold a wanted rank or an extreme are opened: about one in seven. Rounding is
monotonic, so the bounds hold to the last bit. All distances here are squared.
"""

import numpy as np

from comparison.tomtom.compilation import aligned, compiled, inlined, inner
from comparison.tomtom.layout import Ints
from comparison.tomtom.scores.letter_sums import Singles, squared_length
from comparison.tomtom.scores.quantiles import (
    Indexes,
    count_below,
    extremes_and_counts,
    room_to_select,
    select,
)

_BOX = 32
# Each step of a grid, with its ten bits spread three apart so that three letters' steps can be interleaved.
_SPREAD = ((np.arange(1 << 10)[:, None] >> np.arange(10) & 1) @ 8 ** np.arange(10)).astype(np.int32)
# The rows of the bounds: for each letter a box's least value, its greatest, and that of one member.
_LOW, _HIGH, _MEMBER = 0, 4, 8
# The rows of the room for each box: three distances, and whether it is to be opened.
_NEAR, _FAR, _SAMPLE, _IS_OPEN = range(4)
# Above any distance between two columns of probabilities.
_BEYOND = np.float32(2.01)
_NO_WINDOW = _BEYOND, np.float32(-1)
_HALVINGS = 9


class DistanceRanks:
    """Finds the distances at given ranks from a query column to all the target columns.

    The targets are nucleotide columns, (4, columns). It keeps them in bounding boxes along a Z-order curve.
    """

    def __init__(self, columns: Singles) -> None:
        self._count = columns.shape[1]
        a, c, g = (
            _SPREAD.take((letter * (len(_SPREAD) - 1)).astype(np.intp), mode="clip") for letter in columns[:3]
        )
        # Sorting keys that carry their index is several times quicker than `argsort`.
        order = np.sort((a | c << 1 | g << 2).astype(np.int64) << 32 | np.arange(self._count)) & 0xFFFFFFFF
        order = np.append(order, np.repeat(order[-1], -self._count % _BOX))
        members = columns.take(order.reshape(-1, _BOX).T, axis=1)
        bounds = np.vstack([members.min(axis=1), members.max(axis=1), members[:, _BOX // 2]])
        self._bounds = np.ascontiguousarray(bounds)
        # A row for each box, which holds its columns letter by letter.
        self._contents = aligned((members.shape[2], 4 * _BOX), np.float32)
        self._contents[:] = members.reshape(4 * _BOX, -1).T

    def order_statistics(self, query: Singles, first: int, last: int) -> Singles:
        """Find the greatest and least distances, and those at the ranks `first` and `last`: (4, columns).

        Those ranks are equal or adjacent. If `last` is less than `first`, their distances are left as 0.
        """
        boxes, found = len(self._contents), np.zeros((4, len(query)), dtype=np.float32)
        # The members misplace a rank by about the root of the number of boxes that its distance cuts through.
        margin = round(boxes ** (1 / 3))
        _find(
            query, self._bounds, self._contents, self._count, first, last, margin,
            np.empty((4, boxes), dtype=np.float32), np.empty(boxes, dtype=np.int64),
            aligned((boxes * _BOX,), np.float32), *room_to_select(self._count), found,
        )  # fmt: skip
        return found


@compiled
def _find(
    query: Singles,
    bounds: Singles,
    contents: Singles,
    count: int,
    first: int,
    last: int,
    margin: int,
    room: Singles,
    chosen: Ints,
    opened: Singles,
    spare: Singles,
    marks: Indexes,
    found: Singles,
) -> None:
    """Fill `found` as `order_statistics` describes, opening only the boxes that could bear on it."""
    sample, middle = room[_SAMPLE], first // _BOX
    for i in range(len(query)):
        _bound(query[i], bounds, room[_NEAR], room[_FAR], sample)
        least, greatest, _, _ = extremes_and_counts(sample, _BEYOND, _BEYOND)
        reach = margin
        while True:
            # The members suggest a window for the ranks' distances. If it misses them, a wider one is tried.
            low, high = _window(sample, middle - reach, middle + reach) if first <= last else _NO_WINDOW
            boxes, under = _choose(room, low, high, least, greatest, chosen)
            _measure(query[i], contents, chosen[:boxes], opened)
            values = opened[: count - (len(contents) - boxes) * _BOX]
            if last < first:
                nearest, farthest, _, _ = extremes_and_counts(values, low, high)
                break
            if under <= first and last < under + len(values):
                for rank in range(first, last + 1):
                    nearest, farthest, found[3, i] = select(values, rank - under, low, high, spare, marks)
                    if rank == first:
                        found[2, i] = found[3, i]
                if low <= found[2, i] and found[3, i] <= high:
                    break
            reach *= 4
        found[0, i], found[1, i] = max(greatest, farthest), min(least, nearest)


@inlined
def _bound(x: Singles, bounds: Singles, near: Singles, far: Singles, sample: Singles) -> None:
    """Measure the distances to each box's nearest point, its farthest point, and one of its members."""
    xa, xc, xg, xt = x[0], x[1], x[2], x[3]
    for k in range(len(near)):
        near_a, far_a = _gaps(xa, bounds[_LOW, k], bounds[_HIGH, k])
        near_c, far_c = _gaps(xc, bounds[_LOW + 1, k], bounds[_HIGH + 1, k])
        near_g, far_g = _gaps(xg, bounds[_LOW + 2, k], bounds[_HIGH + 2, k])
        near_t, far_t = _gaps(xt, bounds[_LOW + 3, k], bounds[_HIGH + 3, k])
        near[k] = squared_length(near_a, near_c, near_g, near_t)
        far[k] = squared_length(far_a, far_c, far_g, far_t)
    a, c, g, t = bounds[_MEMBER], bounds[_MEMBER + 1], bounds[_MEMBER + 2], bounds[_MEMBER + 3]
    for k in range(len(sample)):
        sample[k] = squared_length(xa - a[k], xc - c[k], xg - g[k], xt - t[k])


@inner
def _gaps(x: np.float32, low: np.float32, high: np.float32) -> tuple[np.float32, np.float32]:
    """Measure from `x` to the nearest and the farthest point of a range, but for the sign."""
    up, down = x - low, high - x
    less, more = (up, down) if up < down else (down, up)
    return less if less < 0 else np.float32(0), more


@inlined
def _window(sample: Singles, first: int, last: int) -> tuple[np.float32, np.float32]:
    """Find by bisection distances a little under and a little over those at two ranks of the sample."""
    low, high, step = np.float32(0), _BEYOND, _BEYOND
    for _ in range(_HALVINGS):
        step = np.float32(step / 2)
        under_low, under_high = count_below(sample, low + step, high - step)
        low, high = low + step if under_low <= first else low, high - step if under_high > last else high
    return low, high if high < _BEYOND else np.float32(np.inf)


@inlined
def _choose(
    room: Singles, low: np.float32, high: np.float32, least: np.float32, greatest: np.float32, chosen: Ints
) -> tuple[int, int]:
    """List the boxes that reach into the window or beyond an extreme, and the last, which may not be full.

    Returns how many they are, and how many columns lie in the other boxes on the near side of the window.
    """
    near, far, is_open = room[_NEAR], room[_FAR], room[_IS_OPEN]
    under, count = np.int32(0), np.uint64(0)
    for k in range(len(near) - 1):
        is_wanted = (near[k] <= high) & (far[k] >= low) | (near[k] < least) | (far[k] > greatest)
        is_open[k] = is_wanted
        under = np.int32(under + ((far[k] < low) & ~is_wanted))
    is_open[-1] = True
    for k in range(len(near)):
        chosen[count] = k
        count += np.uint64(is_open[k] > 0)
    return np.int64(count), under * _BOX  # type: ignore[return-value]


@inlined
def _measure(x: Singles, contents: Singles, chosen: Ints, distances: Singles) -> None:
    """Measure the distance to every column of the chosen boxes."""
    xa, xc, xg, xt = x[0], x[1], x[2], x[3]
    for n in range(len(chosen)):
        box, out = contents[chosen[n]], distances[n * _BOX :]
        for k in range(_BOX):
            out[k] = squared_length(
                xa - box[k], xc - box[_BOX + k], xg - box[2 * _BOX + k], xt - box[3 * _BOX + k]
            )
