"""Copy the site's database to one file while the site runs."""

import os
import shutil
import subprocess
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import connection
from django.utils import timezone

from motifweb.management.site_database import site_database


class Command(BaseCommand):
    help = "Copy all results and added databases to one file. The site can keep running."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, help="a new file, or a folder to put a dated file in")

    def handle(self, *args: Any, path: Path, **options: Any) -> None:
        copy, suffix = (_copy_sqlite, "sqlite3") if connection.vendor == "sqlite" else (_dump, "pgdump")
        try:
            if path.is_dir():
                path /= f"motifweb-{timezone.now():%Y-%m-%d-%H%M%S}.{suffix}"
            if path.exists():
                raise CommandError(f"{path} exists already. Name a new file, or a folder.")
            # The backup gets its name only when whole, so a full disk leaves nothing that passes for one.
            with site_database(), tempfile.TemporaryDirectory(prefix=".partial-", dir=path.parent) as folder:
                draft = Path(folder) / path.name
                draft.touch(mode=0o600)
                copy(draft)
                with draft.open("r+b") as file:
                    os.fsync(file.fileno())
                draft.rename(path)
        except OSError as error:
            raise CommandError(f"Cannot write {path}: {error.strerror}.") from None
        self.stdout.write(f"Wrote {path} ({path.stat().st_size / 1e6:,.1f} MB).")


def _copy_sqlite(path: Path) -> None:
    """Copy one snapshot of SQLite, with its log and without the free pages that deleted results left."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM INTO %s", [str(path)])


def _dump(path: Path) -> None:
    """Copy PostgreSQL with pg_dump."""
    pg_dump = shutil.which("pg_dump")
    if pg_dump is None:
        raise CommandError("pg_dump is not installed. On Debian and Ubuntu it is in postgresql-client.")
    # It connects as psql does, with the password in its environment, where other users cannot see it.
    psql, variables = connection.client.settings_to_cmd_args_env(connection.settings_dict, [])
    command = [pg_dump, "--format=custom", "--no-password", f"--file={path}", *psql[1:]]
    done = subprocess.run(command, env=os.environ | (variables or {}), capture_output=True, text=True)
    if done.returncode:
        raise CommandError(f"pg_dump failed: {done.stderr.strip()}")
