import pytest
from django.core.management import CommandError, call_command

from comparison import write_motifs
from tests.motifweb.site.adding import add
from tests.motifweb.site.conftest import listed, words
from tests.samples import CTCF, FIVE, proteins


def test_an_added_database_is_offered_searched_and_cited(client, submit):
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


@pytest.mark.slow
def test_a_result_outlives_its_database(client, submit):
    add("lab", FIVE)
    url = submit(motifs=CTCF, databases="lab")
    before = [words(client.get(url + path)) for path in ("", "1/1/", "matches.csv")]
    call_command("remove_database", "lab")
    assert [words(client.get(url + path)) for path in ("", "1/1/", "matches.csv")] == before
    assert client.get(url + "edit/").status_code == 200


@pytest.mark.slow
def test_a_replaced_database_is_searched_afresh(client, submit):
    add("lab", FIVE)
    assert "searched 5 motifs" in words(client.get(submit(motifs=CTCF, databases="lab")))
    with pytest.raises(CommandError, match="--replace"):
        add("lab", CTCF)
    add("lab", CTCF, "--replace")
    assert "searched 1 motif in" in words(client.get(submit(motifs=CTCF, databases="lab")))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("jaspar2026-core", CTCF, "bundled"),
        ("a b", CTCF, "name"),
        ("lab", CTCF + ">cracked\n1 2\n", "cracked"),
    ],
)
def test_a_bad_database_is_refused(name, text, cause):
    with pytest.raises(CommandError, match=cause):
        add(name, text)
