import os
import subprocess
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from motifweb.management.commands import backup
from tests.server import Server
from tests.visitor import Visitor

pytestmark = pytest.mark.django_db(transaction=True)


def back_up(path):
    call_command("backup", path, stdout=StringIO())


def test_a_site_restored_from_a_backup_opens_the_same_results(client, tmp_path, database_url):
    made = client.post("/api/v1/searches/", {"motifs": "TGASTCA"}, content_type="application/json").json()
    (folder := tmp_path / "backups").mkdir()
    back_up(folder)
    (file,) = folder.iterdir()
    assert os.name != "posix" or file.stat().st_mode & 0o077 == 0
    if connection.vendor == "sqlite":
        file.rename(database_url.removeprefix("sqlite:///"))
    else:
        subprocess.run(["pg_restore", "--no-owner", "--dbname", database_url, file], check=True)
    with Server(tmp_path / "restored", DATABASE_URL=database_url, MOTIFWEB_PROCESSES=1) as server:
        assert Visitor(server.url).get(f"api/v1/searches/{made['id']}/").json()["results"] == made["results"]


def test_an_existing_file_is_never_replaced(tmp_path):
    (tmp_path / "earlier").write_text("precious")
    with pytest.raises(CommandError, match="exists already"):
        back_up(tmp_path / "earlier")
    assert (tmp_path / "earlier").read_text() == "precious"


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"Cannot write .*missing"):
        back_up(tmp_path / "missing" / "backup")


def test_a_backup_that_fails_part_way_leaves_nothing(tmp_path, monkeypatch):
    def fill_the_disk(path):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(backup, "_copy_sqlite", fill_the_disk)
    monkeypatch.setattr(backup, "_dump", fill_the_disk)
    with pytest.raises(CommandError, match="No space left"):
        back_up(tmp_path)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
@pytest.mark.parametrize("command", [["backup", "copy"], ["purge_results", "--older-than", "30"]])
def test_a_command_run_without_the_servers_settings_does_not_pretend_to_work(tmp_path, command):
    done = Server(tmp_path).manage(*command)
    assert done.returncode == 1
    assert "holds no motifweb site" in done.stderr
