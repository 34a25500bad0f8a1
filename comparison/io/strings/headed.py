"""Read delimited tables of strings, whose header says which column holds them."""

import re
from collections.abc import Iterator

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.delimited import Dialect, dialects_of, head_of, key_of
from comparison.io.strings import sequences
from comparison.io.strings.entries import NUMBERS_UNUSED, Entry
from comparison.io.strings.evidence import is_nucleotides, is_peptide
from comparison.io.text import NUMBER, Line, holds_data

# The likeliest heading comes first. The strings under the first of these are never sites.
_MOTIFS = ("consensus", "consensussequence", "iupac", "regex", "pattern", "motif", "motifsequence")
_SEQUENCES = ("sequence", "seq", "site", "bindingsite", "kmer", "peptide")
_IDS = ("id", "motifid", "name", "motifname", "motif", "tf", "factor", "gene", "symbol", "protein", "rbp")
_HEADING = re.compile("consensus|iupac|regex|pattern|motif|seq|site|kmer|peptide", re.IGNORECASE)


def detect(text: str) -> bool:
    return _column_of_strings(text) is not None


def read(text: str, collector: Collector) -> None:
    column = _column_of_strings(text)
    assert column is not None
    entries = []
    for line, row in rows_under(text, column, collector):
        string = row.pop(column, "")
        labels = [row[key] for key in _IDS if key in row]
        id, name = [*(labels or [cell for cell in row.values() if not NUMBER.fullmatch(cell)][:1]), "", ""][
            :2
        ]
        if column in _SEQUENCES and any(map(NUMBER.fullmatch, row.values())):
            collector.warn(NUMBERS_UNUSED)
        entries.append(Entry(line, string, id, name, is_delimited=True))
    sequences.read_entries(entries, collector, are_motifs=column in _MOTIFS)


def rows_under(text: str, heading: str, collector: Collector) -> Iterator[tuple[int, dict[str, str]]]:
    """Give the line and the cells of each row of the table that has this heading.

    Cells go by their `key_of`.
    """
    collector.budget.spend_text_lines(text.count("\n"))
    for line, dialect, keys in _headers(text):
        if heading not in keys:
            continue
        if above := next(
            (each for each in head_of(text) if each.number < line.number and holds_data(each)), None
        ):
            collector.unread(above)
        for row in dialect.rows(text, line.number + 1):
            if row.cells[0].startswith("#") and len(row.cells) <= max(1, keys.index(heading)):
                continue
            if len(row.cells) > len(keys):
                raise FormatError(
                    f"This row has more cells than the {len(keys)} of the header.", line=row.line
                )
            if key_of(row.cells[0]) != keys[0] or list(map(key_of, row.cells)) != keys:
                yield row.line, dict(zip(_distinct(keys), row.cells, strict=False))
        return
    raise FormatError(f"The column “{heading}” was not found in the table's header.")


def _distinct(keys: list[str]) -> list[str]:
    return (
        keys
        if len(set(keys)) == len(keys)
        else [key if keys.index(key) == at else str(at) for at, key in enumerate(keys)]
    )


def _headers(text: str) -> Iterator[tuple[Line, Dialect, list[str]]]:
    for line in head_of(text):
        if line.text.startswith(">"):
            return
        if _HEADING.search(line.text):
            for dialect in dialects_of(line.text):
                if dialect.delimiter != " " and 1 < len(cells := dialect.cells(line.text)) <= 100:
                    yield line, dialect, list(map(key_of, cells))
        if holds_data(line):
            return


def _column_of_strings(text: str) -> str | None:
    """Find the likeliest heading under which the first rows hold strings."""
    for line, dialect, keys in _headers(text):
        rows = [
            dialect.cells(each.text)
            for each in head_of(text)
            if each.number > line.number and not each.is_comment
        ]
        for heading in filter(keys.__contains__, (*_MOTIFS[:4], *_SEQUENCES, *_MOTIFS[4:])):
            at = keys.index(heading)
            if 2 * sum(
                at < len(row) and (is_nucleotides(row[at]) or is_peptide(row[at])) for row in rows
            ) > len(rows):
                return heading
    return None
