"""Small tools for decoded text: numbered lines, and making a user's words safe to show."""

from collections.abc import Iterator
from typing import NamedTuple

from comparison.errors import FormatError, LimitError

LONGEST_LINE = 500_000
LONGEST_LABEL = 200

# Spreadsheets pad short rows with empty cells.
_PADDING = " \t,;"


class NotMotifsError(FormatError):
    """A file that is something else altogether, as opposed to a file of motifs with a fault in it."""


class Line(NamedTuple):
    number: int
    text: str

    @property
    def content(self) -> str:
        """Without the padding and quotes that a spreadsheet or R puts round a line."""
        return self.text.strip(_PADDING + '"')


def lines_of(text: str, first: int = 1) -> Iterator[Line]:
    """The lines that are not blank, split off a piece at a time so that memory stays level."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + 65536)
        stop = len(text) if stop < 0 else stop
        piece = text[start:stop].split("\n")
        if len(piece[-1]) > LONGEST_LINE:
            raise LimitError(
                f"Line {first + len(piece) - 1} is longer than the limit of {LONGEST_LINE:,} characters."
            )
        for number, line in enumerate(piece, first):
            if line.strip(' \t,;"'):
                yield Line(number, line)
        first += len(piece)
        start = stop + 1


def label(text: str, longest: int = LONGEST_LABEL) -> str:
    """One short line of printable characters, fit for an id, a name or a message."""
    if len(text) <= longest and text.isprintable():
        return text.strip()
    printable = "".join(each if each.isprintable() else " " for each in text[: 4 * longest])
    words = " ".join(printable.split())
    return words if len(words) <= longest else words[: longest - 1] + "…"


def quoted(text: str) -> str:
    return f"“{label(text, 40)}”"


def one_word(text: str) -> str:
    """For the formats in which a space ends an id."""
    return "_".join(label(text).split())


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
