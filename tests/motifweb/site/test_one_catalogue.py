"""The site, the command and Python see the same databases, and so give the same answers."""

import csv
import io

import pytest
from django.conf import settings
from django.db import connection

from comparison import identify, read_motifs, report_run
from comparison.library import data_folder
from motifweb.cli import main
from motifweb.models import AddedDatabase
from tests.motifweb.site.adding import add
from tests.motifweb.site.conftest import alert, table, upload, words
from tests.motifweb.site.forms import resubmit

# The command and Python open the storage themselves, so they see only what has been committed.
pytestmark = pytest.mark.django_db(transaction=True)

RNA_SITE, DNA_SITE = "GGUCCGAUACGU", "CGTAWCGGATASTCCA"


@pytest.fixture(autouse=True)
def _one_storage(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MOTIFWEB_DATA_DIR", str(tmp_path / "data"))
    name, server = connection.settings_dict["NAME"], settings.DATABASE_SERVER_URL
    monkeypatch.setenv(
        "DATABASE_URL", f"{server.rpartition('/')[0]}/{name}" if server else f"sqlite:///{name}"
    )


@pytest.fixture(params=["manage add_database", "databases add"])
def add_database(request, tmp_path, capsys):
    def add_by_command(name, text):
        (tmp_path / "own.txt").write_text(text)
        assert main(["databases", "add", name, "own.txt"]) == 0

    return add if request.param == "manage add_database" else add_by_command


@pytest.fixture
def answers(client, tmp_path, capsys):
    """Gives the files to all four, checks that they agree, and returns each motif's label and warning."""

    def ask(**files):
        (tmp_path / "run").mkdir()
        for name, text in files.items():
            (tmp_path / "run" / f"{name}.txt").write_text(text)
        capsys.readouterr()
        assert main(["identify", "run"]) == 0
        command = list(csv.DictReader(io.StringIO(capsys.readouterr().out), delimiter="\t"))
        uploads = [upload(f"{name}.txt", text) for name, text in files.items()]
        site = table(client.get(resubmit(client, client.get("/"), motifs_files=uploads).url + "motifs.csv"))
        motifs = read_motifs(tmp_path / "run")
        python = report_run(motifs).rows()
        columns = ("motif_id", "verdict", "label", "factors", "status", "best_match_id")
        command_rows, site_rows, python_rows = (
            [[row[column] or "" for column in columns] for row in rows] for rows in (command, site, python)
        )
        assert command_rows == site_rows == python_rows
        assert [each.label for each in identify(motifs)] == [row["label"] for row in python]
        return python

    return ask


@pytest.mark.slow
def test_an_added_rna_database_names_a_motif_and_dna_after_it_is_still_named(add_database, answers):
    add_database("rbps", f">MyRBP\n{RNA_SITE}\n>Other\nUUUAGCAGCA")
    assert [row["label"] for row in answers(a=RNA_SITE, b="ATGACTCAT")] == ["MyRBP site", "AP-1 site"]


@pytest.mark.slow
def test_a_match_in_an_added_dna_database_is_not_called_new(add_database, answers):
    add_database("lab", f">MyFactor\n{DNA_SITE}\n>Other\nTTTAGCAGCA")
    own, _ = answers(a=DNA_SITE, b="ATGACTCAT")
    assert own["status"] == "elsewhere"
    assert "MyFactor" in own["warning"]


def damage(name):
    """Spoil the middle of a database, so that its description can still be read."""
    if not AddedDatabase.objects.filter(name=name).update(data=b"not what was stored"):
        path = data_folder() / "databases" / f"{name}.motifs"
        content = bytearray(path.read_bytes())
        content[content.index(b"values.f8") + 15] ^= 0xFF
        path.write_bytes(content)


@pytest.mark.slow
def test_a_damaged_database_harms_only_the_searches_that_choose_it(add_database, client, api, capsys):
    add_database("lab", f">MyFactor\n{DNA_SITE}\n>Other\nTTTAGCAGCA")
    damage("lab")
    remedy = "motifweb manage add_database lab" if add_database is add else "motifweb databases remove lab"
    assert api("searches", motifs=DNA_SITE).status_code == 201
    for page in ("/", "/site-types/", "/site-types/ap-1/", "/families/Fos-related/", "/factors/CTCF/"):
        assert client.get(page, follow=True).status_code == 200, page
    assert remedy in words(client.get("/databases/"))
    assert remedy in api("searches", motifs=DNA_SITE, databases=["lab"]).text
    assert remedy in alert(client.post("/", {"motifs": DNA_SITE, "databases": ["lab"]}))
    capsys.readouterr()
    assert main(["databases", "list"]) == 0
    listed = capsys.readouterr()
    assert "lab\tdamaged" in listed.out
    assert remedy in listed.err
    assert main(["identify", DNA_SITE]) == 0
    assert main(["identify", DNA_SITE, "lab"]) != 0
    assert remedy in capsys.readouterr().err
