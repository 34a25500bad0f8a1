"""The work limit: the finest discretisation at which a pair of motifs can be compared in about a second.

It is judged from the motifs' sizes alone, as if no alignment could be pruned. So it is the same whichever
motif is the query, whatever the cut-off, and on every machine.
"""

from typing import NamedTuple

import numpy as np

from comparison.alphabet import Floats
from comparison.errors import LimitError

MAX_PAIR_WORK = 4e9
MAX_CURVE_WORK = 5 * MAX_PAIR_WORK
MAX_CELLS = 4e6

# The values that a discretisation is lowered to, finest first.
_STEPS = [float(f"{digit}e{power}") for power in range(5, -19, -1) for digit in (7, 5, 3, 2, 1)]


class Work(NamedTuple):
    """Each pair's cell updates (of four letters) in one and in two dimensions, and cells held at once."""

    lines: Floats
    tables: Floats
    cells: Floats


def work(first: Floats, second: Floats, letters: int, discretization: float | Floats) -> Work:
    """`first` and `second` hold a `Size` in their last axis. Both strands are counted for nucleotides."""
    width1, width2 = first[..., 0], second[..., 0]
    # However coarse the scale, rounding can leave a step in each column.
    budget1, budget2 = (
        np.maximum(each[..., 1] * discretization, each[..., 0]) + 1 for each in (first, second)
    )
    overlap, places = np.minimum(width1, width2), width1 + width2
    reach1, reach2 = (overlap * np.maximum(each[..., 2] * discretization, 1) + 1 for each in (first, second))
    table = np.minimum(budget1, reach1) * np.minimum(budget2, reach2)
    passes = 2 if letters == 4 else letters / 4
    budgets = budget1 + budget2
    lines = (passes * places * overlap + letters / 8 * (width1 - width2) ** 2) * budgets
    return Work(lines, passes * (width1 * width2) * table, np.maximum(table, places * budgets))


def affordable(
    first: Floats, second: Floats, letters: int, asked: float, *, together: bool = False
) -> Floats:
    """Each pair's discretisation, or 0 where none that still tells letters apart is cheap enough.

    With `together`, the pairs are the points of one curve, and share one discretisation and one limit.
    """
    chosen = np.zeros(np.broadcast_shapes(first.shape, second.shape)[:-1])
    coarsest = 1 / np.minimum(first[..., 2], second[..., 2])
    for step in (asked, *(step for step in _STEPS if step < asked)):
        lines, tables, cells = work(first, second, letters, step)
        fits = (
            (lines + tables <= MAX_PAIR_WORK) & (cells <= MAX_CELLS) & ((step >= coarsest) | (step == asked))
        )
        if together:
            fits &= fits.all() and (lines + tables).sum() <= MAX_CURVE_WORK
        chosen[fits & (chosen == 0)] = step
        if chosen.all():
            break
    return chosen


def too_costly(first_id: str, second_id: str) -> LimitError:
    return LimitError(
        f"The Jaccard similarity of “{first_id}” and “{second_id}” would take too long at any useful "
        "discretisation. Trim the wider motif or, if it has extreme log-odds weights, give it as counts."
    )
