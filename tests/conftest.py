import gc
import os
import secrets
from urllib.parse import urlsplit

import hypothesis
import pytest
from django.conf import settings

from motifweb.server import throttling
from tests.server import Server

# A test that uses one of these starts a process, and so counts as slow without being marked.
SLOW_FIXTURES = {"browser", "database_url", "shared_server", "start"}

# With `gc.freeze` below, this spares the garbage collector from walking the libraries again and again.
gc.set_threshold(50_000)

hypothesis.settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("repeatable")


def pytest_sessionstart():
    # The settings are loaded by now. Processes that tests start must run as they do for users.
    assert settings.configured
    os.environ.pop("DJANGO_SETTINGS_MODULE", None)


def pytest_report_header():
    return f"database: {settings.DATABASES['default']['ENGINE']}"


def pytest_itemcollected(item):
    if SLOW_FIXTURES.intersection(getattr(item, "fixturenames", ())):
        item.add_marker("slow")


def pytest_collection_finish():
    gc.freeze()


def pytest_sessionfinish(session):
    """Under CI everything that tests need is installed, so a skip means that something went untested."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    under_ci = os.environ.get("CI", "").lower() not in ("", "0", "false")
    if under_ci and reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nFAILED: no test may be skipped under CI.", red=True)
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED


@pytest.fixture(autouse=True)
def limiter():
    return throttling.use_own_limiter()


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    """A running site with no rate limit, for all tests that neither stop it nor change its databases."""
    with Server(tmp_path_factory.mktemp("site"), MOTIFWEB_RATE_LIMIT=0, MOTIFWEB_PROCESSES=1) as server:
        yield server


@pytest.fixture
def database_url(tmp_path):
    """The URL of an empty database for server processes, of the kind that the tests are running on."""
    if not settings.DATABASE_SERVER_URL:
        yield f"sqlite:///{(tmp_path / 'shared.sqlite3').as_posix()}"
        return
    import psycopg

    name = f"test_motifweb_{secrets.token_hex(6)}"
    server = urlsplit(settings.DATABASE_SERVER_URL)
    with psycopg.connect(settings.DATABASE_SERVER_URL, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield f"{server.scheme}://{server.netloc}/{name}?{server.query}".rstrip("?")
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
