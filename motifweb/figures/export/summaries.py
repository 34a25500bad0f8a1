"""A report on one page: its findings above their known matches, or against the runs that show them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from comparison.wording import counted
from motifweb.figures import palette, text
from motifweb.figures.export import fonts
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
from motifweb.figures.findings import BAR_SCALE, WEAK, Cell, FindingRow
from motifweb.figures.geometry.logos import Frame, PlacedMotif, aligned, single, summary_frame
from motifweb.figures.subjects import SUMMARY_ROWS, SummaryRow

# In points: where each column of a table starts, and the heights that make up a row.
_RIGHT, _SITE = PAGE_WIDTH - MARGIN, MARGIN + 15
_FINDING_COLUMNS, _GROUP_COLUMNS, _RUN_COLUMNS = (128, 312, 418), (108, 322, 390), (128, 236)
_HEAD, _PADDING, _GAP, _LEAST_FINDING, _LEAST_GROUP = MARGIN + 12, 2, 1, 30, 27
_TALLEST_LOGO, _COLUMN_PER_HEIGHT, _GUTTER = 22, 0.5, 6
_RUN_ROW, _RUN_LOGO, _BAR = 27, 19, 3.5
# A run's column is at most this wide. Under the second width, it has only a bar and an upright name.
_WIDEST_RUN, _WORDY_RUN, _UPRIGHT_NAME, _MOST_RUNS = 130, 52, 60, 30


def findings(rows: Sequence[FindingRow], format: Format, *, left_out: int = 0) -> bytes:
    """Draw up to `SUMMARY_ROWS` findings on at most 180 by 240 mm, with a key to its marks.

    `left_out` counts the report's findings that are not among `rows`.
    """
    omitted = _omitted(rows, left_out)
    frames = [_finding_frame(row) for row in rows]
    known = [match for frame in frames for match in frame.rows[1:]]
    key = {
        f"rc: {text.REVERSED}.": any(match.is_reversed for match in known),
        "Pale letters: the known motif overhangs.": any(len(m.lit) < m.motif.width for m in known),
        "Bars: a composite's parts, or a repeat.": any(row.marks for row in rows),
        omitted: True,
    }
    logos, names, figures = _FINDING_COLUMNS

    def write(sheet: Sheet, number: int, middle: float) -> None:
        row, room = rows[number], _RIGHT - figures
        _write_site(sheet, row, middle)
        first, *rest = [sheet.name(line, room, SMALL_TEXT) for line in row.figures]
        _cell(sheet, figures, middle, [first], rest)

    with new_sheet(format) as sheet:
        titles = {
            _SITE: "Site",
            logos: _logo_title(frames),
            names: "Known match",
            figures: "Motif finder",
        }
        foot = sheet.paragraph(" ".join(words for words, is_used in key.items() if is_used), _RIGHT - MARGIN)
        return _table(sheet, titles, _FINDING_COLUMNS, frames, write, foot, _LEAST_FINDING)


def summary(rows: Sequence[SummaryRow], format: Format, *, left_out: int = 0) -> bytes:
    """Draw the first `SUMMARY_ROWS` groups, as results of format 2 show them.

    `left_out` counts the motifs that `rows` do not stand for.
    """
    left_out += sum(row.members for row in rows[SUMMARY_ROWS:])
    rows = rows[:SUMMARY_ROWS]
    frames = [summary_frame(row) for row in rows]
    logos, names, identity = _GROUP_COLUMNS

    def write(sheet: Sheet, number: int, middle: float) -> None:
        row, room = rows[number], logos - MARGIN - _GUTTER
        members = counted(row.members, "motif") if row.members > 1 else ""
        figures = sheet.name(" · ".join(filter(None, (row.finder_figure, members))), room, TINY_TEXT)
        _cell(sheet, MARGIN, middle, [sheet.name(row.label, room, SMALL_TEXT)], [figures])
        lines = sheet.lines(row.identity, _RIGHT - identity, 2, bold=True)
        _cell(
            sheet, identity, middle, lines, [sheet.name(row.confidence, _RIGHT - identity, TINY_TEXT)], "bold"
        )

    titles = {MARGIN: "Motif", logos: _logo_title(frames), names: "Known match", identity: "Identity"}
    foot = [f"{counted(left_out, 'more motif' if rows else 'motif')} not shown"] if left_out else []
    with new_sheet(format) as sheet:
        return _table(sheet, titles, _GROUP_COLUMNS, frames, write, foot, _LEAST_GROUP)


def runs(rows: Sequence[FindingRow], names: Sequence[str], format: Format, *, left_out: int = 0) -> bytes:
    """Draw up to `SUMMARY_ROWS` findings against the runs with these `names`."""
    omitted = _omitted(rows, left_out)
    if len(names) > _MOST_RUNS:
        omitted, names = (
            f"{omitted} {counted(len(names) - _MOST_RUNS, 'more run')} not shown.",
            names[:_MOST_RUNS],
        )
    logos, first = _RUN_COLUMNS
    width = min((_RIGHT - first) / len(names), _WIDEST_RUN)
    is_wordy = width >= _WORDY_RUN
    head = _HEAD if is_wordy else MARGIN + _UPRIGHT_NAME + 4
    has_weak = any(cell.strength is None and cell.figure == WEAK for row in rows for cell in row.cells)
    marks = f"{'Weak' if is_wordy else 'w'}: reported, but too weak to count." if has_weak else ""
    marks += "" if is_wordy else " Dash: not found."
    with new_sheet(format) as sheet:
        foot = sheet.paragraph(f"{BAR_SCALE} {marks} {omitted}", _RIGHT - MARGIN)
        height = min(_RUN_ROW, (PAGE_HEIGHT - head - MARGIN - LINE_HEIGHT * len(foot)) / max(len(rows), 1))
        sheet.resize(PAGE_WIDTH, head + height * len(rows) + MARGIN + LINE_HEIGHT * len(foot))
        frames = [single(row.motif, "") for row in rows]
        _head(sheet, {_SITE: "Site", logos: f"Logo{_bits(frames)}"}, head)
        for place, name in enumerate(names):
            line = sheet.name(name, width - _GUTTER if is_wordy else _UPRIGHT_NAME, SMALL_TEXT, bold=True)
            turn = 0 if is_wordy else 90
            sheet.write(first + place * width, head - 4, line, size=SMALL_TEXT, weight="bold", rotation=turn)
        placed = []
        for number, (row, frame) in enumerate(zip(rows, frames, strict=True)):
            middle = head + (number + 0.5) * height
            _write_site(sheet, row, middle)
            column = min(8, (first - 2 * _GUTTER - logos) / frame.width)
            placed.append((frame.rows[0], logos, middle + _RUN_LOGO / 2, column, _RUN_LOGO))
            for place, cell in enumerate(row.cells[: len(names)]):
                _run_cell(sheet, cell, first + place * width, middle, width)
            sheet.rule(MARGIN, _RIGHT, middle + height / 2, palette.LINE, 0.4)
        draw_logos(sheet, placed)
        sheet.footnote(foot)
        return sheet.content()


def _omitted(rows: Sequence[FindingRow], left_out: int) -> str:
    if left_out:
        return f"{counted(left_out, 'more finding' if rows else 'finding')} not shown."
    return "" if rows else "There are no findings."


def _finding_frame(row: FindingRow) -> Frame:
    if not row.known:
        return single(row.motif, "", marks=row.marks)
    frame = aligned(row.known[0], row.marks, row.known[1:])
    query, *known = frame.rows
    return replace(frame, rows=(replace(query, lit=range(query.start, query.stop)), *known))


def _table(
    sheet: Sheet,
    titles: dict[int, str],
    columns: tuple[int, int, int],
    frames: Sequence[Frame],
    write: Callable[[Sheet, int, float], None],
    foot: list[str],
    least_row: float,
) -> bytes:
    """Draw a row for each frame, with logos as tall as the page allows. `write` adds each row's own text."""
    logos, names, last = columns
    fixed = _HEAD + MARGIN + LINE_HEIGHT * len(foot)
    sizes = (size / 2 for size in range(2 * _TALLEST_LOGO, 2, -1))
    logo = next(
        (size for size in sizes if fixed + sum(_height(f, size, least_row) for f in frames) <= PAGE_HEIGHT), 1
    )
    sheet.resize(PAGE_WIDTH, fixed + sum(_height(frame, logo, least_row) for frame in frames))
    _head(sheet, titles, _HEAD)
    top, placed = float(_HEAD), []
    for number, frame in enumerate(frames):
        height = _height(frame, logo, least_row)
        column = min(max(_COLUMN_PER_HEIGHT * logo, 8), (names - _GUTTER - logos) / frame.width)
        query, *known = frame.rows
        floor = top + (height - _logos_height(frame, logo)) / 2 + logo
        placed.append((query, logos, floor, column, logo))
        draw_marks(sheet, query, logos, names - _GUTTER, floor, column)
        floor += LANE * len(query.mark_lanes)
        for place, match in enumerate(known, 1):
            floor += _GAP + logo
            placed.append((match, logos, floor, column, logo))
            # A name with notes needs more than one logo's height, so the row is shared out evenly.
            share = height / len(known)
            middle = top + share * (place - 0.5) if match.note else floor - logo / 2
            _known_name(sheet, match, (names, middle), last - names - _GUTTER, int(share / (SMALL_TEXT + 1)))
        write(sheet, number, top + height / 2)
        top += height
        sheet.rule(MARGIN, _RIGHT, top, palette.LINE, 0.4)
    draw_logos(sheet, placed)
    sheet.footnote(foot)
    return sheet.content()


