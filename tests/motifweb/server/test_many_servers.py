import secrets
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.server import Server
from tests.visitor import Visitor, csrf_token


@pytest.fixture
def servers(tmp_path, database_url):
    """Servers that share a database, empty as yet, and a key."""
    shared = {"DATABASE_URL": database_url, "MOTIFWEB_SECRET_KEY": secrets.token_urlsafe(48)}
    servers = [Server(tmp_path / name, MOTIFWEB_PROCESSES=1, **shared) for name in ("first", "second")]
    yield servers
    for server in servers:
        server.kill()


def test_migrations_that_start_together_are_applied_once(servers):
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(lambda server: server.manage("migrate", "--skip-checks"), servers * 2))
    assert [(run.returncode, run.stderr) for run in runs] == [(0, "")] * 4
    assert sum("Applying motifweb.0001" in run.stdout for run in runs) == 1


def test_forms_results_and_added_databases_pass_between_servers(servers, tmp_path):
    with ThreadPoolExecutor() as pool:
        first, second = (Visitor(server.url) for server in pool.map(Server.start, servers))
    second.session = first.session  # One browser, sent to either by a load balancer.

    form = {"motifs": "TGASTCA", "csrfmiddlewaretoken": csrf_token(first.get().text)}
    page = second.post(data=form)
    assert "/results/" in page.url
    reopened = first.get(page.url.removeprefix(second.site))
    assert reopened.status_code == 200
    assert "JUN" in reopened.text

    def add(content, *flags):
        (tmp_path / "lab.txt").write_text(content)
        added = servers[0].manage("add_database", "lab", tmp_path / "lab.txt", *flags)
        assert added.returncode == 0, added.stderr

    def best_match(visitor):
        made = visitor.search("TGASTCA", databases=["lab"], threshold=1000)
        other = first if visitor is second else second
        assert other.get(f"api/v1/searches/{made['id']}/").json()["results"] == made["results"]
        return made["results"][0]["matches"][0]["target_id"]

    add(">ap1\nATGASTCAT\n>ebox\nCACGTG\n>gata\nWGATAAR\n")
    assert best_match(first) == best_match(second) == "ap1"
    add(">renamed\nATGASTCAT\n>ebox\nCACGTG\n>gata\nWGATAAR\n", "--replace")
    assert best_match(first) == best_match(second) == "renamed"
