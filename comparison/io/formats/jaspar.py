"""JASPAR: a ">" line with an id and a name, then a row of counts for each letter."""

import re
from collections.abc import Sequence

from comparison.io.record import Record
from comparison.io.tables.blocks import Block
from comparison.io.tables.cells import written
from comparison.io.text import Line, has_quoted_cells, label, one_word
from comparison.motif import Motif

ID = re.compile(r"(?:MA|UN|PB|PF|PH|PL|CN|MF|SA|SD|POL)\d{3,4}(?:\.\d{1,3})?")


def id_and_name(title: Line) -> tuple[str, str]:
    """What a ">" line says. Saved from a spreadsheet, it has its cells quoted or parted by commas."""
    text = title.content[1:]
    if (
        title.text.rstrip().endswith((",", ";"))
        or title.text.startswith('"')
        or ID.fullmatch(re.split("[,;]", text, maxsplit=1)[0])
    ):
        text = re.sub(r'"?[,;]"?', " ", text, count=1)
    id, name = [*text.split(None, 1), "", ""][:2]
    if has_quoted_cells(title.text) or text.startswith('"'):
        return id.strip('"'), name.strip('"')
    return id, name


def record_of(block: Block) -> Record | None:
    id, name = id_and_name(block.title) if block.title else ("", "")
    bracketed = block.labelled and "[" in block.rows[0].text
    if not (ID.fullmatch(id) or (bracketed and (block.title or not block.heading))):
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
