"""CIS-BP: lines that name the factor and the motif, then a table headed "Pos A C G T".

In a bulk download the tables are files of their own, and many have no rows.
"""

import re

from comparison.alphabet import RNA
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables import titled
from comparison.io.tables.block import Block
from comparison.io.tables.grids import check_numbering
from comparison.io.text import NotMotifsError, Row, lines_of
from comparison.wording import counted

_KEYS = "TF Name|RBP Name|TF|RBP|Gene|Motif|Family|Species"
_FIELD = re.compile(rf'({_KEYS})[\s,;"]++(.+)')
_FIELDS = rf"(?:(?:{_KEYS})\t[^\n]*+\n\s*+)*+"
_ROWS = rf"{titled.END}(?:\d++\t{titled.FOUR_NUMBERS})*+"
_FILE = re.compile(rf"\s*+(?:{_FIELDS}Pos\tA\tC\tG\t[TU]{_ROWS})++")
_ENTRIES = re.compile(rf"\s*+(?P<fields>{_FIELDS})Pos\tA\tC\tG\t(?P<last>[TU])(?P<rows>{_ROWS})")


def detect(text: str) -> bool:
    return _FILE.fullmatch(text) is not None


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_lines(text.count("\n"))
    empty, line, counted_to = 0, 1, 0
    for entry in _ENTRIES.finditer(text):
        line += text.count("\n", counted_to, entry.start("last"))
        counted_to = entry.start("last")
        collector.budget.spend_text_lines()
        rows = [Row(each.number, "", each.text.split()) for each in lines_of(entry["rows"], line)]
        if not rows:
            empty += 1
            continue
        record = _record(entry["fields"].split("\n"), line)
        record.alphabet = RNA if entry["last"] == "U" else None
        with collector.reading(record):
            check_numbering(rows)
            titled.add_positions(record, [Row(row.line, "", row.cells[1:]) for row in rows], collector)
    if not collector.seen:
        raise NotMotifsError(
            "The table has no rows. CIS-BP leaves out the matrices that it has no licence to share."
        )
    if empty:
        collector.warn(f"CIS-BP gives no matrix for {counted(empty, 'motif')} that the file names.")


def record_of(block: Block) -> Record | None:
    """Make the record of a block that the general reader found, if it has CIS-BP's heading."""
    if block.title or block.header is None or block.header.cells[0] != "Pos":
        return None
    fields = sum(bool(_FIELD.match(line.content)) for line in block.heading)
    return (
        _record([line.content for line in block.heading], block.line)
        if fields >= 2 or not block.heading
        else None
    )


def _record(heading: list[str], line: int) -> Record:
    fields = {match[1]: match[2] for each in heading if (match := _FIELD.match(each.strip()))}
    return Record(
        "CIS-BP",
        fields.get("Motif") or fields.get("Gene", ""),
        line,
        name=fields.get("TF Name") or fields.get("RBP Name", ""),
        family=fields.get("Family", ""),
        species=fields.get("Species", "").replace("_", " "),
    )
