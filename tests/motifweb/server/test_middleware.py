import gzip
import ipaddress
import logging
import sqlite3
import warnings

import pytest
from django.http import HttpResponse
from django.templatetags.static import static
from django.urls import path

from motifweb.server import static_files
from motifweb.server.environment import asset_folder
from motifweb.server.logs import PrivateFormatter
from motifweb.web.limits import Throttle

pytestmark = pytest.mark.urls(__name__)


def whoami(request):
    return HttpResponse(f"{request.scheme} {request.META['REMOTE_ADDR']}")


def document(request):
    policy = {"Content-Security-Policy": request.GET["policy"]} if "policy" in request.GET else {}
    return HttpResponse("ACGT" * 1000, content_type=request.GET.get("type"), headers=policy)


def broken(request, id):
    try:
        float(request.GET["motif"])
    except ValueError as error:
        raise KeyError(id) from error


def plain_error(request, exception=None):
    return HttpResponse(status=400 if exception else 500)


urlpatterns = [path("whoami", whoami), path("document", document), path("results/<id>/", broken)]
handler400 = handler500 = plain_error


@pytest.mark.parametrize(
    ("peer", "forwarded", "expected"),
    [
        ("10.0.0.1", "192.0.2.7", "https 192.0.2.7"),
        ("10.0.0.1", "198.51.100.1, 192.0.2.7", "https 192.0.2.7"),
        ("10.0.0.1", "198.51.100.1, 192.0.2.7, 10.0.0.2", "https 192.0.2.7"),
        ("10.0.0.1", "192.0.2.7:5123, 10.0.0.2:80", "https 192.0.2.7"),
        ("10.0.0.1", "[2001:db8::7]:5123", "https 2001:db8::7"),
        ("10.0.0.1", "[2001:db8::7]", "https 2001:db8::7"),
        ("10.0.0.1", "2001:db8::7:80", "https 2001:db8::7:80"),
        ("10.0.0.1", "198.51.100.1, unknown", "https 10.0.0.1"),
        ("10.0.0.1", "", "https 10.0.0.1"),
        ("192.0.2.9", "192.0.2.7", "http 192.0.2.9"),
    ],
)
def test_only_the_configured_proxy_may_name_the_client(client, settings, peer, forwarded, expected):
    settings.TRUSTED_PROXIES = [ipaddress.ip_network("10.0.0.0/24")]
    headers = {"X-Forwarded-For": forwarded, "X-Forwarded-Proto": "https"}
    assert client.get("/whoami", REMOTE_ADDR=peer, headers=headers).text == expected


def test_by_default_nobody_is_a_proxy(client):
    headers = {"X-Forwarded-For": "192.0.2.7", "X-Forwarded-Proto": "https"}
    assert client.get("/whoami", headers=headers).text == "http 127.0.0.1"


def test_pages_forbid_inline_code_frames_and_leaking_their_url(client):
    response = client.get("/document")
    assert response["Content-Security-Policy"].startswith("default-src 'none';")
    assert "unsafe" not in response["Content-Security-Policy"]
    assert response["Referrer-Policy"] == "same-origin"
    assert response["X-Frame-Options"] == "DENY"
    assert response["X-Content-Type-Options"] == "nosniff"


def test_a_view_keeps_a_policy_of_its_own(client):
    assert client.get("/document", {"policy": "sandbox"})["Content-Security-Policy"] == "sandbox"


def test_text_is_compressed_and_pictures_are_not(client):
    headers = {"Accept-Encoding": "gzip"}
    assert gzip.decompress(client.get("/document", headers=headers).content) == b"ACGT" * 1000
    assert "Content-Encoding" not in client.get("/document", {"type": "image/png"}, headers=headers)


@pytest.mark.django_db  # Closing a response signals the database connections.
def test_only_the_current_version_of_a_static_file_may_be_cached(client):
    name = next(asset_folder("static").glob("*.css")).name
    current, older = client.get(static(name)), client.get(f"/static/{name}?v=0123456789ab")
    assert current.getvalue() == older.getvalue() == (asset_folder("static") / name).read_bytes()
    assert "immutable" in current["Cache-Control"]
    assert "max-age=0" in older["Cache-Control"]


def test_a_changed_static_file_gets_a_new_url(settings, tmp_path):
    settings.STATICFILES_DIRS = [tmp_path]
    urls = set()
    for colour in ("red", "blue"):
        (tmp_path / "changing.css").write_text(f"a {{ color: {colour} }}")
        static_files._version.cache_clear()  # As a restart does.
        urls.add(static("changing.css"))
    assert len(urls) == 2


def test_large_bodies_are_read_a_few_at_a_time_and_small_ones_always(rf, settings):
    sizes = [1000, settings.MAX_REQUEST_BYTES, settings.MAX_REQUEST_BYTES]

    def send(size):
        return middleware(rf.post("/api/v1/searches/", CONTENT_LENGTH=str(size)))

    def view(request):
        """Each request is still in hand when the next arrives."""
        if sizes:
            return send(sizes.pop())
        return send(2_000_000) if request.META["CONTENT_LENGTH"] == "1000" else HttpResponse()

    middleware = Throttle(view)
    refusal = send(sizes.pop())
    assert (sizes, refusal.status_code, refusal["Retry-After"]) == ([], 503, "10")
    assert send(settings.MAX_REQUEST_BYTES).status_code == 200


@pytest.fixture
def log(caplog):
    caplog.handler.setFormatter(PrivateFormatter())
    return caplog


def test_a_crash_is_logged_with_its_place_and_without_the_users_data(client, log):
    client.raise_request_exception = False
    assert client.get("/results/c0ffee/?motif=TGASTCA").status_code == 500
    for expected in ("500 on GET /results/<id>/", "in broken", "ValueError", "KeyError"):
        assert expected in log.text
    assert "c0ffee" not in log.text
    assert "TGASTCA" not in log.text


def test_a_strange_host_name_is_refused_and_the_log_names_the_setting(client, log):
    assert client.get("/whoami", headers={"Host": "motifs.example.org"}).status_code == 400
    assert "MOTIFWEB_ALLOWED_HOSTS" in log.text


def test_other_libraries_messages_are_withheld_but_error_codes_are_kept(log):
    query = "SELECT * FROM TGASTCA"
    connection = sqlite3.connect(":memory:")
    try:
        connection.execute(query)
    except sqlite3.Error:
        logging.getLogger("waitress").exception("Exception while serving /results/c0ffee/")
    connection.close()
    assert "OperationalError (SQLITE_ERROR)" in log.text
    assert "c0ffee" not in log.text
    assert "TGASTCA" not in log.text


def test_a_warning_is_logged_by_its_place_and_kind_alone(log):
    text = warnings.formatwarning("no glyph for TGASTCA", UserWarning, "sheet.py", 12)
    logging.getLogger("py.warnings").warning(text)
    assert log.text.endswith("py.warnings: sheet.py:12: UserWarning\n")
