import gzip
import html
import re
from functools import reduce

import pytest
from django.test import Client

from comparison import Database, Motif, parse_motifs, search, write_motifs
from comparison.tomtom import METRICS
from motifweb.models import AddedDatabase, Result, pack
from tests.motifweb.site.conftest import alert, box, listed, table, upload, words
from tests.samples import CTCF, FIVE, LONG_CTCF, jaspar, proteins


def motif_ids(client, url):
    return [row["motif_id"] for row in table(client.get(url + "motifs.csv"))]


def test_ctcf_finds_itself_and_then_its_long_form(client, submit):
    itself, long_form = table(client.get(submit(motifs=CTCF) + "matches.csv"))[:2]
    assert (itself["target_id"], itself["offset"], itself["jaccard"]) == ("MA0139.2", "0", "1.0")
    assert float(itself["p_value"]) > 0
    assert (long_form["target_id"], long_form["offset"]) == ("MA1930.2", "18")
    assert float(long_form["jaccard"]) == pytest.approx(0.14457, abs=5e-6)
    assert itself["database"] == "jaspar2026-vertebrates"


@pytest.mark.parametrize(
    "options",
    [
        *({"metric": metric} for metric in METRICS),
        {"complete": False, "min_overlap": 3},
        {"internal": True, "both_strands": False, "pseudocount": 2},
        {"null": "hmm", "quantile": 0.3},
        {"null": "iid", "complete": False},
    ],
    ids=str,
)
def test_the_form_gives_the_numbers_of_the_package(client, submit, options):
    database = Database.bundled("jaspar2026-nematodes")
    query = Database.bundled("jaspar2026-core")["MA0058.4"]
    chosen = {"threshold": 10, "threshold_type": "evalue", "min_overlap": 5} | options
    expected = search(query, database, **chosen)[0].matches
    url = submit(motifs=jaspar(query.id), databases=database.name, **options)
    rows = table(client.get(url + "matches.csv"))
    assert [(row["target_id"], float(row["p_value"])) for row in rows] == [
        (m.target.id, m.p_value) for m in expected
    ]
    assert client.get(url + "1/1/").status_code == 200


def test_an_unticked_box_on_our_own_page_is_off(submit):
    submit(motifs="TGASTCA", submission="x", databases="jaspar2026-fungi")
    options = Result.objects.get().summary["options"]
    assert (options["complete"], options["both_strands"]) == (False, False)


@pytest.mark.parametrize(
    ("fields", "status", "cause"),
    [
        ({"motifs": " \n"}, 422, "empty"),
        ({"motifs": "\n\n>m\nA [1 2 3 4 5]\nC [1 2 3 4]\nG [1 2 3 4 5]\nT [1 2 3 4 5]"}, 422, "line 5"),
        ({"motifs": "</textarea> this isn't a motif!"}, 422, "Line 1"),
        ({"motifs": "ACGT" * 26}, 413, "100"),
        ({"motifs": "TGASTCA", "threshold": "ten"}, 422, "Threshold: Enter a number"),
        ({"motifs": "TGASTCA", "threshold_type": "qvalue"}, 422, "q value threshold"),
        ({"motifs": "TGASTCA", "min_overlap": "0"}, 422, "Minimum overlap"),
        ({"motifs": "TGASTCA", "background": "1, 2, 3"}, 422, "Background"),
        ({"motifs": "TGASTCA", "submission": "x"}, 422, "at least one database"),
        ({"motifs": "TGASTCA", "databases": "gone"}, 422, "gone"),
        ({"motifs": write_motifs(proteins(1))}, 422, "protein database of your own"),
    ],
)
def test_bad_input_comes_back_with_its_text_and_its_cause(client, fields, status, cause):
    response = client.post("/", fields)
    assert response.status_code == status
    assert cause in alert(response)
    assert box(response) == fields["motifs"]
    assert not Result.objects.exists()


@pytest.mark.parametrize(
    ("setting", "value", "fields"),
    [
        ("MAX_INPUT_BYTES", 300, {}),
        ("MAX_QUERIES", 4, {}),
        ("MAX_TARGETS", 3, {"targets": FIVE}),
        ("MAX_MATCHES", 17, {}),
        ("MAX_MATCHES", 900, {"threshold": 1, "threshold_type": "pvalue"}),
        ("MAX_WORK_SECONDS", 0.001, {}),
    ],
)
def test_a_limit_is_named_and_the_command_line_offered(client, settings, setting, value, fields):
    setattr(settings, setting, value)
    response = client.post("/", {"motifs": FIVE} | fields)
    assert response.status_code == 413
    assert str(value) in alert(response)
    assert "command line" in alert(response)
    assert box(response) == FIVE


@pytest.mark.parametrize(
    "fields",
    [
        {"motifs": "ACGT" * 26},
        {"motifs": "TGASTCA", "targets": "ACGT" * 300},
        {"motifs": ">long\n" + "1 2 3 4\n" * 10_001},
        {"motifs_files": ("nested.gz", reduce(lambda data, _: gzip.compress(data), range(9), b"TGASTCA"))},
    ],
    ids=["query width", "target width", "far too wide", "nesting"],
)
def test_the_command_line_is_not_offered_for_a_limit_that_it_shares(client, fields):
    sent = {name: upload(*value) if isinstance(value, tuple) else value for name, value in fields.items()}
    assert "command line" not in alert(client.post("/", sent))


def test_the_command_line_is_offered_whatever_the_file_is_called(client, settings):
    settings.MAX_INPUT_BYTES = 300
    assert "command line" in alert(client.post("/", {"motifs_files": upload("genome-wide.txt", FIVE)}))


