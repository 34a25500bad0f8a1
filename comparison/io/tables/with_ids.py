"""Read delimited tables in which a column of ids divides the rows among motifs."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise, takewhile
from typing import Any

import numpy as np

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.delimited import head_of
from comparison.io.record import Record
from comparison.io.tables.cells import numbers, numeric_row
from comparison.io.tables.grids import beside_letters
from comparison.io.tables.id_columns import Columns, columns_of
from comparison.io.tables.letters import Grid, by_letter
from comparison.io.tables.scanner import is_generic, is_summary_name, plain_number
from comparison.io.text import NUMBER, Row, holds_data, quoted
from comparison.io.unpack import tidy
from comparison.wording import counted

_POSITION = re.compile(r"[A-Za-z_. ]{0,9}+([-+]?\d{1,10})(?:[.,]0++)?", re.ASCII)
# An id that does not say where its motif begins is believed only if it fills this many rows.
_SHORTEST_RUN = 3
# A row's line and cells. The garbage collector ignores plain tuples, and would rescan a long list of rows.
_Stored = tuple[Any, ...]


def detect(text: str) -> bool:
    return columns_of(text) is not None


def read(text: str, collector: Collector) -> None:
    columns = columns_of(text)
    assert columns is not None
    collector.budget.spend_lines(text.count("\n") + text.count(columns.dialect.delimiter) // 30)
    _warn_of_unread_heading(text, columns, collector)
    for id, rows in _motifs(_rows(text, columns), columns, collector):
        collector.budget.spend_text_lines()
        record = Record("table", id, rows[0].line)
        if columns.name is not None:
            record.name = rows[0].cells[columns.name]
        with collector.reading(record):
            grid = _GRIDS[columns.shape](rows, columns, collector)
            if len(grid.matrix) == 1:
                raise FormatError("It has only one position. Check that its id is the same in each row.")
            collector.add(record, grid.matrix, grid.alphabet, grid.lines)


def _warn_of_unread_heading(text: str, columns: Columns, collector: Collector) -> None:
    for line in takewhile(lambda line: line.number < columns.first_line, head_of(text)):
        cells = columns.dialect.cells(line.text.replace('"', ""))
        if any(len(cell) == 1 and cell in "CGT" for cell in cells) and NUMBER.fullmatch(cells[-1]):
            raise FormatError(
                "This row stands above the table, but seems to be part of it.", line=line.number
            )
        if line.number < columns.first_line - 1 and holds_data(line):
            collector.unread(line)


def _rows(text: str, columns: Columns) -> list[_Stored]:
    """Split the table into rows.

    One that does not fit the header puts every id in doubt, so it fails the table.
    """
    header = columns.header[columns.has_row_names :]
    size = columns.value + 1 if columns.shape == "wide" else len(columns.header)
    rows: list[_Stored] = []
    for row in columns.dialect.rows(text, columns.first_line):
        cells = row.cells
        if cells == header or (cells[0].startswith("#") and len(cells) < min(size, 4)):
            continue
        is_short = len(cells) < size and columns.dialect.delimiter == " "
        if is_short or (len(cells) > size and columns.shape != "wide"):
            raise FormatError(
                f"This row has {counted(len(cells), 'cell')}, but the table has {size} columns. "
                "Put quotes round any id that holds the delimiter.",
                line=row.line,
            )
        if any("\n" in cell and cell.count(columns.dialect.delimiter) > 2 for cell in cells):
            raise FormatError("A quotation mark opens here, and is not closed on this row.", line=row.line)
        cells += [""] * (size - len(cells))
        rows.append((row.line, *cells))
    if len(rows) > 1 and is_summary_name(rows[-1][1]) and rows[-2][1] not in ("", rows[-1][1]):
        rows.pop()
    if columns.has_row_names and len({row[1] for row in rows}) < len(rows):
        raise FormatError(
            "The rows have one cell more than the header. Put quotes round any id that holds the delimiter.",
            line=rows[0][0],
        )
    return rows


def _restored(rows: list[_Stored]) -> list[Row]:
    return [Row(line, "", cells) for line, *cells in rows]


def _ids(cells: Iterable[str]) -> list[str]:
    """Give each row's id. An empty cell repeats the one above, as under merged cells."""
    ids, last = [], ""
    for cell in cells:
        last = cell or last
        ids.append(last if last.isascii() else " ".join(unicodedata.normalize("NFC", last).split()))
    return ids


def _motifs(rows: list[_Stored], columns: Columns, collector: Collector) -> Iterator[tuple[str, list[Row]]]:
    if not rows:
        raise FormatError("The table has no rows.", line=columns.first_line - 1)
    key = columns.id if columns.id is not None else _id_column(_restored(rows), columns, collector)
    ids = [""] * len(rows) if key is None else _ids(row[1 + key] for row in rows)
    groups: dict[str, list[_Stored]] = {}
    for id, run in groupby(zip(ids, rows, strict=True), lambda pair: pair[0]):
        part = [row for _, row in run]
        if id in groups and columns.shape == "long" and columns.position is None:
            raise FormatError(
                f"The id {quoted(id)} comes back after other rows. Keep each motif's rows together, under "
                "an id of its own, or add a column of positions.",
                line=part[0][0],
            )
        groups.setdefault(id, []).extend(part)
    for id, group in groups.items():
        yield from ((id, part) for part in _parts(id, _restored(group), columns, collector))


