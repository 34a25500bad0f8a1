"""The site's access to the catalogue of databases, through Django's own connection to the storage."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

from django.db import OperationalError, connection
from django.http import HttpRequest, HttpResponse

from comparison.database import Database
from comparison.library import (
    DEFAULT_ORGANISM,
    Catalogue,
    DatabaseInfo,
    bundled_catalogue,
    current_catalogue,
    look_up,
    site_connection,
)
from comparison.motif import Motif
from comparison.tomtom import search
from motifweb.rejection import rejecting

# What the API searches when a call names neither databases nor an organism, as it has in every release.
API_DEFAULT = "jaspar2026-vertebrates"


def use_site_connection(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware that makes `current_catalogue` use Django's connection while a request is served."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with site_connection(_select):
            return get_response(request)

    return middleware


def _select(query: str, values: Sequence[str]) -> Sequence[Sequence[Any]]:
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        return cursor.fetchall()


def catalogue() -> Catalogue:
    """Return the databases that the site has now. One that was added or removed is noticed at once."""
    with site_connection(_select):
        return current_catalogue()


def catalogue_for_form() -> Catalogue:
    """Return the catalogue even while the storage is down, so that a form can give the user's text back."""
    with suppress(OperationalError):
        return catalogue()
    return current_catalogue(with_site=False)


def choose(names: Sequence[str]) -> tuple[DatabaseInfo, ...]:
    """Find the databases with these names, or reject the request with the reason why one is missing."""
    known = catalogue()
    with rejecting("databases"):
        return tuple(known.info(name) for name in dict.fromkeys(names))


@lru_cache(maxsize=8)
def database(chosen: tuple[DatabaseInfo, ...]) -> Database:
    """Join these databases. A motif counts once, and is labelled with the first database that has it."""
    homes: dict[Motif, str] = {}
    for info in chosen:
        for motif in (bundled_catalogue() if info.bundled else catalogue()).motifs(info.name):
            homes.setdefault(motif, info.name)
    return Database(
        motif if motif.database == name else replace(motif, database=name) for motif, name in homes.items()
    )


def warm_up() -> None:
    """Prepare the default databases, so that the first visitor's search is as quick as the next."""
    for names in ((API_DEFAULT,), DEFAULT_ORGANISM.databases):
        targets = database(tuple(bundled_catalogue().databases[name] for name in names))
        search(targets.motifs[0], targets, adjust=True)
    look_up("no such name", current_catalogue(with_site=False))  # Builds every index of names.
