"""The user's genes, on the form, the pages, the tables and the API."""

import re

import pytest

from tests.comparison.io.test_saved_files import workbook
from tests.motifweb.site.conftest import alert, box, table, upload, words
from tests.motifweb.site.forms import resubmit

AP1, RUN = "TGASTCA", "TGASTCA\nAGATAAGA"
LEVELS = [["gene", "TPM"], ["Batf3", 40], ["FOS", 0.2], ["GATA4", 3], ["HBB", 900]]


def factors(page):
    """The factors that a motif's page lists, each with whether it is dimmed."""
    listed = re.search(r'class="factors">(.*?)</section>', page.text, re.S)[1]
    found = re.findall(r'(<span class="unlisted"[^>]*>)?<a href="/factors/[^>]*>(.*?)</a>', listed)
    return [(gene, bool(dimmed)) for dimmed, gene in found]


@pytest.mark.slow
def test_listed_factors_go_first_and_the_rest_are_dimmed_but_not_hidden(client, submit, api):
    plain = client.get(submit(motifs=AP1))
    [result] = api("searches", motifs=AP1, genes="Fos").json()["results"]
    shown = [gene for gene, _ in factors(plain)]
    last = result["identity"]["sites"][0]["candidates"][-1]["gene"]
    assert last not in shown
    assert not any(dimmed for _, dimmed in factors(plain))
    page = client.get(submit(motifs=AP1, genes=f"{last.lower()}, SOX2"))
    assert factors(page) == [(last, False), *((gene, True) for gene in shown)]
    assert "Your list has 2 genes, of which motifweb recognises 2." in words(page)
    assert "list of genes" in words(page)
    for part in (r"<h1>.*?</h1>", r'<div class="seen".*?</svg>'):
        before, after = (words(re.search(part, each.text, re.S)[0]) for each in (plain, page))
        assert before == after


def test_a_page_says_when_no_factor_of_its_site_is_listed(client, submit):
    assert "None of your genes has a motif of this site" in words(
        client.get(submit(motifs=AP1, genes="SOX2"))
    )


def test_a_workbook_orders_the_report_and_its_tables_and_survives_editing(client, submit):
    url = submit(motifs=RUN, genes_files=upload("rna.xlsx", workbook(levels=LEVELS)), min_expression="2")
    assert "2 reach 2 in “TPM”" in words(client.get(url))
    assert 'class="unlisted" title' in client.get(url).text
    for name in ("motifs.csv", "sites.csv"):
        rows = table(client.get(url + name))
        assert sorted(row["listed_factors"] for row in rows) == ["BATF3", "GATA4"]
        assert all(row["factors"].startswith(row["listed_factors"]) for row in rows)
    again = resubmit(client, client.get(url + "edit/"), min_expression="10")
    assert [row["listed_factors"] for row in table(client.get(again.url + "motifs.csv"))] == ["BATF3", "none"]


def test_pasted_genes_come_back_in_their_box_and_go_with_a_new_search(client, submit):
    url = submit(motifs=RUN, genes="BATF3\nGATA4")
    assert box(client.get(url + "edit/"), "genes") == "BATF3\nGATA4"
    again = client.post(url + "again/", {"query": "1"}, follow=True)
    assert factors(again)[0] == ("BATF3", False)


def test_a_list_of_unknown_names_is_refused_as_text_and_nothing_typed_is_lost(client):
    response = client.post("/", {"motifs": AP1, "genes": "<b>pear</b>"})
    assert response.status_code == 422
    assert "Your genes: Your list has 1 name, of which motifweb recognises none" in alert(response)
    assert "<b>pear" not in response.text
    assert (box(response), box(response, "genes")) == (AP1, "<b>pear</b>")


def test_the_preview_says_how_many_genes_were_recognised(client):
    assert "recognises 1" in words(client.post("/", {"motifs": AP1, "genes": "FOS", "preview": "1"}))


def test_the_api_takes_names_or_a_table(api):
    plain, named, levels = (
        api("searches", motifs=AP1, **given).json()
        for given in ({}, {"genes": ["batf3"]}, {"genes": "BATF3\t9\nFOS\t2", "min_expression": 5})
    )
    before, after = (each["results"][0]["identity"] for each in (plain, named))
    assert after == levels["results"][0]["identity"]
    assert (before["sites"][0]["listed_genes"], after["sites"][0]["listed_genes"]) == (None, ["BATF3"])
    assert {key for key in before if before[key] != after[key]} == {"factors", "sites"}
    assert plain["genes"] is None
    assert "recognises 1" in named["genes"]
    assert api("searches", motifs=AP1, genes=["pear"]).status_code == 422
