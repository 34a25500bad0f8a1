import numpy as np
import pytest

from comparison import Database, search, write_motifs
from motifweb.jobs import matching
from motifweb.models import Result
from tests.motifweb.site.conftest import listed, table, words
from tests.samples import CTCF, FIVE, LONG_CTCF


@pytest.mark.slow
def test_a_search_is_created_and_fetched_alike(client, api):
    created = api("searches", motifs=CTCF)
    body = created.json()
    assert created.status_code == 201
    assert (
        client.get(created["Location"]).json() == client.get(f"/api/v1/searches/{body['id']}/").json() == body
    )
    assert body["warnings"] == []
    matches = body["results"][0]["matches"]
    assert [{key: str(value) for key, value in m.items()} for m in matches] == table(
        client.get(body["url"] + "matches.csv")
    )


@pytest.mark.slow
def test_the_combined_ranking_reorders_matches_as_the_package_and_the_page_do(client, api):
    query = Database.bundled("hocomoco14-core")["FOXD3.H14CORE.0.P.C"]
    text = write_motifs([query], "jaspar")
    by_p, combined = (api("searches", motifs=text, rank_by=order).json() for order in ("p_value", "combined"))
    ids = [
        [(m["target_id"], m["q_value"]) for m in body["results"][0]["matches"]] for body in (by_p, combined)
    ]
    options = {"threshold": 10, "threshold_type": "evalue", "min_overlap": 5, "rank_by": "combined"}
    expected = search(query, Database.bundled("jaspar2026-vertebrates"), **options)[0].matches
    assert ids[1] == [(m.target.id, m.q_value) for m in expected] != ids[0]
    assert sorted(ids[0]) == sorted(ids[1])
    assert listed(client.get(by_p["url"], {"sort": "combined"})) == [
        m.target.display_name for m in expected[:25]
    ]


def test_own_targets_replace_the_default_database(api):
    body = api("searches", motifs=CTCF, targets=FIVE, method="jaccard").json()
    assert [(m["target_id"], m["database"]) for m in body["results"][0]["matches"]] == [
        ("MA0139.2", "uploaded")
    ]


def test_a_guess_is_reported_and_can_be_overridden(api):
    guessed = api("searches", motifs="CACGTG\nTGACTC").json()
    told = api("searches", motifs="CACGTG\nTGACTC", lines="motifs").json()
    assert (len(guessed["results"]), len(told["results"])) == (1, 2)
    assert "sites" in guessed["warnings"][0]
    assert told["warnings"] == []


def test_comparisons_and_clusterings_are_created_and_fetched_alike(client, api):
    comparison, clustering = api("comparisons", first=CTCF, second=LONG_CTCF), api("clusterings", motifs=FIVE)
    assert comparison.json()["jaccard"] == pytest.approx(0.14457, abs=5e-6)
    assert len(clustering.json()["representatives"]) == 3
    assert all(client.get(each["Location"]).json() == each.json() for each in (comparison, clustering))
    assert client.get(f"/api/v1/searches/{comparison.json()['id']}/").status_code == 404


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        ("{", 400, "not JSON"),
        (b'{"motifs": "\xff"}', 400, "not JSON"),
        ("[" * 100_000, 400, "not JSON"),
        ("", 422, "required"),
        ("[]", 422, "JSON body"),
        ("{}", 422, "motifs: This is required"),
        ('{"motifs": ""}', 422, "empty"),
        ('{"motifs": "1 2 x"}', 422, "ine 1"),
        ('{"motifs": "\\ud800\\u0000"}', 422, ""),
        ('{"motifs": "ACGTAA", "metrik": "ed"}', 422, "metrik: There is no such option"),
        ('{"motifs": "ACGTAA", "metric": "x"}', 422, "'pearson'"),
        ('{"motifs": "ACGTAA", "threshold": NaN}', 422, "finite"),
        ('{"motifs": "ACGTAA", "databases": ["x\\u0000"]}', 422, "jaspar2026-core"),
        (f'{{"motifs": "{"ACGT" * 30}"}}', 413, "100"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_bad_input_gets_json_that_names_the_cause(client, body, status, cause):
    response = client.post("/api/v1/searches/", body, content_type="application/json")
    assert response.status_code == status
    assert cause in response.json()["detail"]


def test_a_body_too_large_to_read_is_a_413(api, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    response = api("searches", motifs=CTCF)
    assert response.status_code == 413
    assert "command line" in response.json()["detail"]


def test_only_its_token_deletes_a_result(client, api):
    created = api("searches", motifs="TGASTCA")
    url = f"/api/v1/results/{created.json()['id']}/"
    assert (
        client.delete(url).status_code
        == client.delete(url, headers={"X-Delete-Token": "x"}).status_code
        == 403
    )
    assert client.delete(url, headers={"X-Delete-Token": created["X-Delete-Token"]}).status_code == 204
    assert not Result.objects.exists()
    assert "deleted" in client.get(created["Location"]).json()["detail"]


def test_the_databases_are_listed_with_sizes_and_licences(client):
    offered = {
        each["name"]: (each["size"], each["licence"])
        for each in client.get("/api/v1/databases/").json()["databases"]
    }
    assert offered["jaspar2026-core"] == (2633, "CC BY 4.0")
    assert offered["hocomoco14-core"] == (1595, "WTFPL")


def test_the_docs_page_covers_every_operation_and_option(client):
    description, text = client.get("/api/v1/openapi.json").json(), words(client.get("/api/v1/docs/"))
    assert all(path in text for path in description["paths"])
    assert all(
        option in text for option in description["components"]["schemas"]["SearchRequest"]["properties"]
    )


def test_the_combined_ranking_runs_only_when_it_is_asked_for(api, monkeypatch):
    monkeypatch.delattr(matching, "combined_order")
    assert api("searches", motifs=CTCF).status_code == 201


def test_a_tight_work_limit_still_gives_the_first_best_hits_their_jaccard_values(api, monkeypatch):
    monkeypatch.setattr(
        matching, "estimate_similarities_seconds", lambda _, targets, __: np.full(len(targets), 9.0)
    )
    body = api("searches", motifs=FIVE).json()
    assert [result["matches"][0]["jaccard"] is not None for result in body["results"]] == [True] * 3 + [
        False
    ] * 2
    assert "was left out" in body["warnings"][0]
