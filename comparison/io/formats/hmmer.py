"""HMMER 3's profiles. A motif is a profile's match emissions, which are negative natural logarithms."""

import re

import numpy as np

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record, stated_sites
from comparison.io.tables.cells import numbers
from comparison.io.tables.letters import by_letter
from comparison.io.text import Line, Row, lines_of
from comparison.wording import counted

_SIGN = re.compile(r"\s*+HMMER3/")


def detect(text: str) -> bool:
    return _SIGN.match(text) is not None


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_lines(text.count("\n"))
    collector.warn("From each profile, only the match states were read: a motif has no insertions or gaps.")
    profile: list[Line] = []
    for line in lines_of(text):
        if profile and _SIGN.match(line.text):
            _add(profile, collector)
            profile = []
        profile.append(line)
    _add(profile, collector)


def _add(profile: list[Line], collector: Collector) -> None:
    fields: dict[str, str] = {}
    rows: list[Row] = []
    for line in profile:
        key, *rest = line.text.split() or [""]
        if "HMM" not in fields:
            fields[key] = " ".join(rest)
        elif key.isdecimal():
            # Lines of insert emissions and transitions begin with a fraction. A star is a probability of 0.
            cells = rest[: len(fields["HMM"].split())]
            rows.append(Row(line.number, "", ["inf" if cell == "*" else cell for cell in cells]))
    record = Record("HMMER", fields.get("NAME", ""), profile[0].number, fields.get("ACC", ""))
    record.sites, record.values = stated_sites(fields.get("NSEQ")), "probabilities"
    # A profile of one sequence owes its other letters to the prior.
    record.sites = None if record.sites == 1 else record.sites
    with collector.reading(record):
        letters = fields.get("HMM", "").split()
        if not rows or stated_sites(fields.get("LENG")) != len(rows) or len(rows[0].cells) != len(letters):
            raise FormatError(
                f"It has {counted(len(rows), 'match state')}, unlike its heading. It may be cut short."
            )
        grid = by_letter(letters, np.exp(-numbers(rows, collector.warn)), record.line, collector)
        collector.add(record, grid.matrix, grid.alphabet, [row.line for row in rows])
