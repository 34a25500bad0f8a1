import csv
import html
import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from motifweb.results import figure_files, files


@pytest.fixture(autouse=True)
def _storage(db):
    """Every page reads the database."""


@pytest.fixture
def submit(client):
    """Post a form, and return the URL of its result."""

    def post(page="/", **fields):
        response = client.post(page, fields)
        assert response.status_code == 302, alert(response)
        return response.url

    return post


@pytest.fixture
def few_figures(monkeypatch):
    """Zip one alignment for each of two queries, and only as SVG. The other figures repeat those drawings."""
    monkeypatch.setattr(files, "_ZIPPED_MATCHES", 1)
    monkeypatch.setattr(files, "_ZIPPED_QUERIES", 2)
    monkeypatch.setattr(figure_files, "FIGURE_FORMATS", ("svg",))


@pytest.fixture
def api(client):
    return lambda path, **body: client.post(f"/api/v1/{path}/", body, content_type="application/json")


def upload(name, content):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def words(markup):
    """What a reader sees."""
    markup = markup if isinstance(markup, str) else markup.text
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


def alert(response):
    return words(re.search(r'role="alert">(.*?)</div>', response.text, re.S)[1])


def box(response, name="motifs"):
    return html.unescape(
        re.search(rf'<textarea name="{name}"[^>]*>\n(.*?)</textarea>', response.text, re.S)[1]
    )


def listed(response):
    """The names in a table of motifs."""
    return [
        html.unescape(name)
        for name in re.findall(r'scope="row"[^>]*><\w class="name"[^>]*>(.*?)<', response.text)
    ]


def table(response, **dialect):
    assert response.status_code == 200
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig")), **dialect))
