import subprocess
import sys

import pytest

from comparison.kernel import folders, kernel
from motifweb.cli import main
from motifweb.server import compiling
from tests.server import Server

# In a new process, as this one has loaded other kernels.
SEARCHES = """
from comparison import Database, write_motifs
from comparison.kernel import folders
from comparison.tomtom import METRICS
from motifweb.server import compiling

for step in compiling.DEFAULT_SEARCH:
    step()
asked_for, read = [], folders.read
folders.read = lambda name: asked_for.append(name) or read(name)

import motifweb.wsgi
from django.core.management import call_command
from django.test import Client
from comparison.library import DEFAULT_ORGANISM

call_command("migrate", verbosity=0)
names = DEFAULT_ORGANISM.databases
known = Database.bundled(names[0])
for motifs in ("TGASTCA", write_motifs([known["MA0139.2"]], "jaspar"), write_motifs(known.motifs[:8])):
    fields = {"motifs": motifs, "databases": names, "complete": "on", "both_strands": "on"}
    page = Client(HTTP_HOST="localhost").post("/", fields, follow=True)
    assert page.status_code == 200 and page.redirect_chain
print(asked_for)

for step in compiling.THE_REST:
    step()
asked_for.clear()
for choice in [
    *({"metric": metric} for metric in METRICS),
    *({"null": "hmm"}, {"complete": False}, {"method": "jaccard"}, {"rank_by": "combined"}),
]:
    body = {"motifs": "ATGASTCAT", "databases": ["jaspar2026-nematodes"], **choice}
    answer = Client(HTTP_HOST="localhost").post("/api/v1/searches/", body, "application/json")
    assert answer.status_code == 201, choice
print(asked_for)
"""


@pytest.mark.slow
def test_a_default_search_needs_only_the_first_kernels_and_no_option_needs_more_than_the_rest(tmp_path):
    command = [sys.executable, "-c", SEARCHES]
    assert subprocess.check_output(command, env=Server(tmp_path).env, text=True) == "[]\n[]\n"


@pytest.mark.slow
def test_compile_says_where_the_code_is_and_fails_if_it_was_not_kept(monkeypatch, tmp_path, capsys):
    def step():
        @kernel()
        def successor(x):
            return x + 1

        successor(1)

    monkeypatch.setattr(compiling, "DEFAULT_SEARCH", [])
    monkeypatch.setattr(compiling, "THE_REST", [step])
    monkeypatch.setattr(folders, "_report", folders.CacheReport())
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert main(["compile"]) == 0
    assert capsys.readouterr().out == f"The compiled code is in {tmp_path}\n"

    [kept] = tmp_path.iterdir()
    kept.unlink()
    kept.mkdir()
    assert main(["compile"]) == 1
    assert "not kept" in capsys.readouterr().err
