"""A set of target motifs to search, and the default one for a set of queries."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from threading import RLock
from typing import Any, Self, TypeVar

from comparison.alphabet import Alphabet
from comparison.errors import MotifError
from comparison.library import DatabaseInfo, Organism, bundled_motifs, current_catalogue, named_motifs
from comparison.motif import Motif

T = TypeVar("T")

_PREPARED_KEPT = 8


class Database:
    """Target motifs of one alphabet, to search queries against.

    Keep one database for many searches: the first search prepares it, and later ones are quicker.

    Parameters
    ----------
    motifs : iterable of Motif
        The targets. RNA and DNA motifs may be mixed, but neither with protein.
    name : str, optional
        A label for the motifs that do not yet name their database.

    Attributes
    ----------
    motifs : tuple of Motif
    name : str
    alphabet : Alphabet
        DNA where RNA and DNA are mixed. A pair is compared on both strands only if both motifs are DNA.

    Raises
    ------
    MotifError
        If there is no motif, or if protein is mixed with DNA or RNA.

    Examples
    --------
    >>> len(Database.bundled("jaspar2026-core", "jaspar2026-plants"))
    2633
    """

    def __init__(self, motifs: Iterable[Motif], name: str = "") -> None:
        self.name = name
        self.motifs = tuple(replace(m, database=name) if name and not m.database else m for m in motifs)
        if not self.motifs:
            raise MotifError("A database needs at least one motif.")
        first = self.motifs[0]
        for motif in self.motifs:
            if len(motif.alphabet) != len(first.alphabet):
                raise MotifError(
                    f"The targets mix alphabets: “{first.id}” is {first.alphabet.label} "
                    f"and “{motif.id}” is {motif.alphabet.label}."
                )
        self.alphabet = next((m for m in self.motifs if m.alphabet.is_double_stranded), first).alphabet
        self._prepared: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = RLock()

    @classmethod
    def bundled(cls, name: str, *more: str) -> Self:
        """Open one or more of the databases that come with motifweb.

        Parameters
        ----------
        name, *more : str
            Names such as "jaspar2026-plants". `motifweb databases list` shows them all.

        Returns
        -------
        Database
            Their motifs, each counted once.

        Raises
        ------
        OptionError
            If no bundled database has one of the names.
        """
        return cls._joined((name, *more), bundled_motifs)

    @classmethod
    def named(cls, name: str, *more: str) -> Self:
        """Open one or more databases, whether bundled, installed or added to the site.

        Parameters
        ----------
        name, *more : str
            Names from `motifweb databases list`.

        Returns
        -------
        Database
            Their motifs, each counted once.

        Raises
        ------
        OptionError
            If a database is unknown, not installed or damaged. The message gives the remedy.
        """
        return cls._joined((name, *more), named_motifs)

    @classmethod
    def _joined(cls, names: tuple[str, ...], motifs_of: Callable[[str], Iterable[Motif]]) -> Self:
        return cls(dict.fromkeys(motif for name in names for motif in motifs_of(name)), "+".join(names))

    def __len__(self) -> int:
        return len(self.motifs)

    def __iter__(self) -> Iterator[Motif]:
        return iter(self.motifs)

    def __getitem__(self, id: str) -> Motif:
        """Return the first motif with this id, or raise `KeyError`."""
        for motif in self.motifs:
            if motif.id == id:
                return motif
        raise KeyError(id)

    def __repr__(self) -> str:
        return f"<Database of {len(self)} {self.alphabet.label} motifs>"

    def __reduce__(self) -> tuple[type[Self], tuple[tuple[Motif, ...], str]]:
        return type(self), (self.motifs, self.name)

    def strands(self, query: Motif, both_strands: bool = True) -> int:
        """Count the strands on which a query is compared with these targets.

        Parameters
        ----------
        query : Motif
            The motif to search with.
        both_strands : bool, default True
            Whether the search tries the reverse complement of DNA.

        Returns
        -------
        int
            2 if the query and any target are DNA and both strands are searched, and otherwise 1.

        Raises
        ------
        MotifError
            If one side is protein and the other is not.
        """
        if len(query.alphabet) != len(self.alphabet):
            raise MotifError(
                f"The query “{query.id}” is {query.alphabet.label}, "
                f"but the targets are {self.alphabet.label}."
            )
        return (
            2
            if both_strands and query.alphabet.is_double_stranded and self.alphabet.is_double_stranded
            else 1
        )

    def prepared(self, key: Hashable, build: Callable[[], T]) -> T:
        """Cache something that searches compute from these targets.

        Parameters
        ----------
        key : hashable
            What is cached, and with which options. The last few keys used are kept.
        build : callable
            Computes the value, if it is not cached.

        Returns
        -------
        object
            What `build` returned for this key.
        """
        with self._lock:
            if key not in self._prepared:
                self._prepared[key] = build()
                if len(self._prepared) > _PREPARED_KEPT:
                    self._prepared.popitem(last=False)
            self._prepared.move_to_end(key)
            return self._prepared[key]


def default_database(
    alphabets: Iterable[Alphabet], organism: str | Organism | None = None
) -> Database | None:
    """Open the default databases for queries of these alphabets, or return None if there is none.

    `Catalogue.default_names` chooses them. The same choice gives the same object, which stays prepared.
    """
    catalogue = current_catalogue()
    names = catalogue.default_names(alphabets, organism)
    return shared_database(tuple(map(catalogue.info, names))) if names else None


@lru_cache(maxsize=32)
def shared_database(chosen: tuple[DatabaseInfo, ...]) -> Database:
    """Open these databases as one, once for all callers."""
    return Database.named(*(info.name for info in chosen))
