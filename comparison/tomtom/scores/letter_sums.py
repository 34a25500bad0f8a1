"""Kernels for the column metrics that are sums over letters, in single precision.

A metric is a *term* of four features of each column, summed over all the features, and a *finish*. Both
alphabets have a multiple of four letters. Targets go by in tiles that stay in the fastest cache while every
query column visits, and a tile lies feature by feature so that the loop over its columns vectorises.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from comparison.tomtom.compilation import aligned, compiled, inner

Singles = NDArray[np.float32]
Four = tuple[np.float32, np.float32, np.float32, np.float32]
Term = Callable[[Four, Four], np.float32]
# From the sum, and the last feature of each column. Rounding must not carry a score past its bound, which
# would change the lattice's scale.
Finish = Callable[[np.float32, np.float32, np.float32], np.float32]

# Not a power of two, which would put all of a tile's features in the same cache sets.
TILE = 576
_ZERO, _ONE, _TWO = np.float32(0), np.float32(1), np.float32(2)


def in_tiles(features: NDArray[Any]) -> Singles:
    """Rearrange (columns, features) into a row for each tile, padded with zeros."""
    whole, left = divmod(len(features), TILE)
    tiles = aligned((whole + (left > 0), features.shape[1], TILE), np.float32, 0)
    tiles[:whole] = features[: whole * TILE].reshape(whole, TILE, features.shape[1]).transpose(0, 2, 1)
    tiles[whole:, :, :left] = features[whole * TILE :].T
    return tiles.reshape(len(tiles), -1)


@cache
def summing(term: Term, finish: Finish, features: int) -> Callable[[Singles, Singles, Singles], None]:
    """Make a kernel that fills `out[i, c]` with the score of `query[i]` against the tiles' column `c`.

    The number of features is built in, so that a score is made in registers and written once. An odd one at
    the end is not summed.
    """

    def letter_sums(query: Singles, tiles: Singles, out: Singles) -> None:
        for n in range(len(tiles)):
            for i in range(len(query)):
                x, y, row = query[i], tiles[n], out[i, n * TILE : (n + 1) * TILE]
                for c in range(len(row)):
                    total = _ZERO
                    for f in range(0, features - 3, 4):
                        total += term((x[f], x[f + 1], x[f + 2], x[f + 3]), four_features(y, f, c))
                    row[c] = finish(total, x[features - 1], y[(features - 1) * TILE + c])

    return compiled(letter_sums)


@inner
def four_features(tile: Singles, first: int, column: int) -> Four:
    at = first * TILE + column
    return tile[at], tile[at + TILE], tile[at + 2 * TILE], tile[at + 3 * TILE]


@inner
def squared_length(a: np.float32, c: np.float32, g: np.float32, t: np.float32) -> np.float32:
    """Sum the four squares. Complementary letters are added first, so that both strands round alike."""
    return (a * a + t * t) + (c * c + g * g)


@inner
def squared_differences(x: Four, y: Four) -> np.float32:
    return squared_length(x[0] - y[0], x[1] - y[1], x[2] - y[2], x[3] - y[3])


@inner
def products(x: Four, y: Four) -> np.float32:
    return (x[0] * y[0] + x[3] * y[3]) + (x[1] * y[1] + x[2] * y[2])


@inner
def divergences(x: Four, y: Four) -> np.float32:
    """Sum two letters' terms of the divergence. The features alternate: a probability, its logarithm."""
    return (y[0] - x[0]) * (x[1] - y[1]) + (y[2] - x[2]) * (x[3] - y[3])


@inner
def as_it_is(total: np.float32, _x: np.float32, _y: np.float32) -> np.float32:
    return total


@inner
def minus_root(total: np.float32, _x: np.float32, _y: np.float32) -> np.float32:
    return -np.sqrt(total)


@inner
def short_of_two(total: np.float32, _x: np.float32, _y: np.float32) -> np.float32:
    return _TWO - total if total < _TWO else _ZERO


@inner
def within_one(total: np.float32, _x: np.float32, _y: np.float32) -> np.float32:
    return -_ONE if total < -_ONE else _ONE if total > _ONE else total


@inner
def for_each_site(total: np.float32, sites: np.float32, target_sites: np.float32) -> np.float32:
    return total / (sites + target_sites)
