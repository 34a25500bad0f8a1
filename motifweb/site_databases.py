"""The databases on offer: the bundled and installed ones, and those that the operator added."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from django.db import OperationalError

from comparison.database import Database
from comparison.interpret.identity import DEFAULT_NAMES
from comparison.library import (
    INSTALLABLE,
    SITE_COLUMNS,
    Catalogue,
    DatabaseInfo,
    bundled_catalogue,
    current_catalogue,
    look_up,
    site_entry,
)
from comparison.motif import Motif
from comparison.tomtom import search
from motifweb.models import AddedDatabase
from motifweb.rejection import Rejection

DEFAULT = "jaspar2026-vertebrates"
FORM_DEFAULT = DEFAULT_NAMES


def catalogue() -> Catalogue:
    """What the site has at this moment. A database that was added or removed is noticed at once."""
    rows = AddedDatabase.objects.order_by("name").values(*SITE_COLUMNS)
    return current_catalogue([site_entry(row, _data) for row in rows])


def _data(name: str) -> bytes | None:
    data = AddedDatabase.objects.filter(name=name).values_list("data", flat=True).first()
    return None if data is None else bytes(data)


def catalogue_for_form() -> Catalogue:
    """The form must come back with the user's text even while storage is down."""
    with suppress(OperationalError):
        return catalogue()
    return current_catalogue(site=[])


def listings() -> dict[str, DatabaseInfo]:
    return catalogue().databases


def choose(names: Sequence[str]) -> tuple[DatabaseInfo, ...]:
    known = listings()
    for name in names:
        if name not in known:
            message = f"There is no database named “{name[:80]}”. This site has {', '.join(known)}."
            if name in INSTALLABLE:
                message += f" Its operator can install that one with: {INSTALLABLE[name].command}"
            raise Rejection(message, field="databases")
    return tuple(known[name] for name in dict.fromkeys(names))


@lru_cache(maxsize=8)
def database(chosen: tuple[DatabaseInfo, ...]) -> Database:
    return Database(
        motif if motif.database == name else replace(motif, database=name)
        for motif, name in _homes(chosen).items()
    )


def _homes(chosen: Sequence[DatabaseInfo]) -> dict[Motif, str]:
    """Each motif once, with the name of the first of these databases that has it."""
    found: dict[Motif, str] = {}
    for info in chosen:
        for motif in _motifs(info):
            found.setdefault(motif, info.name)
    return found


def _motifs(info: DatabaseInfo) -> list[Motif]:
    return (bundled_catalogue() if info.bundled else catalogue()).motifs(info.name)


def warm_up() -> None:
    """Prepare the default databases, so that the first visitor's search is as quick as the next."""
    for names in ((DEFAULT,), FORM_DEFAULT):
        targets = database(tuple(bundled_catalogue().databases[name] for name in names))
        search(targets.motifs[0], targets)
    look_up("no such name", current_catalogue(site=[]))  # Builds every index of names.