def _id_column(rows: list[Row], columns: Columns, collector: Collector) -> int | None:
    """Guess the column of ids where no heading names it: one that divides the rows, or has a single word."""
    for column in columns.labels:
        if runs := _runs(rows, column, columns):
            collector.warn(
                f"Labels such as {quoted(rows[0].cells[column])} divide the table into {len(runs):,} motifs."
            )
            return column
    # One word under a heading of its own, such as "Remarks" or "Species", is no id.
    for column in (each for each in columns.labels if is_generic("".join(columns.header[each : each + 1]))):
        if len(ids := set(_ids(row.cells[column] for row in rows))) == 1 and re.search(r"[^\W\d]", ids.pop()):
            return column
    return None


def _runs(rows: list[Row], column: int, columns: Columns) -> list[list[Row]]:
    """Group the rows by a column's labels, if those mark different motifs. Otherwise give no groups."""
    pairs = zip(_ids(row.cells[column] for row in rows), rows, strict=True)
    runs = [(label, [row for _, row in run]) for label, run in groupby(pairs, lambda pair: pair[0])]
    if len(runs) < 2 or 2 * len(runs) > len(rows):
        return []
    if columns.position is not None:
        places = {_place(row, columns) for row in rows}
        return [run for _, run in runs] if len(places) < len(rows) else []
    # A headed column of numbers is likelier to measure something than to name motifs.
    is_measure = bool(columns.header[column]) and all(NUMBER.fullmatch(label) for label, _ in runs)
    if len(dict(runs)) == len(runs) and not is_measure:
        return [run for _, run in runs]
    if min(len(run) for _, run in runs) >= _SHORTEST_RUN:
        raise FormatError(
            f"Labels such as {quoted(runs[0][0])} may divide this table into motifs, or may be remarks. "
            "Add a column of positions, or remove the labels.",
            line=rows[0].line,
        )
    return []


def _place(row: Row, columns: Columns) -> tuple[str, str]:
    """A row's position and letter, which no two rows of one motif share."""
    position = "" if columns.position is None else row.cells[columns.position]
    return position, "" if columns.shape == "long" else row.cells[columns.letter]


def _parts(id: str, rows: list[Row], columns: Columns, collector: Collector) -> list[list[Row]]:
    """Divide the rows of one id where a position or letter recurs, or another label changes."""
    if columns.shape == "long" and columns.position is None:
        for column in columns.labels:
            if runs := _runs(rows, column, columns):
                collector.warn(
                    f"Labels such as {quoted(rows[0].cells[column])} divide the rows of {quoted(id)} into "
                    f"{len(runs):,} motifs."
                )
                return runs
        return [rows]
    parts: list[list[Row]] = [[]]
    seen: set[tuple[str, str]] = set()
    for row in rows:
        if (place := _place(row, columns)) in seen:
            parts.append([])
            seen.clear()
        seen.add(place)
        parts[-1].append(row)
    return parts


def _in_order(rows: list[Row], column: int) -> list[list[Row]]:
    """Group the rows by position, in order. Positions may skip 0, as coordinates round a start site do."""
    at: dict[int, list[Row]] = {}
    for row in rows:
        match = _POSITION.fullmatch(
            plain_number(cell if (cell := row.cells[column]).isascii() else tidy(cell))
        )
        if match is None:
            raise FormatError(f"{quoted(cell)} is not the number of a position.", line=row.line)
        at.setdefault(int(match[1]), []).append(row)
    for before, after in pairwise(sorted(at)):
        if after != before + 1 and (before, after) != (-1, 1):
            raise FormatError(f"Position {after} follows position {before}.", line=at[after][0].line)
    return [at[position] for position in sorted(at)]


def _long(rows: list[Row], columns: Columns, collector: Collector) -> Grid:
    """Build the matrix from a row for each position."""
    if columns.position is not None:
        rows = [row for each in _in_order(rows, columns.position) for row in each]
    places = [index for index, letter in enumerate(columns.letters) if letter]
    matrix = numbers(
        [numeric_row(row, [row.cells[index] for index in places]) for row in rows], collector.warn
    )
    grid = by_letter(list(filter(None, columns.letters)), matrix, columns.first_line - 1, collector)
    return grid._replace(lines=[row.line for row in rows])


def _wide(rows: list[Row], columns: Columns, collector: Collector) -> Grid:
    """Build the matrix from a row for each letter, without the NA that pads it to the widest motif."""
    while all(len(row.cells) > columns.value + 1 and row.cells[-1].lower() in ("na", "nan") for row in rows):
        for row in rows:
            row.cells.pop()
    return beside_letters([numeric_row(row, row.cells[columns.letter :]) for row in rows], collector)


def _melted(rows: list[Row], columns: Columns, collector: Collector) -> Grid:
    """Build the matrix from a row for each number."""
    assert columns.position is not None
    letters = list(dict.fromkeys(row.cells[columns.letter] for row in rows))
    ordered = []
    for position in _in_order(rows, columns.position):
        given = {row.cells[columns.letter]: row for row in position}
        if missing := next((letter for letter in letters if letter not in given), None):
            raise FormatError(f"This position has no row for {quoted(missing)}.", line=position[0].line)
        ordered += [numeric_row(given[letter], [given[letter].cells[columns.value]]) for letter in letters]
    matrix = np.reshape(numbers(ordered, collector.warn), (-1, len(letters)))
    return by_letter(letters, matrix, rows[0].line, collector)


_GRIDS = {"long": _long, "wide": _wide, "melted": _melted}
