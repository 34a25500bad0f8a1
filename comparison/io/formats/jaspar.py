"""JASPAR: a ">" line with an id and a name, then a row of counts for each letter."""

from collections.abc import Sequence

from comparison.io.record import Record
from comparison.io.tables.blocks import Block
from comparison.io.text import label, one_word, written
from comparison.io.titles import JASPAR_ID, id_and_name
from comparison.motif import Motif


def record_of(block: Block) -> Record | None:
    id, name = id_and_name(block.title) if block.title else ("", "")
    bracketed = block.labelled and "[" in block.rows[0].text
    if not (JASPAR_ID.fullmatch(id) or (bracketed and (block.title or not block.heading))):
        return None
    return Record("JASPAR", id, block.line, name, values="counts", letters_are_known=True)


def counts_of(motif: Motif) -> list[list[str]]:
    """A row for each position. Where only probabilities are known, they are multiplied by the sites."""
    counts = motif.probabilities * motif.sites if motif.counts is None else motif.counts
    return [[written(count) for count in position] for position in counts.tolist()]


def write(motifs: Sequence[Motif]) -> str:
    lines = []
    for motif in motifs:
        counts = counts_of(motif)
        size = max(len(cell) for position in counts for cell in position)
        lines.append(f">{one_word(motif.id)}\t{label(motif.name)}".rstrip())
        for letter, row in zip(motif.alphabet.letters, zip(*counts, strict=True), strict=True):
            lines.append(f"{letter}  [ {' '.join(cell.rjust(size) for cell in row)} ]")
    return "\n".join(lines) + "\n"
