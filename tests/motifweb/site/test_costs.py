"""Every request is either light or counted against its client's rate."""

import cProfile
import itertools

import pytest
from django.test import Client

from comparison.kernel.decorator import Kernel
from motifweb.server import throttling
from tests.largest_requests import routes, store_results, uncounted_costs
from tests.motifweb.site.conftest import words

# Python makes about this many calls in a tenth of a second. Unlike a time, the count is the same every run.
LIGHT_CALLS = 250_000
# What a call of a kernel counts as. A page may explain one match, but not search.
KERNEL_CALLS = 20_000


def count_calls(send):
    profile = cProfile.Profile()
    response = profile.runcall(send)
    weights = {Kernel.__call__.__code__: KERNEL_CALLS}
    return response, sum(entry.callcount * weights.get(entry.code, 1) for entry in profile.getstats())


@pytest.mark.slow
def test_no_route_does_heavy_work_for_a_client_whose_rate_is_spent(client):
    results = store_results(client, queries=100, targets=500, clustered=20)
    costs = uncounted_costs(results, count_calls, LIGHT_CALLS)
    assert {request.label: cost for request, (_, cost) in costs.items() if cost > LIGHT_CALLS} == {}
    reached = {request.route for request, (status, _) in costs.items() if status not in (404, 405)}
    # The first takes only DELETE, and the second is django-ninja's name for a 404.
    assert set(routes()) - reached == {"/api/v1/results/<id>/", "/api/v1/"}, "A route needs a sample."


@pytest.mark.slow
def test_a_search_with_its_page_counts_once_and_further_work_on_it_counts_again(client, submit, settings):
    settings.RATE_LIMIT = 3
    url = submit(motifs="TGASTCA")
    assert [client.get(url).status_code for _ in range(3)] == [200] * 3
    assert [client.get(url, {"sort": "combined"}).status_code for _ in range(3)] == [200, 200, 429]
    assert "limit of 3 requests" in words(client.get("/motifs/MA0139.2/"))


def test_options_typed_on_a_result_page_outlast_a_refusal(client, submit, settings):
    settings.RATE_LIMIT = 1
    response = client.post(submit(motifs="TGASTCA") + "again/", {"options_of": 1, "threshold": "0.123"})
    assert response.status_code == 429
    assert 'value="0.123"' in response.text


def test_a_preview_of_many_wide_strings_needs_a_slot_and_one_of_a_single_string_does_not(
    client, settings, limiter
):
    settings.WORK_SLOTS, settings.WORK_QUEUE = 0, 0
    limiter.slots.forecast = lambda ticket: 1
    assert "This should take" in client.post("/preview/", {"motifs": "TGACN(90)GTCA"}).text
    assert "server is busy" in client.post("/preview/", {"motifs": "TGACN(90)GTCA\n" * 10}).text


def test_ticked_motifs_keep_to_the_width_that_the_api_allows(client, api, settings):
    settings.MAX_QUERY_WIDTH = 20
    assert api("comparisons", first="MA1930.2", second="MA0139.2").status_code == 413
    for action in ("compare", "cluster"):
        ticked = {"motif": ["jaspar2026-core:MA1930.2", "jaspar2026-core:MA0139.2"], "action": action}
        response = client.post("/databases/ticked/", ticked)
        assert response.status_code == 413
        assert "the limit is 20 columns" in response.text


def test_time_that_no_estimate_foresaw_pauses_its_client_alone(client, monkeypatch):
    monkeypatch.setattr(throttling, "thread_time", itertools.count(step=20).__next__)
    answers = [client.get("/help/") for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert 0 < int(answers[-1]["Retry-After"]) <= 20
    assert client.get("/healthz").status_code == 200
    assert Client(REMOTE_ADDR="192.0.2.7").get("/help/").status_code == 200


def test_time_in_a_slot_is_no_overrun(rf, monkeypatch):
    clock = iter([0, 0, 100, 100, 100, 100])
    monkeypatch.setattr(throttling, "thread_time", clock.__next__)
    with throttling.metered(rf.get("/")), throttling.heavy_work():
        pass
    with throttling.metered(rf.get("/")):
        pass
    assert list(clock) == []
