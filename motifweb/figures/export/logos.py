"""One logo, or an aligned pair with the score of each column."""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.transforms import ScaledTranslation

from comparison.motif import Motif
from motifweb.figures import palette, text
from motifweb.figures.export import fonts
from motifweb.figures.export.letters import draw_logos
from motifweb.figures.export.marks import LANE, draw_marks
from motifweb.figures.export.sheet import (
    LINE_HEIGHT,
    MARGIN,
    PAGE_WIDTH,
    SMALL_TEXT,
    TEXT,
    Format,
    Sheet,
    new_sheet,
)
from motifweb.figures.geometry.logos import Frame, PlacedMotif, aligned, single
from motifweb.figures.subjects import Alignment, Mark

# In points.
_LEFT, _HEADING, _LOGO, _NUMBERS, _BARS, _VALUES = 34, 17, 58, 19, 24, 26
_WIDEST_COLUMN, _NARROWEST_COLUMN = 21, 8
_NARROWEST_SHEET, _WIDEST_FRAME = 240, 4000


def logo(
    motif: Motif, label: str, format: Format, *, marks: Sequence[Mark] = (), flipped: bool = False
) -> bytes:
    """Draw one logo. `flipped` draws the reverse complement, says so, and mirrors the marks."""
    return _draw(single(motif, label, None, marks, flipped), format, "")


def alignment(
    alignment: Alignment,
    format: Format,
    *,
    caption: str = "",
    marks: Sequence[Mark] = (),
    more: Sequence[Alignment] = (),
) -> bytes:
    """Draw a query above its target, and above the targets of any `more` alignments of that query."""
    return _draw(aligned(alignment, marks, more), format, caption)


def _draw(frame: Frame, format: Format, caption: str) -> bytes:
    fitted = min(_WIDEST_COLUMN, (PAGE_WIDTH - _LEFT - MARGIN) / frame.width)
    column = min(max(fitted, _NARROWEST_COLUMN), _WIDEST_FRAME / frame.width)
    width = max(_LEFT + column * frame.width + MARGIN, _NARROWEST_SHEET)
    pitch = _HEADING + _LOGO + _NUMBERS
    marks_height = LANE * len(frame.rows[0].mark_lanes)
    scores_top = MARGIN + pitch * len(frame.rows) + marks_height
    with new_sheet(format) as sheet:
        notes = sheet.paragraph(caption, width - _LEFT - MARGIN)
        height = scores_top + (_HEADING + _BARS + _VALUES if frame.scores else 0)
        sheet.resize(width, height + (LINE_HEIGHT * len(notes) + MARGIN if notes else 0))
        for place, row in enumerate(frame.rows):
            top = MARGIN + pitch * place + (marks_height if place else 0)
            _heading(sheet, row, top + 9)
            axes = sheet.axes(_LEFT, top + _HEADING, column * frame.width, _LOGO)
            _row(axes, row, frame, column)
            draw_logos(sheet, [(row, _LEFT, top + _HEADING + _LOGO, column, _LOGO)], f"logo-{place + 1}")
            draw_marks(sheet, row, _LEFT, width - MARGIN, top + pitch - 5, column)
        if frame.scores:
            sheet.write(_LEFT, scores_top + 9, "Score of each column", color=palette.MUTED)
            _scores(sheet.axes(_LEFT, scores_top + _HEADING, column * frame.width, _BARS), frame, column)
        sheet.footnote(notes, _LEFT)
        return sheet.content()


def _heading(sheet: Sheet, row: PlacedMotif, baseline: float) -> None:
    tag = ", ".join(filter(None, [text.REVERSED if row.is_reversed else "", row.note]))
    tag_width = fonts.width(tag, SMALL_TEXT) + 6 if tag else 0
    name = sheet.name(row.label, sheet.width - _LEFT - MARGIN - tag_width, bold=True)
    sheet.write(_LEFT, baseline, name, weight="bold")
    if tag:
        x = _LEFT + fonts.width(name, TEXT, bold=True) + 6
        sheet.write(x, baseline, tag, size=SMALL_TEXT, color=palette.MUTED)


def _row(axes: Axes, row: PlacedMotif, frame: Frame, column: float) -> None:
    if band := frame.overlap if row is frame.rows[0] else row.lit:
        axes.axvspan(band.start, band.stop, color=palette.BAND, linewidth=0)
    axes.set(xlim=(0, frame.width), ylim=(0, row.max_bits), ylabel="bits")
    axes.set_yticks(row.bit_ticks)
    axes.spines["left"].set_position(("outward", 3))
    axes.spines["bottom"].set_visible(False)
    step = 1 if column >= 13 else 5 * math.ceil(_NARROWEST_COLUMN / column)
    numbers = {
        x: str(position) for x, position in row.positions.items() if position % step == 0 or position == 1
    }
    _under_columns(axes, numbers, color=palette.MUTED, size=SMALL_TEXT)


def _scores(axes: Axes, frame: Frame, column: float) -> None:
    bars = [[(x + 0.2, 0), (x + 0.2, y), (x + 0.8, y), (x + 0.8, 0)] for x, y in frame.scores.items()]
    colours = [palette.ACCENT if score > 0 else palette.FAINT for score in frame.scores.values()]
    axes.add_collection(PolyCollection(bars, facecolors=colours, linewidths=0), autolim=False)
    axes.hlines(0, frame.overlap.start, frame.overlap.stop, color=palette.FAINT, linewidth=0.5, clip_on=False)
    axes.set(xlim=(0, frame.width), ylim=frame.score_range)
    axes.set_axis_off()
    values, size = frame.score_texts, SMALL_TEXT - 1
    fits = max(fonts.width(value, size) for value in values.values()) + 2 <= column
    _under_columns(axes, values, size=size, rotation=0 if fits else 90)


def _under_columns(axes: Axes, texts: dict[int, str], **style: Any) -> None:
    # Plain text is several times cheaper than ticks.
    axes.set_xticks([])
    below = axes.get_xaxis_transform() + ScaledTranslation(0, -3 / 72, axes.figure.dpi_scale_trans)
    for column, label in texts.items():
        axes.text(column + 0.5, 0, label, transform=below, ha="center", va="top", **style)
