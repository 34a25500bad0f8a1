"""`motifweb databases`, against a package index on loopback."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from comparison import Database
from comparison.library import INSTALLABLE, data_folder
from tests.package_index import forget_pip_settings, pin_made_up_packages, serving


@pytest.fixture(autouse=True)
def index(tmp_path, monkeypatch):
    monkeypatch.setenv("MOTIFWEB_DATA_DIR", str(tmp_path / "data"))
    forget_pip_settings(monkeypatch)
    with serving(pin_made_up_packages(monkeypatch)) as server:
        monkeypatch.setenv("PIP_INDEX_URL", server.url)
        yield server


def statuses(motifweb):
    return {row["name"]: row["status"] for row in motifweb("databases list").rows}


@pytest.mark.slow
def test_a_collection_is_described_agreed_to_searched_and_removed(motifweb, index):
    assert statuses(motifweb)["attract"] == "available"
    added = motifweb("databases add attract", stdin="y\n")
    assert all(
        text in added.out for text in ("concise-0.6.9", index.url, "Giudice", "Terms:", "4 RNA motifs")
    )
    assert statuses(motifweb)["attract"] == "installed"
    Path("query.txt").write_text("UGCAUG")
    assert "RBFOX1_m1" in motifweb("tomtom -text query.txt attract").out
    assert "already installed" in motifweb("databases add attract").out
    assert motifweb("databases remove attract").status == 0
    assert "motifweb databases add attract" in motifweb("tomtom -text query.txt attract").error


def test_one_download_serves_several_collections_and_none_of_its_code_runs(motifweb, index):
    assert motifweb("databases add cisbp HOMER swissregulon --yes").status == 0
    assert len(Database.named("cisbp", "homer", "swissregulon")) == 7
    assert index.requests == ["/simple/gimmemotifs/", "/files/gimmemotifs-0.18.4.tar.gz"]
    assert not Path("package-code-ran").exists()


@pytest.mark.parametrize(("answer", "says"), [("", "--yes"), ("n\n", "Nothing"), ("\n", "Nothing")])
def test_nothing_is_fetched_without_a_yes(motifweb, index, answer, says):
    outcome = motifweb("databases add kinases", stdin=answer)
    assert (outcome.status, index.requests) == (1, [])
    assert "non-commercial" in outcome.out
    assert says in outcome.err


@pytest.mark.parametrize(
    ("fault", "says"), [("hash", "SHA-256"), ("cut", "stopped after 100 of"), ("gone", "does not list")]
)
def test_a_failed_download_says_why_and_leaves_nothing(motifweb, index, fault, says):
    file = INSTALLABLE["attract"].package.file
    if fault == "hash":
        index.files[file] = index.files[file][:-1] + b"!"
    elif fault == "cut":
        index.cut_at = 100
    else:
        del index.files[file]
    outcome = motifweb("databases add attract --yes")
    assert outcome.status == 1
    assert says in outcome.err
    assert not data_folder().exists()


def test_a_package_fetched_by_hand_needs_no_index(motifweb, index):
    file = INSTALLABLE["kinases"].package.file
    Path(file).write_bytes(index.files[file])
    assert "4 protein motifs" in motifweb("databases add kinases --yes --from .").out
    assert index.requests == []


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("queries.jaspar", "queries"),
        ("lab", "lab"),
        ("lab.tar.gz", "lab"),
        ("mine lab.tar.gz", "mine"),
        ("queries.jaspar --name mine", "mine"),
    ],
)
def test_a_file_a_folder_or_an_archive_is_installed(motifweb, words, name):
    Path("lab").mkdir()
    shutil.copy("queries.jaspar", "lab")
    shutil.make_archive("lab", "gztar", "lab")
    assert motifweb(f"databases add {words}").out == f"Added {name}: 3 DNA motifs.\n"
    assert Database.named(name)["MA0139.2"].database == name


def test_an_installed_database_is_replaced_only_when_asked(motifweb):
    motifweb("databases add mine targets.jaspar")
    assert "--replace" in motifweb("databases add mine queries.jaspar").error
    assert motifweb("databases add mine queries.jaspar --replace").status == 0
    assert len(Database.named("mine")) == 3


def test_a_folder_replaces_the_database_of_its_name(motifweb):
    motifweb("databases add lab targets.jaspar")
    Path("lab").mkdir()
    shutil.copy("queries.jaspar", "lab")
    assert motifweb("databases add lab --replace").out == "Added lab: 3 DNA motifs.\n"


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("ad", "Did you mean add"),
        ("add", "needs a name"),
        ("list all", "no arguments"),
        ("add atract", "Did you mean attract"),
        ("add homer queries.jaspar", "kept for"),
        ("add queries.jaspar targets.jaspar", "--name"),
        ("add queries.jaspar --name hocomoco14-core", "bundled"),
        ("add queries.jaspar --homepage javascript:x", "https://"),
        ("add homer --title mine", "--title"),
        ("remove hocomoco14-core", "cannot be removed"),
        ("remove ../queries", "No installed database"),
    ],
)
def test_a_slip_is_explained(motifweb, words, says):
    assert says in motifweb(f"databases {words}").error
    assert not data_folder().exists()


@pytest.mark.parametrize("storage", ["the data folder", "DATABASE_URL"])
def test_the_command_and_python_see_what_an_operator_gave_the_site(
    motifweb, monkeypatch, database_url, storage
):
    if storage == "DATABASE_URL":
        monkeypatch.setenv("DATABASE_URL", database_url)
    assert "lab" not in statuses(motifweb)
    lines = "manage migrate --skip-checks", "manage add_database lab queries.jaspar --skip-checks"
    code = f"from motifweb.cli import main; assert not any(main(line.split()) for line in {lines})"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert statuses(motifweb)["lab"] == "site"
    assert len(Database.named("lab")) == 3
    assert "MA0139.2" in motifweb("tomtom -text queries.jaspar lab").out
    assert "manage remove_database lab" in motifweb("databases remove lab").error
    assert "add_database" in motifweb("databases add lab queries.jaspar").error


def test_storage_that_cannot_be_read_is_a_warning(motifweb):
    data_folder().mkdir()
    (data_folder() / "motifweb.sqlite3").write_text("not a database " * 100)
    outcome = motifweb("databases list")
    assert outcome.rows
    assert "cannot be read" in outcome.err
