import csv
import io
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from comparison import Database, write_motifs
from motifweb.cli import main

COMMAND = [sys.executable, "-m", "motifweb"]
QUERY_IDS = ["MA0139.2", "MA0004.1", "MA0099.4"]  # CTCF, Arnt and FOS::JUN


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def rows(self):
        assert self.status == 0, self.err
        return list(csv.DictReader(io.StringIO(self.out), delimiter="\t", quoting=csv.QUOTE_NONE))

    @property
    def error(self):
        """The message of a command that failed as it should: in one line, with no results."""
        assert self.status != 0
        assert self.out == ""
        *warnings, error = self.err.splitlines()
        assert all(line.startswith("motifweb: warning: ") for line in warnings)
        assert error.startswith("motifweb: error: ")
        return error


@pytest.fixture(scope="session")
def jaspar():
    return Database.bundled("jaspar2026-vertebrates")


@pytest.fixture(autouse=True)
def _in_a_folder_with_motifs(tmp_path, monkeypatch, jaspar):
    monkeypatch.chdir(tmp_path)
    queries = [jaspar[id] for id in QUERY_IDS]
    targets = dict.fromkeys([*queries, jaspar["MA1930.2"], *jaspar.motifs[::17]])
    Path("queries.jaspar").write_text(write_motifs(queries, "jaspar"))
    Path("targets.jaspar").write_text(write_motifs(list(targets), "jaspar"))


@pytest.fixture
def motifweb(capsys, monkeypatch):
    """Runs a command line in this process. Words that hold spaces follow the line as further arguments."""

    def run(line, *words, stdin="", main=main):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        status = main([*line.split(), *words])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def start():
    """Starts a process, and makes sure that it is gone by the end of the test."""
    processes = []

    def run(line, command=COMMAND, **options):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        processes.append(subprocess.Popen([*command, *line.split()], **streams | options))
        return processes[-1]

    yield run
    for process in processes:
        with process:
            process.kill()
