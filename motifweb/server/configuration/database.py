"""Choose and configure the database: PostgreSQL by DATABASE_URL, or else SQLite."""

import contextlib
import os
from importlib.util import find_spec
from typing import Any

import dj_database_url

from motifweb.server.configuration.data_folder import writable_data_folder
from motifweb.server.environment import SettingError

SQLITE = "django.db.backends.sqlite3"
POSTGRESQL = "django.db.backends.postgresql"
LOCK_WAIT_SECONDS = 10
# Never quote the URL itself, which holds a password.
_BAD_URL = (
    "DATABASE_URL must look like postgres://USER:PASSWORD@HOST:5432/NAME, with any special character of the "
    "password percent-encoded. Leave it unset to use SQLite in the data folder."
)


def configured_database() -> dict[str, Any]:
    """Return Django's settings for the database in DATABASE_URL, or for SQLite in the data folder."""
    url = os.environ.get("DATABASE_URL", "").strip()
    if not url:
        path = writable_data_folder() / "motifweb.sqlite3"
        with contextlib.suppress(FileExistsError):
            path.touch(mode=0o600, exist_ok=False)  # Private, even in a folder that others can read.
        return _sqlite(str(path))
    try:
        database: dict[str, Any] = dict(dj_database_url.parse(url))
    except ValueError:
        raise SettingError(_BAD_URL) from None
    if database["ENGINE"] == SQLITE and database["NAME"] not in ("", ":memory:"):
        return _sqlite(database["NAME"])
    if database["ENGINE"] != POSTGRESQL:
        raise SettingError(_BAD_URL)
    if find_spec("psycopg") is None:
        raise SettingError(
            "DATABASE_URL names PostgreSQL, whose driver is not installed. "
            'Install it with: python -m pip install "psycopg[binary]"'
        )
    database["OPTIONS"] = {
        "connect_timeout": 10,
        "options": f"-c lock_timeout={LOCK_WAIT_SECONDS}s",
        **database.get("OPTIONS", {}),
    }
    return database


def _sqlite(path: str) -> dict[str, Any]:
    return {
        "ENGINE": SQLITE,
        "NAME": path,
        "OPTIONS": {
            # Readers never wait for the writer, and a link that was handed out survives a power cut.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            # A writer that takes its lock first waits its turn. One that upgrades a read lock just fails.
            "transaction_mode": "IMMEDIATE",
            "timeout": LOCK_WAIT_SECONDS,
        },
    }
