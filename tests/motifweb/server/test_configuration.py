import os
import runpy
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from motifweb.server import environment
from motifweb.server.configuration import data_folder, database
from motifweb.server.configuration.data_folder import secret_key
from motifweb.server.environment import SettingError


@pytest.fixture
def load(monkeypatch, tmp_path):
    """The settings as they would be with these variables."""
    monkeypatch.setattr(os, "environ", {**os.environ, "MOTIFWEB_DATA_DIR": str(tmp_path / "data")})

    def load(**variables):
        os.environ.update(variables)
        return runpy.run_path(str(environment.PACKAGE / "settings.py"))

    return load


def test_with_nothing_set_the_site_is_private_and_not_in_debug_mode(load):
    settings = load()
    assert settings["DEBUG"] is False
    assert settings["ALLOWED_HOSTS"] == ["localhost", "127.0.0.1", "[::1]"]
    assert settings["TRUSTED_PROXIES"] == []


@pytest.mark.parametrize(
    ("name", "default"),
    [
        ("MAX_INPUT_BYTES", 20_000_000),
        ("MAX_QUERIES", 1000),
        ("MAX_QUERY_WIDTH", 100),
        ("MAX_TARGETS", 20_000),
        ("MAX_MATCHES", 200_000),
        ("MAX_CLUSTER_MOTIFS", 500),
        ("MAX_WORK_SECONDS", 30),
    ],
)
def test_each_limit_has_a_default_and_a_variable_of_its_name(load, name, default):
    assert load()[name] == default
    assert load(**{f"MOTIFWEB_{name}": "7"})[name] == 7


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("MAX_INPUT_BYTES", "20MB"),
        ("MAX_QUERIES", "0"),
        ("MAX_QUERY_WIDTH", "101"),
        ("MAX_WORK_SECONDS", "nan"),
        ("RATE_LIMIT", "-1"),
        ("HTTPS", "maybe"),
        ("ALLOWED_HOSTS", "https://motifs.example.org"),
        ("ALLOWED_HOSTS", "motifs.example.org:8000"),
        ("TRUSTED_PROXIES", "nginx"),
        ("URL_PREFIX", "https://example.org/motifs"),
        ("URL_PREFIX", "/a/../b"),
    ],
)
def test_a_bad_value_is_refused_by_name(load, name, value):
    with pytest.raises(SettingError, match=f"MOTIFWEB_{name} must be .*, not '{value}'"):
        load(**{f"MOTIFWEB_{name}": value})


@pytest.mark.parametrize("prefix", ["tools/motifs", "/tools/motifs", "/tools/motifs/"])
def test_a_prefix_may_be_written_with_or_without_slashes(load, prefix):
    settings = load(MOTIFWEB_URL_PREFIX=prefix)
    assert settings["STATIC_URL"] == "/tools/motifs/static/"
    assert settings["CSRF_COOKIE_PATH"] == "/tools/motifs/"


def test_the_key_is_generated_once_and_the_data_are_private(load, tmp_path):
    key = load()["SECRET_KEY"]
    assert len(key) >= 50
    assert load()["SECRET_KEY"] == key
    assert load(MOTIFWEB_DATA_DIR=str(tmp_path / "other"))["SECRET_KEY"] != key
    if os.name == "posix":
        for name in ("", "secret_key", "motifweb.sqlite3"):
            assert (tmp_path / "data" / name).stat().st_mode & 0o077 == 0


def test_servers_that_start_together_agree_on_one_key(load, tmp_path):
    with ThreadPoolExecutor(16) as pool:
        assert len(set(pool.map(lambda _: secret_key(), range(16)))) == 1
    assert [path.name for path in (tmp_path / "data").iterdir()] == ["secret_key"]


def test_a_short_key_is_refused_without_being_shown(load):
    with pytest.raises(SettingError, match="shorter than") as refusal:
        load(MOTIFWEB_SECRET_KEY="changeme")
    assert "changeme" not in str(refusal.value)


def test_a_data_folder_that_cannot_be_made_is_named(load, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(SettingError, match=r"Cannot write to .*file.*MOTIFWEB_DATA_DIR"):
        load(MOTIFWEB_DATA_DIR=str(tmp_path / "file" / "data"))


def test_a_server_with_postgresql_and_a_key_needs_no_folder(load, tmp_path):
    settings = load(DATABASE_URL="postgres://me:p%40ss@db.example.org/motifs", MOTIFWEB_SECRET_KEY="k" * 50)
    assert settings["DATABASES"]["default"]["PASSWORD"] == "p@ss"
    assert settings["SECRET_KEY"] == "k" * 50
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize("url", ["mysql://me:hunter2@host/db", "postgres://me:hunter2/#@host/db", "hunter2"])
def test_a_bad_database_url_is_refused_without_its_password(load, url):
    with pytest.raises(SettingError, match="DATABASE_URL must look like") as refusal:
        load(DATABASE_URL=url)
    assert "hunter2" not in str(refusal.value)


def test_a_missing_driver_comes_with_the_command_that_installs_it(load, monkeypatch):
    monkeypatch.setattr(database, "find_spec", lambda name: None)
    with pytest.raises(SettingError, match=r"pip install .psycopg"):
        load(DATABASE_URL="postgres:///motifweb")


@pytest.mark.parametrize(
    ("read_only", "moved"),
    [
        ((), set()),
        (("install",), set()),
        (("home",), {"MPLCONFIGDIR"}),
        (("install", "home"), {"MPLCONFIGDIR", "NUMBA_CACHE_DIR"}),
    ],
)
def test_caches_move_to_the_data_folder_only_when_they_must(load, monkeypatch, tmp_path, read_only, moved):
    def can_write(folder):
        return ("install" if folder.name == "__pycache__" else "home") not in read_only

    for name in ("MPLCONFIGDIR", "NUMBA_CACHE_DIR"):
        os.environ.pop(name, None)
    before = set(os.environ)
    monkeypatch.setattr(data_folder, "can_write", can_write)
    data_folder.place_caches()
    assert set(os.environ) - before == moved
    assert all(os.environ[name].startswith(str(tmp_path.resolve() / "data")) for name in moved)


def test_finding_the_assets_needs_no_django_and_writes_nothing(tmp_path):
    code = (
        "import sys; from motifweb.server.environment import asset_folder; "
        "print(asset_folder('templates').is_dir(), asset_folder('static').is_dir(), 'django' in sys.modules)"
    )
    variables = os.environ | {"MOTIFWEB_DATA_DIR": str(tmp_path / "data")}
    assert subprocess.check_output([sys.executable, "-c", code], env=variables).split() == [
        b"True",
        b"True",
        b"False",
    ]
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(("quota", "processes"), [("max 100000", 8), ("250000 100000", 3), ("5 100000", 1)])
def test_there_is_a_process_for_each_core_that_may_be_used(load, monkeypatch, tmp_path, quota, processes):
    (tmp_path / "cpu.max").write_text(quota)
    monkeypatch.setattr(environment, "CPU_QUOTA", tmp_path / "cpu.max")
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert (load()["PROCESSES"], load()["WORK_SLOTS"]) == (processes, max(2, processes))
    assert load(MOTIFWEB_PROCESSES="20")["WORK_SLOTS"] == 20
