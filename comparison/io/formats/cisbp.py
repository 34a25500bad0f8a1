"""CIS-BP: lines that name the factor and the motif, then a table headed "Pos A C G T"."""

import re

from comparison.io.record import Record
from comparison.io.tables.blocks import Block

_FIELD = re.compile(r'(TF Name|RBP Name|Motif|Family|Species)[\s,;"]++(.+)')


def record_of(block: Block) -> Record | None:
    if block.title or block.header is None or block.header.cells[0] != "Pos":
        return None
    fields = {match[1]: match[2] for line in block.heading if (match := _FIELD.match(line.content))}
    if block.heading and len(fields) < 2:
        return None
    return Record(
        "CIS-BP",
        fields.get("Motif", ""),
        block.line,
        name=fields.get("TF Name") or fields.get("RBP Name", ""),
        family=fields.get("Family", ""),
        species=fields.get("Species", "").replace("_", " "),
    )
