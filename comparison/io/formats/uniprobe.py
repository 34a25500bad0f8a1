"""UniPROBE: a name, then rows that begin "A:". Full files hold three matrices for each motif."""

import re

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables.block import Block
from comparison.io.tables.grids import grid_of
from comparison.io.tables.scanner import blocks_of
from comparison.io.text import Line

_FIELD = re.compile(r"\b(Gene|Protein|Motif):\s*+(\S++)")
_OTHER_MATRIX = re.compile(r"^[ \t\"]*+(?:Enrichment score matrix|Energy matrix for enoLOGOS)", re.MULTILINE)


def _record(heading: list[Line], line: int) -> Record:
    fields = dict(field for each in heading for field in _FIELD.findall(each.text))
    id = fields.get("Gene") or fields.get("Protein") or fields.get("Motif", "")
    return Record("UniPROBE", id, line, name="" if id == fields.get("Motif") else fields.get("Motif", ""))


def record_of(block: Block) -> Record | None:
    """Make the record of a block that the general reader found, if its rows begin "A:"."""
    if block.title or not block.labelled or not block.rows[0].text.lstrip().startswith("A:"):
        return None
    record = _record(block.heading, block.line)
    if not record.id and block.heading:
        if len(block.heading[-1].content.split()) > 1:
            return None
        record.id = block.heading[-1].content
    return record


def detect(text: str) -> bool:
    return "matrix" in text and _OTHER_MATRIX.search(text) is not None


def read(text: str, collector: Collector) -> None:
    """Read each motif's probability matrix, and pass over its enrichment and energy matrices."""
    unread: Record | None = None
    for block in blocks_of(text, collector.budget):
        collector.budget.spend_text_lines()
        record = _record(block.heading, block.line)
        if record.id:
            _report(unread, collector)
            unread = record
        kinds = [line.content.lower() for line in block.heading if "matrix" in line.text]
        if block.is_matrix and (not kinds or kinds[-1].startswith("probability")):
            record, unread = unread or record, None
            with collector.reading(record):
                grid = grid_of(block, record, collector)
                collector.add(record, grid.matrix, grid.alphabet, grid.lines)
    _report(unread, collector)


def _report(unread: Record | None, collector: Collector) -> None:
    if unread:
        with collector.reading(unread):
            raise FormatError("It has no probability matrix.")
