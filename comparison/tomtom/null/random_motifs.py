"""Random target motifs of a given width, made of the real targets' columns (Tanaka 2011, section 4)."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Protocol

import numpy as np

from comparison.alphabet import Floats
from comparison.motif import Motif
from comparison.tomtom.layout import Ints

DRAWS = 10_000
INFORMATIVE_BITS = 0.5

# Columns drawn at once, and the most that are kept for the next query.
BATCH_COLUMNS = 1 << 19
KEPT_COLUMNS = 1 << 23

# The emitting states: uninformative before the core, informative, uninformative within it, and after it.
LEADING, HIGH, LOW, TRAILING = range(4)
STATES = 4
# The silent state's index: as a row of the transitions it is the start, and as a column the end.
SILENT = 4


class Sampler(Protocol):
    def draw(self, width: int, count: int, random: "np.random.Generator") -> Ints:
        """Draw `count` motifs, as (width, count) column numbers that count through the targets."""


class RandomMotifs:
    """`DRAWS` random motifs for each target width. Every query meets the same ones.

    Those that are `double_stranded` take their columns from the DNA targets alone.
    """

    def __init__(self, motifs: Sequence[Motif], null: str, seed: int, double_stranded: bool = False) -> None:
        is_source = [motif.alphabet.is_double_stranded or not double_stranded for motif in motifs]
        widths = [motif.width for motif in motifs]
        self._sources = np.flatnonzero(np.repeat(is_source, widths))
        motifs = list(compress(motifs, is_source))
        self._sampler: Sampler = HiddenMarkovModel(motifs) if null == "hmm" else IndependentColumns(motifs)
        self._seed = seed
        self._kept: dict[int, list[np.ndarray]] = {}
        self._keeps = DRAWS * sum(set(widths)) <= KEPT_COLUMNS
        self._compact = np.min_scalar_type(sum(widths))

    def batches(self, width: int) -> Iterator[np.ndarray]:
        """Give the random motifs of this width as column numbers, (width, some of the draws)."""
        if not self._keeps:
            return self._draw(width)
        if width not in self._kept:  # Threads that race here draw the same.
            self._kept[width] = [batch.astype(self._compact) for batch in self._draw(width)]
        return iter(self._kept[width])

    def _draw(self, width: int) -> Iterator[Ints]:
        random, step = np.random.default_rng([self._seed, width]), max(1, BATCH_COLUMNS // width)
        for start in range(0, DRAWS, step):
            yield self._sources[self._sampler.draw(width, min(step, DRAWS - start), random)]


class IndependentColumns:
    """Draws each column from all the targets' columns alike."""

    def __init__(self, motifs: Sequence[Motif]) -> None:
        self._columns = sum(motif.width for motif in motifs)

    def draw(self, width: int, count: int, random: "np.random.Generator") -> Ints:
        return random.integers(self._columns, size=(width, count))


class HiddenMarkovModel:
    """Draws columns from four states of information content, so that flat ones come in runs."""

    def __init__(self, motifs: Sequence[Motif]) -> None:
        paths = [label_states(motif) for motif in motifs]
        walk = np.concatenate([step for path in paths for step in ([SILENT], path)] + [[SILENT]])
        counts = np.zeros((STATES + 1, STATES + 1))
        np.add.at(counts, (walk[:-1], walk[1:]), 1)
        self.transitions: Floats = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
        states = np.concatenate(paths)
        self._columns_by_state = np.argsort(states, kind="stable")
        self._sizes = np.bincount(states, minlength=STATES)
        self._starts = np.cumsum(self._sizes) - self._sizes

    def draw(self, width: int, count: int, random: "np.random.Generator") -> Ints:
        states = self.draw_states(width, count, random)
        within = (random.random(states.shape) * self._sizes[states]).astype(np.int64)
        return self._columns_by_state[self._starts[states] + within]

    def draw_states(self, width: int, count: int, random: "np.random.Generator") -> Ints:
        """Draw (width, count) states, given that the path ends after exactly `width` columns."""
        states = np.zeros((width, count), dtype=np.int64)
        previous = np.full(count, SILENT)
        for row, ending in zip(states, self._chances_of_ending(width), strict=True):
            cumulative = np.cumsum(self.transitions[:, :STATES] * ending, axis=1)
            bounds = cumulative[:, :-1] / np.maximum(cumulative[:, -1:], np.finfo(float).tiny)
            dice = random.random(count)
            for bound in bounds.T:
                row += dice >= bound[previous]
            previous = row
        return states

    def _chances_of_ending(self, width: int) -> Floats:
        """Compute for each position, in proportion, each state's chance of ending on time."""
        chances = np.empty((width, STATES))
        chances[-1] = self.transitions[:STATES, SILENT]
        for position in range(width - 2, -1, -1):
            earlier = self.transitions[:STATES, :STATES] @ chances[position + 1]
            chances[position] = earlier / earlier.max()
        return chances


def label_states(motif: Motif) -> Ints:
    """Give each column its state. A motif with no informative column is all leading flank."""
    informative = motif.information >= INFORMATIVE_BITS
    states = np.where(informative, HIGH, LOW)
    core = np.flatnonzero(informative)
    if not len(core):
        return np.full(motif.width, LEADING)
    states[: core[0]] = LEADING
    states[core[-1] + 1 :] = TRAILING
    return states
