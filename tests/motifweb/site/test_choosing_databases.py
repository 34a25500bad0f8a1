"""Which databases the search form ticks."""

import pytest
from django.core.management import call_command
from django.test import Client

from comparison import write_motifs
from motifweb.models import Result
from tests.motifweb.site.adding import add
from tests.motifweb.site.conftest import alert, box, upload, words
from tests.motifweb.site.forms import organism, resubmit, ticked
from tests.samples import FIVE, proteins

USUAL = ["jaspar2026-vertebrates", "hocomoco14-core"]


def search(client, motifs, page=None, **changes):
    """The databases that a search from the page really used."""
    response = resubmit(client, page or client.get("/"), motifs=motifs, **changes)
    assert response.status_code == 302, alert(response)
    return [each["name"] for each in Result.objects.get(id=response.url.split("/")[2]).summary["databases"]]


def test_the_form_searches_jaspar_and_hocomoco_and_the_api_jaspar_alone(client, api):
    assert search(client, "TGASTCA") == USUAL
    matches = api("searches", motifs="TGASTCA").json()["results"][0]["matches"]
    assert {match["database"] for match in matches} == {"jaspar2026-vertebrates"}


@pytest.mark.slow
def test_a_choice_is_remembered_for_this_visitor_alone(client):
    search(client, "CACGTG", databases=["jaspar2026-plants"])
    assert ticked(client.get("/")) == ["jaspar2026-plants"]
    assert "as you chose last time" in words(client.get("/"))
    assert ticked(Client().get("/")) == USUAL


def test_databases_that_a_link_ticked_are_not_remembered(client):
    page = client.get("/?database=jaspar2026-insects&motif=MA0531.2")
    assert search(client, box(page), page) == ["jaspar2026-insects"]
    assert ticked(client.get("/")) == USUAL


@pytest.mark.parametrize("cookie", ["", "gone", "|||", "mirbase22-human", "\x7f é"])
def test_whatever_is_remembered_a_dna_motif_can_be_searched(client, cookie):
    client.cookies["motifweb_databases"] = cookie
    assert search(client, "TGASTCA") == USUAL


@pytest.mark.slow
def test_a_remembered_database_that_is_removed_is_forgotten(client):
    add("lab", FIVE)
    search(client, "TGASTCA", databases=["lab"])
    stale = client.get("/")
    call_command("remove_database", "lab")
    assert search(client, "TGASTCA") == USUAL
    refused = resubmit(client, stale, motifs="TGASTCA")
    assert "no database named “lab”" in alert(refused)
    assert search(client, box(refused), refused, databases=USUAL) == USUAL


@pytest.mark.slow
def test_each_molecule_has_its_own_databases_and_its_own_memory(client):
    add("domains", write_motifs(proteins(5)))
    add("rbps", ">a\nUGCAUGU\n>b\nUGUAAAUA")
    search(client, "CACGTG", databases=["jaspar2026-plants"])
    assert search(client, "UGCAUG") == ["mirbase22-human", "rbps"]
    assert search(client, write_motifs(proteins(1))) == ["domains"]
    search(client, "UGCAUG", databases=["rbps"])
    assert search(client, "UGCAUG") == ["rbps"]
    assert search(client, "CACGTG") == ["jaspar2026-plants"]


@pytest.mark.slow
def test_the_preview_ticks_the_databases_that_will_be_searched(client):
    page = resubmit(client, client.get("/"), motifs="UGCAUG", preview="1")
    assert ticked(page) == ["mirbase22-human"]
    assert "This is RNA, so miRBase" in words(page)
    assert search(client, "TGCATG", page) == USUAL


@pytest.mark.slow
def test_rna_searches_dna_when_the_visitor_chooses_so_and_when_that_is_edited(client):
    page = resubmit(client, client.get("/"), motifs="UGACUCA", preview="1")
    edit = client.get(resubmit(client, page, databases=USUAL).url + "edit/")
    assert search(client, "UGACUCA", edit) == USUAL
    assert search(Client(), "UGACUCA", databases=["jaspar2026-fungi"]) == ["jaspar2026-fungi"]


