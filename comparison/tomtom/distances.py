"""Kernels for the column metrics that are sums over letters, in single precision.

Each fills `out[i, c]` from the features `query[i, :]` and `targets[:, c]`. Targets lie feature by feature so
that the loops over columns vectorise, and go by in tiles that stay in the fastest cache while every query
column visits. Both alphabets have a multiple of four letters, so features are taken four at a time.
"""

import numpy as np
from numpy.typing import NDArray

from comparison.tomtom.loops import compiled, inlined, inner

Singles = NDArray[np.float32]

ED, SANDELIN, PEARSON, ALLR, KULLBACK = range(5)

TILE = 1024
_ZERO = np.float32(0)
_ONE = np.float32(1)
_TWO = np.float32(2)


@inner
def squared_length(a: np.float32, c: np.float32, g: np.float32, t: np.float32) -> np.float32:
    """Complementary letters are added first, so that both strands round alike."""
    return (a * a + t * t) + (c * c + g * g)


@compiled
def letter_sums(metric: int, query: Singles, targets: Singles, out: Singles) -> None:
    """For ALLR, one more feature follows those that are summed: the number of sites."""
    for start in range(0, out.shape[1], TILE):
        tile = slice(start, start + TILE)
        for i in range(len(query)):
            row = out[i, tile]
            for c in range(len(row)):
                row[c] = _ZERO
            for f in range(0, len(targets) - 3, 4):
                y0, y1, y2, y3 = (
                    targets[f, tile],
                    targets[f + 1, tile],
                    targets[f + 2, tile],
                    targets[f + 3, tile],
                )
                _add_four(metric, query[i, f:], y0, y1, y2, y3, row)
            _finish(metric, query[i, -1], targets[-1, tile], row)


@inlined
def _add_four(
    metric: int, x: Singles, y0: Singles, y1: Singles, y2: Singles, y3: Singles, row: Singles
) -> None:
    x0, x1, x2, x3 = x[0], x[1], x[2], x[3]
    if metric == KULLBACK:  # Its features alternate: a letter's probability, then the logarithm of that.
        for c in range(len(row)):
            row[c] += (y0[c] - x0) * (x1 - y1[c]) + (y2[c] - x2) * (x3 - y3[c])
    elif metric in (PEARSON, ALLR):
        for c in range(len(row)):
            row[c] += (x0 * y0[c] + x3 * y3[c]) + (x1 * y1[c] + x2 * y2[c])
    else:
        for c in range(len(row)):
            row[c] += squared_length(x0 - y0[c], x1 - y1[c], x2 - y2[c], x3 - y3[c])


@inlined
def _finish(metric: int, sites: np.float32, target_sites: Singles, row: Singles) -> None:
    """Rounding must not carry a score past its bound, which would change the lattice's scale."""
    if metric == ED:
        for c in range(len(row)):
            row[c] = -np.sqrt(row[c])
    elif metric == SANDELIN:
        for c in range(len(row)):
            row[c] = max(_TWO - row[c], _ZERO)
    elif metric == PEARSON:
        for c in range(len(row)):
            row[c] = min(max(row[c], -_ONE), _ONE)
    elif metric == ALLR:
        for c in range(len(row)):
            row[c] /= sites + target_sites[c]
