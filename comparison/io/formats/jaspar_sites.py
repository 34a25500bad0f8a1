"""JASPAR's sites: FASTA in which each site is named for its matrix, and is in upper case among its flanks."""

import re
from itertools import groupby

from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.strings import sites
from comparison.io.strings.entries import fasta_entries
from comparison.io.text import JASPAR_ID

_TWO_SITES = re.compile(rf'[\s"]*+>({JASPAR_ID.pattern})[\s,;"][^\n]*+\n[A-Za-z\s,;"]++>\1[\s,;"]')


def detect(text: str) -> bool:
    return _TWO_SITES.match(text) is not None


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_text_lines(text.count("\n") // 2)
    for id, group in groupby(fasta_entries(text), lambda entry: entry.id):
        entries = list(group)
        name = entries[0].name.rstrip("0123456789").strip()
        sites.read(entries, Record("JASPAR sites", id, entries[0].line, name), collector, has_flanks=True)
