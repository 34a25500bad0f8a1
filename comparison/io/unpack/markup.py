"""Walk XML without building a tree, expanding an entity or fetching anything."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from comparison.errors import FormatError
from comparison.io.limits import Budget

_PIECE = 1 << 18


class Tag(NamedTuple):
    """The start of an element, or with "/" before its name its end, which carries its text."""

    name: str
    attributes: dict[str, str]
    text: str
    line: int


def tags_of(xml: str, budget: Budget, first_line: int = 1) -> Iterator[Tag]:
    """Give each tag, without its namespace prefix.

    A DTD is refused, so pass the text from the root element on.
    """
    budget.spend_lines(xml.count("<") + xml.count("/>") + xml.count("=") // 8, "lines or elements")
    parser = expat.ParserCreate()
    parser.buffer_text = True
    found: list[Tag] = []
    texts: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        texts.clear()
        found.append(Tag(name.rpartition(":")[2], attributes, "", parser.CurrentLineNumber + first_line - 1))

    def end(name: str) -> None:
        found.append(Tag("/" + name.rpartition(":")[2], {}, "".join(texts), 0))
        texts.clear()

    def refuse(*_: object) -> None:
        raise FormatError("The XML declares a document type (DTD) in an unexpected place.")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = texts.append, refuse
    for at in range(0, len(xml), _PIECE):
        try:
            parser.Parse(xml[at : at + _PIECE].encode(errors="replace").decode(), at + _PIECE >= len(xml))
        except expat.ExpatError as error:
            cause = f"The XML is damaged or cut short ({expat.ErrorString(error.code)})."
            raise FormatError(cause, line=error.lineno + first_line - 1) from None
        yield from found
        found.clear()
