"""The readers, in the order in which a document is offered to them.

A reader is a module with `detect` and `read`. Each loads only when a document gets as far as it.
"""

import re
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.unpack import MOTIF_EXTENSION, Document, tidy


class Reader(NamedTuple):
    """A reader's module. Its `marks` stand at most once in a motif, so too many can be refused unread.

    A `verbatim` reader is first offered the text with its dashes, quotes and spaces as they were written.
    A reader that `guesses` takes text of no named format, much of which is not motifs at all.
    """

    module: str
    marks: tuple[str, ...] = ()
    verbatim: bool = False
    detector: str = "detect"
    guesses: bool = False


# A ">" line above numbers, or the letters C and G heading neighbouring columns or rows of several numbers.
_MATRIX_SIGN = re.compile(
    r"^>[^\n]*+\n[^\n]{0,20}?\d|\bC\W{1,9}G\b|^\W{0,3}C\W{1,9}\d[\d.]*+\W{1,9}\d", re.MULTILINE
)
_TITLES = ("\n>",)
_MEME = ("\nMOTIF ", "\nletter-probability")
_BINARY = (Reader("formats.npy"), Reader("formats.modisco"))
_TEXT = (
    # The commonest formats, where they leave no doubt.
    Reader("formats.meme", _MEME, detector="begins"),
    Reader("formats.jaspar", _TITLES),
    Reader("formats.homer", _TITLES),
    Reader("formats.cisbp", ("\n1\t",)),
    # Formats that name themselves.
    Reader("formats.unsupported"),
    Reader("formats.matrix_reduce", ("<psam>",)),
    Reader("formats.meme_xml", ("<motif ",)),
    Reader("formats.homer_html"),
    Reader("formats.meme_html"),
    Reader("formats.meme_json"),
    Reader("formats.jaspar_json", ('"pfm":',)),
    Reader("formats.probound"),
    Reader("formats.hmmer", ("\nHMMER3/",)),
    Reader("formats.psiblast"),
    Reader("formats.clustal"),
    Reader("formats.stockholm"),
    Reader("formats.universalmotif"),
    Reader("formats.tfbstools", ("An object of class",)),
    Reader("formats.elm"),
    Reader("formats.homer_known"),
    Reader("formats.cisbp_names"),
    # Formats whose grammar the whole file follows.
    Reader("formats.psem", _TITLES),
    Reader("formats.hocomoco", _TITLES),
    Reader("formats.cluster_buster", _TITLES),
    Reader("tables.json_tables"),
    # A table is known by its header, since its ids may be any text, even another format's keywords.
    Reader("tables.with_ids", verbatim=True),
    # Formats with keywords or a layout of their own.
    Reader("formats.meme", _MEME),
    Reader("formats.transfac", ("\nP0", "\nPO", "\nAC ", "\nID ")),
    Reader("formats.uniprobe", ("\nProbability matrix",)),
    Reader("formats.jolma"),
    Reader("formats.bamm"),
    Reader("formats.jaspar_sites"),
    Reader("formats.known_motifs"),
    # The general readers, which guess.
    Reader("tables.positions", _TITLES),
    Reader("strings.headed", verbatim=True, guesses=True),
    Reader("formats.general", (*_TITLES, "\nPos\tA", "\nA:"), guesses=True),
    Reader("formats.words", guesses=True),
)


@cache
def _function(module: str, name: str) -> Any:
    return getattr(import_module(f"comparison.io.{module}"), name)


class Recognised(NamedTuple):
    """A document, with the reader that took it and its content as that reader wants it."""

    document: Document
    reader: Reader | None
    content: Any

    @property
    def fewest_motifs(self) -> int:
        """The number of motifs that the document holds at least, found without reading it."""
        text = self.content
        marks = self.reader.marks if self.reader and not self.document.has_known_motifs else ()
        return max((text.count(mark) + text.startswith(mark.lstrip()) for mark in marks), default=0)

    @property
    def may_be_anything(self) -> bool:
        """Whether this came out of a folder, and neither its name nor its text shows that it holds motifs."""
        return bool(
            self.document.is_member
            and self.reader
            and self.reader.guesses
            and not MOTIF_EXTENSION.search(self.document.name)
            and not _MATRIX_SIGN.search(self.content, 0, 5000)
        )

    def read(self, collector: Collector) -> None:
        """Hand the document's motifs to the collector, or raise the error that kept it from being opened."""
        if self.reader is None:
            raise self.content
        _function(self.reader.module, "read")(self.content, collector)


def recognise(document: Document) -> Recognised:
    """Find the first reader that takes the document."""
    content = document.content
    if isinstance(content, FormatError):
        return Recognised(document, None, content)
    forms: list[Any] = [content]
    if isinstance(content, str) and (tidied := tidy(content)) != content:
        forms.append(tidied)
    for reader in _TEXT if isinstance(content, str) else _BINARY:
        for form in forms if reader.verbatim else forms[-1:]:
            if _function(reader.module, reader.detector)(form):
                return Recognised(document, reader, form)
    raise AssertionError("The last reader takes any document.")
