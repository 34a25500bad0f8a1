"""The grammar that several named formats share: a ">" line, then rows of numbers and nothing else."""

import re
from collections.abc import Iterator

from comparison.alphabet import DNA
from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables.cells import numbers
from comparison.io.text import Line, Row, lines_of
from comparison.wording import counted

NUMBER = r"-?+\d[\d.]*+(?:[eE][-+]?\d++)?+"
END = r"[ \t]*+(?:\n\s*+|\Z)"
FOUR_NUMBERS = rf"{NUMBER}(?:[ \t]++{NUMBER}){{3}}{END}"
COMMENTS = r"(?:#(?![A-Z/#]{3})[^\n]*+\n?\s*+)*+"


def grammar(title: str, rows: str) -> re.Pattern[str]:
    """Build the pattern of a whole file, given what follows each ">" and the rows.

    Comments may stand between.
    """
    return re.compile(rf"\s*+{COMMENTS}(?:>{title}[^\n]*+\n\s*+{COMMENTS}(?:{rows}){COMMENTS})++")


def sections(text: str, collector: Collector) -> Iterator[tuple[Line, list[Row]]]:
    """Give each title with its rows, in a text that follows a `grammar`."""
    collector.budget.spend_lines(text.count("\n"))
    title, rows = None, list[Row]()
    for line in lines_of(text):
        content = line.text.lstrip()
        if content.startswith(">"):
            if title:
                yield title, rows
            title, rows = line, []
        elif content and not content.startswith("#"):
            rows.append(Row(line.number, "", content.replace("[", " ").replace("]", " ").split()))
    if title:
        yield title, rows


def add_positions(record: Record, rows: list[Row], collector: Collector) -> None:
    """Add the motif whose rows are its positions, in the order A, C, G, T."""
    with collector.reading(record):
        matrix = numbers(rows, collector.warn)
        if matrix.shape[1] != len(DNA):
            raise FormatError(f"This row has {counted(matrix.shape[1], 'number')}, not 4.", line=rows[0].line)
        collector.add(record, matrix, DNA, [row.line for row in rows])
