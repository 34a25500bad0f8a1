"""Find a table with a column of ids, and what each of its columns is for.

It has one of three shapes. A long table has a row for each position, a wide one a row for each letter, and a
melted one a row for each number.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal

from comparison.errors import FormatError
from comparison.io.codes import NUCLEOTIDE_LETTERS
from comparison.io.delimited import Dialect, dialects_of, head_of, key_of
from comparison.io.tables.scanner import first_position, is_header, letter_in
from comparison.io.text import NUMBER, Line, holds_data

# The best heading for ids comes first.
_IDS = tuple(
    map(
        re.compile,
        (
            r"(?:motif|matrix|model|pwm|pattern|cluster)id|accession",
            r"motif|matrix|model|pwm|pattern|cluster|id",
            r"(?:motif|matrix|pattern|cluster)?name",
            r"(?:tf|rbp|gene|factor|protein)(?:id|name|symbol)?|symbol",
        ),
    )
)
_POSITION = re.compile(r"p[o0]|pos|positions?|col|column|offset")
_LETTER = re.compile(r"base|letter|nt|nuc|nucleotide|residue|aa|aminoacid|variable")
_VALUE = re.compile(r"values?|counts?|n|p|prob|probability|freq|frequency|weight|score")
_SUMMARY = re.compile(r"sum|totals?|n|n?sites|consensus|cons|ic|inf|bits|entropy")
_SAMPLE = 12
_LETTERS_IN_A_ROW = re.compile(r"(?:^|[\t,;| \"'_(])(?:[Gg]|[Gg]uanine)(?:$|[\t,;| \"'_.)])", re.MULTILINE)


@dataclass
class Columns:
    """The shape of a table with ids, and the index of the column that has each role.

    `labels` are the other columns that may tell motifs apart.
    `letters` has the letter that heads each column of a long table, or "". In the other shapes `letter` is
    the column of letters, and the numbers begin at `value`.
    """

    shape: Literal["long", "wide", "melted"]
    dialect: Dialect
    first_line: int
    header: list[str]
    id: int | None = None
    name: int | None = None
    position: int | None = None
    labels: list[int] = field(default_factory=list)
    letters: list[str] = field(default_factory=list)
    letter: int = 0
    value: int = 0
    has_row_names: bool = False


def columns_of(text: str) -> Columns | None:
    """Find the columns of a table with ids. None unless such a table begins before any other matrix does."""
    if not _LETTERS_IN_A_ROW.search(text, 0, 60_000):
        return None
    above: Line | None = None
    for line in head_of(text):
        for dialect in dialects_of(line.text):
            cells = dialect.cells(line.text)
            if len(cells) >= 3 and (found := _beginning_at(line, cells, dialect, text, above)):
                return found
        if line.text.startswith(">") or (above and holds_data(above) and holds_data(line)):
            return None
        above = line
    return None


def _beginning_at(
    line: Line, cells: list[str], dialect: Dialect, text: str, above: Line | None
) -> Columns | None:
    keys = list(map(key_of, cells))
    if any(map(_LETTER.fullmatch, keys[1:6])) and first_position(cells[-2:]) is not None:
        return _wide(Columns("wide", dialect, line.number + 1, cells), text)
    if is_header(cells, most_others=20):
        return _long(Columns("long", dialect, line.number + 1, cells), text)
    if any(map(_LETTER.fullmatch, keys)) and any(map(_POSITION.fullmatch, keys)) and len(cells) < 20:
        return _melted(Columns("melted", dialect, line.number + 1, cells), text)
    letter = next(
        (index for index, cell in enumerate(cells[:6]) if index and len(cell) == 1 and cell in "AaCcGgTt"), 0
    )
    if letter:
        return _wide(Columns("wide", dialect, line.number, dialect.cells(above.text) if above else []), text)
    return None


def _sample(columns: Columns, text: str) -> list[list[str]]:
    """Give the table's first rows. A fault among them is left for the reader to name."""
    rows: list[list[str]] = []
    with suppress(FormatError):
        for row in islice(columns.dialect.rows(text, columns.first_line), _SAMPLE):
            rows += [row.cells] if len(row.cells) > 2 else []
    return rows


