"""What a file says about one motif, apart from its matrix."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from comparison.alphabet import ALPHABETS, Alphabet
from comparison.errors import FormatError
from comparison.io.text import quoted
from comparison.motif import Discovery

AlphabetName = Literal["dna", "rna", "protein"]
Layout = Literal["rows", "columns"]
Lines = Literal["sites", "motifs"]
Values = Literal["counts", "probabilities", "log-odds", "energies", "affinities", "contributions"]

_BY_LETTERS = {"".join(sorted(alphabet.letters)): alphabet for alphabet in ALPHABETS.values()}


@dataclass(slots=True)
class Record:
    """What a file says about one motif. A reader fills it in and hands it to the `Collector`.

    `values`, `layout` and `alphabet` are what the format promises. None leaves them to be guessed.

    `run` is set where one file holds several runs. `scale` is the size of an energy's unit, as a
    natural logarithm.
    `is_from_letters` marks a matrix that was counted from a string or sites. `is_doubtful` marks text that
    nothing shows to be a motif: if it fails, the file was not understood, and skipping it cannot help.
    """

    format: str
    id: str = ""
    line: int | None = None
    name: str = ""
    family: str = ""
    tf_class: str = ""
    species: str = ""
    url: str = ""
    run: str = ""
    sites: float | None = None
    background: tuple[float, ...] | None = None
    discovery: Discovery | None = None
    values: Values | None = None
    scale: float = 1
    layout: Layout | None = None
    alphabet: Alphabet | None = None
    letters_are_known: bool = False
    is_from_letters: bool = False
    is_doubtful: bool = False


def alphabet_of(letters: Iterable[str], line: int | None = None) -> Alphabet:
    """Find the alphabet with just these letters, in any order. Any other set of letters is refused."""
    given = "".join(letters)
    if alphabet := _BY_LETTERS.get("".join(sorted(given.upper()))):
        return alphabet
    raise FormatError(
        f"The letters {quoted(given)} are a custom alphabet. Only DNA, RNA and protein can be compared. "
        "If some letters are modified bases, add their numbers to those of the plain ones.",
        line=line,
    )


def order_of(letters: Iterable[str], alphabet: Alphabet) -> list[int]:
    """The indexes that put values given for `letters` into the alphabet's order."""
    given = "".join(letters).upper()
    return [given.index(letter) for letter in alphabet.letters]


def stated_sites(value: object) -> float | None:
    """Read a number of sites. None for 0, NA or nothing, which tools write where they do not know it."""
    try:
        sites = float(str(value))
    except ValueError:
        return None
    return (int(sites) if sites.is_integer() else sites) if 0 < sites <= 1e15 else None
