"""CIS-BP: lines that name the factor and the motif, then a table headed "Pos A C G T".

In a bulk download the tables are files of their own, and many have no rows.
"""

import re

from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables import titled
from comparison.io.tables.block import Block
from comparison.io.tables.grids import grid_of
from comparison.io.tables.scanner import blocks_of
from comparison.io.text import NotMotifsError
from comparison.wording import counted

_KEYS = "TF Name|RBP Name|TF|RBP|Gene|Motif|Family|Species"
_FIELD = re.compile(rf'({_KEYS})[\s,;"]++(.+)')
_FILE = re.compile(
    rf"\s*+(?:(?:(?:{_KEYS})\t[^\n]*+\n\s*+)*+Pos\tA\tC\tG\t[TU]{titled.END}(?:\d++\t{titled.FOUR_NUMBERS})*+)++"
)


def detect(text: str) -> bool:
    return _FILE.fullmatch(text) is not None


def read(text: str, collector: Collector) -> None:
    empty = 0
    for block in blocks_of(text, collector.budget):
        if not block.rows:
            empty += 1
            continue
        record = _record(block)
        with collector.reading(record):
            grid = grid_of(block, record, collector)
            collector.add(record, grid.matrix, grid.alphabet, grid.lines)
    if not collector.seen:
        raise NotMotifsError("The table has no rows. CIS-BP leaves out the matrices that it may not pass on.")
    if empty:
        collector.warn(f"CIS-BP gives no matrix for {counted(empty, 'motif')} that the file names.")


def record_of(block: Block) -> Record | None:
    """The general reader's block, if it has such a heading."""
    if block.title or block.header is None or block.header.cells[0] != "Pos":
        return None
    fields = sum(bool(_FIELD.match(line.content)) for line in block.heading)
    return _record(block) if fields >= 2 or not block.heading else None


def _record(block: Block) -> Record:
    fields = {match[1]: match[2] for line in block.heading if (match := _FIELD.match(line.content))}
    return Record(
        "CIS-BP",
        fields.get("Motif") or fields.get("Gene", ""),
        block.line,
        name=fields.get("TF Name") or fields.get("RBP Name", ""),
        family=fields.get("Family", ""),
        species=fields.get("Species", "").replace("_", " "),
    )
