"""What a file says about one motif, apart from its matrix."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from comparison.alphabet import ALPHABETS, Alphabet
from comparison.errors import FormatError
from comparison.io.text import quoted
from comparison.motif import Discovery

AlphabetName = Literal["dna", "rna", "protein"]
Layout = Literal["rows", "columns"]
Lines = Literal["sites", "motifs"]
Values = Literal["counts", "probabilities", "log-odds", "energies", "affinities", "contributions"]

# The options of `parse_motifs` that replace a guess, and the values that each takes.
OVERRIDES: dict[str, tuple[str, ...]] = {
    "alphabet": get_args(AlphabetName),
    "layout": get_args(Layout),
    "lines": get_args(Lines),
}

_BY_LETTERS = {"".join(sorted(alphabet.letters)): alphabet for alphabet in ALPHABETS.values()}


@dataclass(slots=True)
class Record:
    """`values`, `layout` and `alphabet` are what the format promises. None leaves them to be judged."""

    format: str
    id: str = ""
    line: int | None = None
    name: str = ""
    family: str = ""
    tf_class: str = ""
    species: str = ""
    url: str = ""
    sites: float | None = None
    background: tuple[float, ...] | None = None
    discovery: Discovery | None = None
    values: Values | None = None
    layout: Layout | None = None
    alphabet: Alphabet | None = None
    letters_are_known: bool = False


def alphabet_of(letters: Iterable[str], line: int | None = None) -> Alphabet:
    """The alphabet with just these letters, in any order."""
    given = "".join(letters)
    if alphabet := _BY_LETTERS.get("".join(sorted(given.upper()))):
        return alphabet
    raise FormatError(
        f"The letters {quoted(given)} are a custom alphabet. Only DNA, RNA and protein can be compared.",
        line=line,
    )


def order_of(letters: Iterable[str], alphabet: Alphabet) -> list[int]:
    """The indexes that put values given for `letters` into the alphabet's order."""
    given = "".join(letters).upper()
    return [given.index(letter) for letter in alphabet.letters]


def stated_sites(value: object) -> float | None:
    """A stated number of sites. Tools write 0, NA or nothing where they do not know it."""
    try:
        sites = float(str(value))
    except ValueError:
        return None
    return (int(sites) if sites.is_integer() else sites) if 0 < sites <= 1e15 else None