@pytest.mark.slow
def test_ticks_made_for_protein_do_not_turn_the_next_name_into_protein(client):
    add("domains", write_motifs(proteins(5)))
    page = resubmit(client, client.get("/"), motifs="RESL", preview="1")
    assert ticked(page) == ["domains"]
    assert search(client, "REST", page) == USUAL


def test_ones_own_database_can_be_searched_alone_and_edited(client):
    edit = client.get(
        resubmit(client, client.get("/"), motifs="TGASTCA", targets=FIVE, databases=[]).url + "edit/"
    )
    assert ticked(edit) == []
    assert ticked(client.get("/")) == USUAL


@pytest.mark.parametrize(("motifs", "name"), [("UGCAUG", "attract"), ("RRxS", "kinases")])
def test_a_missing_kind_of_database_is_named_with_its_command(client, motifs, name):
    command = f"motifweb databases add {name}"
    assert command in words(client.get("/"))
    assert command in words(client.post("/preview/", {"motifs": motifs}))
    assert command not in words(client.post("/preview/", {"motifs": "TGASTCA"}))


def searched_as(client, page, **changes):
    response = resubmit(client, page, **changes)
    summary = Result.objects.get(id=response.url.split("/")[2]).summary
    return summary["options"]["organism"], [each["name"] for each in summary["databases"]]


@pytest.mark.slow
def test_the_organism_sets_the_databases_and_is_remembered(client):
    assert organism(client.get("/")) == "vertebrates"
    chosen = searched_as(client, client.get("/"), motifs="CACGTG", organism="plants")
    assert chosen == ("plants", ["jaspar2026-plants"])
    assert (organism(client.get("/")), ticked(client.get("/"))) == chosen
    assert organism(client.get("/cluster/")) == "plants"
    assert search(client, "CACGTG", organism="vertebrates") == USUAL


@pytest.mark.slow
def test_databases_ticked_beside_an_organism_stand(client):
    both = ["jaspar2026-plants", "jaspar2026-fungi"]
    chosen = searched_as(client, client.get("/"), motifs="CACGTG", organism="fungi", databases=both)
    assert chosen == ("fungi", both)
    assert (organism(client.get("/")), ticked(client.get("/"))) == chosen


def test_ticking_only_another_organisms_database_chooses_that_organism(client):
    assert (
        searched_as(client, client.get("/"), motifs="TGACTCA", databases=["jaspar2026-fungi"])[0] == "fungi"
    )
    assert organism(client.get("/")) == "fungi"


@pytest.mark.slow
def test_editing_a_colleagues_result_keeps_its_organism_and_the_visitors_own(client):
    url = resubmit(colleague := Client(), colleague.get("/"), motifs="CACGTG", organism="insects").url
    edit = client.get(url + "edit/")
    assert searched_as(client, edit) == ("insects", ["jaspar2026-insects"])
    assert organism(client.get("/")) == "vertebrates"


@pytest.mark.slow
def test_a_run_of_rna_and_dna_searches_the_databases_of_both(client):
    files = [upload("rna.txt", "UGCAUGU"), upload("dna.txt", "ATGACTCAT")]
    assert search(client, "", motifs_files=files) == [*USUAL, "mirbase22-human"]


@pytest.mark.parametrize(("name", "databases"), [("Yeast", ["jaspar2026-fungi"]), ("human", USUAL)])
def test_a_script_may_give_a_common_name_in_place_of_databases(api, submit, name, databases):
    for url in (
        api("searches", motifs="CACGTG", organism=name).json()["url"],
        submit(motifs="CACGTG", organism=name),
    ):
        summary = Result.objects.get(id=url.rstrip("/").rpartition("/")[2]).summary
        assert [each["name"] for each in summary["databases"]] == databases


def test_an_unknown_organism_is_refused_with_the_nearest_name(api, client):
    refused = api("searches", motifs="CACGTG", organism="arabidopsis thalina")
    assert refused.status_code == 422
    assert "Did you mean arabidopsis thaliana?" in refused.text
    assert "not an organism" in alert(client.post("/", {"motifs": "CACGTG", "organism": "unicorn"}))
