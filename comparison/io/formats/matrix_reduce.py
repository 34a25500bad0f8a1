"""The REDUCE Suite's affinity matrices (PSAMs): XML round a row of four relative affinities a position."""

import re

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record, stated_sites
from comparison.io.tables import titled
from comparison.io.text import Row, lines_of
from comparison.wording import counted

_SIGN = re.compile(r"\s*+(?:<\?xml[^>]*+>\s*+)?<(?:matrix_reduce|psam_length|psam)>")
_PSAM = re.compile(r"<psam_length>([^<]*+)|<psam>([^<]*+)(</psam>)?")


def detect(text: str) -> bool:
    return _SIGN.match(text) is not None


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_lines(text.count("\n") + text.count("<"))
    line, counted_to, length = 1, 0, None
    for match in _PSAM.finditer(text):
        if match[1] is not None:
            length = stated_sites(match[1])
            continue
        line += text.count("\n", counted_to, match.start())
        counted_to = match.start()
        record = Record("MatrixREDUCE", line=line, values="affinities")
        cells = ((each.number, each.text.partition("#")[0].split()) for each in lines_of(match[2], line))
        rows = [Row(number, "", values) for number, values in cells if values]
        with collector.reading(record):
            if not match[3] or not rows or length not in (None, len(rows)):
                raise FormatError(f"It has {counted(len(rows), 'position')}, and seems to be cut short.")
            titled.add_positions(record, rows, collector)
        length = None
    if not collector.seen:
        raise FormatError("The file has no <psam> element. It may be cut short.")
