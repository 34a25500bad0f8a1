"""Run the examples of the README, docs/api.md and docs/python.md."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from django.template.loader import render_to_string

from tests.samples import CTCF, FIVE

ROOT = Path(__file__).parent.parent
DOCUMENTED_SITE = "http://127.0.0.1:8000"


def examples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.S | re.M)


def run(*command, **options):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed.")
    finished = subprocess.run(command, capture_output=True, text=True, **options)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


@pytest.fixture(scope="module")
def api_example(shared_server):
    return lambda language: examples("docs/api.md", language)[0].replace(DOCUMENTED_SITE, shared_server.url)


def test_the_curl_example(api_example):
    if not shutil.which("curl"):
        pytest.skip("curl is not installed.")
    matches = json.loads(run("sh", "-c", api_example("sh")))["results"][0]["matches"]
    assert "FOS" in {match["target_name"] for match in matches}


def test_the_python_api_example(api_example):
    url, *matches = run(sys.executable, "-c", api_example("python")).splitlines()
    assert "/results/" in url
    assert [float(match.split()[1]) >= 0.2 for match in matches] == [True] * 3


def test_the_r_example(api_example):
    if run("Rscript", "-e", "cat(requireNamespace('httr', quietly = TRUE))") != "TRUE":
        pytest.skip("R's httr package is not installed.")
    assert "Fos-related" in run("Rscript", "-", input=api_example("r"))


@pytest.mark.parametrize(
    ("language", "file"), [("sh", "search.sh"), ("python", "search.py.txt"), ("r", "search.R")]
)
def test_the_site_shows_the_same_examples(language, file):
    assert examples("docs/api.md", language) == [
        render_to_string(f"api/examples/{file}", {"site": DOCUMENTED_SITE})
    ]


@pytest.mark.slow
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_python_examples_print_what_their_comments_say(tmp_path, page):
    (tmp_path / "queries.meme").write_text(CTCF)
    (tmp_path / "targets.meme").write_text(FIVE)
    program = "\n".join(examples(page, "python"))
    promised = re.findall(r"^print\(.*\)  # (.*)$", program, re.M)
    assert run(sys.executable, "-c", program, cwd=tmp_path).splitlines() == promised != []
