"""The files of R's universalmotif: YAML with a row for each position, or before 1.2 one for each letter."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from comparison.alphabet import ALPHABETS, PROTEIN
from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.discovery import discovery_of
from comparison.io.formats.meme import background_of, frequencies
from comparison.io.record import Record, Values, alphabet_of, stated_sites
from comparison.io.tables.cells import numbers
from comparison.io.text import Row, lines_of

_SIGN = re.compile(
    r"\s*+# universalmotif version|\s*+---\s++name: [^\n]*+(?=(?s:.{0,2000}?)\n\s*+motif:\s++- )"
)
_KEY = re.compile(r"(\w++):(?: ++(.*))?")
_ROW = re.compile(r"(?:-|[A-Z]?>) ++(.*)")
_VALUES: dict[str, Values] = {
    "PCM": "counts",
    "PPM": "probabilities",
    "ICM": "probabilities",
    "PWM": "log-odds",
    "CWM": "contributions",
}


@dataclass
class _Entry:
    line: int
    fields: dict[str, str] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    has_letter_rows: bool = False


def detect(text: str) -> bool:
    return _SIGN.match(text) is not None


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_lines(text.count("\n"))
    for entry in _entries(text):
        collector.budget.spend_text_lines()
        fields = entry.fields
        record = Record("universalmotif", fields.get("name", ""), entry.line, fields.get("altname", ""))
        record.family, record.species = fields.get("family", ""), fields.get("organism", "")
        record.sites, record.values = stated_sites(fields.get("nsites")), _VALUES.get(fields.get("type", ""))
        record.discovery = discovery_of(
            "", e_value=fields.get("eval"), p_value=fields.get("pval"), sites=record.sites
        )
        with collector.reading(record):
            _add(entry, record, collector)


def _entries(text: str) -> Iterator[_Entry]:
    """Split the text into one entry for each motif. What is indented under a key is joined to its value."""
    entry, key, margin = None, "", 0
    for line in lines_of(text):
        content = line.text.strip()
        indent = len(line.text) - len(line.text.lstrip())
        keyed, row = _KEY.fullmatch(content), _ROW.fullmatch(content)
        if keyed and keyed[1] == "name" and (entry is None or indent <= margin):
            if entry:
                yield entry
            entry, margin = _Entry(line.number), indent
        if entry is None or content.startswith(("#", "---", "===")):
            continue
        if keyed and indent <= margin:
            key = keyed[1]
            entry.fields[key] = (keyed[2] or "").strip("'\"")
        elif key == "motif":
            entry.rows.append(Row(line.number, "", (row[1] if row else content).strip("'\"").split()))
            entry.has_letter_rows = not content.startswith("-") and (entry.has_letter_rows or bool(row))
            if not row and len(entry.rows) > 1:
                # YAML folds a long row onto further lines.
                folded = entry.rows.pop()
                entry.rows[-1].cells.extend(folded.cells)
        elif key == "bkg" and len(entry.fields[key]) < 1000:
            entry.fields[key] += f" {content}"
    if entry:
        yield entry


def _add(entry: _Entry, record: Record, collector: Collector) -> None:
    named = entry.fields.get("alphabet", "DNA")
    alphabet = PROTEIN if named == "AA" else ALPHABETS.get(named.lower()) or alphabet_of(named)
    if not entry.rows:
        raise FormatError("It has no matrix.")
    matrix = numbers(entry.rows, collector.warn)
    matrix = matrix.T if entry.has_letter_rows else matrix
    if matrix.shape[1] != len(alphabet):
        raise FormatError(f"Its positions have {matrix.shape[1]} numbers for {len(alphabet)} letters.")
    if "multifreq" in entry.fields:
        collector.warn(
            "The higher-order matrices (multifreq) were left out: only single letters are compared."
        )
    stated = frequencies(entry.fields.get("bkg", "").replace("'", ""))
    record.background = background_of(stated, alphabet, collector)
    collector.add(record, matrix, alphabet)
