"""The site with the settings that docs/deploy.md gives, seen as nginx would pass it on."""

import re

import pytest

from motifweb.server.environment import PACKAGE
from tests.server import Server
from tests.visitor import Visitor, csrf_token, local_links

pytestmark = pytest.mark.slow

GUIDE = (PACKAGE.parent / "docs" / "deploy.md").read_text(encoding="utf-8")
DOCUMENTED = dict(re.findall(r"^(MOTIFWEB_\w+)=(\S+)$", GUIDE, re.MULTILINE))
HOST = DOCUMENTED["MOTIFWEB_ALLOWED_HOSTS"]
PREFIX = "/tools/motifs"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("public")
    with Server(
        folder, **DOCUMENTED | {"MOTIFWEB_DATA_DIR": folder, "MOTIFWEB_URL_PREFIX": PREFIX}
    ) as server:
        yield server


@pytest.fixture
def visitor(server):
    visitor = Visitor(server.url)
    visitor.session.headers.update({"Host": HOST, "X-Forwarded-Proto": "https", "Origin": f"https://{HOST}"})
    return visitor


def test_djangos_deployment_check_is_clean(server):
    done = server.manage("check", "--deploy", "--fail-level", "DEBUG")
    assert (done.returncode, done.stderr) == (0, "")


def test_the_guide_describes_every_setting_and_no_other():
    source = (PACKAGE / "settings.py").read_text(encoding="utf-8")
    read = {*re.findall(r'env\.\w+\("(\w+)"', source), "DATA_DIR", "SECRET_KEY"}
    assert set(re.findall(r"^\| `MOTIFWEB_(\w+)`", GUIDE, re.MULTILINE)) == read


def test_plain_http_is_redirected_but_for_the_health_check(server, visitor):
    assert "max-age=31536000" in visitor.get().headers["Strict-Transport-Security"]
    del visitor.session.headers["X-Forwarded-Proto"]
    assert visitor.get("help/", allow_redirects=False).headers["Location"] == f"https://{HOST}{PREFIX}/help/"
    assert Visitor(server.url).get("healthz", allow_redirects=False).status_code == 200


def test_other_host_names_are_refused(visitor):
    assert visitor.get(headers={"Host": "other.example.org"}, allow_redirects=False).status_code == 400


def test_the_prefix_may_come_without_its_slash_or_be_taken_off_by_the_proxy(visitor):
    assert visitor.get(PREFIX, allow_redirects=False).headers["Location"] == f"{PREFIX}/"
    assert local_links(visitor.get("/help/").text) == local_links(visitor.get("help/").text) != set()


def test_the_form_works_only_from_the_site_itself_and_its_cookies_stay_there(visitor):
    page = visitor.get()
    form = {"motifs": "TGASTCA", "csrfmiddlewaretoken": csrf_token(page.text)}
    # The last hop is plain HTTP, over which the session would keep secure cookies to itself.
    options = {"data": form, "cookies": page.cookies.get_dict(), "allow_redirects": False}
    assert visitor.post(headers={"Origin": "https://other.example.org"}, **options).status_code == 403
    response = visitor.post(**options)
    assert response.headers["Location"].startswith(f"{PREFIX}/results/")
    assert {(cookie.path, cookie.secure) for cookie in visitor.session.cookies} == {(f"{PREFIX}/", True)}


def test_every_link_stays_under_the_prefix_and_every_static_file_loads(visitor):
    made = visitor.search("TGASTCA")
    result = f"results/{made['id']}/"
    assert made["url"] == f"https://{HOST}{PREFIX}/{result}"
    links = set()
    for path in ("", "compare/", "cluster/", "databases/", "help/", "api/v1/docs/", result, f"{result}1/1/"):
        page = visitor.get(path)
        assert page.status_code == 200, path
        links |= local_links(page.text)
    links |= local_links(visitor.get("no-such-page/").text)
    assert [link for link in links if not link.startswith(f"{PREFIX}/")] == []
    assert {visitor.get(link).status_code for link in links if "/static/" in link} == {200}
    assert all(path.startswith(PREFIX) for path in visitor.get("api/v1/openapi.json").json()["paths"])
