"""ELM's table of classes: a regular expression for each kind of short linear motif in proteins."""

import re

from comparison.alphabet import PROTEIN
from comparison.errors import FormatError, LimitError
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.strings import patterns
from comparison.io.strings.headed import rows_under
from comparison.io.text import label

_HEADER = re.compile(r'^"?Accession"?[\t,;]"?ELMIdentifier\b(?=[^\n]*Regex)', re.MULTILINE | re.IGNORECASE)


def detect(text: str) -> bool:
    return _HEADER.search(text, 0, 5000) is not None


def read(text: str, collector: Collector) -> None:
    """Read the patterns of fixed length. The others are no fault of the file, so they are only named."""
    for line, row in rows_under(text, "regex", collector):
        record = Record("ELM", row.get("elmidentifier", ""), line, row.get("accession", ""))
        try:
            positions = patterns.positions_of(row.get("regex", ""), is_regex=True)
            with collector.reading(record):
                patterns.add(record, positions, PROTEIN, collector)
        except FormatError as error:
            collector.leave_out(FormatError(error.cause, line=line, motif=label(record.id, 60)))
        except LimitError as error:
            if error.kind != "width":
                raise
            collector.leave_out(FormatError(str(error), line=line, motif=label(record.id, 60)))
