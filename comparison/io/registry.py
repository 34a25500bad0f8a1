"""The formats that can be read and written, and the order in which a document is offered to them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, NamedTuple

from comparison.errors import FormatError, MotifError, OptionError
from comparison.io.collector import Collector
from comparison.io.formats import (
    bamm,
    cisbp,
    cisbp_names,
    clustal,
    cluster_buster,
    elm,
    hmmer,
    hocomoco,
    homer,
    homer_known,
    jaspar,
    jaspar_json,
    jaspar_sites,
    jolma,
    matrix_reduce,
    meme,
    meme_html,
    meme_json,
    meme_xml,
    modisco,
    npy,
    probound,
    psem,
    psiblast,
    stockholm,
    tfbstools,
    transfac,
    uniprobe,
    universalmotif,
    unsupported,
)
from comparison.io.strings import headed, sequences
from comparison.io.tables import json_tables, keyed, matrices
from comparison.io.text import quoted
from comparison.io.unpack import Document, tidy
from comparison.motif import Motif


class Reader(NamedTuple):
    """`marks` are texts that stand at most once in each motif, so that too many can be refused unread.

    A `verbatim` reader is first offered the text with its dashes, quotes and spaces as they were written.
    """

    detect: Callable[[Any], bool]
    read: Callable[[Any, Collector], None]
    marks: tuple[str, ...] = ()
    verbatim: bool = False


def _of(module: Any, *marks: str, verbatim: bool = False) -> Reader:
    return Reader(module.detect, module.read, marks, verbatim)


_BINARY = (_of(modisco), _of(npy))
# A file that a spreadsheet or a hand has taken out of its format's grammar is still known by its headings.
_HEADINGS = (
    homer.record_of,
    psem.record_of,
    jaspar.record_of,
    hocomoco.record_of,
    cisbp.record_of,
    uniprobe.record_of,
)
_TEXT = (
    # Formats that name themselves.
    _of(unsupported),
    _of(matrix_reduce, "<psam>"),
    _of(meme_xml, "<motif "),
    _of(meme_html),
    _of(meme_json),
    _of(jaspar_json, '"pfm":'),
    _of(probound),
    _of(hmmer, "\nHMMER3/"),
    _of(psiblast),
    _of(clustal),
    _of(stockholm),
    _of(universalmotif),
    _of(tfbstools, "An object of class"),
    _of(elm),
    _of(homer_known),
    _of(cisbp_names),
    # Formats whose grammar the whole file follows.
    _of(homer, "\n>"),
    _of(psem, "\n>"),
    _of(jaspar, "\n>"),
    _of(hocomoco, "\n>"),
    _of(cluster_buster, "\n>"),
    _of(cisbp, "\n1\t"),
    _of(json_tables),
    # An id may be any text, even another format's keyword.
    _of(keyed, verbatim=True),
    # Formats with keywords or a layout of their own.
    _of(meme, "\nMOTIF ", "\nletter-probability"),
    _of(transfac, "\nP0", "\nPO", "\nAC ", "\nID "),
    _of(uniprobe, "\nProbability matrix"),
    _of(jolma),
    _of(bamm),
    _of(jaspar_sites),
    # The general readers.
    _of(headed, verbatim=True),
    Reader(matrices.detect, partial(matrices.read, headings=_HEADINGS), ("\n>", "\nPos\tA", "\nA:")),
    _of(sequences),
)


class Recognised(NamedTuple):
    """A document, with the reader that took it and its content as that reader wants it."""

    document: Document
    reader: Reader | None
    content: Any

    @property
    def fewest_motifs(self) -> int:
        marks = self.reader.marks if self.reader else ()
        return max(
            (self.content.count(mark) + self.content.startswith(mark.lstrip()) for mark in marks), default=0
        )

    def read(self, collector: Collector) -> None:
        if self.reader is None:
            raise self.content
        self.reader.read(self.content, collector)


def recognise(document: Document) -> Recognised:
    content = document.content
    if isinstance(content, FormatError):
        return Recognised(document, None, content)
    if not isinstance(content, str):
        return Recognised(document, next(reader for reader in _BINARY if reader.detect(content)), content)
    tidied = tidy(content)
    texts = (tidied,) if tidied == content else (content, tidied)
    offers = ((reader, text) for reader in _TEXT for text in (texts if reader.verbatim else texts[-1:]))
    return Recognised(document, *next((reader, text) for reader, text in offers if reader.detect(text)))


WritableFormat = Literal["meme", "jaspar", "transfac", "homer", "cluster-buster"]


@dataclass(frozen=True)
class Writer:
    """A format that motifs can be written in. `extension` is that of its files, without the dot."""

    label: str
    extension: str
    write: Callable[[Sequence[Motif]], str]
    holds_protein: bool = True


WRITERS: dict[str, Writer] = {
    "meme": Writer("MEME", "meme", meme.write),
    "jaspar": Writer("JASPAR", "jaspar", jaspar.write),
    "transfac": Writer("TRANSFAC", "transfac", transfac.write),
    "homer": Writer("HOMER", "motif", homer.write, holds_protein=False),
    "cluster-buster": Writer("Cluster-Buster", "cb", cluster_buster.write, holds_protein=False),
}


def write_motifs(motifs: Motif | Iterable[Motif], format: WritableFormat = "meme") -> str:
    """The text of a file that holds the motifs, unsmoothed.

    >>> print(write_motifs(Motif.from_counts("m1", [[9, 1, 0, 0], [0, 0, 10, 0]]), "jaspar"), end="")
    >m1
    A  [  9  0 ]
    C  [  1  0 ]
    G  [  0 10 ]
    T  [  0  0 ]
    """
    if format not in WRITERS:
        raise OptionError(f"Motifs cannot be written as {format!r}. Choose from {', '.join(WRITERS)}.")
    listed = [motifs] if isinstance(motifs, Motif) else list(motifs)
    if not listed:
        raise MotifError("There are no motifs to write.")
    writer = WRITERS[format]
    protein = next((motif for motif in listed if not motif.alphabet.is_nucleotide), None)
    if protein and not writer.holds_protein:
        raise MotifError(
            f"{writer.label} format holds only DNA and RNA, and {quoted(protein.id)} is protein. "
            "Write it as MEME."
        )
    return writer.write(listed)