def _name_columns(columns: Columns, free: list[int]) -> None:
    keys = {index: key_of(columns.header[index]) if index < len(columns.header) else "" for index in free}
    named = [index for pattern in _IDS for index, key in keys.items() if pattern.fullmatch(key)]
    columns.id, columns.name = [*named, None, None][:2]
    columns.position = next((index for index, key in keys.items() if _POSITION.fullmatch(key)), None)
    columns.labels = [
        index
        for index, key in keys.items()
        if index not in (columns.id, columns.position) and not _SUMMARY.fullmatch(key)
    ]


def _with_row_names(columns: Columns, sample: list[list[str]]) -> None:
    """Add an empty heading for row names, above which R writes none."""
    if sample and len(sample[0]) == len(columns.header) + 1:
        columns.header, columns.has_row_names = ["", *columns.header], True


def _long(columns: Columns, text: str) -> Columns | None:
    sample = _sample(columns, text)
    _with_row_names(columns, sample)
    columns.letters = list(map(letter_in, columns.header))
    if columns.letters[0] in ("X", "P", "i") and sum(map(bool, columns.letters)) in (5, 21):
        columns.letters[0] = ""
    _name_columns(columns, [index for index, letter in enumerate(columns.letters) if not letter])
    down = {index: [row[index] for row in sample if index < len(row)] for index in range(len(columns.header))}
    if columns.id is not None and len(sample) > 1 and first_position(down[columns.id]) is not None:
        # Cells such as 1, 2, 3 number the positions, whatever their heading says.
        columns.id = None
    if columns.id is not None or any(_holds_ids(down[index]) for index in columns.labels):
        return columns
    return None


def _holds_ids(cells: list[str]) -> bool:
    """Whether a column's first cell fills several rows. A consensus letter may do so by chance."""
    if len(cells) < 2 or not cells[0] or cells[1] not in (cells[0], ""):
        return False
    return (
        cells[0].upper() not in NUCLEOTIDE_LETTERS
        or cells[:4] == cells[:1] * 4
        or len(max(cells, key=len)) > 1
    )


def _melted(columns: Columns, text: str) -> Columns | None:
    _with_row_names(columns, _sample(columns, text))
    keys = list(map(key_of, columns.header))
    values = [index for index, key in enumerate(keys) if _VALUE.fullmatch(key)]
    if len(values) != 1:
        return None
    columns.letter = next(index for index, key in enumerate(keys) if _LETTER.fullmatch(key))
    columns.value = values[0]
    _name_columns(
        columns, [index for index in range(len(keys)) if index not in (columns.letter, columns.value)]
    )
    return columns


def _wide(columns: Columns, text: str) -> Columns | None:
    """Recognise a wide table: its first four rows have four different letters, between one id and numbers."""
    rows = _sample(columns, text)[:4]
    if len(rows) < 4:
        return None
    for letter in range(min(6, min(map(len, rows)) - 1) - 1, 0, -1):
        letters = {row[letter] for row in rows}
        if len(letters) == 4 and all(len(each) == 1 and each.isalpha() for each in letters):
            break
    else:
        return None
    free = [
        index
        for index in range(letter)
        if rows[0][index] and {row[index] for row in rows} <= {rows[0][index], ""}
    ]
    if not free or not all(NUMBER.fullmatch(row[letter + 1].rstrip("%")) for row in rows):
        return None
    columns.letter, columns.value = letter, letter + 1
    if any(_LETTER.fullmatch(key_of(cell)) for cell in columns.header[letter - 1 : letter]):
        columns.header, columns.has_row_names = ["", *columns.header], True
    _name_columns(columns, free)
    columns.id = free[0] if columns.id is None else columns.id
    columns.labels = [index for index in free if index != columns.id]
    return columns
