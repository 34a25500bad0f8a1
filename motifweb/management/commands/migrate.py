"""Django's `migrate`, one process at a time, so that several servers can start together."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from django.core.management.commands import migrate
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper

LOCK_NUMBER = int.from_bytes(b"motifweb")
WAIT_SECONDS = 3600


class Command(migrate.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        connection = connections[options["database"]]
        lock = _sqlite_lock if connection.vendor == "sqlite" else _postgresql_lock
        with lock(connection):
            super().handle(*args, **options)


@contextmanager
def _sqlite_lock(connection: BaseDatabaseWrapper) -> Iterator[None]:
    """Hold a lock on a second, empty SQLite file. That works on every system, and ends with the process."""
    name = str(connection.settings_dict["NAME"])
    path = ":memory:" if "mode=memory" in name else f"{name}-migrating"
    with connection.wrap_database_errors:
        lock = sqlite3.connect(path, timeout=WAIT_SECONDS, isolation_level=None)
    with closing(lock):
        with connection.wrap_database_errors:
            lock.execute("BEGIN EXCLUSIVE")
        yield


@contextmanager
def _postgresql_lock(connection: BaseDatabaseWrapper) -> Iterator[None]:
    """Hold an advisory lock on a separate connection, so that it is released whatever else fails."""
    with closing(connection.copy()) as holder, holder.cursor() as cursor:
        cursor.execute(f"SET lock_timeout = '{WAIT_SECONDS}s'")
        cursor.execute("SELECT pg_advisory_lock(%s)", [LOCK_NUMBER])
        yield