@pytest.mark.slow
def test_jaccard_is_left_out_with_a_warning_where_it_would_pass_the_work_limit(client, settings, submit):
    settings.MAX_WORK_SECONDS = 0.1
    url = submit(motifs=LONG_CTCF, threshold=1, threshold_type="pvalue")
    rows = table(client.get(url + "matches.csv"))
    missing = sum(not row["jaccard"] for row in rows)
    assert len(rows) == 1019
    assert rows[0]["jaccard"] == "1.0"
    assert f"left out for the {missing:,} weakest or widest" in words(client.get(url))
    assert (
        client.get(url + "1/1019/").status_code
        == client.get(url + "?sort=jaccard&page=41").status_code
        == 200
    )


@pytest.mark.slow
@pytest.mark.usefixtures("few_figures")
def test_a_target_too_costly_for_jaccard_does_not_cost_the_others_theirs(client, submit):
    vast = Motif.from_weights("vast", [[1e14, -1e14, -3e13, -7e13], [-5e13, 9e13, -1e14, -2e13]] * 4)
    targets = [vast, *parse_motifs(">plain\nACACACAG").motifs]
    data = pack([motif.to_dict() for motif in targets])
    AddedDatabase.objects.create(name="odd", title="Odd", alphabet="dna", size=2, data=data)
    url = submit(motifs="ACACACAC", databases=["odd", "jaspar2026-fungi"])
    rows = {row["target_id"]: row for row in table(client.get(url + "matches.csv"))}
    assert (rows["vast"]["rank"], rows["vast"]["jaccard"]) == ("1", "")
    assert float(rows["plain"]["jaccard"]) > 0
    assert "very wide or have very large weights" in words(client.get(url + "1/1/"))
    assert [client.get(url + path).status_code for path in ("", "1/1/jaccard.svg", "result.zip")] == [200] * 3


def test_text_and_several_files_are_searched_together(client, submit):
    files = [upload("a.txt", CTCF), upload("b.gz", gzip.compress(LONG_CTCF.encode()))]
    url = submit(motifs="TGASTCA", motifs_files=files)
    assert motif_ids(client, url) == ["TGASTCA", "MA0139.2", "MA1930.2"]


def test_a_file_survives_an_error_in_another_field(client, submit):
    refused = client.post("/", {"motifs_files": upload("mine.txt", CTCF), "threshold": "-1"})
    kept = html.unescape(re.search(r'name="motifs_kept" value="(.*?)"', refused.text)[1])
    assert listed(client.get(submit(motifs_kept=kept)))[0] == "CTCF"


def test_an_unreadable_file_is_named_and_not_offered_again(client):
    response = client.post("/", {"motifs_files": upload("logo.png", b"\x89PNG\r\n\x1a\n" + bytes(99))})
    assert "logo.png" in alert(response)
    assert "motifs_kept" not in response.text


def test_a_broken_motif_among_good_ones_is_named(client, submit):
    url = submit(motifs=CTCF + ">cracked\nA [1 2]\nC [1]\nG [1 2]\nT [1 2]\n" + LONG_CTCF)
    assert motif_ids(client, url) == ["MA0139.2", "MA1930.2"]
    assert "cracked" in words(client.get(url))


def test_a_protein_database_of_ones_own_displaces_the_ticked_dna_one(client, submit):
    targets = proteins(12)
    url = submit(motifs=write_motifs(targets[:1]), targets_files=upload("db.meme", write_motifs(targets)))
    page = client.get(url)
    assert listed(page)[0] == "domain0"
    assert "played no part" in words(page)
    assert "only 12 targets" in words(page)
    assert client.get(url + "1/1/?flip=1").status_code == 200


@pytest.mark.slow
def test_own_targets_join_the_bundled_ones_and_overlaps_count_once(client, submit):
    databases = ["jaspar2026-plants", "jaspar2026-core"]
    url = submit(motifs="GATTACAGGATTACA", targets=">mine\nGATTACAGGATTACA", databases=databases)
    best = table(client.get(url + "matches.csv"))[0]
    assert (best["target_id"], best["database"]) == ("mine", "uploaded")
    assert "searched 2,634 motifs" in words(client.get(url))


def test_rna_searches_dna_on_one_strand(client, submit):
    url = submit(motifs="TGASTCAT", alphabet="rna")
    assert {row["orientation"] for row in table(client.get(url + "matches.csv"))} == {"+"}
    assert "U as T" in words(client.get(url))


def test_a_flat_query_is_warned_of(client, submit):
    assert "nearly flat" in words(client.get(submit(motifs="NNNNRNNN", alphabet="dna")))


def test_a_labelled_background_may_come_in_any_order(submit):
    submit(motifs="TGASTCA", background="A 0.3 T 0.3 C 0.2 G 0.2")
    assert Result.objects.get().summary["options"]["background"] == [0.3, 0.2, 0.2, 0.3]


def test_the_same_page_sent_twice_makes_one_result(client, submit):
    client.get("/")
    fields = {"motifs": "TGASTCA", "submission": "page-1", "databases": "jaspar2026-fungi"}
    assert submit(**fields) == submit(**fields)
    assert submit(**fields | {"motifs": "CACGTG"}) != submit(**fields)
    assert Client().post("/", fields).url != submit(**fields)


def test_a_post_without_the_csrf_token_does_nothing_and_keeps_the_text():
    response = Client(enforce_csrf_checks=True).post("/", {"motifs": "TGASTCA"})
    assert (response.status_code, box(response)) == (403, "TGASTCA")
    assert not Result.objects.exists()


def test_past_the_rate_limit_the_form_keeps_its_text(client, settings, submit):
    settings.RATE_LIMIT = 1
    submit(motifs="TGASTCA")
    response = client.post("/", {"motifs": "CACGTG"})
    assert (response.status_code, box(response)) == (429, "CACGTG")
    assert int(response["Retry-After"]) > 0
