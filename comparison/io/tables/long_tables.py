"""One table that holds several motifs: with a column of ids, or bare with blank lines between."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from comparison.io.collector import Collector
from comparison.io.tables.blocks import Block, letter_in
from comparison.io.tables.cells import Row
from comparison.io.text import NUMBER, Line, quoted

_ID_COLUMN = re.compile(r"(?:motif|matrix|tf|pattern|cluster)(?:[_.]?(?:id|name))?|id|name", re.IGNORECASE)


def motifs_in(block: Block, collector: Collector) -> Iterator[Block]:
    header, rows = block.header, block.rows
    if header and rows:
        # Row names have no heading of their own.
        names = [""] * (len(rows[0].cells) - len(header.cells)) + header.cells
        if (column := _id_column(names, rows, collector)) is not None:
            rest = header._replace(cells=list(filter(None, _without(names, column))))
            for id, group in groupby(rows, lambda row: _cell(row, column)):
                cut = [row._replace(cells=_without(row.cells, column) or [""]) for row in group]
                yield Block(title=Line(cut[0].line, f">{id}"), header=rest, rows=cut)
            return
    if not (header or block.title or block.heading or block.labelled or block.numbered):
        parts = _paragraphs(rows)
        if len(parts) > 1 and all(len(part) >= 4 for part in parts):
            collector.warn(f"Blank lines divide the numbers, so they were read as {len(parts):,} motifs.")
            yield from (replace(block, rows=part) for part in parts)
            return
    yield block


def _id_column(names: list[str], rows: list[Row], collector: Collector) -> int | None:
    """One headed as ids are, or else one of words that each fill a single run of rows."""
    runs = {
        column: [id for id, _ in groupby(_cell(row, column) for row in rows)]
        for column, name in enumerate(names)
        if not letter_in(name)
    }
    for column, ids in runs.items():
        if _ID_COLUMN.fullmatch(names[column]) and len(ids) < len(rows) and any(ids):
            return column
    for column, ids in runs.items():
        are_words = all(len(id) > 1 and not NUMBER.fullmatch(id) for id in ids)
        if are_words and 1 < len(ids) == len(set(ids)) <= len(rows) / 2:
            collector.warn(f"Labels such as {quoted(ids[0])} divide the table into {len(ids):,} motifs.")
            return column
    return None


def _cell(row: Row, place: int) -> str:
    return row.cells[place] if place < len(row.cells) else ""


def _without(cells: list[str], place: int) -> list[str]:
    return cells[:place] + cells[place + 1 :]


def _paragraphs(rows: list[Row]) -> list[list[Row]]:
    runs = groupby(enumerate(rows), lambda item: item[1].line - item[0])
    return [[row for _, row in run] for _, run in runs]
