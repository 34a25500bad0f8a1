"""A whole run on one page: each motif above its best known match, with its identity."""

from collections.abc import Sequence

from comparison.wording import counted
from motifweb.figures import palette
from motifweb.figures.export.letters import draw_logos
from motifweb.figures.export.marks import LANE, draw_marks
from motifweb.figures.export.sheet import (
    LINE_HEIGHT,
    MARGIN,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    SMALL_TEXT,
    TINY_TEXT,
    Format,
    Sheet,
    new_sheet,
)
from motifweb.figures.geometry.logos import Frame, summary_frame
from motifweb.figures.subjects import SUMMARY_ROWS, SummaryRow

# In points: where each column of the table starts, and the heights that make up a row.
_LOGOS, _KNOWN, _IDENTITY, _RIGHT = 108, 322, 390, PAGE_WIDTH - MARGIN
_HEAD, _PADDING, _GAP, _LEAST_ROW = MARGIN + 12, 2, 1, 27
_TALLEST_LOGO, _COLUMN_PER_HEIGHT, _GUTTER = 22, 0.5, 6


def summary(rows: Sequence[SummaryRow], format: Format, *, left_out: int = 0) -> bytes:
    """At most 180 by 240 mm. `left_out` counts the motifs that `rows` do not stand for.

    Rows past `SUMMARY_ROWS` are not drawn, and their members are counted as left out too.
    """
    left_out += sum(row.members for row in rows[SUMMARY_ROWS:])
    rows = rows[:SUMMARY_ROWS]
    frames = [summary_frame(row) for row in rows]
    foot = MARGIN + (LINE_HEIGHT if left_out else 0)
    logo = next(
        (
            size / 2
            for size in range(2 * _TALLEST_LOGO, 2, -1)
            if _HEAD + sum(_height(frame, size / 2) for frame in frames) + foot <= PAGE_HEIGHT
        ),
        1,
    )
    with new_sheet(format) as sheet:
        sheet.resize(PAGE_WIDTH, _HEAD + sum(_height(frame, logo) for frame in frames) + foot)
        _head(sheet, frames)
        top, placed = float(_HEAD), []
        for row, frame in zip(rows, frames, strict=True):
            height = _height(frame, logo)
            column = min(max(_COLUMN_PER_HEIGHT * logo, 8), (_KNOWN - _GUTTER - _LOGOS) / frame.width)
            query, *known = frame.rows
            floor = top + (height - _logos_height(frame, logo)) / 2 + logo
            placed.append((query, _LOGOS, floor, column, logo))
            draw_marks(sheet, query, _LOGOS, _KNOWN - _GUTTER, floor, column)
            for match in known:
                floor += LANE * len(query.mark_lanes) + _GAP + logo
                placed.append((match, _LOGOS, floor, column, logo))
                _known_name(sheet, match.label, match.is_reversed, floor - logo / 2 + 2.5)
            _texts(sheet, row, top + height / 2)
            top += height
            sheet.rule(MARGIN, _RIGHT, top, palette.LINE, 0.4)

        draw_logos(sheet, placed)
        if left_out:
            sheet.footnote([f"{counted(left_out, 'more motif' if rows else 'motif')} not shown"])
        return sheet.content()


def _logos_height(frame: Frame, logo: float) -> float:
    return len(frame.rows) * (logo + _GAP) - _GAP + LANE * len(frame.rows[0].mark_lanes)


def _height(frame: Frame, logo: float) -> float:
    return max(_logos_height(frame, logo) + 2 * _PADDING, _LEAST_ROW)


def _head(sheet: Sheet, frames: list[Frame]) -> None:
    bits = f" (0 to {frames[0].rows[0].max_bits:.2g} bits)" if frames else ""
    titles = {
        MARGIN: "Motif",
        _LOGOS: f"Logo{bits}, above its known match",
        _KNOWN: "Known match",
        _IDENTITY: "Identity",
    }
    for x, title in titles.items():
        sheet.write(x, _HEAD - 4, title, size=SMALL_TEXT, weight="bold")
    sheet.rule(MARGIN, _RIGHT, _HEAD, palette.INK, 0.6)


def _known_name(sheet: Sheet, label: str, is_reversed: bool, baseline: float) -> None:
    name = sheet.name(label, _IDENTITY - _KNOWN - _GUTTER - (9 if is_reversed else 0), SMALL_TEXT)
    sheet.write_name(_KNOWN, baseline, name, SMALL_TEXT, False, is_reversed)


def _texts(sheet: Sheet, row: SummaryRow, middle: float) -> None:
    members = counted(row.members, "motif") if row.members > 1 else ""
    figures = " · ".join(filter(None, (row.finder_figure, members)))
    room = _LOGOS - MARGIN - _GUTTER
    _cell(
        sheet, MARGIN, middle, [sheet.name(row.label, room, SMALL_TEXT)], sheet.name(figures, room, TINY_TEXT)
    )
    room = _RIGHT - _IDENTITY
    _cell(
        sheet,
        _IDENTITY,
        middle,
        sheet.lines(row.identity, room, 2, bold=True),
        sheet.name(row.confidence, room, TINY_TEXT),
        "bold",
    )


def _cell(sheet: Sheet, x: float, middle: float, lines: list[str], note: str, weight: str = "normal") -> None:
    """Lines of text with a note beneath, centred on `middle`."""
    pitch = SMALL_TEXT + 1
    baseline = middle - pitch * (len(lines) + bool(note) - 1) / 2 + 2.5
    for place, line in enumerate(lines):
        sheet.write(x, baseline + pitch * place, line, size=SMALL_TEXT, weight=weight)
    if note:
        sheet.write(x, baseline + pitch * len(lines), note, size=TINY_TEXT, color=palette.MUTED)
