"""The databases on offer: the bundled ones, and those that the operator added."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache, lru_cache

from django.db import OperationalError

from comparison import DNA, Alphabet, Database, Motif, search
from comparison.alphabet import ALPHABETS
from comparison.library.bundled import ENTRIES, bundled_motifs
from motifweb.models import AddedDatabase, unpack
from motifweb.rejection import Rejection

DEFAULT = "jaspar2026-vertebrates"


@dataclass(frozen=True)
class Listing:
    """A database's description. `added` is set for an operator's, to tell it from one it replaced."""

    name: str
    title: str
    version: str
    licence: str
    citation: str
    homepage: str
    alphabet: Alphabet
    size: int
    added: datetime | None = None

    def describe(self) -> dict[str, str | int]:
        fields = ("name", "title", "version", "licence", "citation", "homepage", "size")
        return {field: getattr(self, field) for field in fields} | {"alphabet": self.alphabet.name}


def listings() -> dict[str, Listing]:
    added = {
        row.name: Listing(
            row.name,
            row.title,
            row.version,
            row.licence,
            row.citation,
            row.homepage,
            ALPHABETS[row.alphabet],
            row.size,
            row.created,
        )
        for row in AddedDatabase.objects.defer("data").order_by("name")
    }
    return _bundled() | added


def listings_for_form() -> dict[str, Listing]:
    """The form must come back with the user's text even while storage is down."""
    with suppress(OperationalError):
        return listings()
    return _bundled()


def choose(names: Sequence[str]) -> tuple[Listing, ...]:
    known = listings()
    for name in names:
        if name not in known:
            message = f"There is no database named “{name[:80]}”. This site has {', '.join(known)}."
            raise Rejection(message, field="databases")
    return tuple(known[name] for name in dict.fromkeys(names))


@lru_cache(maxsize=8)
def database(chosen: tuple[Listing, ...]) -> Database:
    return Database(replace(motif, database=name) for motif, name in homes(chosen).items())


def homes(chosen: Sequence[Listing]) -> dict[Motif, str]:
    """Each motif once, with the name of the first of these databases that has it."""
    found: dict[Motif, str] = {}
    for listing in chosen:
        for motif in motifs(listing):
            found.setdefault(motif, listing.name)
    return found


@lru_cache(maxsize=32)
def motifs(listing: Listing) -> list[Motif]:
    if listing.added is None:
        return bundled_motifs(listing.name)
    return [Motif.from_dict(data) for data in unpack(AddedDatabase.objects.get(name=listing.name).data)]


def has_name(text: str) -> bool:
    """Whether a bundled motif has this name, or this id in any version."""
    return without_version(text).casefold() in _bundled_names()


def without_version(text: str) -> str:
    """Papers cite JASPAR's ids with the version of their day."""
    return re.sub(r"(?i)\b(MA\d{4})\.\d+", r"\1", text)


@cache
def _bundled_names() -> frozenset[str]:
    known = homes(list(_bundled().values()))
    return frozenset(without_version(label).casefold() for motif in known for label in (motif.id, motif.name))


def warm_up() -> None:
    """Prepare the default database, so that the first visitor's search is as quick as the next."""
    targets = database((_bundled()[DEFAULT],))
    search(targets.motifs[0], targets)


@cache
def _bundled() -> dict[str, Listing]:
    return {
        name: Listing(
            name,
            entry.title,
            entry.release.version,
            entry.release.licence,
            entry.release.citation,
            entry.release.homepage,
            DNA,
            len(bundled_motifs(name)),
        )
        for name, entry in ENTRIES.items()
    }
