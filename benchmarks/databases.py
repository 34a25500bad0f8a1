"""Loading a database, finding a motif by name, and searching the largest collection on the site."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmarks.harness import CTCF, Row, database, process_output, seconds
from benchmarks.site import REPEATS, whole
from comparison import Motif, write_motifs
from comparison.library.installed import installed_files
from comparison.library.store import encode_store
from tests.server import Server
from tests.visitor import Visitor, csrf_token

CISBP_SIZE = 10_033

_TIMED = """
import gc, time
from comparison.library import look_up, named_motifs
gc.collect()
start = time.process_time()
{}
print(time.process_time() - start)
"""


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield _first("Loading JASPAR vertebrates", "named_motifs('jaspar2026-vertebrates')", folder)
        yield _first("The first look-up of a name", "look_up('oct4')", folder)
        label = _provide_cisbp(Path(folder) / "databases" / "cisbp.motifs")
        yield _first(f"Loading {label}", "named_motifs('cisbp')", folder)
        with Server(folder, MOTIFWEB_RATE_LIMIT=0) as server:
            visitor, ctcf = Visitor(server.url), write_motifs([database("jaspar2026-core")[CTCF]], "jaspar")
            form = {
                "motifs": ctcf,
                "databases": "cisbp",
                "csrfmiddlewaretoken": csrf_token(visitor.get().text),
            }

            def search() -> None:
                if "CIS-BP" not in whole(visitor.post(data=form)).text:
                    raise RuntimeError("The search did not use cisbp.")

            first, *later = [seconds(search) for _ in range(REPEATS + 1)]
    figure = f"CTCF against {label}, to the whole page"
    yield Row(figure, median(later) * 1000, "ms", 500, f"median of {REPEATS}; the first took {first:.2f} s")


def _first(figure: str, statement: str, folder: str) -> Row:
    command = [sys.executable, "-c", _TIMED.format(statement)]
    times = [float(process_output(command, {"MOTIFWEB_DATA_DIR": folder})) for _ in range(5)]
    return Row(figure, min(times) * 1000, "ms", note="CPU time in a new process, best of 5")


def _provide_cisbp(path: Path) -> str:
    """Nothing is downloaded. Where cisbp is not installed, as many bundled motifs stand in for it."""
    path.parent.mkdir()
    if installed := installed_files().get("cisbp"):
        shutil.copy(installed, path)
        return "cisbp"
    known = [
        m for name in ("jaspar2026-core", "hocomoco14-core", "jaspar2026-unvalidated") for m in database(name)
    ]
    mirrored = [Motif.from_probabilities(f"{m.id}-mirrored", m.probabilities[::-1]) for m in known]
    motifs = [replace(motif, url="") for motif in known + mirrored][:CISBP_SIZE]
    path.write_bytes(encode_store({"title": "CIS-BP", "alphabet": "dna"}, [(motif, {}) for motif in motifs]))
    return "a stand-in for cisbp, which is not installed"
