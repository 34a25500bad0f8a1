"""TRANSFAC and its dialects (RSAT, STAMP, SwissRegulon, JASPAR's): tagged lines round numbered rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from comparison.alphabet import RNA
from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.formats.jaspar import counts_of, letters_of
from comparison.io.limits import WIDEST
from comparison.io.record import Record, stated_sites
from comparison.io.tables.block import Block
from comparison.io.tables.cells import row_of
from comparison.io.tables.grids import grid_of
from comparison.io.tables.scanner import is_header
from comparison.io.text import NUMBER, Line, Row, as_words, holds_data, label, lines_of, one_word, quoted
from comparison.motif import Motif

_NAMING = ("AC", "ID", "NA", "DE")
_NAMING_LINE = re.compile(r'^[ "]*+(?:AC|ID|NA|DE)[ \t,;"]++\S', re.MULTILINE)
_FRAME_LINE = re.compile(r'^[ "]*+(?:(?:XX|//)[ \t,;"]*+$|P[0O][ \t,;"]++[Aa]\b)', re.MULTILINE)
_PLAIN_ROW = re.compile(r"\d[\d. ]++[A-Z]?")
_TAGGED = re.compile(r'([A-Z]{2}|//)([\s,;"].*|$)')
_COMMENT = re.compile(r"(tf_family|tf_class|species|url|nsites|alphabet) ?: ?(.*)")


@dataclass
class _Entry:
    line: int
    tags: dict[str, str] = field(default_factory=dict)
    block: Block = field(default_factory=Block)
    stray: Line | None = None
    last_tag: str = ""


def detect(text: str) -> bool:
    return bool(_FRAME_LINE.search(text, 0, 200_000) and _NAMING_LINE.search(text, 0, 200_000))


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_lines(text.count("\n"))
    for entry in _entries(text, collector):
        if not (entry.block.is_matrix or any(tag in entry.tags for tag in _NAMING)):
            continue
        record = _record(entry)
        with collector.reading(record):
            if entry.stray:
                cause = f"{quoted(entry.stray.text)} is neither a TRANSFAC line nor a row of the matrix."
                raise FormatError(cause, line=entry.stray.number)
            grid = grid_of(entry.block, record, collector)
            collector.add(record, grid.matrix, grid.alphabet, grid.lines)


def _entries(text: str, collector: Collector) -> Iterator[_Entry]:
    """Split the text into entries. One ends at "//" or, in dialects that lack it, where the next begins."""
    entry = _Entry(1)
    for line in lines_of(text):
        if line.text == "XX":
            entry.last_tag = ""
            continue
        is_numbered = line.text[0].isdigit()
        if not is_numbered and line.is_comment:
            continue
        content = "" if is_numbered else line.content
        tagged = _TAGGED.match(content)
        if tagged and tagged[1] != "PO":
            tag, value = tagged[1], as_words(tagged[2])
            if tag == "//" or (tag in _NAMING and tag in entry.tags and (entry.block.rows or tag == "AC")):
                collector.budget.spend_text_lines()
                yield entry
                entry = _Entry(line.number)
            if tag == "CC" and (comment := _COMMENT.match(value)):
                tag, value = comment[1], comment[2]
            if tag in _NAMING and not any(each in entry.tags for each in _NAMING):
                entry.line = line.number
            entry.tags.setdefault(tag, value)
            entry.last_tag = tag if entry.block.rows else ""
            continue
        row = (
            Row(line.number, line.text, line.text.split())
            if _PLAIN_ROW.fullmatch(line.text)
            else row_of(line)
        )
        if row.cells and (row.cells[0].isdecimal() or NUMBER.fullmatch(row.cells[0])):
            if entry.last_tag not in ("", "XX") and len(row.cells) < 4:
                # A table that belongs to a later tag, as mCross's cross-links do.
                continue
            entry.block.rows.append(row)
            if max(len(entry.block.rows), len(row.cells)) > WIDEST:
                collector.check_width(WIDEST + 1, _record(entry))
            continue
        collector.budget.spend_text_lines()
        if is_header(row.cells):
            if entry.block.rows:
                yield entry
                entry = _Entry(line.number)
            entry.block.header = row
        elif entry.block.is_matrix or content.startswith(">"):
            entry.stray = entry.stray or line
            entry.block.title = line
        elif holds_data(line):
            collector.unread(line)
    yield entry


def _record(entry: _Entry) -> Record:
    tags = entry.tags
    names = [tags[tag] for tag in ("AC", "NA", "ID") if tags.get(tag)]
    if not tags.get("AC") and tags.get("ID"):
        names.reverse()
    names = names or tags.get("DE", "").split()[:2]
    id = names[0] if names else ""
    return Record(
        "TRANSFAC",
        id,
        entry.line,
        name=next((name for name in names if name != id), ""),
        family=tags.get("tf_family", ""),
        tf_class=tags.get("tf_class", ""),
        species=tags.get("species", ""),
        url=tags.get("url", ""),
        sites=stated_sites(tags.get("nsites") or tags.get("BA", "").partition(" ")[0]),
        values="counts" if "tf_family" in tags or "nsites" in tags else None,
        layout="rows",
        alphabet=RNA if tags.get("alphabet") == "RNA" else None,
        letters_are_known=True,
    )


def write(motifs: Sequence[Motif]) -> str:
    """Write counts, with the family, class, species and URL in comment lines."""
    lines = []
    for motif in motifs:
        lines += [f"AC  {one_word(motif.id)}", "XX", f"ID  {label(motif.name) or one_word(motif.id)}", "XX"]
        counts = counts_of(motif)
        consensus = motif.consensus.replace("U", "T")
        size = max(6, *(len(cell) for position in counts for cell in position))
        lines.append("P0" + "".join(f" {letter:>{size}}" for letter in letters_of(motif)))
        for number, (position, letter) in enumerate(zip(counts, consensus, strict=True), 1):
            lines.append(
                f"{number:02}" + "".join(f" {cell:>{size}}" for cell in position) + f"      {letter}"
            )
        details = {"tf_family": motif.family, "tf_class": motif.tf_class, "species": motif.species}
        details |= {
            "url": motif.url,
            "nsites": f"{motif.sites:.10g}",
            "alphabet": "RNA" if motif.alphabet == RNA else "",
        }
        lines += [
            "XX",
            *(f"CC  {key}:{label(value, 600)}" for key, value in details.items() if value),
            "XX",
            "//",
        ]
    return "\n".join(lines) + "\n"