def _logos_height(frame: Frame, logo: float) -> float:
    return len(frame.rows) * (logo + _GAP) - _GAP + LANE * len(frame.rows[0].mark_lanes)


def _height(frame: Frame, logo: float, least: float) -> float:
    return max(_logos_height(frame, logo) + 2 * _PADDING, least)


def _bits(frames: Sequence[Frame]) -> str:
    return f" (0 to {frames[0].rows[0].max_bits:.2g} bits)" if frames else ""


def _logo_title(frames: Sequence[Frame]) -> str:
    return f"Logo{_bits(frames)}, above its known match"


def _head(sheet: Sheet, titles: dict[int, str], floor: float) -> None:
    for x, title in titles.items():
        sheet.write(x, floor - 4, title, size=SMALL_TEXT, weight="bold")
    sheet.rule(MARGIN, _RIGHT, floor, palette.INK, 0.6)


def _known_name(sheet: Sheet, match: PlacedMotif, at: tuple[float, float], room: float, lines: int) -> None:
    """Write a known motif's name and as many of its notes as fit on these `lines`, centred at (x, y)."""
    x, middle = at
    notes = [sheet.name(line, room, TINY_TEXT) for line in match.note.splitlines()[: lines - 1]]
    baseline = middle - (SMALL_TEXT + 1) * len(notes) / 2 + 2.5
    name = sheet.name(match.label, room - (9 if match.is_reversed else 0), SMALL_TEXT)
    sheet.write_name(x, baseline, name, SMALL_TEXT, False, match.is_reversed)
    _cell(sheet, x, middle + (SMALL_TEXT + 1) / 2, [], notes)


