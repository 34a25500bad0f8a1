"""Run the examples of the README and the manual as they are written, beside a copy of examples/."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from django.template.loader import render_to_string

from comparison.library import INSTALLABLE

ROOT = Path(__file__).parent.parent
PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in (ROOT / "docs").glob("*.md"))]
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


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """The folder and the environment of a reader who has activated the project's virtual environment."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.setenv("MOTIFWEB_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    return tmp_path


def commands(page):
    """The page's shell examples that need only motifweb. Others need a server or a download."""
    blocks = [block for block in examples(page, "sh") if re.fullmatch(r"(motifweb .*\n)+", block)]
    return "".join(block for block in blocks if not any(f"add {name}" in block for name in INSTALLABLE))


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)])
def test_commands_run_as_written(clone, page):
    assert run("sh", "-ec", commands(page), cwd=clone) or len(list(clone.iterdir())) > 1


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page, "python") and "api" not in page])
def test_python_examples_print_what_their_comments_say(clone, page):
    program = "\n".join(examples(page, "python"))
    promised = re.findall(r"^ *print\(.*\)  # (.*)$", program, re.M)
    assert run(sys.executable, "-c", program, cwd=clone).splitlines() == promised != []


@pytest.mark.parametrize("page", [*PAGES, "examples/README.md"])
def test_links_lead_to_files_and_headings_that_exist(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", (ROOT / page).read_text("utf-8")):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
