"""JASPAR: a ">" line with an id and a name, then a row of counts for each letter."""

from collections.abc import Sequence

from comparison.alphabet import DNA, RNA
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables import titled
from comparison.io.tables.block import Block
from comparison.io.tables.cells import numbers
from comparison.io.tables.letters import by_letter
from comparison.io.text import JASPAR_ID, Line, Row, id_and_name, label, one_word, written
from comparison.motif import Motif

_ROW = rf"[A-Z][ \t]*+\[(?:[ \t]*+{titled.NUMBER})++[ \t]*+\]{titled.END}"
_FILE = titled.grammar("", rf"(?:{_ROW}){{4}}(?:(?:{_ROW}){{16}})?+")
# Other readers know only T, so RNA is written with T and with this after its name.
_RNA_MARK = "alphabet=RNA"


def detect(text: str) -> bool:
    return _FILE.fullmatch(text) is not None


def read(text: str, collector: Collector) -> None:
    for title, rows in titled.sections(text, collector):
        record = _record(title, title.number)
        with collector.reading(record):
            matrix = numbers([Row(row.line, "", row.cells[1:]) for row in rows], collector.warn)
            grid = by_letter([row.cells[0] for row in rows], matrix.T, rows[0].line, collector)
            collector.add(record, grid.matrix, grid.alphabet)


def record_of(block: Block) -> Record | None:
    """Make the record of a block that the general reader found, if it has JASPAR's id or brackets."""
    record = _record(block.title, block.line)
    bracketed = block.labelled and "[" in block.rows[0].text
    is_jaspar = JASPAR_ID.fullmatch(record.id) or (bracketed and (block.title or not block.heading))
    return record if is_jaspar else None


def _record(title: Line | None, line: int) -> Record:
    id, name = id_and_name(title) if title else ("", "")
    record = Record("JASPAR", id, line, name, values="counts", letters_are_known=True)
    if name.endswith(_RNA_MARK):
        record.name, record.alphabet = name.removesuffix(_RNA_MARK).strip(), RNA
        record.name = "" if record.name == id else record.name
    return record


def counts_of(motif: Motif) -> list[list[str]]:
    """Format a motif's counts, a row for each position.

    Probabilities are multiplied by the number of sites.
    """
    counts = motif.probabilities * motif.sites if motif.counts is None else motif.counts
    return [[written(count) for count in position] for position in counts.tolist()]


def letters_of(motif: Motif) -> str:
    """The letters to write for a motif, with T for U."""
    return DNA.letters if motif.alphabet.is_nucleotide else motif.alphabet.letters


def write(motifs: Sequence[Motif]) -> str:
    """Write counts, with a row in brackets for each letter."""
    lines = []
    for motif in motifs:
        counts, id, name = counts_of(motif), one_word(motif.id), label(motif.name)
        size = max(len(cell) for position in counts for cell in position)
        lines.append(
            f">{id}\t{name or id}\t{_RNA_MARK}" if motif.alphabet == RNA else f">{id}\t{name}".rstrip()
        )
        for letter, row in zip(letters_of(motif), zip(*counts, strict=True), strict=True):
            lines.append(f"{letter}  [ {' '.join(cell.rjust(size) for cell in row)} ]")
    return "\n".join(lines) + "\n"
