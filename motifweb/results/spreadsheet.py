"""Tables as files that a spreadsheet opens safely."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from io import StringIO
from typing import Any

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def rows_csv(rows: Sequence[Mapping[str, Any]]) -> bytes:
    return as_csv(list(rows[0]), (row.values() for row in rows))


def as_csv(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> bytes:
    text = StringIO()
    writer = csv.writer(text)
    writer.writerow(map(inert, header))
    writer.writerows([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    content = text.getvalue()
    # Excel needs a byte-order mark to read accents; without accents it would only trouble other readers.
    return content.encode("ascii" if content.isascii() else "utf-8-sig", errors="replace")


def inert(cell: str) -> str:
    """Keep a spreadsheet from running a name as a formula. A lone sign is a strand, and harmless."""
    return f"'{cell}" if len(cell) > 1 and cell.lstrip('" ').startswith(_FORMULA_STARTS) else cell
