"""Ids and names in place of motifs."""

from random import Random

import pytest
from django.core.management import call_command

from comparison import write_motifs
from tests.motifweb.site.adding import add
from tests.motifweb.site.conftest import alert, box, table, upload, words
from tests.motifweb.site.forms import resubmit
from tests.samples import CTCF, jaspar, proteins, renamed


def query_ids(response):
    assert response.status_code == 201, response.text
    return [result["query_id"] for result in response.json()["results"]]


@pytest.mark.parametrize(
    ("text", "id", "said"),
    [
        ("oct4", "MA1115.2", "“oct4” was taken as POU5F1"),
        (" CTCF\r\n", "MA0139.2", "“CTCF” was taken as CTCF"),
        ("ma0139.1", "MA0139.2", "its matrix may differ"),
    ],
)
def test_the_preview_the_result_and_the_api_say_what_was_taken(client, api, submit, text, id, said):
    preview = client.post("/preview/", {"motifs": text})
    assert words(preview).count(said) == 1
    assert f'href="/motifs/{id}/' in preview.text
    assert said in words(client.get(submit(motifs=text)))
    by_name = api("searches", motifs=text).json()
    assert said in " ".join(by_name["warnings"])
    assert (
        by_name["results"][0]["matches"] == api("searches", motifs=jaspar(id)).json()["results"][0]["matches"]
    )


def test_every_box_takes_names(client, api, submit):
    assert api("comparisons", first="MA0139.2", second="CTCF").json()["jaccard"] == 1
    clustering = api("clusterings", motifs="FOS, JUN, GATA1\nGATA2\nMA0139.2").json()
    assert len(clustering["representatives"]) < len(clustering["members"]) == 5
    assert "MA0139.2" in clustering["warnings"][0]
    assert "for “GATA2”" in clustering["warnings"][0]
    url = submit(motifs="TGASTCA", targets="MA0099.4, CTCF", submission="x")
    assert table(client.get(url + "matches.csv"))[0]["database"] == "uploaded"
    assert client.get(url + "1/1/").status_code == 200


def test_a_name_is_searched_beside_a_file(client, submit):
    url = submit(motifs="oct4", motifs_files=upload("a.txt", CTCF))
    assert {row["query_id"] for row in table(client.get(url + "matches.csv"))} == {"MA1115.2", "MA0139.2"}


@pytest.mark.parametrize(("text", "factor"), [("MYC", "MYC"), ("GATA", "GATA1")])
def test_a_name_that_is_a_string_stays_one_and_the_factor_is_one_click_away(client, api, text, factor):
    assert query_ids(api("searches", motifs=text)) == [text]
    page = client.post("/", {"motifs": text, "preview": "1"})
    choice = page.text.partition(f">Use {factor}</button>")[0].rpartition(' value="')[2].partition('"')[0]
    assert f"({factor}) from JASPAR" in words(resubmit(client, page, preview=choice))
    assert "Use " not in words(client.post("/preview/", {"motifs": "TGASTCA"}))


@pytest.mark.slow
def test_a_name_is_a_peptide_wherever_protein_is_meant(api):
    domains = write_motifs(proteins(5))
    add("domains", domains)
    assert query_ids(api("searches", motifs="REST")) != ["REST"]
    assert query_ids(api("searches", motifs="REST", targets=domains)) == ["REST"]
    assert query_ids(api("searches", motifs="REST", databases=["domains"])) == ["REST"]
    assert api("comparisons", first="REST", second="RESL").status_code == 201


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fields", "status", "cause"),
    [
        ({"motifs": "GATA1, GATA99"}, 422, "“GATA99”"),
        ({"motifs": "GATA1", "alphabet": "protein"}, 422, "names a DNA motif"),
        ({"motifs": "GATA1, domain1"}, 422, "“domain1” is protein"),
        ({"motifs": "GATA1, GATA2, GATA3"}, 413, "command line"),
    ],
)
def test_names_that_cannot_be_used_are_refused_with_the_cause(client, settings, fields, status, cause):
    settings.MAX_QUERIES = 2
    add("domains", write_motifs(proteins(5)))
    response = client.post("/", fields)
    assert (response.status_code, box(response)) == (status, fields["motifs"])
    assert cause in alert(response)


def test_an_unknown_name_leads_to_the_databases(client):
    assert 'href="/databases/?q=zfp99999"' in client.post("/preview/", {"motifs": "zfp99999"}).text


@pytest.mark.slow
@pytest.mark.parametrize("change", ["removed", "replaced"])
def test_a_result_keeps_its_motif_when_the_name_changes_its_meaning(client, submit, change):
    add("lab", renamed("MA0139.2", "peak_1"))
    url = submit(motifs="peak_1")
    before = table(client.get(url + "matches.csv"))
    assert box(client.get(url + "edit/")) == "peak_1"
    call_command("remove_database", "lab")
    if change == "replaced":
        add("lab", renamed("MA0099.4", "peak_1"))
    for again in (url, client.post(url + "again/").url, resubmit(client, client.get(url + "edit/")).url):
        assert table(client.get(again + "matches.csv")) == before


def test_long_unaligned_sequences_get_advice_to_run_a_motif_finder(client):
    random = Random(1)
    peaks = "".join(f">peak{i}\n{''.join(random.choices('ACGT', k=200 + i))}\n" for i in range(20))
    assert "motif finder" in words(client.post("/preview/", {"motifs": peaks}))
