"""Kernels for the column metrics that are sums over letters, in single precision.

Each fills `out[i, c]` from the features `query[i, :]` and `targets[:, c]`. Targets lie feature by feature so
that the loops over columns vectorise, and go by in tiles that stay in the fastest cache while every query
column visits. Both alphabets have a multiple of four letters, so features are taken four at a time.
"""

import numpy as np
from numpy.typing import NDArray

from comparison.kernel import kernel

Singles = NDArray[np.float32]

_TILE = 1024
_ZERO = np.float32(0)
_ONE = np.float32(1)
_TWO = np.float32(2)


@kernel()
def nucleotide_distance(query: Singles, targets: Singles, out: Singles) -> None:
    """Minus the Euclidean distance. The default search has a loop of its own, with nothing else to decide."""
    for start in range(0, out.shape[1], _TILE):
        tile = slice(start, start + _TILE)
        a, c, g, t = targets[0, tile], targets[1, tile], targets[2, tile], targets[3, tile]
        for i in range(len(query)):
            row, xa, xc, xg, xt = out[i, tile], query[i, 0], query[i, 1], query[i, 2], query[i, 3]
            for k in range(len(row)):
                da, dc, dg, dt = xa - a[k], xc - c[k], xg - g[k], xt - t[k]
                row[k] = -np.sqrt((da * da + dt * dt) + (dc * dc + dg * dg))


@kernel()
def squared_distance(query: Singles, targets: Singles, euclidean: bool, out: Singles) -> None:
    """Minus its root if `euclidean`, else 2 minus it (Sandelin and Wasserman)."""
    for start in range(0, out.shape[1], _TILE):
        stop = start + _TILE
        for i in range(len(query)):
            row = out[i, start:stop]
            for f in range(0, len(targets), 4):
                x0, x1, x2, x3 = query[i, f], query[i, f + 1], query[i, f + 2], query[i, f + 3]
                y0, y1 = targets[f, start:stop], targets[f + 1, start:stop]
                y2, y3 = targets[f + 2, start:stop], targets[f + 3, start:stop]
                for c in range(len(row)):
                    d0, d1, d2, d3 = x0 - y0[c], x1 - y1[c], x2 - y2[c], x3 - y3[c]
                    total = (d0 * d0 + d3 * d3) + (d1 * d1 + d2 * d2)
                    row[c] = total + row[c] if f > 0 else total
            for c in range(len(row)):
                row[c] = -np.sqrt(row[c]) if euclidean else max(_TWO - row[c], _ZERO)


@kernel()
def dot_product(query: Singles, targets: Singles, weighted: bool, out: Singles) -> None:
    """If `weighted`, divided by the sum of the last features (ALLR); else held within ±1 (a correlation)."""
    last = len(targets) - 1
    for start in range(0, out.shape[1], _TILE):
        stop = start + _TILE
        for i in range(len(query)):
            row = out[i, start:stop]
            for f in range(0, last, 4):
                x0, x1, x2, x3 = query[i, f], query[i, f + 1], query[i, f + 2], query[i, f + 3]
                y0, y1 = targets[f, start:stop], targets[f + 1, start:stop]
                y2, y3 = targets[f + 2, start:stop], targets[f + 3, start:stop]
                for c in range(len(row)):
                    total = (x0 * y0[c] + x3 * y3[c]) + (x1 * y1[c] + x2 * y2[c])
                    row[c] = total + row[c] if f > 0 else total
            if weighted:
                sites, target_sites = query[i, last], targets[last, start:stop]
                for c in range(len(row)):
                    row[c] /= sites + target_sites[c]
            else:
                for c in range(len(row)):
                    row[c] = min(max(row[c], -_ONE), _ONE)


@kernel()
def divergence(query: Singles, targets: Singles, out: Singles) -> None:
    """Minus the sum of (x - y)(log x - log y). Features alternate: a letter's probability, then its log."""
    for start in range(0, out.shape[1], _TILE):
        stop = start + _TILE
        for i in range(len(query)):
            row = out[i, start:stop]
            for f in range(0, len(targets), 4):
                x0, log_x0, x1, log_x1 = query[i, f], query[i, f + 1], query[i, f + 2], query[i, f + 3]
                y0, log_y0 = targets[f, start:stop], targets[f + 1, start:stop]
                y1, log_y1 = targets[f + 2, start:stop], targets[f + 3, start:stop]
                for c in range(len(row)):
                    total = (y0[c] - x0) * (log_x0 - log_y0[c]) + (y1[c] - x1) * (log_x1 - log_y1[c])
                    row[c] = total + row[c] if f > 0 else total
