"""Fetching a pinned file from wherever pip is set to look."""

import base64

import pytest

from comparison.library import INSTALLABLE
from comparison.library.adding import DownloadError, Index, configured_index, fetch, pip_settings
from tests.package_index import serving


@pytest.fixture
def server(packages):
    with serving(packages) as server:
        yield server


@pytest.fixture
def package(packages):
    return INSTALLABLE["homer"].package


def test_pips_files_are_read_and_its_variables_override_them(tmp_path, monkeypatch):
    (tmp_path / "pip.conf").write_text(
        "[global]\nindex-url = file:///global\nproxy = 127.0.0.1:1\ncert = /a.pem\ntimeout = 3\nquiet = 1\n"
        "find-links =\n  /one\n  /two\n[download]\nindex-url = file:///download\n"
    )
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    monkeypatch.setenv("PIP_EXTRA_INDEX_URL", "file:///a file:///b")
    monkeypatch.setenv("PIP_CERT", "/b.pem")
    index = configured_index()
    assert index.index_urls == ("file:///download", "file:///a", "file:///b")
    assert index.find_links == ("/one", "/two")
    assert (index.proxy, index.cert, index.timeout) == ("http://127.0.0.1:1", "/b.pem", 3)


def test_pip_names_its_own_default_index(tmp_path, monkeypatch):
    (tmp_path / "pip.py").write_text("raise SystemExit('this is not pip')")
    monkeypatch.chdir(tmp_path)
    (url,) = configured_index().index_urls
    assert url.startswith("https://")
    assert url.rstrip("/").endswith("/simple")


def test_without_pip_the_variables_still_count(monkeypatch):
    monkeypatch.setattr(pip_settings, "find_spec", lambda name: None)
    with pytest.raises(DownloadError, match="PIP_INDEX_URL"):
        configured_index()
    monkeypatch.setenv("PIP_INDEX_URL", "file:///a")
    assert configured_index().index_urls == ("file:///a",)


def test_no_index_means_none(monkeypatch, package):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    index = configured_index()
    assert index.index_urls == ()
    with pytest.raises(DownloadError, match="no index"):
        fetch(package, index)


@pytest.mark.parametrize("kind", ["file index", "index page", "folder", "page", "the file"])
def test_local_indexes_and_links_are_followed(tmp_path, packages, package, kind):
    folder = tmp_path / "a b" / package.project
    folder.mkdir(parents=True)
    (folder / package.file).write_bytes(packages[package.file])
    page = tmp_path / "pages" / package.project / "index.html"
    page.parent.mkdir(parents=True)
    page.write_text(f'<base href="{folder.as_uri()}/"><a href="other.zip"></a><a href="{package.file}"></a>')
    index = {
        "file index": Index(index_urls=(folder.parent.as_uri(),)),
        "index page": Index(index_urls=(str(tmp_path / "pages"),)),
        "folder": Index(find_links=(str(folder),)),
        "page": Index(find_links=(page.as_uri(),)),
        "the file": Index(find_links=(str(folder / package.file),)),
    }[kind]
    assert fetch(package, index) == packages[package.file]


def test_a_later_index_serves_when_earlier_ones_lack_the_file_or_have_another(server, packages, package):
    with serving({}) as empty, serving({package.file: b"x" * package.size}) as wrong:
        index = Index(index_urls=(f"{empty.url}/missing", empty.url, wrong.url, server.url))
        assert fetch(package, index) == packages[package.file]


def test_a_login_is_sent_and_never_shown(server, packages, package):
    server.login = "Basic " + base64.b64encode(b"me:p@ss").decode()
    assert fetch(package, Index((server.url.replace("//", "//me:p%40ss@"),))) == packages[package.file]
    index = Index((server.url.replace("//", "//me:secret@"),))
    with pytest.raises(DownloadError, match="401") as caught:
        fetch(package, index)
    assert "secret" not in f"{caught.value} {index.places}"


def test_the_proxy_is_used(server, packages, package):
    with serving({}) as unreachable:
        index = Index((unreachable.url,), proxy=server.url.removesuffix("/simple"))
        assert fetch(package, index) == packages[package.file]
        assert unreachable.requests == []
