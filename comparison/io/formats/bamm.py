"""BaMM's models: a paragraph for each position, with a line of 4, 16, 64… numbers an order."""

import re

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables import titled
from comparison.io.text import Row, lines_of

_ORDERS = rf"{titled.FOUR_NUMBERS}(?:{titled.NUMBER}[ \t]*+){{16}}\n"
_SIGN = re.compile(rf"\s*+{titled.COMMENTS}{_ORDERS}(?:[^\n]++\n){{0,6}}?\s*+{_ORDERS}")


def detect(text: str) -> bool:
    return _SIGN.match(text) is not None


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_lines(text.count("\n"))
    rows: list[Row] = []
    before = 0
    for line in lines_of(text):
        if line.is_comment:
            continue
        cells = line.text.split()
        if len(cells) == 4 != before:
            rows.append(Row(line.number, "", cells))
        elif len(cells) != 4 * before:
            raise FormatError(
                f"This line has {len(cells):,} numbers, but a BaMM has 4, 16, 64 and so on.", line=line.number
            )
        before = len(cells)
    collector.warn("Only order 0 of the BaMM was read. Its higher orders were left out.")
    titled.add_positions(Record("BaMM", line=1, values="probabilities"), rows, collector)
