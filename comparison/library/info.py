"""What the catalogue records of one database: its description and its motifs, or why it cannot be read."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, Self

from comparison.alphabet import Alphabet
from comparison.library.store import Store
from comparison.motif import Motif

TRANSCRIPTION_FACTORS = "Transcription factors"
PROMOTER_ELEMENTS = "Core promoter elements"
MICRORNAS = "MicroRNAs"
RNA_BINDING_PROTEINS = "RNA-binding proteins"
KINASES = "Protein kinases"


@dataclass(frozen=True, kw_only=True)
class DatabaseInfo:
    """The description of a database that can be searched by name.

    `holds` says what its motifs are of, such as "RNA-binding proteins", and `organism` is a heading such as
    "Plants". Both are empty for a database of one's own. `part_of` names a database that has all its motifs.
    `origin` is "site" for one made by `manage add_database`. `stamp` changes when it is replaced.
    """

    name: str
    title: str
    alphabet: Alphabet
    size: int
    origin: Literal["bundled", "installed", "site"]
    version: str = ""
    licence: str = ""
    citation: str = ""
    homepage: str = ""
    holds: str = ""
    organism: str = ""
    part_of: str = ""
    stamp: Hashable = None

    @property
    def bundled(self) -> bool:
        return self.origin == "bundled"

    @property
    def molecule(self) -> str:
        """DNA, RNA or protein."""
        return self.alphabet.label

    def describe(self) -> dict[str, str | int]:
        """Return the description as plain values, as the API lists it."""
        fields = ("name", "title", "version", "licence", "citation", "homepage", "size")
        return {field: getattr(self, field) for field in fields} | {"alphabet": self.alphabet.name}


@dataclass(frozen=True)
class CatalogueEntry:
    """A database whose motifs are loaded when first needed: all those of a store, or one `group` of them."""

    info: DatabaseInfo
    open: Callable[[], Store] = field(compare=False)
    group: str | None = None

    @cached_property
    def store(self) -> Store:
        return self.open()

    def motifs(self) -> list[Motif]:
        return self.store.motifs(self.group)


@dataclass(frozen=True)
class Fault:
    """A database that cannot be read, with a message that gives the cause and the remedy.

    `name` is empty if the site's storage itself cannot be read, so that the names in it are unknown.
    """

    name: str
    message: str

    @classmethod
    def of(cls, name: str, cause: str, remedy: str) -> Self:
        return cls(name, f"The database “{name}” cannot be read: {cause}. {remedy}.")
