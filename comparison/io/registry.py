"""The formats that can be read and written."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Literal

from comparison.errors import MotifError, OptionError
from comparison.io.formats import (
    cluster_buster,
    homer,
    jaspar,
    json_data,
    meme,
    meme_html,
    meme_xml,
    transfac,
    uniprobe,
)
from comparison.io.strings import sequences
from comparison.io.tables import matrices
from comparison.io.text import quoted
from comparison.motif import Motif

# Each module has `detect` and `read`; the most distinctive come first. Beside it is text that stands at most
# once in each motif, so that too many motifs can be refused without reading them.
_READERS: dict[ModuleType, tuple[str, ...]] = {
    meme_xml: ("<motif ",),
    meme_html: ('"pwm":',),
    json_data: ('"pwm":', '"pfm":'),
    meme: ("\nMOTIF ", "\nletter-probability"),
    transfac: ("\nP0", "\nPO", "\nAC ", "\nID "),
    uniprobe: ("\nProbability matrix",),
    matrices: ("\n>", "\nPos\tA", "\nA:"),
}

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


def reader_for(text: str) -> ModuleType:
    return next((reader for reader in _READERS if reader.detect(text)), sequences)


def fewest_motifs(text: str) -> int:
    marks = _READERS.get(reader_for(text), ())
    return max((text.count(mark) + text.startswith(mark.lstrip()) for mark in marks), default=0)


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
