"""Fresh processes: compiling, loading what was compiled, and a server's first and later starts."""

import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.harness import CTCF, Row, best_of, database, process_output, seconds
from comparison import write_motifs
from tests.server import MOTIFWEB, Server
from tests.visitor import Visitor, csrf_token

REPEATS = 3


def run() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        compile_all = partial(process_output, [*MOTIFWEB, "compile"], {"NUMBA_CACHE_DIR": folder})
        yield Row("Compiling every kernel", seconds(compile_all), "s", 30, "`motifweb compile`, empty cache")
        yield Row("Loading them again", best_of(compile_all, REPEATS), "s", 3, "the same command")
        later = median(_start(folder)[0] for _ in range(REPEATS))

    starts = []
    for _ in range(REPEATS):
        with TemporaryDirectory() as folder:
            starts.append(_start(folder))
    form, search, rest = map(median, zip(*starts, strict=True))
    note = f"from launch, median of {REPEATS}"
    yield Row("First start: the form", form, "s", 3, f"empty kernel cache, {note}")
    yield Row("First start: a default search's page", search, "s", 12, f"CTCF, sent at once, {note}")
    yield Row("First start: everything compiled", rest, "s", 30, note)
    yield Row("Later start: the form", later, "s", 3, f"ready to search, {note}")


def _start(kernels: str) -> tuple[float, float, float]:
    """The seconds from launching a new site to its form, to a first result, and to the end of compiling."""
    query = write_motifs([database("jaspar2026-vertebrates")[CTCF]], "jaspar")
    is_cold = not any(Path(kernels).iterdir())
    with TemporaryDirectory() as folder:
        server = Server(folder, NUMBA_CACHE_DIR=kernels, MOTIFWEB_PROCESSES="")
        start = time.perf_counter()
        try:
            visitor = Visitor(server.launch().url)
            csrf_token(visitor.form)  # An error page has none.
            form = time.perf_counter() - start
            page = visitor.submit_as_shown(query)
            search = time.perf_counter() - start
            if "/results/" not in page.url or CTCF not in page.text:
                raise RuntimeError(f"The first search got {page.status_code} from {page.url}")
            if is_cold:
                server.wait_for_log("Compiling has finished")
            return form, search, time.perf_counter() - start
        finally:
            server.stop()
