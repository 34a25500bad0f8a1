"""The sheets of an .xlsx workbook, as the text that pasting them would give.

Only the cells that are stored are visited. A library would also build every style and every empty cell of the
declared range, which a small file can make take minutes.
"""

import re
from collections.abc import Iterator

from comparison.errors import FormatError
from comparison.io.limits import Budget
from comparison.io.unpack.markup import Tag, tags_of

_LAST_ROW = 1_048_576
_REFERENCE = re.compile(r"([A-Z]{1,3})\d")
_PROLOGUE = re.compile(r"\ufeff?<\?xml[^>]*+>")


def sheets_of(parts: dict[str, bytes], budget: Budget) -> list[tuple[str, str]]:
    """The title and text of each sheet that is not empty."""

    def tags(path: str) -> Iterator[Tag]:
        # Popping it means that no part is read twice, however many sheets point to it.
        return tags_of(_PROLOGUE.sub("", parts.pop(path, b"").decode(errors="replace"), count=1), budget)

    links = (tag.attributes for tag in tags("xl/_rels/workbook.xml.rels") if tag.name == "Relationship")
    paths = {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links}
    strings = list(_strings(tags("xl/sharedStrings.xml")))
    sheets = []
    for sheet in [tag.attributes for tag in tags("xl/workbook.xml") if tag.name == "sheet"]:
        path = paths.get(next((value for key, value in sheet.items() if key.endswith(":id")), ""), "")
        if path in parts and (text := "".join(_lines(tags(path), strings, budget))).strip():
            sheets.append((sheet.get("name", ""), text))
    return sheets


def _strings(tags: Iterator[Tag]) -> Iterator[str]:
    runs: list[str] = []
    for tag in tags:
        if tag.name == "/t":
            runs.append(tag.text)
        elif tag.name == "/si":
            yield "".join(runs)
            runs = []


def _lines(tags: Iterator[Tag], strings: list[str], budget: Budget) -> Iterator[str]:
    """Give a sheet as pieces of text, with each row on the line of its number and tabs between the cells."""
    row, column, wanted, kind = 1, 0, 0, ""
    for tag in tags:
        piece = ""
        if tag.name == "row":
            stated = tag.attributes.get("r", "")
            following = min(int(stated), _LAST_ROW) if stated.isdecimal() and len(stated) < 10 else row + 1
            piece = "\n" * max(following - row, 1 if wanted else 0)
            row, column, wanted = row + len(piece), 1, 0
        elif tag.name == "c":
            wanted, kind = _column(tag.attributes.get("r", "")) or wanted + 1, tag.attributes.get("t", "")
        elif tag.name in ("/v", "/t") and tag.text:
            piece = "\t" * (wanted - column) + (_shared(tag.text, strings) if kind == "s" else tag.text)
            column = max(column, wanted)
        # Gaps and shared strings make text that the file's size does not show.
        budget.spend(max(0, len(piece) - len(tag.text) - 20))
        if piece:
            yield piece


def _column(reference: str) -> int:
    number = 0
    for letter in match[1] if (match := _REFERENCE.match(reference)) else "":
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _shared(index: str, strings: list[str]) -> str:
    try:
        return strings[int(index)]
    except (ValueError, IndexError):
        raise FormatError("The workbook is damaged: a cell points to text that is not there.") from None
