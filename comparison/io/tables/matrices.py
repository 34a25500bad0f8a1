"""Files that are headings and tables of numbers: bare matrices, spreadsheets, printouts, and the dialects
that differ only in their headings."""

import re

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.formats import cisbp, homer, jaspar, uniprobe
from comparison.io.record import Layout, Record
from comparison.io.tables.blocks import Block, blocks_of
from comparison.io.tables.cells import spread
from comparison.io.tables.grids import DINUCLEOTIDES, Grid, grid_of
from comparison.io.tables.long_tables import motifs_in
from comparison.io.text import Line, NotMotifsError, quoted
from comparison.io.titles import id_and_name

# Each gives the record of a block whose heading it recognises.
_DIALECTS = (homer.record_of, jaspar.record_of, cisbp.record_of, uniprobe.record_of)

_NUMBER = r"[-+]?\.?\d[\d.]*+(?:[eE][-+]?\d++)?+"
_GAP = r"""[ \t,;|"'%]++"""
_MATRIX_LINE = re.compile(
    rf"""^(?![ \t"]*+[>#])(?:[^\n]{{0,60}}?[ \t,;|:"'\[(])??{_NUMBER}{_GAP}{_NUMBER}{_GAP}{_NUMBER}"""
    rf"""|^[ \t"]*+[ACGTacgt][ \t,;|:="\[]++{_NUMBER}|^{_NUMBER}{_GAP}{_NUMBER}"""
    rf"""|^[^\n]{{0,12}}?\bA[\t,;]C[\t,;]G[\t,;][TU][\t,;]*+$""",
    re.MULTILINE,
)
_BRACKETED = re.compile(r"(\[[-+\d\s.,eE]*+\])(,? ?(?=\[[-+\d .]|'\w':)(?<!\])|)")
_ARRAY_CALL = re.compile(
    r"(?:\w{1,40} ?= ?)?(?:np\.|numpy\.)?(?:array|tensor|matrix)\((?=\[)|dtype=[\w.]{1,20}\)"
)
_NAME_FIELD = re.compile(r"(?:motif )?name:\s++(.+)", re.IGNORECASE)
_HOCOMOCO = re.compile(r"\.H\d\d[A-Z]{2,8}\.|_(?:HUMAN|MOUSE)\b|_(?:si|f\d|do)$")


def detect(text: str) -> bool:
    return _MATRIX_LINE.search(text, 0, 200_000) is not None


def read(text: str, collector: Collector) -> None:
    usual: Layout | None = None
    found = False
    unread: list[Line] = []
    for whole in blocks_of(_one_row_a_line(text, collector), collector.budget):
        if not whole.is_matrix:
            unread = whole.heading
            continue
        if whole.title and found:
            _note_unread([line for line in whole.heading if line.number < whole.title.number], collector)
        found = True
        for block in motifs_in(whole, collector):
            record = next(filter(None, (each(block) for each in _DIALECTS)), None) or _record_of(block)
            with collector.reading(record):
                _check_column_names(block)
                grid = grid_of(block, record, collector, usual)
                usual = grid.layout or usual
                if _is_cluster_buster(block, grid, record):
                    record.format = "Cluster-Buster"
                _check_totals(block, grid, collector)
                collector.add(record, grid.matrix, grid.alphabet, grid.lines)
    if unread and not found:
        odd = next((line for line in unread if _MATRIX_LINE.search(line.text)), unread[0])
        raise NotMotifsError(
            f"{quoted(odd.text)} is not a row of a matrix, which has a number for each letter or position.",
            line=odd.number,
        )
    _note_unread(unread, collector)


def _one_row_a_line(text: str, collector: Collector) -> str:
    """Join bracketed rows that wrap, and part those that share a line, as NumPy and Python print them."""

    def unwrapped(match: re.Match[str]) -> str:
        # Line ends move to after the row, so that later lines keep their numbers.
        return match[1].replace("\n", " ") + "\n" * (match[1].count("\n") or bool(match[2]))

    if "[" not in text:
        return text
    collector.budget.spend_lines(max(0, text.count("[") - text.count("\n")), "rows")
    if "([" in text:
        text = _ARRAY_CALL.sub("", text)
    return _BRACKETED.sub(unwrapped, text)


