"""The databases that an operator gave the site with `manage add_database`.

They are rows in the site's storage, so that every server has them. This reads the rows without Django, and
never writes. The table is part of the stored format, which later releases keep.
"""

import json
import os
import sqlite3
import zlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from comparison.alphabet import ALPHABETS
from comparison.errors import ComparisonError
from comparison.library.info import CatalogueEntry, DatabaseInfo
from comparison.library.installed import data_folder
from comparison.library.store import Store, encode_store
from comparison.motif import Motif

SITE_COLUMNS = ("name", "title", "version", "licence", "citation", "homepage", "alphabet", "size", "created")
_TABLE = "motifweb_addeddatabase"


def site_entry(row: Mapping[str, Any], fetch: Callable[[str], bytes | None]) -> CatalogueEntry:
    """The database of a row with `SITE_COLUMNS`. `fetch` gives the `data` column of the row with a name."""
    details = dict(row)
    info = DatabaseInfo(
        alphabet=ALPHABETS[details.pop("alphabet")], stamp=details.pop("created"), origin="site", **details
    )
    return CatalogueEntry(info, partial(_store, info.name, fetch))


def _store(name: str, fetch: Callable[[str], bytes | None]) -> Store:
    data = fetch(name)
    if data is None:
        raise ComparisonError(f"The database “{name}” has just been removed.")
    motifs = map(Motif.from_dict, json.loads(zlib.decompress(data)))
    return Store(name, encode_store({}, [(motif, {}) for motif in motifs]))


def site_entries() -> tuple[list[CatalogueEntry], list[str]]:
    """The databases in the storage that the environment names, and a sentence if that cannot be read."""
    try:
        rows = _select(f"SELECT {', '.join(SITE_COLUMNS)} FROM {_TABLE} ORDER BY name")
    except ComparisonError as error:
        return [], [str(error)]
    return [site_entry(dict(zip(SITE_COLUMNS, row, strict=True)), _data) for row in rows], []


def _data(name: str) -> bytes | None:
    rows = _select(f"SELECT data FROM {_TABLE} WHERE name = ?", name)
    return bytes(rows[0][0]) if rows else None


def _select(query: str, *values: str) -> Sequence[Sequence[Any]]:
    """No rows where no site has ever run, or where DATABASE_URL belongs to another program."""
    url = os.environ.get("DATABASE_URL", "").strip()
    scheme, _, rest = url.partition("://")
    if not url:
        return _from_sqlite(data_folder() / "motifweb.sqlite3", query, values)
    if scheme == "sqlite":
        return _from_sqlite(Path(unquote(urlsplit(url).path[1:])), query, values)
    if scheme in ("postgres", "postgresql", "pgsql"):
        return _from_postgresql(f"postgresql://{rest}", query.replace("?", "%s"), values)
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
            return db.execute(query, values).fetchall()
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
