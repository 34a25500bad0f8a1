"""Fetching a pinned file from wherever pip is set to look."""

import base64
import shutil
import subprocess
import sys

import pytest

from comparison.library import INSTALLABLE
from comparison.library.adding import DownloadError, Index, configured_index, fetch, pip_settings
from tests.package_index import MockIndex, serving

LOGIN = "Basic " + base64.b64encode(b"me:p@ss").decode()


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


@pytest.mark.skipif(sys.platform != "linux", reason="Each system has its own folders.")
def test_of_several_files_the_one_that_pip_prefers_wins_whatever_their_paths(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "b-python"))
    monkeypatch.setenv("HOME", str(tmp_path / "d-home"))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "c-user"))
    monkeypatch.setenv("XDG_CONFIG_DIRS", str(tmp_path / "e-system"))
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "a-named" / "pip.conf"))
    everywhere = pip_settings._configuration_files  # This machine's /etc/pip.conf is left out.
    monkeypatch.setattr(
        pip_settings,
        "_configuration_files",
        lambda: [path for path in everywhere() if tmp_path in path.parents],
    )
    for folder in ("e-system/pip", "d-home/.pip", "c-user/pip", "b-python", "a-named"):
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "pip.conf").write_text(f"[global]\nindex_url = file:///{folder}\n")
        assert configured_index().index_urls == (f"file:///{folder}",)


@pytest.mark.parametrize(
    ("in_file", "variable"), [("timeout", "DEFAULT_TIMEOUT"), ("default-timeout", "TIMEOUT")]
)
def test_a_variable_overrides_a_file_under_either_name_of_the_timeout(
    tmp_path, monkeypatch, in_file, variable
):
    (tmp_path / "pip.conf").write_text(f"[global]\nno-index = yes\n{in_file} = 3\n")
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    assert configured_index().timeout == 3
    monkeypatch.setenv(f"PIP_{variable}", "60")
    assert configured_index().timeout == 60


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("index-url = file://me:secret@/a", "pip.conf is not valid"),
        ("[global]\nno-index=1\nretries=x", "retries"),
    ],
)
def test_a_bad_configuration_file_is_explained(tmp_path, monkeypatch, text, says):
    (tmp_path / "pip.conf").write_text(text)
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    with pytest.raises(DownloadError, match=says) as caught:
        configured_index()
    assert "secret" not in str(caught.value)


@pytest.mark.slow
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
    server.login = LOGIN
    assert fetch(package, Index((server.url.replace("//", "//me:p%40ss@"),))) == packages[package.file]
    index = Index((server.url.replace("//", "//me:secret@"),))
    with pytest.raises(DownloadError, match="401") as caught:
        fetch(package, index)
    assert "secret" not in f"{caught.value} {index.places}"


def test_a_login_follows_a_redirect_on_its_own_server_and_goes_to_no_other(server, packages, package):
    server.login = LOGIN
    index = Index((f"{server.root}/moved/simple".replace("//", "//me:p%40ss@"),))
    assert fetch(package, index) == packages[package.file]
    assert server.logins_seen == [LOGIN] * 3
    with serving(packages) as other:
        server.moved_to = other.root
        assert fetch(package, index) == packages[package.file]
        assert other.logins_seen == [None] * 2


def test_a_netrc_that_others_can_read_gives_the_login(tmp_path, monkeypatch, server, packages, package):
    monkeypatch.delenv("NETRC")
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / ".netrc").write_text("machine 127.0.0.1 login me password p@ss")
    (tmp_path / ".netrc").chmod(0o644)
    server.login = LOGIN
    assert fetch(package, Index((server.url,))) == packages[package.file]
    with pytest.raises(DownloadError, match="401"):  # The address's own login comes first.
        fetch(package, Index((server.url.replace("//", "//you:other@"),)))


def test_a_passing_fault_is_tried_again_and_a_lasting_one_is_reported(server, packages, package):
    server.faults = [503]
    assert fetch(package, Index((server.url,))) == packages[package.file]
    server.faults = [503, 503]
    with pytest.raises(DownloadError, match="answered 503"):
        fetch(package, Index((server.url,), retries=1))


def test_an_index_may_speak_only_json(server, packages, package):
    server.speaks_json = True
    assert fetch(package, Index((server.url,))) == packages[package.file]


def test_an_archive_that_is_labelled_as_encoded_is_not_unpacked(server, packages, package):
    server.file_headers = {"Content-Encoding": "gzip"}
    assert fetch(package, Index((server.url,))) == packages[package.file]


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed.")
    path = tmp_path_factory.mktemp("tls") / "mock.pem"
    words = "req -x509 -newkey rsa:2048 -nodes -subj /CN=mock -addext subjectAltName=IP:127.0.0.1 -keyout -"
    path.write_bytes(subprocess.run(["openssl", *words.split()], capture_output=True, check=True).stdout)
    return str(path)


@pytest.mark.slow
def test_trust_is_judged_for_the_host_that_a_redirect_leads_to(server, packages, package, certificate):
    with serving(packages, certificate) as secure:
        server.moved_to, urls = secure.root, (f"{server.root}/moved/simple",)
        index = Index(urls, trusted_hosts=(f"127.0.0.1:{secure.server_port}",))
        assert fetch(package, index) == packages[package.file]
        with pytest.raises(DownloadError, match="certificate is not trusted"):
            fetch(package, Index(urls, trusted_hosts=(f"127.0.0.1:{server.server_port}",)))


@pytest.mark.parametrize("variable", ["PIP_CERT", "REQUESTS_CA_BUNDLE", "SSL_CERT_FILE"])
def test_pips_authorities_and_the_systems_are_trusted(monkeypatch, packages, package, certificate, variable):
    with serving(packages, certificate) as secure:
        monkeypatch.setenv("PIP_INDEX_URL", secure.url)
        monkeypatch.setenv(variable, certificate)
        assert fetch(package, configured_index()) == packages[package.file]


@pytest.mark.parametrize("variable", ["PIP_PROXY", "http_proxy", "ALL_PROXY"])
def test_the_proxy_is_used(monkeypatch, server, packages, package, variable):
    with serving({}) as bypassed:
        monkeypatch.setenv("PIP_INDEX_URL", bypassed.url)
        monkeypatch.setenv("ALL_PROXY", bypassed.root)  # The weakest of the three.
        monkeypatch.setenv(variable, server.root)
        assert fetch(package, configured_index()) == packages[package.file]
        assert bypassed.requests == []


def test_a_proxy_that_fails_is_named_without_its_password(server, package, certificate):
    with serving({}, certificate) as secure:  # The mock proxy opens no tunnels.
        index = Index((secure.url,), proxy=server.root.replace("//", "//me:secret@"), retries=0)
        with pytest.raises(DownloadError, match=r"proxy failed.*501") as caught:
            fetch(package, index)
    assert "secret" not in str(caught.value)


def test_these_tests_can_reach_only_the_mocks_that_are_being_served(package):
    with MockIndex({}, None) as unlisted, pytest.raises(pytest.fail.Exception, match="not one of its mocks"):
        fetch(package, Index((unlisted.url,), timeout=1, retries=0))
