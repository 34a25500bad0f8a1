"""Find the strings, and their names, in a list or a FASTA file."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.strings import patterns
from comparison.io.strings.evidence import NUCLEOTIDES, is_mistyped, is_nucleotides, is_peptide
from comparison.io.text import NUMBER, Line, id_and_name, lines_of, quoted

NUMBERS_UNUSED = "The numbers beside the sequences were not used: each sequence counts once."
_CELL_BREAK = re.compile(r'"?(?:[\t;]|,(?![^\[({]{0,40}[\])}])|[:=] )[\s,;"]*+')
# As in MYC or Sry: short, and without the runs of one code that a consensus has.
_SYMBOL = re.compile(r"(?!.*(.)\1\1)[A-Z][A-Za-z]{2,4}")


class Entry(NamedTuple):
    """A string and its names. `is_delimited` is set where a title or a column shows it to be meant as one.

    `as_typed` is the string with its marks of phosphorylation, if it had any. It is then surely a peptide.
    """

    line: int
    text: str
    id: str = ""
    name: str = ""
    is_delimited: bool = False
    as_typed: str = ""


def fasta_entries(text: str) -> Iterator[Entry]:
    """Give each string with the id and name on the ">" line above it."""
    title: Line | None = None
    parts: list[Line] = []
    for line in lines_of(text):
        content = line.content
        if content.startswith(">"):
            if title:
                yield from _fasta_entry(title, parts)
            title, parts = line, []
        elif not content.startswith("#") and not line.text.startswith(";"):
            if title is None and NUCLEOTIDES.fullmatch(content):
                raise FormatError(
                    "This line has no “>” line to name it, as the later ones have.", line=line.number
                )
            parts.append(line)
    if title:
        yield from _fasta_entry(title, parts)


def _fasta_entry(title: Line, parts: list[Line]) -> Iterator[Entry]:
    id, name = id_and_name(title)
    texts = [patterns.without_ends(part.content) for part in parts]
    # Programs wrap FASTA at 50 letters or more, so short lines under one name are a list.
    if len(texts) > 1 and len(texts[0]) < 50 and len(set(map(len, texts))) == 1:
        yield from (Entry(part.number, text, id, name, True) for part, text in zip(parts, texts, strict=True))
    else:
        yield Entry(parts[0].number if parts else title.number, "".join(texts), id, name, True)


def bare_entries(text: str, collector: Collector) -> list[Entry]:
    """List the strings in a text without ">" lines, each with any name beside it."""
    is_one_line = "\n" not in text.strip()
    lines = (line for line in lines_of(text) if not line.is_comment)
    entries = [entry for line in lines for entry in _entries_on(line, is_one_line, collector)]
    if any(entry.id for entry in entries):
        entries = list(map(_with_name, entries))
    # A title, or a column's heading, above nucleotides.
    titles = next((i for i, entry in enumerate(entries[:4]) if is_nucleotides(entry.text)), 0)
    if titles and not any(is_mistyped(entry.text) or is_peptide(entry.text) for entry in entries[:titles]):
        title, last, entries = entries[0], entries[titles - 1], entries[titles:]
        more = f" and the text down to line {last.line}" if last is not title else ""
        collector.warn(f"Line {title.line}, {quoted(title.text)},{more} was taken as a title.")
        if len(entries) == 1 and not entries[0].id:
            return [entries[0]._replace(id=title.text)]
    return entries


def _is_mostly_bases(word: str) -> bool:
    return 2 * sum(map(word.upper().count, "ACGTUN")) > len(word)


def _with_name(entry: Entry) -> Entry:
    """Split a line into a name and a string, in a list whose other lines have names. MYC is then a name."""
    words = entry.text.split(None, 2)
    if entry.id or len(words) != 2 or not is_nucleotides(string := max(reversed(words), key=len)):
        return entry
    words.remove(string)
    return Entry(entry.line, string, words[0])


def _entries_on(line: Line, is_alone: bool, collector: Collector) -> list[Entry]:
    """Split a line into a string, a string and its name in either order, or several strings."""
    content = line.content
    if content.isalpha():
        return [Entry(line.number, content)]
    content = patterns.without_ends(content)
    if len(content) > 1000:
        return [Entry(line.number, content)]
    cells = _CELL_BREAK.split(content)
    if len(cells) > 3 and all(len(cell) == 1 for cell in cells):
        return [Entry(line.number, "".join(cells))]
    if len(cells) > 1 and all(map(is_nucleotides, cells)) and (is_alone or len(cells) > 2):
        return [Entry(line.number, cell) for cell in cells]
    if len(cells) == 1 and len(words := content.split()) == 2:
        if not all(map(NUCLEOTIDES.fullmatch, words)):
            cells = words
        elif _SYMBOL.fullmatch(words[0]) and not _is_mostly_bases(words[0]) and _is_mostly_bases(words[1]):
            collector.warn(f"{quoted(words[0])} was taken as a name, not as part of the motif.")
            return [Entry(line.number, words[1], words[0])]
    if 2 <= len(cells) <= 8:
        cells = [patterns.without_ends(cell) for cell in cells]
        strings = [cell for cell in cells if is_nucleotides(cell)] or [c for c in cells[1:] if is_peptide(c)]
        if strings:
            string = max(reversed(strings), key=len)
            if any(map(NUMBER.fullmatch, cells[cells.index(string) :])):
                collector.warn(NUMBERS_UNUSED)
            cells.remove(string)
            return [Entry(line.number, string, next((c for c in cells if not NUMBER.fullmatch(c)), ""))]
    return [Entry(line.number, content)]
