"""Stockholm alignments, as from Pfam, Rfam and HMMER. Each alignment is one motif."""

import re

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.strings import sites
from comparison.io.strings.entries import Entry
from comparison.io.text import lines_of, quoted

_SIGN = re.compile(r"\s*+# ?STOCKHOLM\b")


def detect(text: str) -> bool:
    return _SIGN.match(text) is not None


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_text_lines(text.count("\n"))
    record, pieces = Record("Stockholm", line=1), list[Entry]()
    for line in lines_of(text):
        words = line.text.split() or ["#"]
        if words[0] == "//":
            sites.read_alignment(pieces, record, collector)
            record, pieces = Record("Stockholm", line=line.number + 1), []
        elif words[0] == "#=GF" and len(words) > 2 and words[1] in ("ID", "AC"):
            record.id, record.name = (words[2], record.name) if words[1] == "ID" else (record.id, words[2])
        elif words[0].startswith("#"):
            continue
        elif len(words) == 2:
            pieces.append(Entry(line.number, words[1].replace("_", "-"), words[0]))
        else:
            raise FormatError(f"{quoted(line.text)} is not a name and its aligned letters.", line=line.number)
    if pieces or not collector.seen:
        raise FormatError("The alignment does not end with “//”. It may be cut short.", line=record.line)
