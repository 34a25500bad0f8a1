import os
import socket
import subprocess
import sys

import pytest

from motifweb.cli import main
from motifweb.cli.commands import serve
from motifweb.server.environment import PACKAGE
from tests.server import Server
from tests.visitor import Visitor


def test_a_port_in_use_is_reported_before_anything_else_is_done(capsys, monkeypatch):
    monkeypatch.delattr(serve, "_serve")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--port", str(port)]) == 1
    assert f"Port {port} is in use" in capsys.readouterr().err


@pytest.mark.parametrize("port", ["-1", "65536", "http"])
def test_a_bad_port_is_refused(capsys, port):
    assert main(["serve", f"--port={port}"]) == 2
    assert "0 to 65535" in capsys.readouterr().err


@pytest.mark.slow
def test_a_bad_setting_stops_the_server_and_manage_py_with_one_line(tmp_path):
    server = Server(tmp_path, MOTIFWEB_MAX_QUERIES="many")
    message = "MOTIFWEB_MAX_QUERIES must be a whole number from 1 up, not 'many'.\n"
    with pytest.raises(RuntimeError):
        server.start()
    assert server.log == f"motifweb serve: {message}"
    command = [sys.executable, PACKAGE.parent / "manage.py", "check"]
    assert subprocess.run(command, env=server.env, capture_output=True, text=True).stderr == message


@pytest.mark.slow
def test_a_damaged_database_is_named_and_left_as_it_is(tmp_path):
    (tmp_path / "motifweb.sqlite3").write_text("not a database " * 100)
    with pytest.raises(
        RuntimeError, match=r"Cannot use the SQLite database .*motifweb\.sqlite3: file is not"
    ):
        Server(tmp_path).start()
    assert (tmp_path / "motifweb.sqlite3").read_text() == "not a database " * 100


@pytest.mark.parametrize(
    ("address", "configured", "shown", "allowed"),
    [
        ("127.0.0.1", "", "127.0.0.1", "127.0.0.1"),
        ("::1", "", "[::1]", "[::1]"),
        ("0.0.0.0", "", "127.0.0.1", "*"),
        ("192.0.2.1", "", "192.0.2.1", "*"),
        ("0.0.0.0", "motifs.example.org", "127.0.0.1", "motifs.example.org"),
    ],
)
def test_the_site_answers_to_any_name_only_when_opened_to_the_network_and_says_so(
    monkeypatch, capsys, address, configured, shown, allowed
):
    monkeypatch.setenv("MOTIFWEB_ALLOWED_HOSTS", configured)
    assert serve.admit_host_names(address) == shown
    assert os.environ["MOTIFWEB_ALLOWED_HOSTS"] == allowed
    assert ("Anyone who can reach" in capsys.readouterr().err) == (allowed == "*")


def test_a_result_outlives_a_killed_server_and_leaves_no_trace_in_its_log(tmp_path, database_url):
    with Server(tmp_path, DATABASE_URL=database_url) as server:
        visitor = Visitor(server.url)
        made = visitor.search(">unpublished\nTGASTCA")
        assert visitor.get(f"results/{made['id']}/1/9999/?q=TGASTCA").status_code == 404
        assert visitor.post(data={"motifs": "TGASTCA"}).status_code == 403
        assert not any(secret in server.log for secret in ("unpublished", "TGASTCA", made["id"]))
        server.kill()
        server.start()
        assert Visitor(server.url).get(f"api/v1/searches/{made['id']}/").json() == made
        assert server.stop() == (0 if os.name == "posix" else 1)
    assert os.name != "posix" or not list(tmp_path.glob("*-wal"))


@pytest.mark.slow
def test_limits_from_the_environment_refuse_and_the_form_keeps_its_text(tmp_path):
    with Server(tmp_path, MOTIFWEB_RATE_LIMIT=2, MOTIFWEB_MAX_INPUT_BYTES=500_000) as server:
        visitor = Visitor(server.url)
        oversized = "TGASTCA\n" * 100_000
        response = visitor.submit(oversized)
        assert response.status_code == 413
        assert oversized in response.text
        assert visitor.submit("TGASTCA").status_code == 200
        response = visitor.submit("CACGTGAC", headers={"X-Forwarded-For": "192.0.2.1"})
        assert response.status_code == 429
        assert 0 < int(response.headers["Retry-After"]) <= 30
        assert "CACGTGAC" in response.text
        assert visitor.get("healthz").status_code == 200
