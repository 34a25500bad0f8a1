"""From each slot's P value to the table of matches: the threshold, the better strand and the order."""

from typing import NamedTuple

import numpy as np

from comparison.alphabet import Floats
from comparison.kernel import kernel
from comparison.tomtom import alignment
from comparison.tomtom.alignment import Alignments
from comparison.tomtom.lattice import Lattice
from comparison.tomtom.layout import Ints
from comparison.tomtom.options import SearchOptions
from comparison.tomtom.q_values import least_p_values
from comparison.tomtom.results import FIELD_COUNT, OFFSET, OVERLAP, P_VALUE, Q_VALUE, SCORE, STRAND, TARGET


class SlotPValues(NamedTuple):
    """One query's P value for each slot. `slots[strand, target]` says whose each is."""

    p_values: Floats
    slots: Ints
    alignments: Alignments
    lattice: Lattice

    def by_target(self) -> Floats:
        return self.p_values[self.slots].min(axis=0)

    def passing(self, options: SearchOptions) -> Floats:
        """The table of the targets that pass the threshold."""
        if options.threshold_type == "qvalue":
            return self._table(1.0, options.threshold)
        if options.threshold_type == "pvalue":
            return self._table(options.threshold, 1.0)
        # The division may round either way, and it is the E value as reported that must pass.
        targets = self.slots.shape[1]
        table = self._table(options.threshold / targets * (1 + 1e-9), 1.0)
        return table[table[:, P_VALUE] * targets <= options.threshold]

    def nearest(self, count: int) -> Floats:
        """The table of the best `count` targets."""
        p_values = self.by_target()
        last = min(count, len(p_values)) - 1
        return self._table(float(np.partition(p_values, last)[last]), 1.0)[: last + 1].copy()

    def _table(self, max_p: float, max_q: float) -> Floats:
        """A row for each target within both limits, best first."""
        passing, q_values = least_p_values(self.p_values, max_p, max_q)
        table = np.empty((len(passing), FIELD_COUNT))
        if not len(passing):
            return table
        merits, placements = self.alignments.merits, self.alignments.placements(self.p_values, passing[-1])
        scale, base = self.lattice.scale, self.lattice.base
        rows = _fill_table(
            self.p_values, merits, placements, self.slots, passing, q_values, scale, base, table
        )
        return table.take(np.lexsort((-table[:rows, SCORE], table[:rows, P_VALUE])), axis=0)


@kernel()
def _fill_table(
    p_values: Floats,
    merits: Floats,
    placements: Ints,
    slots: Ints,
    passing: Floats,
    q_values: Floats,
    scale: float,
    base: float,
    table: Floats,
) -> int:
    rows, cutoff, forwards, reverses = 0, passing[-1], slots[0], slots[-1]
    for target in range(len(forwards)):
        forward, reverse = np.uint64(forwards[target]), np.uint64(reverses[target])
        p_value = min(p_values[forward], p_values[reverse])
        if p_value > cutoff:
            continue
        is_reverse = merits[reverse] > merits[forward]
        if merits[reverse] == merits[forward]:
            is_reverse = placements[reverse, alignment.OVERLAP] > placements[forward, alignment.OVERLAP]
        placement = placements[reverse if is_reverse else forward]
        table[rows, TARGET] = target
        table[rows, P_VALUE] = p_value
        table[rows, Q_VALUE] = q_values[_position(passing, p_value)]
        table[rows, OFFSET] = placement[alignment.OFFSET]
        table[rows, OVERLAP] = placement[alignment.OVERLAP]
        table[rows, STRAND] = is_reverse
        table[rows, SCORE] = placement[alignment.SUM] / scale + placement[alignment.OVERLAP] * base
        rows += 1
    return rows


@kernel(no_cpython_wrapper=True)
def _position(rising: Floats, value: float) -> int:
    """Where `value` stands in `rising`, which holds it."""
    first, size = 0, len(rising)
    while size > 1:
        half = size // 2
        first += half * (rising[first + half] <= value)
        size -= half
    return first
