import pytest
from django.core.management import CommandError, call_command

from comparison import write_motifs
from tests.motifweb.site.conftest import box, listed, words
from tests.samples import CTCF, FIVE, proteins


@pytest.fixture
def add(tmp_path):
    def add_database(name, text, *flags):
        (tmp_path / "motifs").write_text(text)
        call_command("add_database", name, tmp_path / "motifs", *flags)

    return add_database


def test_motifs_are_found_by_name_or_family_and_can_be_searched_with(client):
    page = client.get("/databases/", {"q": "ctcf", "database": "jaspar2026-vertebrates"})
    assert listed(page)[:4] == ["CTCF", "CTCF", "CTCF", "CTCFL"]
    assert "GATA2" in listed(client.get("/databases/", {"q": "GATA-related sapiens"}))
    assert "?database=jaspar2026-vertebrates&amp;motif=MA0139.2" in page.text
    assert box(client.get("/?database=jaspar2026-vertebrates&motif=MA0139.2")) == CTCF
    assert client.get("/?database=jaspar2026-plants&motif=MA0139.2").status_code == 404


def test_an_added_database_is_offered_searched_and_cited(client, submit, add):
    motifs = proteins(8)
    add(
        "domains",
        write_motifs(motifs),
        "--title",
        "Our domains",
        "--release",
        "2",
        "--citation",
        "Unpublished.",
    )
    assert "Protein Added to this site Our domains 8" in words(client.get("/"))
    page = client.get(submit(motifs=write_motifs(motifs[3:4]), databases="domains"))
    assert listed(page)[0] == "domain3"
    assert "Our domains version 2" in words(page)
    assert "Unpublished." in words(page)


def test_a_result_outlives_its_database(client, submit, add):
    add("lab", FIVE)
    url = submit(motifs=CTCF, databases="lab")
    before = [words(client.get(url + path)) for path in ("", "1/1/", "matches.csv")]
    call_command("remove_database", "lab")
    assert [words(client.get(url + path)) for path in ("", "1/1/", "matches.csv")] == before
    assert client.get(url + "edit/").status_code == 200


def test_a_replaced_database_is_searched_afresh(client, submit, add):
    add("lab", FIVE)
    assert "5 motifs searched" in words(client.get(submit(motifs=CTCF, databases="lab")))
    with pytest.raises(CommandError, match="--replace"):
        add("lab", CTCF)
    add("lab", CTCF, "--replace")
    assert "1 motif searched" in words(client.get(submit(motifs=CTCF, databases="lab")))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("jaspar2026-core", CTCF, "bundled"),
        ("a b", CTCF, "name"),
        ("lab", CTCF + ">cracked\n1 2\n", "cracked"),
    ],
)
def test_a_bad_database_is_refused(add, name, text, cause):
    with pytest.raises(CommandError, match=cause):
        add(name, text)
