"""The site and the databases that are installed beside it."""

import pytest
from django.core.management import CommandError, call_command

from comparison import DNA
from comparison.library import bundled_motifs
from comparison.library.adding import install_motifs, remove_database

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _installed(tmp_path, monkeypatch):
    monkeypatch.setenv("MOTIFWEB_DATA_DIR", str(tmp_path))
    install_motifs("mine", bundled_motifs("jaspar2020-polii"), DNA, title="My elements")


def test_the_site_notices_a_removal_and_the_result_still_opens(client, api):
    def search():
        return api("searches", motifs="TATAAAAG", databases=["mine"])

    assert "My elements" in client.get("/").text
    url = search().json()["url"]
    remove_database("mine")
    assert "My elements" not in client.get("/").text
    assert search().status_code == 422
    page = client.get(url)
    assert page.status_code == 200
    assert "POL012.1" in page.text


def test_an_operator_cannot_take_an_installed_name():
    with pytest.raises(CommandError, match="an installed database"):
        call_command("add_database", "mine", "unread.meme")
