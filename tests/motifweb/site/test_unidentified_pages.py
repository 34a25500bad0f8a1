"""The pages of searches that hold no identities: those of format 1, and any too large to identify."""

import pytest

from comparison.interpret import identity
from tests.motifweb.site.conftest import listed, words
from tests.samples import CTCF, FIVE


@pytest.fixture(autouse=True)
def _too_costly_to_identify(monkeypatch):
    monkeypatch.setattr(identity, "estimate_seconds", lambda *arguments: 1000)


def test_the_page_names_the_best_match_its_family_and_e_value(client, submit):
    text = words(client.get(submit(motifs=CTCF)))
    assert "best match is CTCF, of the family More than 3 adjacent zinc fingers, with E = " in text
    assert "cannot tell its members apart" not in text
    assert "weak evidence" not in text


def test_a_family_of_equal_matches_is_said_to_be_one(client, submit):
    assert "cannot tell its members apart" in words(client.get(submit(motifs="TGASTCA")))


def test_the_overview_counts_and_marks_weak_matches(client, submit):
    url = submit(motifs="TGASTCA\nCGGNNNNNNNNNNNCCG\nACGTAGCTAGGA", databases="jaspar2026-vertebrates")
    text = words(client.get(url))
    assert "but for 2 it is weak evidence" in text
    assert (text.count("Shares few sites"), text.count("Could be chance")) == (1, 1)
    assert "almost none of the same sites" in words(client.get(url + "2/"))


def test_the_overview_leads_to_each_query(client, submit):
    url = submit(motifs=FIVE)
    assert listed(client.get(url)) == ["MA0099.4", "MA0476.2", "MA0058.4", "MA0147.4", "MA0139.2"]
    assert f'href="{url}5/"' in client.get(url).text
    assert listed(client.get(url, {"q": "zinc"})) == ["MA0139.2"]
    assert client.get(url + "motifs.csv").status_code == 404
