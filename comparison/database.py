"""A set of target motifs, which remembers what searches have prepared from it."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from threading import RLock
from typing import Any, Self, TypeVar

from comparison.errors import MotifError
from comparison.library import bundled_motifs, named_motifs
from comparison.motif import Motif

T = TypeVar("T")

_PREPARED_KEPT = 8


class Database:
    """Target motifs of one alphabet. Keep one for many searches: the first prepares it for the rest.

    `name` labels the motifs that do not yet name a database. RNA and DNA motifs may be mixed: `alphabet`
    is then DNA, and a pair is still compared on both strands if both of its motifs are DNA.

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
        """One or more bundled databases, with each motif counted once."""
        return cls._joined((name, *more), bundled_motifs)

    @classmethod
    def named(cls, name: str, *more: str) -> Self:
        """One or more databases, whether bundled, installed or on the site, with each motif counted once."""
        return cls._joined((name, *more), named_motifs)

    @classmethod
    def _joined(cls, names: tuple[str, ...], motifs_of: Callable[[str], Iterable[Motif]]) -> Self:
        return cls(dict.fromkeys(motif for name in names for motif in motifs_of(name)), "+".join(names))

    def __len__(self) -> int:
        return len(self.motifs)

    def __iter__(self) -> Iterator[Motif]:
        return iter(self.motifs)

    def __getitem__(self, id: str) -> Motif:
        """The first motif with this id."""
        for motif in self.motifs:
            if motif.id == id:
                return motif
        raise KeyError(id)

    def __repr__(self) -> str:
        return f"<Database of {len(self)} {self.alphabet.label} motifs>"

    def __reduce__(self) -> tuple[type[Self], tuple[tuple[Motif, ...], str]]:
        return type(self), (self.motifs, self.name)

    def strands(self, query: Motif, both_strands: bool = True) -> int:
        """The most strands on which this query meets any target. Raises if the alphabets do not compare."""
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
        """What `build` returns, computed once for each key while that key is among the last few used."""
        with self._lock:
            if key not in self._prepared:
                self._prepared[key] = build()
                if len(self._prepared) > _PREPARED_KEPT:
                    self._prepared.popitem(last=False)
            self._prepared.move_to_end(key)
            return self._prepared[key]
