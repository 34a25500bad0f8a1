"""What CI relies on when the tests run in several processes."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
TESTS = """
import os, pytest
from django.conf import settings

def test_database():
    assert settings.DATABASES["default"]["NAME"] == "chosen"
    assert "DATABASE_URL" not in os.environ

def test_skipped():
    pytest.skip()
"""


@pytest.mark.slow
def test_workers_use_the_chosen_database_and_a_skip_in_one_fails_the_run(tmp_path):
    (tmp_path / "test_two.py").write_text(TESTS)
    variables = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    # Nothing connects to this database, whose server would have its socket in an empty folder.
    variables |= {"CI": "true", "DATABASE_URL": f"postgres:///chosen?host={tmp_path}"}
    flags = "-n 1 -p tests.conftest -p no:cacheprovider -c pyproject.toml"
    command = [sys.executable, "-m", "pytest", *flags.split(), tmp_path]
    done = subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, text=True)
    assert "1 passed, 1 skipped" in done.stdout
    assert "no test may be skipped under CI" in done.stdout
    assert done.returncode == 1
