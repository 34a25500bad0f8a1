"""Split decoded text into numbered lines, and make a user's words safe to show."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from comparison.errors import FormatError, LimitError

LONGEST_LINE = 500_000
LONGEST_LABEL = 200
FIND_MOTIFS_FIRST = (
    "For whole sequences, run a motif finder such as STREME or HOMER first, and give its output."
)
NUMBER = re.compile(r"[-+]?(?:(?:\d++(?:[.,]\d*+)*+|[.,]\d++)(?:e[-+]?\d++)?|inf(?:inity)?|nan)", re.I | re.A)
JASPAR_ID = re.compile(r"(?:MA|UN|PB|PF|PH|PL|CN|MF|SA|SD|POL)\d{3,4}(?:\.\d{1,3})?")
ADVICE_TO_SET = re.compile(r"set the option “(\w+)” to “([\w-]+)”")

# Spreadsheets pad short rows with empty cells.
_PADDING = " \t,;"
_QUOTED_CELL = re.compile(r'(?:^ *+|[\t,;] *+)"')
_DATA = re.compile(r'(?:(?<![^\s,;"\[])-?\d[\d.]*+[\s,;"]++){2}-?\d|^[\s"]*+[ACGTU]{5,}+[\s",;]*+$')
_CELL_ERROR = re.compile(r"#(?:N/A|DIV/0!|[A-ZÄÖÜ¡¿]{3,8}[!?]|#{3,}+[\t,;]\d)")


class NotMotifsError(FormatError):
    """A file that is something else altogether, as opposed to a file of motifs with a fault in it."""


class Line(NamedTuple):
    """A line of text with its number, from 1."""

    number: int
    text: str

    @property
    def content(self) -> str:
        """The line without the padding and quotes that a spreadsheet adds."""
        return _unpadded(self.text)

    @property
    def is_comment(self) -> bool:
        """Whether the line is a comment. One that begins with a spreadsheet's error, such as #N/A, is not."""
        return "#" in self.text and self.content.startswith("#") and not _CELL_ERROR.match(self.content)


class Row(NamedTuple):
    """A line of a table. `text` is left empty where its cells tell all that there is to know."""

    line: int
    text: str
    cells: list[str]


def holds_data(line: Line) -> bool:
    """Whether a line has numbers or a sequence, so that passing over it may lose part of a motif."""
    return not line.is_comment and _DATA.search(line.text, 0, 300) is not None


def has_quoted_cells(text: str) -> bool:
    """Whether a line has a cell that begins with a double quote."""
    return '"' in text and _QUOTED_CELL.search(text) is not None


def _unpadded(text: str) -> str:
    """Strip the padding and quotes that a spreadsheet or R puts round a line. Other quotes are text."""
    return text.strip(_PADDING + '"' if has_quoted_cells(text) else _PADDING)


def lines_of(text: str, first: int = 1) -> Iterator[Line]:
    """Give the lines that are not blank. The text is split a piece at a time, to save memory."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + 65536)
        stop = len(text) if stop < 0 else stop
        piece = text[start:stop].split("\n")
        if len(piece[-1]) > LONGEST_LINE:
            raise LimitError(
                f"Line {first + len(piece) - 1} is longer than the limit of {LONGEST_LINE:,} characters. "
                + FIND_MOTIFS_FIRST,
                kind="structure",
            )
        for number, line in enumerate(piece, first):
            if line.strip(' \t,;"'):
                yield Line(number, line)
        first += len(piece)
        start = stop + 1


def as_words(rest: str) -> str:
    """Tidy what follows a keyword: put spaces for the commas or semicolons that a spreadsheet put in."""
    if rest[:1] == " " and '"' not in rest:
        return rest.strip(_PADDING)
    mark = rest.lstrip('"')[:1]
    if mark in (",", ";"):
        rest = " ".join(cell.strip('"') for cell in rest.split(mark))
    return _unpadded(rest)


def label(text: str, longest: int = LONGEST_LABEL) -> str:
    """Reduce text to one short line of printable characters, fit for an id, a name or a message."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text[: 4 * longest])
    if len(text) <= longest and text.isprintable():
        return text.strip()
    printable = "".join(each if each.isprintable() else " " for each in text[: 4 * longest])
    words = " ".join(printable.split())
    return words if len(words) <= longest else words[: longest - 1] + "…"


def quoted(text: str) -> str:
    """Shorten text and put it in quotation marks, for a message."""
    return f"“{label(text, 40)}”"


def advice_to_set(option: str, value: str) -> str:
    """Tell the user to set an option. The command finds this wording by `ADVICE_TO_SET`, to name its flag."""
    return f"set the option “{option}” to “{value}”"


def one_word(text: str) -> str:
    """Join words with underscores, for the formats in which a space ends an id."""
    return "_".join(label(text).split())


def written(value: float) -> str:
    """Format a number with ten significant digits, and a whole number without a decimal point."""
    return f"{value:.0f}" if value == round(value) else f"{value:.10g}"


def id_and_name(title: Line) -> tuple[str, str]:
    """Split a ">" line into an id and a name. A spreadsheet may have quoted them or put a comma between."""
    text = title.content[1:]
    if (
        title.text.rstrip().endswith((",", ";"))
        or title.text.startswith('"')
        or JASPAR_ID.fullmatch(re.split("[,;]", text, maxsplit=1)[0])
    ):
        text = re.sub(r'"?[,;]"?', " ", text, count=1)
    id, name = [*text.split(None, 1), "", ""][:2]
    if has_quoted_cells(title.text) or text.startswith('"'):
        return id.strip('"'), name.strip('"')
    return id, name
