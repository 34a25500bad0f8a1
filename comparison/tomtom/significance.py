"""From each slot's P value to the table of matches: q values, the threshold, the better strand and the order."""

import numpy as np

from comparison.alphabet import Floats
from comparison.kernel import kernel
from comparison.tomtom import alignment
from comparison.tomtom.alignment import Alignments
from comparison.tomtom.lattice import Lattice
from comparison.tomtom.layout import Ints
from comparison.tomtom.options import SearchOptions
from comparison.tomtom.results import FIELD_COUNT, OFFSET, OVERLAP, P_VALUE, Q_VALUE, SCORE, STRAND, TARGET

# Tomtom's settings for Storey's estimate: lambda runs in 100 steps to 0.5, over bootstrap samples of 1,000.
_STEPS = 100
_MAX_LAMBDA = 0.5
_BOOTSTRAP_SIZE = 1000
_TOO_FEW = 100


class Ranking:
    """The P values of all slots, in order, with their q values."""

    def __init__(self, p_values: Floats, alignments: Alignments, slots: Ints, lattice: Lattice) -> None:
        self._p_values, self._alignments, self._slots, self._lattice = p_values, alignments, slots, lattice
        self._sorted = np.sort(p_values)
        self._q_values = np.empty(len(p_values))
        fill_q_values(self._sorted, self._q_values)

    def passing(self, options: SearchOptions) -> Floats:
        """The table of the targets that pass the threshold."""
        if options.threshold_type == "qvalue":
            measure = self._q_values
        else:
            measure = self._sorted * (self._slots.shape[1] if options.threshold_type == "evalue" else 1)
        return self._table(int(measure.searchsorted(options.threshold, side="right")))

    def nearest(self, count: int) -> Floats:
        """The table of the best `count` targets."""
        worst = self._sorted[min(count * len(self._slots), len(self._sorted)) - 1]
        return self._table(int(self._sorted.searchsorted(worst, side="right")))[:count].copy()

    def _table(self, count: int) -> Floats:
        """A row for each target that has one of the `count` least P values, best first."""
        table = np.empty((count, FIELD_COUNT))
        if count:
            rows = _fill_table(
                self._p_values,
                self._alignments.merits,
                self._alignments.placements(self._p_values, self._sorted[count - 1]),
                self._slots,
                self._sorted[:count],
                self._q_values,
                self._lattice.scale,
                self._lattice.base,
                table,
            )
            table = table.take(np.lexsort((-table[:rows, SCORE], table[:rows, P_VALUE])), axis=0)
        return table


@kernel()
def fill_q_values(rising: Floats, out: Floats) -> None:
    """Benjamini and Hochberg's, times the share of true nulls."""
    tests = len(rising) * _null_share(rising)
    for k in range(len(rising)):
        out[k] = min(rising[k] * tests / np.int32(k + 1), 1.0)
    # Positive floats sort as their bits do, and a running minimum of integers is several times quicker.
    bits = out.view(np.int64)
    least = bits[-1]
    for k in range(len(bits) - 1, -1, -1):
        bits[np.uint64(k)] = least = min(least, bits[np.uint64(k)])


@kernel(no_cpython_wrapper=True)
def _null_share(rising: Floats) -> float:
    """Storey's pi0, at the lambda whose bootstrap error is least in expectation, so that no dice are thrown."""
    if len(rising) <= _TOO_FEW:
        return 1.0
    least, chosen, least_error = np.inf, 1.0, np.inf
    # The error is measured from the least estimate, which the first sweep finds.
    for sweep in range(2):
        for step in range(1, _STEPS + 1):
            cut = step * _MAX_LAMBDA / _STEPS
            above = 1 - _count_below(rising, cut) / len(rising)
            if above == 0:
                break
            estimate = above / (1 - cut)
            least = min(least, estimate)
            variance = above * (1 - above) / (_BOOTSTRAP_SIZE * (1 - cut) * (1 - cut))
            error = variance + (estimate - least) * (estimate - least)
            if sweep == 1 and error < least_error:
                chosen, least_error = estimate, error
    return min(chosen, 1.0)


@kernel(no_cpython_wrapper=True)
def _count_below(rising: Floats, value: float) -> int:
    """A binary search with no branch to mispredict."""
    first, size = 0, len(rising)
    while size > 1:
        half = size // 2
        first += half * (rising[first + half - 1] < value)
        size -= half
    return first + (rising[first] < value)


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
    rows = 0
    for target in range(slots.shape[1]):
        forward, reverse = slots[0, target], slots[-1, target]
        p_value = min(p_values[forward], p_values[reverse])
        if p_value > passing[-1]:
            continue
        is_reverse = merits[reverse] > merits[forward] or (
            merits[reverse] == merits[forward]
            and placements[reverse, alignment.OVERLAP] > placements[forward, alignment.OVERLAP]
        )
        slot = reverse if is_reverse else forward
        overlap = placements[slot, alignment.OVERLAP]
        table[rows, TARGET] = target
        table[rows, P_VALUE] = p_value
        table[rows, Q_VALUE] = q_values[_count_below(passing, p_value)]
        table[rows, OFFSET] = placements[slot, alignment.OFFSET]
        table[rows, OVERLAP] = overlap
        table[rows, STRAND] = is_reverse
        table[rows, SCORE] = placements[slot, alignment.SUM] / scale + overlap * base
        rows += 1
    return rows
