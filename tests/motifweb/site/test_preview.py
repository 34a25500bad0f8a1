import pytest

from motifweb.models import Result
from motifweb.web.examples import examples
from tests.motifweb.site.conftest import box, words
from tests.samples import CTCF, FIVE


def test_the_preview_says_what_was_read_and_stores_nothing(client):
    response = client.post("/preview/", {"motifs": FIVE, "targets": CTCF})
    assert "Read 5 DNA motifs (JASPAR format)" in words(response)
    assert "Your own database: Read 1 DNA motif" in words(response)
    assert response.text.count('role="img"') == 6
    assert not Result.objects.exists()


def test_a_guess_is_stated_and_the_other_reading_offered(client):
    fields = {"motifs": "CACGTG\nCACATG\nTGACTC"}
    assert "Read 1 DNA motif " in words(client.post("/preview/", fields))
    assert 'data-option="lines" data-value="motifs"' in client.post("/preview/", fields).text
    assert "Read 3 DNA motifs" in words(client.post("/preview/", fields | {"lines": "motifs"}))


def test_trimming_shows_what_was_cut(client, submit):
    fields = {"motifs": "NNTGASTCANNN", "trim": "on"}
    cut = "2 columns cut on the left and 3 on the right"
    assert cut in words(client.post("/preview/", fields))
    url = submit(**fields)
    assert cut in words(client.get(url))
    assert "\tTGACTCA\t" in client.get(url + "matches.tsv").text


def test_an_empty_box_is_no_error_yet_but_garbage_is(client):
    assert "notice error" not in client.post("/compare/preview/", {"first": CTCF}).text
    assert "line 1" in words(client.post("/preview/", {"motifs": "12 apples?"})).lower()


def test_without_javascript_a_button_previews(client):
    response = client.post("/", {"motifs": CTCF, "preview": "1"})
    assert "Read 1 DNA motif" in words(response)
    assert box(response) == CTCF


@pytest.mark.parametrize(
    ("page", "url"), [("search", "/"), ("compare", "/compare/"), ("cluster", "/cluster/")]
)
def test_every_example_fills_its_form_and_runs(client, submit, page, url):
    for example in examples(page):
        filled = client.get(url, {"example": example.key})
        assert {name: box(filled, name) for name in example.texts} == example.texts
        assert client.get(submit(url, **example.texts)).status_code == 200


def test_a_decimal_comma_is_read_unless_it_could_mark_thousands(client, submit):
    assert "E ≤ 0.005" in words(client.get(submit(motifs="TGASTCA", threshold="0,005")))
    assert client.post("/", {"motifs": "TGASTCA", "threshold": "1,000"}).status_code == 422
