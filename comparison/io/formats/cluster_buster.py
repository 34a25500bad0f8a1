"""Cluster-Buster: a ">" line with the id, then a row of four counts for each position."""

import re
from collections.abc import Sequence

from comparison.io.collector import Collector
from comparison.io.formats.jaspar import counts_of
from comparison.io.record import Record
from comparison.io.tables import positions, titled
from comparison.io.text import id_and_name, label, one_word
from comparison.motif import Motif

_NEGATIVE = re.compile(r"\n[^>#\n]*?(?<![eE])-")
_COUNT = re.compile(r"\n[\d. \t]*?(?<![\d.])(?:[2-9]|1\d)[\d.]*+(?![eE]-)")


def detect(text: str) -> bool:
    """Whether the text has a row of four numbers for each position, and its first numbers are counts."""
    head = text[:2000]
    return bool(_COUNT.search(head)) and not _NEGATIVE.search(head) and positions.detect(text)


def read(text: str, collector: Collector) -> None:
    for title, rows in titled.sections(text, collector):
        id, name = id_and_name(title)
        titled.add_positions(Record("Cluster-Buster", id, title.number, name), rows, collector)


def write(motifs: Sequence[Motif]) -> str:
    """Write counts, with a row for each position."""
    lines = []
    for motif in motifs:
        lines.append(f">{one_word(motif.id)} {label(motif.name)}".rstrip())
        lines += map("\t".join, counts_of(motif))
    return "\n".join(lines) + "\n"