def _write_site(sheet: Sheet, row: FindingRow, middle: float) -> None:
    room = _FINDING_COLUMNS[0] - _SITE - _GUTTER
    lines = sheet.lines(row.site, room, 2, bold=True)
    sheet.write(MARGIN, middle + 2.5, str(row.number or ""), size=SMALL_TEXT, color=palette.MUTED)
    _cell(sheet, _SITE, middle, lines, [sheet.name(row.confidence, room, TINY_TEXT)], "bold")


def _run_cell(sheet: Sheet, cell: Cell, x: float, middle: float, width: float) -> None:
    is_wordy = width >= _WORDY_RUN
    room = width - (2 * _GUTTER if is_wordy else 2)
    if cell.strength is None:
        words = cell.figure if is_wordy else "w" if cell.figure == WEAK else "–"
        sheet.write(x, middle + 2.5, words, size=TINY_TEXT, color=palette.MUTED)
        return
    level = middle + 5 if is_wordy else middle
    sheet.rule(x, x + room, level, palette.BAND, _BAR)
    sheet.rule(x, x + max(room * cell.strength, 1), level, palette.ACCENT, _BAR)
    if is_wordy:
        sheet.write(x, middle - 1, sheet.name(cell.figure, width - 2, SMALL_TEXT), size=SMALL_TEXT)
        if fonts.width(cell.figure + cell.note, SMALL_TEXT) <= room:
            sheet.write(x + room, middle - 1, cell.note, size=TINY_TEXT, color=palette.MUTED, ha="right")


def _cell(
    sheet: Sheet, x: float, middle: float, lines: list[str], notes: list[str], weight: str = "normal"
) -> None:
    """Write lines of text with notes beneath them, centred on `middle`."""
    pitch, notes = SMALL_TEXT + 1, [note for note in notes if note]
    baseline = middle - pitch * (len(lines) + len(notes) - 1) / 2 + 2.5
    for place, line in enumerate(lines):
        sheet.write(x, baseline + pitch * place, line, size=SMALL_TEXT, weight=weight)
    for place, note in enumerate(notes, len(lines)):
        sheet.write(x, baseline + pitch * place, note, size=TINY_TEXT, color=palette.MUTED)
