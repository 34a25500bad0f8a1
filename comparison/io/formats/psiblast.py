"""PSI-BLAST's PSSM in text: for each residue of the query, 20 scores in half bits and 20 percentages."""

import re

import numpy as np

from comparison.alphabet import PROTEIN
from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record, order_of
from comparison.io.text import lines_of

_SIGN = "Last position-specific scoring matrix computed"
_ROW = re.compile(r"\s*+(\d{1,9}) ++([A-Z*-]) (.*)")
# Scores of -10 and below touch their neighbours.
_NUMBER = re.compile(r"-?\d++(?:\.\d++)?|inf")
_ORDER = order_of("ARNDCQEGHILKMFPSTWYV", PROTEIN)
_HEADER = re.compile(r"\s++A\s++R\s++N\s++D\s++C\s++Q\s++E\s++G\s++H\s")


def detect(text: str) -> bool:
    return _SIGN in text[:1000] and _HEADER.search(text, 0, 2000) is not None


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_lines(4 * text.count("\n"))
    before, *parts = text.split(_SIGN)
    line = 1 + before.count("\n")
    for part in parts:
        record = Record("PSI-BLAST", line=line)
        with collector.reading(record):
            _add(record, part, line, collector)
        line += part.count("\n")


def _add(record: Record, text: str, first_line: int, collector: Collector) -> None:
    has_percentages = "percentages" in text.partition("\n")[0]
    size = 40 if has_percentages else 20
    residues, rows = "", list[list[str]]()
    for line in lines_of(text, first_line):
        if not line.text.lstrip()[:1].isdigit():
            continue
        match = _ROW.match(line.text)
        cells = _NUMBER.findall(match[3]) if match else []
        if not match or not size <= len(cells) <= size + 2 or int(match[1]) != len(rows) + 1:
            raise FormatError(
                f"This is not position {len(rows) + 1} with its {size} numbers.", line=line.number
            )
        residues += match[2]
        rows.append(cells[size - 20 : size])
    matrix = np.array(rows, dtype=np.float64).reshape(-1, 20)[:, _ORDER]
    if has_percentages:
        # Where nothing was aligned, only the query's own residue was seen.
        for position in np.flatnonzero(~matrix.any(axis=1)).tolist():
            matrix[position] = [residues[position] == letter for letter in PROTEIN.letters]
        matrix /= matrix.sum(axis=1, keepdims=True).clip(min=1)
    record.values = "probabilities" if has_percentages else "log-odds"
    collector.add(record, matrix if has_percentages else matrix / 2, PROTEIN)
