import re

import pytest

from comparison import Database, identify, parse_motifs, write_motifs
from comparison.interpret import identity
from tests.motifweb.site.conftest import words
from tests.samples import CTCF, FIVE, jaspar

BOTH = ["jaspar2026-vertebrates", "hocomoco14-core"]


def card(page):
    return re.search(r'<header class="verdict">(.*?)</header>', page.text, re.S)[1]


def test_the_page_leads_with_the_name_one_confidence_the_factors_and_an_alignment(client, submit):
    page = client.get(submit(motifs="TGASTCA", databases=BOTH))
    [expected] = identify(parse_motifs("TGASTCA").motifs)
    best = expected.sites[0].candidates[0]
    assert words(card(page)).startswith(f"TGASTCA AP-1 site {expected.confidence:.0%} confidence")
    assert f"{best.gene}{best.share:.0%}" in words(card(page))
    assert best.motif.id in words(re.search(r'class="seen".*class="factors"', card(page), re.S)[0])
    assert "The best match is" not in words(page)


@pytest.mark.slow
def test_every_link_of_the_answer_and_the_first_hit_leads_somewhere(client, submit):
    page = client.get(submit(motifs="TGASTCA", databases=BOTH))
    first_hit = re.search(r"<tr data-flippable>.*?</tr>", page.text, re.S)[0]
    links = set(re.findall(r'href="(/[^"]*)"', card(page) + first_hit))
    assert {link.split("/")[1] for link in links} >= {"motifs", "factors", "families", "site-types"}
    assert {client.get(link, follow=True).status_code for link in links} == {200}


@pytest.mark.parametrize(
    ("text", "verdict", "said", "marks"),
    [
        ("ATTTGCATAACAATG", "composite", "columns 1 to", True),
        ("ACACACACACACACAC", "repeat", "(AC)n", True),
        (">flat\n" + "0.26 0.24 0.25 0.25\n" * 12, "uninformative", "flat", False),
        ("ACGTAGCTAGGA", "unknown", "No convincing match", False),
    ],
)
def test_each_verdict_has_its_page(client, submit, text, verdict, said, marks):
    shown = card(client.get(submit(motifs=text, databases=BOTH)))
    assert f"identity {verdict}" in shown
    assert said in words(shown)
    assert ("fig-mark" in shown) == marks
    assert ("confidence" in words(shown)) == (verdict == "composite")


@pytest.mark.slow
def test_the_api_gives_the_identity_that_python_does_whatever_the_options(api, client):
    [expected] = identify(parse_motifs(CTCF).motifs)
    for options in ({}, {"metric": "pearson", "threshold": 1e-40}, {"method": "jaccard"}):
        body = api("searches", motifs=CTCF, databases=BOTH, **options).json()
        got = body["results"][0]["identity"]
        assert (got["verdict"], got["label"], got["factors"]) == ("known", expected.label, expected.factors)
        assert got["confidence"] == pytest.approx(expected.confidence)
        assert client.get(f"/api/v1/searches/{body['id']}/").json() == body


def test_the_identity_is_stored_and_not_worked_out_again(client, submit, monkeypatch):
    url = submit(motifs="TGASTCA")
    monkeypatch.delattr(identity, "identify")
    assert "AP-1 site" in words(card(client.get(url)))


@pytest.mark.slow
def test_one_click_searches_the_database_that_suits_the_motif(client, submit):
    dref = next(motif for motif in Database.bundled("jaspar2026-insects") if motif.name == "Dref")
    url = submit(motifs=jaspar("MA0139.2") + write_motifs(dref, "jaspar"), databases=BOTH)
    assert "1 motif matches better in JASPAR 2026 insects" in words(client.get(url))
    form = re.search(r'<form method="post" action="([^"]*)"(.*?)</form>', card(client.get(url + "2/")), re.S)
    page = client.post(form[1], dict(re.findall(r'name="(\w+)" value="([^"]*)"', form[2])), follow=True)
    assert "identity known" in card(page)
    assert "Dref" in words(re.search(r'class="factors">.*', card(page), re.S)[0])


def test_the_estimate_counts_identification_but_never_refuses_for_it(api, client, monkeypatch):
    monkeypatch.setattr(identity, "estimate_seconds", lambda *arguments: 20)
    assert re.search(r"about 2\d seconds", words(client.post("/preview/", {"motifs": FIVE})))
    monkeypatch.setattr(identity, "estimate_seconds", lambda *arguments: 1000)
    body = api("searches", motifs=FIVE).json()
    assert "not identified" in body["warnings"][0]
    assert [result["identity"] for result in body["results"]] == [None] * 5
    assert "The best match of each" in words(client.get(body["url"]))


def test_a_string_that_is_also_a_factor_s_name_says_so_on_its_result(client, submit):
    assert "For the known motif of MYB, give " in words(client.get(submit(motifs="MYB")))