def _record_of(block: Block) -> Record:
    record = Record("matrix", line=block.line)
    if block.title:
        record.id, record.name = id_and_name(block.title)
        # ATtRACT gives the width where others give a name.
        if record.name == str(len(block.rows)) and not block.labelled:
            record.name, record.layout = "", "rows"
    else:
        record.id = _title([line for line in block.heading if not _names_columns(line, block)], block)
    if _HOCOMOCO.search(record.id):
        record.format, record.letters_are_known = "HOCOMOCO", True
    return record


def _title(heading: list[Line], block: Block) -> str:
    """A field called "name" if there is one; otherwise the first line of a sheet, or the nearest line."""
    for line in heading:
        if named := _NAME_FIELD.match(line.content):
            return named[1]
    worded = [line for line in heading if re.search(r"[^\W_]", line.text)]
    lines = [line for line in worded if not line.is_comment] or worded
    if not lines:
        return ""
    title = lines[0 if block.header else -1].content.lstrip("#$ ").removeprefix("MOTIF ")
    title = title.partition(": ")[0].rstrip(":")
    return title if len(title) <= 80 else ""


def _names_columns(line: Line, block: Block) -> bool:
    """Whether a heading line has a cell over each column of the table."""
    if block.header or not block.rows or line is not block.heading[-1]:
        return False
    row = block.rows[0]
    for mark in "\t;,":
        if mark in row.text.strip():
            return (
                line.text.strip(mark).count(mark) + 1 in (len(row.cells), len(row.cells) - 1)
                and mark in line.content
            )
    return block.labelled and len(line.text.split()) == len(row.cells) - 1 > 3


def _check_column_names(block: Block) -> None:
    if block.labelled or not block.heading or not _names_columns(line := block.heading[-1], block):
        return
    if line.content.startswith("#"):
        return
    if re.search(r"\bAA\W+AC\b", line.text, re.IGNORECASE):
        raise FormatError(DINUCLEOTIDES)
    raise FormatError(
        f"The columns are headed {quoted(line.text)}, not with letters such as A, C, G and T, "
        "so this table is not a motif.",
        line=line.number,
    )


def _is_cluster_buster(block: Block, grid: Grid, record: Record) -> bool:
    """A ">" line over whole counts, with a row for each position and no letters."""
    is_bare = block.title and grid.lines and not block.header and record.format in ("matrix", "JASPAR")
    return bool(is_bare and grid.matrix.max() > 1 and "".join(block.rows[0].cells).isdigit())


def _check_totals(block: Block, grid: Grid, collector: Collector) -> None:
    """With neither letters nor a name, even totals are the only sign that numbers are a motif."""
    if block.title or block.header or block.labelled or grid.matrix.min() < 0:
        return
    if len(block.rows) == 1:
        raise FormatError("One row of numbers is not a motif. Give a row for each position or each letter.")
    totals = grid.matrix.clip(max=1e30).sum(axis=1)
    if spread(totals) < 0.2:
        return
    uneven = f"The positions' totals run from {totals.min():g} to {totals.max():g}"
    if not block.heading and collector.alphabet is None and totals.max() > 2 and (grid.matrix % 1).any():
        raise FormatError(f"{uneven}, so this table is not a motif. If it is one, add its letters.")
    collector.warn(f"{uneven}, which is unusual. Check that these numbers are a motif.")


def _note_unread(lines: list[Line], collector: Collector) -> None:
    unread = [
        line for line in lines if not (line.is_comment or line.content.startswith(("//", "XX", "[", "<")))
    ]
    if unread:
        collector.warn(f"The text from line {unread[0].number} on, {quoted(unread[0].text)}, was not read.")
