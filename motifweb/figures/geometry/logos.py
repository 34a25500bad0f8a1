"""Stacks of letters, and motifs set in a frame of columns. Column `i` spans `i <= x < i + 1`."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.motif import Motif
from motifweb.figures import text
from motifweb.figures.subjects import Alignment

# The share of its column that a letter fills.
LETTER_WIDTH = 0.94


class Letters(NamedTuple):
    """Parallel arrays with an entry a letter: its frame column, alphabet index and span in bits."""

    columns: NDArray[np.intp]
    indexes: NDArray[np.intp]
    floors: Floats
    ceilings: Floats


@dataclass(frozen=True)
class Row:
    """A motif as drawn, from the frame's column `start`. Its columns outside `lit` are dimmed."""

    motif: Motif
    label: str
    start: int
    lit: range
    is_reversed: bool = False

    @property
    def stop(self) -> int:
        return self.start + self.motif.width

    @property
    def max_bits(self) -> float:
        return math.log2(len(self.motif.alphabet))

    @property
    def bit_ticks(self) -> range:
        return range(3) if self.motif.alphabet.is_nucleotide else range(0, 5, 2)

    @property
    def positions(self) -> dict[int, int]:
        """The motif's own position, from 1, at each frame column. A reversed motif counts down."""
        numbers = range(1, self.motif.width + 1)
        return dict(enumerate(numbers[::-1] if self.is_reversed else numbers, self.start))

    def letters(self, min_bits: float = 0) -> Letters:
        """The letters taller than `min_bits`, column by column, with the likeliest on top."""
        heights = self.motif.probabilities * self.motif.information[:, None]
        order = heights.argsort(axis=1, kind="stable")
        heights.sort(axis=1)
        ceilings = heights.cumsum(axis=1)
        shown = heights > min_bits
        return Letters(
            shown.nonzero()[0] + self.start, order[shown], (ceilings - heights)[shown], ceilings[shown]
        )


@dataclass(frozen=True)
class Frame:
    """Rows that share their columns. `overlap` and the keys of `scores` are columns of the frame."""

    rows: tuple[Row, ...]
    overlap: range
    scores: dict[int, float]

    @property
    def width(self) -> int:
        return max(row.stop for row in self.rows)

    @property
    def score_range(self) -> tuple[float, float]:
        """From the lowest bar's end to the highest's, with zero inside."""
        low, high = min(0, *self.scores.values()), max(0, *self.scores.values())
        return (low, high) if high > low else (0, 1)

    @property
    def score_texts(self) -> dict[int, str]:
        """As many decimals as fit under a column."""
        largest = max(map(abs, self.scores.values()), default=0)
        whole = all(score == round(score) for score in self.scores.values())
        style = ".0f" if whole or largest >= 100 else ".1f" if largest >= 10 else ".2f"
        return {column: text.number(score, style) for column, score in self.scores.items()}


def single(motif: Motif, label: str, kept: tuple[int, int] | None = None) -> Frame:
    lit = range(*kept) if kept else range(motif.width)
    return Frame((Row(motif, label, 0, lit),), range(0), {})


def aligned(pair: Alignment) -> Frame:
    """The query above the target, with whichever starts first in column 0."""
    is_reversed = pair.orientation == "-"
    target = pair.target.reverse_complement() if is_reversed else pair.target
    query_start, target_start = max(pair.offset, 0), max(-pair.offset, 0)
    overlap = range(abs(pair.offset), min(query_start + pair.query.width, target_start + target.width))
    scores = enumerate(() if pair.column_scores is None else pair.column_scores, query_start)
    return Frame(
        (
            Row(pair.query, pair.query_label, query_start, overlap, pair.query_reversed),
            Row(target, pair.target_label, target_start, overlap, is_reversed),
        ),
        overlap,
        {column: float(score) for column, score in scores if score is not None and math.isfinite(score)},
    )
