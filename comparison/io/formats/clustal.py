"""Clustal's alignments, which MUSCLE, MAFFT and T-Coffee also write. An alignment is one motif."""

import re

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.strings import sites
from comparison.io.strings.entries import Entry
from comparison.io.text import lines_of, quoted

_SIGN = re.compile(r"\s*+(?:CLUSTAL\b|(?:MUSCLE|PROBCONS|MSAPROBS|Kalign)\b[^\n]{0,60}alignment)")
_ROW = re.compile(r"\s*+(\S++)\s++([A-Za-z.~-]++)(?:\s++\d++)?\s*+")
_CONSERVATION = re.compile(r"[\s*:.]++")


def detect(text: str) -> bool:
    return _SIGN.match(text) is not None


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_text_lines(text.count("\n"))
    alignments: list[list[Entry]] = []
    for line in lines_of(text):
        if _SIGN.match(line.text) or not alignments:
            alignments.append([])
        elif row := _ROW.fullmatch(line.text):
            alignments[-1].append(Entry(line.number, row[2], row[1]))
        elif not _CONSERVATION.fullmatch(line.text):
            raise FormatError(f"{quoted(line.text)} is not a name and its aligned letters.", line=line.number)
    for pieces in alignments:
        sites.read_alignment(pieces, Record("Clustal"), collector)
