"""Write motifs in the formats that other programs read."""

from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from typing import Literal

from comparison.errors import MotifError, OptionError
from comparison.io.text import quoted
from comparison.motif import Motif

WritableFormat = Literal["meme", "jaspar", "transfac", "homer", "cluster-buster", "consensus"]


@dataclass(frozen=True)
class Writer:
    """A format that motifs can be written in. `extension` is that of its files, without the dot.

    `module` is the one in `formats` whose `write` gives the text. It loads on first use.
    """

    label: str
    extension: str
    module: str
    holds_protein: bool = True


WRITERS: dict[str, Writer] = {
    "meme": Writer("MEME", "meme", "meme"),
    "jaspar": Writer("JASPAR", "jaspar", "jaspar"),
    "transfac": Writer("TRANSFAC", "transfac", "transfac"),
    "homer": Writer("HOMER", "motif", "homer", holds_protein=False),
    "cluster-buster": Writer("Cluster-Buster", "cb", "cluster_buster", holds_protein=False),
}
# `WRITERS` keep the whole matrix, and are what the site offers for a motif. A consensus does not.
_ALL_WRITERS = WRITERS | {"consensus": Writer("Consensus", "tsv", "consensus")}


def write_motifs(motifs: Motif | Iterable[Motif], format: WritableFormat = "meme") -> str:
    """Write motifs as the text of a file, without pseudocounts.

    Parameters
    ----------
    motifs : Motif or iterable of Motif
    format : {"meme", "jaspar", "transfac", "homer", "cluster-buster", "consensus"}, default "meme"
        MEME format keeps the most: the alphabet, the background and a finder's figures. "consensus" is a
        table of ids and IUPAC strings, with tabs between the columns.

    Returns
    -------
    str

    Raises
    ------
    MotifError
        If there are no motifs, or the format cannot hold their alphabets.
    OptionError
        If there is no such format.

    Examples
    --------
    >>> print(write_motifs(Motif.from_counts("m1", [[9, 1, 0, 0], [0, 0, 10, 0]]), "jaspar"), end="")
    >m1
    A  [  9  0 ]
    C  [  1  0 ]
    G  [  0 10 ]
    T  [  0  0 ]
    """
    if format not in _ALL_WRITERS:
        raise OptionError(f"Motifs cannot be written as {format!r}. Choose from {', '.join(_ALL_WRITERS)}.")
    listed = [motifs] if isinstance(motifs, Motif) else list(motifs)
    if not listed:
        raise MotifError("There are no motifs to write.")
    writer = _ALL_WRITERS[format]
    protein = next((motif for motif in listed if not motif.alphabet.is_nucleotide), None)
    if protein and not writer.holds_protein:
        raise MotifError(
            f"{writer.label} format holds only DNA and RNA, and {quoted(protein.id)} is protein. "
            "Write it as MEME."
        )
    text: str = import_module(f"comparison.io.formats.{writer.module}").write(listed)
    return text
