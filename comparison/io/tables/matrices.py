"""Read tables of numbers in any layout: bare matrices, spreadsheets and printouts.

This general reader also gets named formats that no longer follow their grammar, and is told their headings.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, groupby, pairwise

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Layout, Record
from comparison.io.tables.block import Block
from comparison.io.tables.cells import spread
from comparison.io.tables.grids import DINUCLEOTIDES, grid_of
from comparison.io.tables.letters import Grid
from comparison.io.tables.scanner import blocks_of, is_generic
from comparison.io.text import NUMBER, Line, NotMotifsError, holds_data, id_and_name, quoted
from comparison.io.value_types import is_relative_to_best

# Gives the record of a block whose heading it recognises.
Heading = Callable[[Block], Record | None]

_NUMBER = r"[-+]?\.?\d[\d.]*+(?:[eE][-+]?\d++)?+"
_GAP = r"""[ \t,;|"'%]++"""
_MATRIX_LINE = re.compile(
    rf"""^(?![ \t"]*+[>#])(?:[^\n]{{0,60}}?[ \t,;|:"'\[(])??{_NUMBER}{_GAP}{_NUMBER}{_GAP}{_NUMBER}"""
    rf"""|^[ \t"]*+[ACGTacgt][ \t,;|:="\[]++{_NUMBER}|^{_NUMBER}{_GAP}{_NUMBER}"""
    rf"""|^[^\n]{{0,12}}?\bA[\t,;]C[\t,;]G[\t,;][TU][\t,;]*+$""",
    re.MULTILINE,
)
_BRACKETED = re.compile(r"(\[[-+\d\s.,eE]*+\])(,? ?(?=\[[-+\d .]|'\w':)(?<!\])|)")
_ARRAY_CALL = re.compile(
    r"(?:\w{1,40} ?= ?)?(?:np\.|numpy\.)?(?:array|tensor|matrix)\((?=\[)|dtype=[\w.]{1,20}\)"
)
_NAME_FIELD = re.compile(r"(?:motif )?name:\s++(.+)|# ?ID ?= ?(.+)", re.IGNORECASE)
# As in "Exported: 2020-01-20". "CTCF: from K562" is a title.
_REMARK = re.compile(r"[# ]*+[A-Za-z][a-z ]++: ")
_AFTER_TITLE = re.compile(r": |, \w++ ?=")
_QUOTED_CELL = re.compile(r'"((?:[^"]|"")++)"[\t,;]*+')
_BACKGROUND = re.compile(r"background|\b(?:bg|bkg|priors?)\b", re.IGNORECASE)
_MATRIX_SIZES = (4, 5, 20, 21)


def detect(text: str) -> bool:
    return _MATRIX_LINE.search(text, 0, 200_000) is not None


def read(text: str, collector: Collector, headings: Sequence[Heading] = ()) -> None:
    """Read each block of numbers as a motif. `headings` recognise the titles of named formats."""
    usual: Layout | None = None
    unread: list[Line] = []
    for block, corner, following in _with_corners(_blocks(text, collector)):
        if not block.is_matrix:
            unread = block.heading
            continue
        record = next(filter(None, (each(block) for each in headings)), None) or _record_of(block, corner)
        if record.format == "matrix" and not (collector.seen or following.is_matrix or corner):
            _keep_title_from_id(block, record)
        _warn_of_unread_heading(block, record, collector)
        if _is_background(block):
            collector.warn(f"The background on line {block.rows[0].line} was not used.")
            continue
        with collector.reading(record):
            _check_column_names(block)
            grid = grid_of(block, record, collector, usual)
            usual = grid.layout or usual
            _check_totals(block, grid, collector)
            collector.add(record, grid.matrix, grid.alphabet, grid.lines)
    if unread and not collector.seen:
        odd = next((line for line in unread if _MATRIX_LINE.search(line.text)), unread[0])
        raise NotMotifsError(
            f"{quoted(odd.text)} is not a row of a matrix, which has a number for each letter or position.",
            line=odd.number,
        )
    _note_unread(unread, collector)


def _blocks(text: str, collector: Collector) -> Iterator[Block]:
    """Cut the text into blocks. Numbers without any heading are also divided at blank lines."""
    for block in blocks_of(_one_row_a_line(text, collector), collector.budget):
        if not (block.header or block.title or block.labelled or block.numbered):
            runs = groupby(enumerate(block.rows), lambda item: item[1].line - item[0])
            parts = [[row for _, row in run] for _, run in runs]
            if len(parts) > 1 and all(len(part) >= 4 for part in parts):
                collector.warn(f"Blank lines divide the numbers, so they were read as {len(parts):,} motifs.")
                yield replace(block, rows=parts[0])
                yield from (Block(rows=part) for part in parts[1:])
                continue
        yield block


def _with_corners(blocks: Iterator[Block]) -> Iterator[tuple[Block, str, Block]]:
    """Give each block, the name in its corner cell if it has one, and the next block.

    A corner cell above row numbers is a name only if the corners of other blocks differ from it.
    """
    differ = False
    for block, following in pairwise(chain(blocks, [Block()])):
        corner, next_corner = _corner(block), _corner(following)
        differ = differ or bool(corner and next_corner and corner != next_corner)
        yield block, corner if differ or (block.corner and not block.heading) else "", following


def _corner(block: Block) -> str:
    cells = block.header.cells if block.header else []
    corner = cells[0] if len(cells) in (5, 21) and len(cells[0]) > 1 else block.corner
    return "" if is_generic(corner) else corner


def _warn_of_unread_heading(block: Block, record: Record, collector: Collector) -> None:
    """Warn of text between two titled motifs, and of data in a heading line that gave no name."""
    if block.title and collector.seen:
        _note_unread([line for line in block.heading if line.number < block.title.number], collector)
    for line in block.heading:
        if (
            holds_data(line)
            and not (record.id and record.id in line.text)
            and not _names_columns(line, block)
        ):
            collector.unread(line)
            return


def _is_background(block: Block) -> bool:
    if len(block.rows) != 1 or block.title:
        return False
    named = [block.rows[0].text, *(line.text for line in block.heading[-1:])]
    return any(_BACKGROUND.search(text) for text in named)


def _one_row_a_line(text: str, collector: Collector) -> str:
    """Join bracketed rows that wrap, and part those that share a line, as NumPy and Python print them."""

    def unwrapped(match: re.Match[str]) -> str:
        # Line ends move to after the row, so that later lines keep their numbers.
        return match[1].replace("\n", " ") + "\n" * (match[1].count("\n") or bool(match[2]))

    if "[" not in text:
        return text
    collector.budget.spend_lines(max(0, text.count("[") - text.count("\n")), "rows")
    if "([" in text:
        text = _ARRAY_CALL.sub("", text)
    return _BRACKETED.sub(unwrapped, text)


def _record_of(block: Block, corner: str) -> Record:
    record = Record("matrix", line=block.line)
    if block.title:
        record.id, record.name = id_and_name(block.title)
        # ATtRACT gives the width where others give a name.
        if record.name == str(len(block.rows)) and not block.labelled:
            record.name, record.layout = "", "rows"
        return record
    record.id = corner or _title([line for line in block.heading if not _names_columns(line, block)], block)
    if block.rows and not (block.header or (block.labelled and len(block.rows) > 2)):
        sizes = {len(block.rows), len(block.rows[0].cells), len(block.rows[-1].cells)}
        record.is_doubtful = len(block.rows) < 3 or sizes.isdisjoint(_MATRIX_SIZES) or not _is_numbers(block)
    return record


def _keep_title_from_id(block: Block, record: Record) -> None:
    """Make a lone table's title of several words its name, not its id. A remark above it is neither."""
    line = next((line for line in block.heading if record.id in line.text), None)
    if block.title or not (block.header and record.id and line) or _NAME_FIELD.match(line.content):
        return
    if _REMARK.match(line.content) or is_generic(record.id):
        record.id = ""
    elif " " in record.id:
        record.id, record.name = "", record.id


def _is_numbers(block: Block) -> bool:
    """Whether most rows begin as a matrix's do, and no line above them names the columns otherwise."""
    if block.heading and _names_columns(block.heading[-1], block):
        return False
    return 2 * sum(bool(NUMBER.fullmatch(row.cells[0])) for row in block.rows) > len(block.rows)


def _title(heading: list[Line], block: Block) -> str:
    """Choose a block's title: a field called "name", the first line of a sheet, or the nearest line."""
    for line in heading:
        if named := _NAME_FIELD.match(line.content):
            return named[1] or named[2]
    worded = [line for line in heading if re.search(r"[^\W_]", line.text)]
    lines = [line for line in worded if not line.is_comment] or worded
    if not lines:
        return ""
    line = lines[0 if block.header else -1]
    if cell := _QUOTED_CELL.fullmatch(line.text):
        line = Line(line.number, cell[1].replace('""', '"'))
    title = _AFTER_TITLE.split(line.content.lstrip("#$ ").removeprefix("MOTIF "), 1)[0].rstrip(":")
    return title if len(title) <= 80 else ""


def _names_columns(line: Line, block: Block) -> bool:
    """Whether a heading line has a cell over each column of the table."""
    if block.header or not block.rows or line is not block.heading[-1]:
        return False
    row = block.rows[0]
    for mark in "\t;,":
        if mark in row.text.strip():
            return (
                line.text.strip(mark).count(mark) + 1 in (len(row.cells), len(row.cells) - 1)
                and mark in line.content
            )
    return block.labelled and len(line.text.split()) == len(row.cells) - 1 > 3


def _check_column_names(block: Block) -> None:
    if block.labelled or not block.heading or not _names_columns(line := block.heading[-1], block):
        return
    if line.content.startswith("#"):
        return
    if re.search(r"\bAA\W+AC\b", line.text, re.IGNORECASE):
        raise FormatError(DINUCLEOTIDES)
    raise FormatError(
        f"The columns are headed {quoted(line.text)}, not with letters such as A, C, G and T, "
        "so this table is not a motif.",
        line=line.number,
    )


def _check_totals(block: Block, grid: Grid, collector: Collector) -> None:
    """Refuse or warn of uneven totals in numbers with neither letters nor a name, which may be no motif."""
    if block.header and len(block.rows) == 1 and not block.title:
        collector.warn(f"Line {block.rows[0].line} alone was read as a motif of one position.")
    if block.title or block.header or block.labelled:
        return
    if len(block.rows) == 1:
        raise FormatError("One row of numbers is not a motif. Give a row for each position or each letter.")
    totals = grid.matrix.clip(max=1e30).sum(axis=1)
    if (
        grid.matrix.min() < 0
        or spread(totals) < 0.2
        or collector.options.values
        or is_relative_to_best(grid.matrix)
    ):
        return
    uneven = f"The positions' totals run from {totals.min():g} to {totals.max():g}"
    if (
        not block.heading
        and collector.options.alphabet is None
        and totals.max() > 2
        and (grid.matrix % 1).any()
    ):
        raise FormatError(f"{uneven}, so this table is not a motif. If it is one, add its letters.")
    collector.warn(f"{uneven}, which is unusual. Check that these numbers are a motif.")


def _note_unread(lines: list[Line], collector: Collector) -> None:
    unread = [
        line for line in lines if not (line.is_comment or line.content.startswith(("//", "XX", "[", "<")))
    ]
    if unread:
        collector.unread(unread[0])
