import pytest
from django.db import OperationalError
from django.db.models import QuerySet
from django.test import Client

from motifweb import site_databases
from motifweb.models import Result, ResultPart
from motifweb.results.records import FORMAT_VERSION
from tests.motifweb.site.conftest import alert, box, words
from tests.samples import CTCF


def failing(message):
    def fail(*args, **kwargs):
        raise OperationalError(message)

    return fail


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("database or disk is full", "disk is full"),
        ('could not extend file "base/1/2": No space left on device', "disk is full"),
        ("database is locked", "locked"),
    ],
)
def test_a_failure_part_way_saves_nothing_and_keeps_the_text(client, api, monkeypatch, message, cause):
    monkeypatch.setattr(QuerySet, "bulk_create", failing(message))
    response = client.post("/", {"motifs": CTCF})
    assert (response.status_code, box(response)) == (503, CTCF)
    assert cause in alert(response)
    assert cause in api("searches", motifs=CTCF).json()["detail"]
    assert not Result.objects.exists()
    assert not ResultPart.objects.exists()


def test_while_storage_is_down_the_form_keeps_its_text_and_health_fails(client, monkeypatch):
    monkeypatch.setattr(QuerySet, "_fetch_all", failing("connection refused"))
    response = client.post("/", {"motifs": CTCF})
    assert (response.status_code, box(response)) == (503, CTCF)
    assert client.get("/healthz").status_code == client.get("/results/abc/").status_code == 503


def test_a_result_from_a_later_version_is_not_misread(client, submit):
    url = submit(motifs=CTCF)
    Result.objects.update(format_version=FORMAT_VERSION + 1)
    assert "newer version" in words(client.get(url))


def test_an_unforeseen_fault_gets_a_helpful_page(monkeypatch):
    monkeypatch.setattr(site_databases, "catalogue", lambda: 1 / 0)
    response = Client(raise_request_exception=False).get("/databases/")
    assert response.status_code == 500
    assert "a fault in the site" in words(response)
