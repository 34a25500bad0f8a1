import io
import re

import numpy as np
import pytest

from comparison import parse_motifs
from comparison.clustering import CUTOFFS
from comparison.io import OVERRIDES
from motifweb.jobs.requests import SearchRequest
from motifweb.models import Result
from motifweb.templatetags.forms import switches
from motifweb.web.examples import examples
from tests.motifweb.site.conftest import box, upload, words
from tests.motifweb.site.forms import resubmit
from tests.samples import CTCF, FIVE

ENERGIES = "A 2.1 3.0 0 1.4 2.6 1.9\nC 1.7 2.2 3.1 0 1.8 0\nG 2.9 0 2.4 0.6 3.3 2.7\nT 0 1.5 2.8 2.5 0 1.2\n"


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


@pytest.mark.slow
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


def test_the_kind_of_numbers_is_said_and_can_be_switched(client, submit):
    assert "(JASPAR format) as counts" in words(client.post("/preview/", {"motifs": CTCF}))
    guessed = client.post("/preview/", {"motifs": ENERGIES})
    assert ") as energies" in words(guessed)
    assert "TGACTC" in guessed.text
    assert 'data-option="values" data-value="counts"' in guessed.text
    switched = client.post("/preview/", {"motifs": ENERGIES, "values": "counts"})
    assert ") as counts" in words(switched)
    assert "TGACTC" not in switched.text
    page = client.get(submit(motifs=ENERGIES) + "edit/?values=counts")
    assert '<option value="counts" selected>' in page.text


@pytest.mark.parametrize("option", OVERRIDES)
def test_every_override_of_the_readers_is_in_the_form_and_the_api(client, option):
    schema = SearchRequest.model_json_schema()["properties"]
    for name in (option, f"target_{option}"):
        menu = client.get("/").text.partition(f'<select name="{name}"')[2].partition("</select>")[0]
        assert re.findall(r'value="(.+?)"', menu.replace('value=""', "")) == list(OVERRIDES[option])
        assert schema[name]["anyOf"][0]["enum"] == list(OVERRIDES[option])
    assert len(switches({option: OVERRIDES[option][0]})) == len(OVERRIDES[option]) - 1


def test_a_binary_file_is_read_and_kept_for_editing(client, submit):
    saved = io.BytesIO()
    np.save(saved, parse_motifs(CTCF).motifs[0].probabilities)
    assert "Read 1 DNA motif" in words(
        client.post("/preview/", {"motifs_files": upload("m.npy", saved.getvalue())})
    )
    page = client.get(submit(motifs_files=upload("m.npy", saved.getvalue())) + "edit/")
    assert "Use m.npy again" in words(page)
    assert resubmit(client, page).status_code == 302


@pytest.mark.parametrize("measure", CUTOFFS)
def test_the_cutoff_follows_the_measure_unless_it_is_given(client, api, measure):
    page = client.get("/cluster/")
    url = resubmit(client, page, motifs=FIVE, measure=measure).url
    api("clusterings", motifs=FIVE, measure=measure)
    assert {result.summary["options"]["cutoff"] for result in Result.objects.all()} == {CUTOFFS[measure]}
    other = next(each for each in CUTOFFS if each != measure)
    for changes, cutoff in (({}, CUTOFFS[other]), ({"cutoff": "0.3"}, 0.3)):
        again = resubmit(client, client.get(url + "edit/"), measure=other, **changes).url
        assert Result.objects.get(id=again.split("/")[2]).summary["options"]["cutoff"] == cutoff
