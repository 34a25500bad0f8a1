"""From each slot's P value to the table of matches: the threshold, the better strand and the order."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.tomtom.alignment import Alignments
from comparison.tomtom.compilation import compiled, inner
from comparison.tomtom.layout import WIDTH, Int32s, Ints, Layout
from comparison.tomtom.options import SearchOptions
from comparison.tomtom.results import FIELD_COUNT, OFFSET, OVERLAP, P_VALUE, Q_VALUE, SCORE, STRAND, TARGET
from comparison.tomtom.scores.lattice import Lattice
from comparison.tomtom.significance.q_values import least_p_values


class SlotPValues(NamedTuple):
    """The P value of each query with each slot, (queries, slots), and what it takes to report them."""

    p_values: Floats
    alignments: Alignments
    queries: Ints
    lattices: list[Lattice]
    layout: Layout

    def by_target(self, query: int) -> Floats:
        """Give one query's P value with each target, on its better strand."""
        return self.p_values[query].take(self.layout.slots).min(axis=0)

    def passing(self, options: SearchOptions) -> list[Floats]:
        """Make each query's table of the targets that pass the threshold."""
        if options.threshold_type == "qvalue":
            return self._tables(slice(None), 1.0, options.threshold)
        if options.threshold_type == "pvalue":
            return self._tables(slice(None), options.threshold, 1.0)
        # The division may round either way, and it is the E value as reported that must pass.
        targets = len(self.layout.widths)
        tables = self._tables(slice(None), options.threshold / targets * (1 + 1e-9), 1.0)
        return [table[table[:, P_VALUE] * targets <= options.threshold] for table in tables]

    def nearest(self, query: int, count: int) -> Floats:
        """Make the table of one query's best `count` targets."""
        p_values = self.by_target(query)
        last = min(count, len(p_values)) - 1
        [table] = self._tables(slice(query, query + 1), float(np.partition(p_values, last)[last]), 1.0)
        return table[: last + 1].copy()

    def _tables(self, some: slice, max_p: float, max_q: float) -> list[Floats]:
        """Make each of these queries' tables: a row for each target within both limits, best first."""
        p_values, (merits, sums, offsets), layout = self.p_values[some], self.alignments, self.layout
        rising, q_values, passing = least_p_values(p_values, max_p, max_q)
        units = np.array([(lattice.scale, lattice.base) for lattice in self.lattices[some]])
        rows, ends = np.empty((sum(passing.tolist()), FIELD_COUNT)), np.empty_like(passing)
        _fill_tables(
            p_values, merits[some], sums[some], offsets[some], self.queries[some], units,
            layout.slots, layout.widths, rising, q_values, passing, rows, ends,
        )  # fmt: skip
        # Complex numbers sort by their real parts and then by their imaginary ones.
        keys = np.empty(ends[-1], dtype=np.complex128)
        keys.real, keys.imag = rows[: ends[-1], P_VALUE], -rows[: ends[-1], SCORE]
        return [
            rows[start:].take(keys[start:stop].argsort(kind="stable"), axis=0)
            for start, stop in pairwise([0, *ends.tolist()])
        ]


@compiled
def _fill_tables(
    p_values: Floats,
    merits: NDArray[Any],
    sums: Int32s,
    offsets: Int32s,
    queries: Ints,
    units: Floats,
    slots: Ints,
    widths: Ints,
    rising: Floats,
    q_values: Floats,
    passing: Ints,
    rows: Floats,
    ends: Ints,
) -> None:
    """Write each query's rows after those of the one before, and note in `ends` where they stop."""
    size, forwards, reverses = 0, slots[0], slots[-1]
    for q in range(len(p_values)):
        cutoff, query_width = rising[q, passing[q] - 1] if passing[q] else -1.0, queries[q, WIDTH]
        for target in range(len(widths)):
            forward, reverse = np.uint64(forwards[target]), np.uint64(reverses[target])
            p_value = min(p_values[q, forward], p_values[q, reverse])
            if p_value > cutoff:
                continue
            ahead = _overlap(offsets[q, forward], query_width, widths[target])
            back = _overlap(offsets[q, reverse], query_width, widths[target])
            lead = merits[q, reverse] - merits[q, forward]
            is_reverse = (lead > 0) | (lead == 0) & (back > ahead)
            slot, overlap, row = reverse if is_reverse else forward, back if is_reverse else ahead, rows[size]
            row[TARGET] = target
            row[P_VALUE] = p_value
            row[Q_VALUE] = q_values[q, _position(rising[q], passing[q], p_value)]
            row[OFFSET] = offsets[q, slot]
            row[OVERLAP] = overlap
            row[STRAND] = is_reverse
            row[SCORE] = sums[q, slot] / units[q, 0] + overlap * units[q, 1]
            size += 1
        ends[q] = size


@inner
def _overlap(offset: int, query_width: int, width: int) -> int:
    return min(width, offset + query_width) - (offset if offset > 0 else 0)


@inner
def _position(rising: Floats, size: int, value: float) -> int:
    """Find by bisection where `value` stands among the first `size` of `rising`, which hold it."""
    first = 0
    while size > 1:
        half = size // 2
        first += half * (rising[first + half] <= value)
        size -= half
    return first
