"""Split tables whose cells are parted by one delimiter. A cell stays whole, whatever it holds."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from comparison.errors import FormatError
from comparison.io.text import Line, Row, lines_of

# Titles and comments may stand above a table.
_HEAD_LINES = 40
_SINGLY_QUOTED = re.compile(r"'[^']*+'[\t,;| ]")
_RULE = re.compile(r"[-=:+| ]{6,}+\n?")
_LINE = re.compile(r"[^\n]*+\n|[^\n]++")


class Dialect(NamedTuple):
    """How a table is written. Where the delimiter is a space, a run of spaces or tabs counts as one."""

    delimiter: str
    quote: str = '"'

    def cells(self, line: str) -> list[str]:
        """Split one line into cells. A line with unclosed quotes gives none."""
        try:
            return _trimmed(next(self._reader([line]), []))
        except csv.Error:
            return []

    def rows(self, text: str, first_line: int = 1) -> Iterator[Row]:
        """Give the rows from this line on, without blank lines, rules and empty cells at their ends."""
        lines = (match[0] for match in islice(_LINE.finditer(text), first_line - 1, None))
        reader = self._reader("\n" if _RULE.fullmatch(line) else line for line in lines)
        line = first_line
        try:
            for cells in reader:
                if cells := _trimmed(cells):
                    yield Row(line, "", cells)
                line = first_line + reader.line_num
        except csv.Error:
            raise FormatError(
                "A cell's quotation marks are not closed, or text follows them.", line=line
            ) from None

    def _reader(self, lines: Iterator[str] | list[str]) -> Any:
        if self.delimiter == " ":
            lines = (line if self.quote in line else line.replace("\t", " ") for line in lines)
        return csv.reader(
            lines, delimiter=self.delimiter, quotechar=self.quote, skipinitialspace=True, strict=True
        )


def dialects_of(line: str) -> list[Dialect]:
    """List the dialects in which the line has several cells, the likeliest first."""
    quote = "'" if _SINGLY_QUOTED.match(line) else '"'
    return [Dialect(delimiter, quote) for delimiter in "\t;,| " if delimiter in line]


def head_of(text: str) -> Iterator[Line]:
    """The first lines of a text, among which a table may begin."""
    return islice(lines_of(text[:60_000]), _HEAD_LINES)


def key_of(heading: str) -> str:
    """A column's heading, without its case and punctuation.

    >>> key_of("#Motif ID"), key_of("%TP")
    ('motifid', 'percenttp')
    """
    return re.sub(r"[\W_]", "", heading[:100].replace("%", "percent")).lower()


def _trimmed(cells: list[str]) -> list[str]:
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells
