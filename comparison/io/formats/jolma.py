"""The tables of HT-SELEX models by Jolma et al. (2013): a row on the experiment, then one for each letter."""

import re

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.delimited import Dialect
from comparison.io.record import Record
from comparison.io.tables.cells import numeric_row
from comparison.io.tables.grids import beside_letters
from comparison.io.text import NUMBER, Line, Row, holds_data

_LIGAND = re.compile(r"[ACGT]{0,12}+\d\dN[ACGT]{0,12}+")
# A row that names a ligand, such as TACGTA20NCG, directly above the counts of A.
_MODEL = re.compile(rf'([\t,;])"?{_LIGAND.pattern}"?\1[^\n]{{0,500}}+\s++"?A"?\1"?\d')


def detect(text: str) -> bool:
    return _MODEL.search(text, 0, 20_000) is not None


def read(text: str, collector: Collector) -> None:
    match = _MODEL.search(text)
    assert match is not None
    collector.budget.spend_lines(text.count("\n"))
    above: Row | None = None
    rows: list[Row] = []
    for row in Dialect(match[1]).rows(text):
        if len(row.cells[0]) == 1 and len(row.cells) > 1 and NUMBER.fullmatch(row.cells[1]):
            rows.append(row)
            continue
        collector.budget.spend_text_lines()
        _add(above, rows, collector)
        above, rows = row, []
    _add(above, rows, collector)


def _add(above: Row | None, rows: list[Row], collector: Collector) -> None:
    if not rows and not (above and any(map(_LIGAND.fullmatch, above.cells))):
        if above and holds_data(line := Line(above.line, " ".join(above.cells))):
            collector.unread(line)
        return
    symbol, family = [*(above.cells if above else []), "", ""][:2]
    record = Record("Jolma", symbol, (above or rows[0]).line, family=family, values="counts")
    with collector.reading(record):
        if len(rows) != 4:
            raise FormatError(f"It has {len(rows)} rows of counts, not one for each of A, C, G and T.")
        grid = beside_letters([numeric_row(row, row.cells) for row in rows], collector)
        collector.add(record, grid.matrix, grid.alphabet)
