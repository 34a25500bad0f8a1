"""What a person waits for at the command line: whole processes, set against the first release."""

import io
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import CTCF, Row, Unavailable, Work, best_of, database, in_turn
from comparison import write_motifs

FIRST_RELEASE = "e3cfa8c"
_PROJECT = Path(__file__).resolve().parent.parent


def run() -> Iterator[Row]:
    with TemporaryDirectory() as scratch:
        folder, jaspar = Path(scratch), database("jaspar2026-core")
        (folder / "query.meme").write_text(write_motifs(jaspar[CTCF]), encoding="utf-8")
        (folder / "targets.meme").write_text(write_motifs(jaspar), encoding="utf-8")
        for line in ("--version", "tomtom --help", "convert query.meme"):
            yield Row(f"`motifweb {line}`", best_of(_command(_PROJECT, folder, line)), "s")
        release = _first_release(folder / "release")
        for what, line, at_most in (
            ("against JASPAR CORE", "-text query.meme jaspar2026-core", 0.7),
            ("against the same as a MEME file", "-text query.meme targets.meme", None),
            ("writing its folder", "query.meme jaspar2026-core", None),
        ):
            now, then = in_turn(*(_command(code, folder, f"tomtom {line}") for code in (_PROJECT, release)))
            note = f"CTCF; {now:.2f} s against {then:.2f} s"
            yield Row(
                f"`motifweb tomtom`, one query, {what}", now / then, "× the first release", at_most, note
            )


def _command(code: Path, folder: Path, line: str) -> Work:
    return partial(
        subprocess.run,
        [sys.executable, "-m", "motifweb", *line.split()],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(code)},
        capture_output=True,
        check=True,
    )


def _first_release(folder: Path) -> Path:
    command = ["git", "archive", "--format=zip", FIRST_RELEASE]
    try:
        archive = subprocess.run(command, cwd=_PROJECT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        raise Unavailable(f"it needs git, and a clone that holds the commit {FIRST_RELEASE}") from None
    with zipfile.ZipFile(io.BytesIO(archive)) as files:
        files.extractall(folder)
    return folder
