"""The site as one visitor meets it: a real server, on loopback, with a new SQLite database."""

import re
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import requests

from benchmarks.harness import CTCF, Row, database, seconds
from comparison import write_motifs
from tests.server import Server
from tests.visitor import Visitor

REPEATS = 21


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        server = Server(folder, NUMBA_CACHE_DIR=Path(folder) / "kernels", MOTIFWEB_RATE_LIMIT=0)
        try:
            yield Row("First start", seconds(server.start), "s", 30, "compiling, until the URL is printed")
            starts = []
            for _ in range(3):
                server.stop()
                starts.append(seconds(server.start))
            yield Row("Later start", median(starts), "s", 3, "median of 3")
            yield from _pages(Visitor(server.url))
        finally:
            server.stop()


def _pages(visitor: Visitor) -> Iterator[Row]:
    targets = database("jaspar2026-vertebrates").motifs
    ctcf = write_motifs([motif for motif in targets if motif.id == CTCF], "jaspar")
    hundred = write_motifs(targets[:: len(targets) // 100][:100], "jaspar")

    page = whole(visitor.submit(ctcf))
    whole(visitor.get(f"{page.url}1/1/alignment.svg"))  # Waits for the libraries that load in the background.
    note = f"median of {REPEATS}"
    submit = median(seconds(partial(_search, visitor, ctcf)) for _ in range(REPEATS))
    yield Row("CTCF, from submit to the whole page", submit * 1000, "ms", 300, note)
    yield Row("That page's HTML", len(page.content) / 1000, "KB", 300, "before compression")
    reopen = median(seconds(lambda: whole(visitor.get(page.url))) for _ in range(REPEATS))
    yield Row("Reopening it", reopen * 1000, "ms", 100, note)
    batch = median(seconds(partial(_search, visitor, hundred)) for _ in range(5))
    yield Row("100 queries, from submit to the whole page", batch, "s", 2, "median of 5")
    yield from _estimates(visitor, {100: hundred, 1000: write_motifs(targets[:1000], "jaspar")})


def _estimates(visitor: Visitor, batches: dict[int, str]) -> Iterator[Row]:
    """The time that the preview promises is the one that the limit on work is judged by."""
    for count, text in batches.items():
        promised = float(re.findall(r'data-seconds="([\d.]+)"', visitor.submit(text, "preview/").text)[0])
        taken = min(seconds(partial(_search, visitor, text)) for _ in range(3))
        note = f"{promised:.1f} s against {taken:.1f} s"
        yield Row(f"Estimate for {count:,} queries", promised / taken, "× the time", 2, note, at_least=0.5)


def _search(visitor: Visitor, text: str) -> requests.Response:
    return whole(visitor.submit(text))


def whole(response: requests.Response) -> requests.Response:
    """A quick refusal must not pass for a quick result."""
    if response.status_code != 200 or "/results/" not in response.url:
        raise RuntimeError(f"Expected a result, and got {response.status_code} from {response.url}")
    return response
