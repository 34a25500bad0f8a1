"""The databases that an operator gave the site with `manage add_database`.

They are rows in the site's storage, so that every server has them. This module reads the rows without Django,
and never writes. The table is part of the stored format, which later releases keep.
"""

import json
import os
import sqlite3
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from comparison.alphabet import ALPHABETS
from comparison.errors import ComparisonError
from comparison.library.info import CatalogueEntry, DatabaseInfo, Fault
from comparison.library.installed import data_folder
from comparison.library.store import Store, encode_store
from comparison.motif import Motif

Select = Callable[[str, Sequence[str]], Sequence[Sequence[Any]]]
"""Runs an SQL query with values for its `%s` marks, and returns the rows."""

_COLUMNS = ("name", "title", "version", "licence", "citation", "homepage", "alphabet", "size", "created")
_TABLE = "motifweb_addeddatabase"

_site_select: ContextVar[Select | None] = ContextVar("site_select", default=None)
# Each row's data is fetched and checked once. A replaced database has another time of creation.
_opened: dict[tuple[Any, ...], CatalogueEntry | Fault] = {}


@contextmanager
def site_connection(select: Select) -> Iterator[None]:
    """Read the site's storage through this function within the block, instead of opening a connection."""
    token = _site_select.set(select)
    try:
        yield
    finally:
        _site_select.reset(token)


def site_entries() -> list[CatalogueEntry | Fault]:
    """List the databases in the site's storage. A row, or a storage, that cannot be read gives a `Fault`."""
    global _opened
    select, opened = _site_select.get() or _select, {}
    try:
        for row in map(tuple, select(f"SELECT {', '.join(_COLUMNS)} FROM {_TABLE} ORDER BY name", ())):
            if entry := _opened.get(row) or _open(dict(zip(_COLUMNS, row, strict=True)), select):
                opened[row] = entry
    except ComparisonError as error:
        return [Fault("", str(error))]
    _opened = opened
    return list(opened.values())


def _open(row: dict[str, Any], select: Select) -> CatalogueEntry | Fault | None:
    """Fetch and check a row's motifs. Return None if the row was removed a moment ago."""
    name = row["name"]
    found = select(f"SELECT data FROM {_TABLE} WHERE name = %s", (name,))
    if not found:
        return None
    try:
        data = bytes(found[0][0])
        zlib.decompress(data)
    except (TypeError, zlib.error):
        remedy = f"Add it again with “motifweb manage add_database {name} FILE --replace”"
        return Fault.of(name, "its stored motifs are damaged", remedy)
    alphabet, stamp = ALPHABETS[row.pop("alphabet")], row.pop("created")
    info = DatabaseInfo(alphabet=alphabet, stamp=stamp, origin="site", **row)
    return CatalogueEntry(info, partial(_store, name, data))


def _store(name: str, data: bytes) -> Store:
    motifs = map(Motif.from_dict, json.loads(zlib.decompress(data)))
    return Store(name, encode_store({}, [(motif, {}) for motif in motifs]))


def _select(query: str, values: Sequence[str]) -> Sequence[Sequence[Any]]:
    """Query the storage that the environment names.

    There are no rows where no site has ever run, or where DATABASE_URL belongs to another program.
    """
    url = os.environ.get("DATABASE_URL", "").strip()
    scheme, _, rest = url.partition("://")
    if not url:
        return _from_sqlite(data_folder() / "motifweb.sqlite3", query, values)
    if scheme == "sqlite":
        return _from_sqlite(Path(unquote(urlsplit(url).path[1:])), query, values)
    if scheme in ("postgres", "postgresql", "pgsql"):
        return _from_postgresql(f"postgresql://{rest}", query, values)
    return []


def _from_sqlite(path: Path, query: str, values: Sequence[str]) -> Sequence[Sequence[Any]]:
    try:
        if not path.is_file():
            return []
        # Opened read-only, SQLite would leave its write-ahead files behind, owned by whoever ran this.
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=rw", uri=True)) as db:
            db.execute("PRAGMA query_only = ON")
            if not db.execute("SELECT 1 FROM sqlite_master WHERE name = ?", (_TABLE,)).fetchone():
                return []
            return db.execute(query.replace("%s", "?"), values).fetchall()
    except (OSError, sqlite3.Error) as error:
        raise _unreadable(str(error)) from None


def _from_postgresql(url: str, query: str, values: Sequence[str]) -> Sequence[Sequence[Any]]:
    try:
        import psycopg
    except ImportError:
        raise _unreadable("DATABASE_URL names PostgreSQL, and psycopg is not installed") from None
    try:
        with psycopg.connect(url, connect_timeout=5) as db:
            db.read_only = True
            return db.execute(query, values).fetchall()
    except psycopg.errors.UndefinedTable:
        return []
    except psycopg.Error as error:
        # The driver's own message can quote the URL, with its password.
        raise _unreadable(f"PostgreSQL at DATABASE_URL failed with {type(error).__name__}") from None


def _unreadable(cause: str) -> ComparisonError:
    return ComparisonError(f"The site's own databases cannot be read: {cause}.")
