"""The site as one visitor meets it: a real server, on loopback, with a new SQLite database."""

import re
import tempfile
from collections.abc import Iterator
from functools import partial
from statistics import median

import requests

from benchmarks.harness import CTCF, Row, database, in_turn, random_motifs, seconds
from comparison import write_motifs
from tests.server import Server
from tests.visitor import Visitor

REPEATS = 21
LARGE = 20_000


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        server = Server(folder, MOTIFWEB_RATE_LIMIT=0)
        try:
            server.start()
            yield from _pages(Visitor(server.url))
            yield from _large_result(Visitor(server.url))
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
    yield Row("100 motifs, from submit to the whole report", batch, "s", 4, "median of 5")
    thousand = write_motifs(targets[:1000], "jaspar")
    if "summing-up" not in _search(visitor, thousand).text:
        raise RuntimeError("1,000 motifs did not get a report within the site's limits.")
    yield Row("1,000 motifs, the same", seconds(partial(_search, visitor, thousand)), "s", 30)
    yield from _estimates(visitor, {100: hundred, 1000: thousand})


def _large_result(visitor: Visitor) -> Iterator[Row]:
    """Every uploaded target is a hit. The small result is that of the same query's default search."""
    query, own = write_motifs(database("jaspar2026-vertebrates")[CTCF], "jaspar"), random_motifs([12] * LARGE)
    small = _search(visitor, query).url
    answer = visitor.search(query, targets=write_motifs(own), threshold=1, threshold_type="pvalue")
    if len(answer["results"][0]["matches"]) != LARGE:
        raise RuntimeError(f"Expected {LARGE:,} hits.")
    paths = ["", "?page=700", "?sort=name&reverse=1", "?sort=jaccard&group=1", "?q=random1", f"1/{LARGE}/"]
    opens = [partial(_open, visitor, url) for url in [small, *(answer["url"] + path for path in paths)]]
    base, *times = in_turn(*opens, repeats=7)
    note = f"{max(times) * 1000:.0f} ms against {base * 1000:.0f} ms; {len(paths)} kinds of page"
    yield Row(f"Slowest page of a result with {LARGE:,} hits", max(times) / base, "× a small one's", 3, note)


def _open(visitor: Visitor, url: str) -> requests.Response:
    return whole(visitor.get(url))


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
