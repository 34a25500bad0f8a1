"""What R prints for a matrix of TFBSTools: its fields, its background, and then the matrix in pieces."""

import re

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.formats.meme import background_of
from comparison.io.record import Record, Values
from comparison.io.tables.grids import grid_of
from comparison.io.tables.scanner import blocks_of
from comparison.io.text import holds_data, lines_of

_OBJECT = re.compile(r"An object of class (PFM|PWM|ICM)atrix")
# R Markdown puts these before each line of output.
_PREFIX = re.compile(r"^[ \t]*+#[#>] ?", re.MULTILINE)
_FIELD = re.compile(r"^[ \t]*+(ID|Name|Matrix Class): *+(.*)", re.MULTILINE)
_BACKGROUND = re.compile(r"Background:\s++A\s++C\s++G\s++T" + r"\s++(0\.\d++)" * 4)
_MATRIX = re.compile(r"Matrix: *+\n((?:\s*+(?:\[,|[A-Z][ \t])[^\n]*+)*+)")
_VALUES: dict[str, Values] = {"PFM": "counts", "PWM": "log-odds", "ICM": "probabilities"}


def detect(text: str) -> bool:
    return _OBJECT.search(text, 0, 5000) is not None


def read(text: str, collector: Collector) -> None:
    before, *parts = _OBJECT.split(_PREFIX.sub("", text))
    line = 1 + before.count("\n")
    for kind, body in zip(parts[::2], parts[1::2], strict=True):
        collector.budget.spend_text_lines(5)
        fields = {key: "" if value.strip() == "Unknown" else value for key, value in _FIELD.findall(body)}
        id, name = [*filter(None, map(fields.get, ("ID", "Name"))), "", ""][:2]
        record = Record(
            "TFBSTools", id, line, name, tf_class=fields.get("Matrix Class", ""), values=_VALUES[kind]
        )
        with collector.reading(record):
            _add(record, body, line, collector)
        line += body.count("\n")


def _add(record: Record, body: str, line: int, collector: Collector) -> None:
    match = _MATRIX.search(body)
    blocks = (
        list(blocks_of(match[1], collector.budget, line + body.count("\n", 0, match.start(1))))
        if match
        else []
    )
    if match is None or len(blocks) != 1:
        raise FormatError("Its matrix is missing or cut short.")
    grid = grid_of(blocks[0], record, collector)
    if stated := _BACKGROUND.search(body):
        given = dict(zip("ACGT", map(float, stated.groups()), strict=True))
        record.background = background_of(given, grid.alphabet, collector)
    collector.add(record, grid.matrix, grid.alphabet)
    rest = lines_of(body[match.end() :], line + body.count("\n", 0, match.end()))
    if unread := next(filter(holds_data, rest), None):
        collector.unread(unread)
