"""The work limit: the finest discretisation at which a pair of motifs can be compared in about a second.

It is judged from the motifs' sizes alone, as if no alignment could be pruned. So it is the same whichever
motif is the query, whatever the cut-off, and on every machine.
"""

from typing import NamedTuple

import numpy as np

from comparison.alphabet import Floats
from comparison.errors import LimitError

MAX_PAIR_WORK = 4e9
MAX_CURVE_WORK = 3 * MAX_PAIR_WORK
MAX_CELLS = 4e6

# The values that a discretisation is lowered to, finest first.
_STEPS = [float(f"{digit}e{power}") for power in range(5, -19, -1) for digit in (7, 5, 3, 2, 1)]


class Work(NamedTuple):
    """Each pair's cell updates (of four letters) in one and in two dimensions, and cells held at once."""

    lines: Floats
    tables: Floats
    cells: Floats


def work(first: Floats, second: Floats, letters: int, discretization: float | Floats) -> Work:
    """Count the operations and the memory that comparing each pair takes, if nothing is pruned.

    `first` and `second` hold a `Size` in their last axis. Both strands are counted for nucleotides.
    """
    width1, width2 = first[..., 0], second[..., 0]
    # Below a motif's coarsest scale, rounding keeps its penalties from shrinking further.
    scale1, scale2 = np.maximum(first[..., 3], discretization), np.maximum(second[..., 3], discretization)
    budget1, budget2 = first[..., 1] * scale1 + 1, second[..., 1] * scale2 + 1
    overlap, places = np.minimum(width1, width2), width1 + width2
    reach1, reach2 = overlap * first[..., 2] * scale1 + 1, overlap * second[..., 2] * scale2 + 1
    table = np.minimum(budget1, reach1) * np.minimum(budget2, reach2)
    passes = 2 if letters == 4 else letters / 4
    budgets = budget1 + budget2
    lines = (passes * places * overlap + letters / 8 * (width1 - width2) ** 2) * budgets
    return Work(lines, passes * (width1 * width2) * table, np.maximum(table, places * budgets))


def discretizations_from(asked: float) -> list[float]:
    """List the discretisations to try in turn, from the one asked for downwards."""
    return [asked, *(step for step in _STEPS if step < asked)]


def allowed_discretizations(
    first: Floats, second: Floats, letters: int, asked: float, *, together: bool = False
) -> Floats:
    """Choose each pair's finest discretisation within the limit, or 0 if no useful one is cheap enough.

    With `together`, the pairs are the points of one curve, and share one discretisation and one limit.
    """
    chosen = np.zeros(np.broadcast_shapes(first.shape, second.shape)[:-1])
    coarsest = np.maximum(first[..., 3], second[..., 3])
    for step in discretizations_from(asked):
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


def work_limit_error(first_id: str, second_id: str) -> LimitError:
    """Make the error for a pair that no useful discretisation brings within the limit."""
    return LimitError(
        f"The Jaccard similarity of “{first_id}” and “{second_id}” would take too long at any useful "
        "discretisation. Trim the wider motif or, if it has extreme log-odds weights, give it as counts.",
        kind="work",
    )
