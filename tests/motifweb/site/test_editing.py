"""Editing a stored result, and running it again."""

import gzip
import json

import pytest
from django.core import serializers
from django.core.management import call_command

from comparison import parse_motifs
from motifweb.models import Result, ResultPart, pack, unpack
from motifweb.results import store
from tests.motifweb.site.adding import add
from tests.motifweb.site.conftest import alert, box, table, upload, words
from tests.motifweb.site.forms import resubmit, ticked
from tests.motifweb.site.released import FOLDER
from tests.samples import CTCF, FIVE

BARE = "9 0 0 1\n0 9 1 0\n0 0 10 0\n1 0 0 9\n8 1 1 0\n0 10 0 0\n"


def matches(client, url):
    return table(client.get(url + "matches.csv"))


def queries(client, url):
    return list(dict.fromkeys(row["query_id"] for row in matches(client, url)))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("peak_7.pfm", BARE),
        ("peak 7 (liver).txt", BARE),
        ("peak_7.pfm.gz", gzip.compress(BARE.encode())),
        ("sites.txt", "AGATAAGA\nTGATAAGG\nAGATAACA\nAGATAAGC\n"),
        ("two.txt", f"{BARE}\n\n{BARE[8:]}"),
        ("named.jaspar", CTCF),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_an_edited_search_has_the_ids_that_its_file_gave(client, submit, name, content):
    url = submit(motifs_files=upload(name, content))
    assert matches(client, resubmit(client, client.get(url + "edit/")).url) == matches(client, url)


def test_a_matrix_named_after_its_file_can_be_edited_in_the_box(client, submit):
    url = submit(motifs_files=upload("peak_7.pfm", BARE))
    assert box(client.get(url + "edit/")) == f">peak_7\n{BARE}"


def test_both_sides_of_a_comparison_keep_their_files_names(client, submit):
    url = submit("/compare/", first_files=upload("a.pfm", BARE), second_files=upload("b.pfm", BARE))
    page = client.get(url + "edit/")
    assert [parse_motifs(box(page, side)).motifs[0].id for side in ("first", "second")] == ["a", "b"]


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("searches", {"motifs": ">a\ud800\nTGASTCA", "targets": ">b\udfff\nTGACTCA"}),
        ("comparisons", {"first": ">a\ud800\nTGASTCA", "second": ">b\udc80\nTGACTCA"}),
        ("clusterings", {"motifs": ">a\ud800\nTGASTCA\n>b\nCACGTGAC"}),
    ],
)
def test_half_a_surrogate_pair_can_be_edited_whether_sent_now_or_stored_earlier(client, path, body):
    response = client.post(f"/api/v1/{path}/", json.dumps(body), content_type="application/json")
    url, field = f"/results/{response.json()['id']}/edit/", next(iter(body))
    assert box(client.get(url), field).startswith(">a\ufffd\n")
    part = ResultPart.objects.get(name="input")
    part.data = pack({name: each | {"text": body.get(name, "")} for name, each in unpack(part.data).items()})
    part.save()
    assert box(client.get(url), field).startswith(">a\ufffd\n")


@pytest.mark.parametrize("reads_before", [0, 1])
@pytest.mark.parametrize("action", ["edit/", "again/"])
def test_a_result_deleted_while_it_is_read_is_not_found(client, submit, monkeypatch, action, reads_before):
    url, load, reads = submit(motifs="TGASTCA"), store.load, iter(range(100))

    def load_after_a_deletion(*arguments):
        if next(reads) == reads_before:
            Result.objects.all().delete()
        return load(*arguments)

    monkeypatch.setattr(store, "load", load_after_a_deletion)
    assert (client.get if action == "edit/" else client.post)(url + action, {"query": 1}).status_code == 404


def test_a_link_presets_the_databases_and_keeps_one_motif(client, submit):
    url = submit(motifs_files=upload("run.txt", FIVE))
    page = client.get(url + "edit/", {"databases": ["jaspar2026-plants", "jaspar2026-fungi"], "query": 5})
    assert set(ticked(page)) == {"jaspar2026-plants", "jaspar2026-fungi"}
    assert box(page) == CTCF
    assert "motifs_kept" not in page.text


@pytest.mark.parametrize("query", ["0", "6", "-1", "x", "²", "9" * 5000])
def test_a_motif_that_the_result_lacks_is_not_found(client, submit, query):
    url = submit(motifs=FIVE)
    assert client.get(url + "edit/", {"query": query}).status_code == 404
    assert client.post(url + "again/", {"query": query}).status_code == 404


@pytest.mark.slow
def test_one_click_runs_a_search_again_with_its_options(client, submit):
    url = submit(motifs_files=upload("peak.pfm", BARE), targets=CTCF, metric="pearson", threshold=3)
    again = client.post(url + "again/").url
    assert again != url
    assert matches(client, again) == matches(client, url)
    assert client.get(url + "again/").status_code == 405


@pytest.mark.slow
def test_one_click_searches_another_database_with_one_motif_of_many(client, submit):
    url = submit(motifs="NNTGASTCANN\nNNCACGTGNNN", lines="motifs", trim="on")
    again = client.post(url + "again/", {"databases": "jaspar2026-plants", "query": 2}).url
    assert queries(client, again) == queries(client, url)[1:]
    assert {row["database"] for row in matches(client, again)} == {"jaspar2026-plants"}
    assert "2 columns cut on the left and 3 on the right" in words(client.get(again))


def test_only_a_search_can_be_run_again(client, submit):
    assert client.post(submit("/cluster/", motifs=FIVE) + "again/").status_code == 404


@pytest.mark.slow
def test_a_removed_database_leads_back_to_a_form_that_works(client, submit):
    add("lab", FIVE)
    url = submit(motifs=CTCF, databases="lab")
    call_command("remove_database", "lab")
    refused = client.post(url + "again/")
    assert "no database named “lab”" in alert(refused)
    assert box(refused) == CTCF
    page = client.get(url + "edit/")
    assert "no database named “lab”" in words(page)
    assert resubmit(client, page).status_code == 302


@pytest.mark.slow
def test_hits_of_dna_and_rna_together_can_be_clustered(client, submit):
    url = submit(motifs="TGASTCA", targets=">rna\nUGACUCA")
    assert "rna" in [row["target_id"] for row in matches(client, url)]
    clustering = client.post(url + "1/cluster/").url
    assert ">rna" in box(client.get(clustering + "edit/")).replace("MOTIF ", ">")


@pytest.mark.slow
def test_a_search_of_the_first_release_runs_again_and_gains_an_answer(client):
    rows = json.loads(gzip.decompress((FOLDER / "format-1.json.gz").read_bytes()))["rows"]
    for row in serializers.deserialize("json", rows):
        row.save()
    urls = [result.get_absolute_url() for result in Result.objects.filter(kind="search")]
    assert urls
    for url in urls:
        again = client.post(url + "again/").url
        assert queries(client, again) == queries(client, url)
        assert all(row["verdict"] for row in table(client.get(again + "motifs.csv")))
