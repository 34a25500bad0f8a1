"""Stacks of letters, and motifs set in a frame of columns. Column `i` spans `i <= x < i + 1`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.motif import Motif
from motifweb.figures import text
from motifweb.figures.subjects import Alignment, Mark, StackedMotif, SummaryRow

# The share of its column that a letter fills.
LETTER_WIDTH = 0.94


class Letters(NamedTuple):
    """Parallel arrays with an entry a letter: its frame column, alphabet index and span in bits."""

    columns: NDArray[np.intp]
    indexes: NDArray[np.intp]
    floors: Floats
    ceilings: Floats


@dataclass(frozen=True)
class PlacedMotif:
    """A motif as drawn, from the frame's column `start`. Its columns outside `lit` are dimmed.

    `marks` count the motif's columns on its own strand, so they are mirrored when it `is_reversed`.
    """

    motif: Motif
    label: str
    start: int
    lit: range
    is_reversed: bool = False
    marks: Sequence[Mark] = ()
    note: str = ""
    url: str = ""

    def __post_init__(self) -> None:
        for mark in self.marks:
            if not 0 <= mark.start < mark.stop <= self.motif.width:
                raise ValueError(f"{mark} does not lie within a motif {self.motif.width} wide.")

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

    @property
    def mark_lanes(self) -> list[list[Mark]]:
        """The marks in the frame's columns, from left to right, on as few lines as keep them apart."""
        placed = [
            Mark(self.stop - mark.stop, self.stop - mark.start, mark.label)
            if self.is_reversed
            else Mark(self.start + mark.start, self.start + mark.stop, mark.label)
            for mark in self.marks
        ]
        lanes: list[list[Mark]] = []
        for mark in sorted(placed, key=lambda mark: mark.start):
            free = next((lane for lane in lanes if lane[-1].stop <= mark.start), None)
            if free is None:
                lanes.append([mark])
            else:
                free.append(mark)
        return lanes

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

    rows: tuple[PlacedMotif, ...]
    overlap: range
    scores: dict[int, float]

    @property
    def width(self) -> int:
        return max(row.stop for row in self.rows)

    @property
    def score_range(self) -> tuple[float, float]:
        """The range of the score bars, which always includes zero."""
        low, high = min(0, *self.scores.values()), max(0, *self.scores.values())
        return (low, high) if high > low else (0, 1)

    @property
    def score_texts(self) -> dict[int, str]:
        """Each column's score as text, with as many decimals as fit under a column."""
        largest = max(map(abs, self.scores.values()), default=0)
        whole = all(score == round(score) for score in self.scores.values())
        style = ".0f" if whole or largest >= 100 else ".1f" if largest >= 10 else ".2f"
        return {column: text.number(score, style) for column, score in self.scores.items()}


def single(
    motif: Motif,
    label: str,
    kept: tuple[int, int] | None = None,
    marks: Sequence[Mark] = (),
    flipped: bool = False,
) -> Frame:
    """Place one motif, or its reverse complement if `flipped`. `kept` counts the columns as drawn."""
    lit = range(*kept) if kept else range(motif.width)
    drawn = motif.reverse_complement() if flipped else motif
    return Frame((PlacedMotif(drawn, label, 0, lit, flipped, marks),), range(0), {})


def stacked(lines: Sequence[StackedMotif]) -> Frame:
    """Place motifs one above another, with whichever starts first in column 0."""
    left, rows = min(line.offset for line in lines), []
    for line in lines:
        start, is_reversed = int(line.offset - left), line.orientation == "-"
        motif = line.motif.reverse_complement() if is_reversed else line.motif
        rows.append(PlacedMotif(motif, line.label, start, range(start, start + motif.width), is_reversed))
    return Frame(tuple(rows), range(0), {})


def aligned(pair: Alignment, marks: Sequence[Mark] = (), more: Sequence[Alignment] = ()) -> Frame:
    """Place the query above the target, with whichever starts first in column 0.

    `more` holds further alignments of the same query, such as a composite's second part. Each adds a row.
    """
    query_start = max(0, *(each.offset for each in (pair, *more)))
    targets = [_placed_target(each, query_start) for each in (pair, *more)]
    overlap = range(min(row.lit.start for row in targets), max(row.lit.stop for row in targets))
    scores = enumerate(() if pair.column_scores is None else pair.column_scores, query_start)
    return Frame(
        (
            PlacedMotif(pair.query, pair.query_label, query_start, overlap, pair.query_reversed, marks),
            *targets,
        ),
        overlap,
        {column: float(score) for column, score in scores if score is not None and math.isfinite(score)},
    )


def _placed_target(pair: Alignment, query_start: int) -> PlacedMotif:
    is_reversed, start = pair.orientation == "-", query_start - pair.offset
    target = pair.target.reverse_complement() if is_reversed else pair.target
    overlap = range(max(start, query_start), min(query_start + pair.query.width, start + target.width))
    return PlacedMotif(
        target, pair.target_label, start, overlap, is_reversed, note=pair.target_note, url=pair.target_url
    )


def summary_frame(row: SummaryRow) -> Frame:
    """Place a summary row's motif, never dimmed, above its known match if it has one."""
    if row.known is None:
        return single(row.motif, row.label, marks=row.marks)
    name = row.known_name or row.known.display_name
    frame = aligned(Alignment(row.motif, row.known, row.offset, row.orientation, row.label, name), row.marks)
    query, known = frame.rows
    return replace(frame, rows=(replace(query, lit=range(query.start, query.stop)), known))
