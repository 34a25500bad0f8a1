"""The site under a bounded load, on loopback, with only the rate limit lifted.

Every search is the form's default one, with a query id of its own and known matches, so a mixed-up result
shows.
"""

import itertools
import os
import re
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import psutil
import requests

from benchmarks.harness import Row, Unavailable, database
from comparison import Motif, write_motifs
from tests.server import MOTIFWEB, Server, is_alive
from tests.visitor import Visitor

CLIENTS = 20
SEARCHES = 1000
QUERIES = 50
KILL_AFTER = 200
SEARCHES_A_ROUND = 200
ROUNDS = 3
HEAVY_SECONDS = 15


@dataclass
class Attempt:
    number: int
    url: str = ""
    error: str = ""
    seconds: float = 0.0
    mixed_up: bool = False


class Load:
    def __init__(self, server: Server) -> None:
        self.server = server
        self.targets = database("jaspar2026-vertebrates").motifs
        self.queries = self.targets[:: len(self.targets) // QUERIES][:QUERIES]
        visitor = Visitor(server.url)
        pages = [visitor.submit_as_shown(_as_text(query, "alone")) for query in self.queries]
        self.answers = [_hits(_stored(visitor, page.url).json()) for page in pages]
        self.numbers = itertools.count()

    def search(self, count: int, after_each: Callable[[int], object]) -> list[Attempt]:
        """The clients share `count` searches. Each submits the form, then fetches the whole results page."""
        attempts: list[Attempt] = []
        turns, lock = iter(range(count)), threading.Lock()

        def client(_: int) -> None:
            visitor = Visitor(self.server.url)
            for _ in turns:
                attempt = self._attempt(visitor, next(self.numbers))
                with lock:
                    attempts.append(attempt)
                    after_each(len(attempts))

        with ThreadPoolExecutor(CLIENTS) as pool:
            list(pool.map(client, range(CLIENTS)))
        return attempts

    def _attempt(self, visitor: Visitor, number: int) -> Attempt:
        attempt, start = Attempt(number), time.perf_counter()
        try:
            text = _as_text(self.queries[number % QUERIES], f"load{number}q")
            response = visitor.submit_as_shown(text, allow_redirects=False)
            if response.is_redirect:
                attempt.url = response.headers["Location"]
                response = visitor.get(attempt.url)
            if response.status_code == 200 and attempt.url:
                attempt.mixed_up = set(re.findall(r"load(\d+)q", response.text)) != {str(number)}
            else:
                attempt.error = f"status {response.status_code}"
        except requests.RequestException as error:
            attempt.error = type(error).__name__
        attempt.seconds = time.perf_counter() - start
        return attempt

    def is_stored_whole(self, attempt: Attempt, visitor: Visitor) -> bool:
        """Whether it has the very numbers that its query got with the server to itself."""
        stored = _stored(visitor, attempt.url)
        return (
            stored.status_code == 200
            and stored.json()["results"][0]["query_id"] == f"load{attempt.number}q"
            and _hits(stored.json()) == self.answers[attempt.number % QUERIES]
        )

    def megabytes(self) -> float:
        """Of all the server's processes. On Linux, what they share is counted once."""
        assert self.server.process is not None
        processes = [psutil.Process(self.server.process.pid), *self.server.children()]
        if sys.platform == "linux":
            return float(sum(process.memory_full_info().pss for process in processes)) / 1e6
        return float(sum(process.memory_info().rss for process in processes)) / 1e6


def _stored(visitor: Visitor, url: str) -> requests.Response:
    return visitor.get(f"api/v1/searches/{url.partition('/results/')[2].partition('/')[0]}/")


def _as_text(motif: Motif, id: str) -> str:
    return write_motifs([replace(motif, id=id)], "jaspar")


def _hits(answer: Any) -> list[tuple[str, float, float]]:
    return [(hit["target_id"], hit["p_value"], hit["jaccard"]) for hit in answer["results"][0]["matches"]]


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder, Server(folder, MOTIFWEB_RATE_LIMIT=0) as server:
        load = Load(server)
        yield from _steady(load)
        yield from _workers_killed(load)
        yield from _killed(load)
        yield from _light_pages(load)
    yield from _rate_limit()
    yield from _cores()


def _steady(load: Load) -> Iterator[Row]:
    memory: list[float] = []

    def sample(done: int) -> None:
        if done % 20 == 0:
            memory.append(load.megabytes())

    start = time.perf_counter()
    attempts = load.search(SEARCHES, sample)
    elapsed = time.perf_counter() - start
    errors = [attempt.error for attempt in attempts if attempt.error]
    visitor = Visitor(load.server.url)
    wrong = sum(
        each.mixed_up or not load.is_stored_whole(each, visitor) for each in attempts if not each.error
    )
    times = [attempt.seconds for attempt in attempts]
    fifths = [float(np.median(part)) for part in np.array_split(memory, 5)]
    disk = sum(path.stat().st_size for path in load.server.data_dir.glob("*.sqlite3"))

    yield Row(f"{CLIENTS} clients, {SEARCHES:,} searches: failed", len(errors), "", 0, ", ".join(set(errors)))
    yield Row("Mixed up, or unlike the same search alone", wrong, "", 0)
    yield Row("Throughput", SEARCHES / elapsed, "a second", note="each a search and its whole page")
    yield Row(
        "95th percentile", float(np.percentile(times, 95)), "s", note=f"median {np.median(times):.2f} s"
    )
    yield Row("Server's memory at the end", fifths[-1], "MB", note=f"two workers; peak {max(memory):.0f} MB")
    by_fifths = "by fifths: " + ", ".join(f"{megabytes:.0f}" for megabytes in fifths)
    yield Row("Its growth over the last fifth", 100 * (fifths[-1] / fifths[-2] - 1), "%", 2, by_fifths)
    yield Row("Disk for a result", disk / (SEARCHES + QUERIES) / 1000, "KB")


def _workers_killed(load: Load) -> Iterator[Row]:
    """Each worker in turn, while it holds work slots. A slot that leaked would turn later searches away."""
    doomed = load.server.children()
    count, turns = len(doomed), {KILL_AFTER // 4 * (turn + 1): each for turn, each in enumerate(doomed)}

    def kill_part_way(done: int) -> None:
        if done in turns:
            turns[done].kill()

    attempts = load.search(KILL_AFTER, kill_part_way)
    cut_off = sum(bool(attempt.error) for attempt in attempts)
    note = f"{cut_off} of {KILL_AFTER} searches were cut off"
    yield Row(
        "kill -9 of each worker: URLs handed out that are not whole", _lost(load, attempts), "", 0, note
    )
    failed = sum(bool(attempt.error) for attempt in load.search(KILL_AFTER, lambda _: None))
    yield Row(f"Of the next {KILL_AFTER} searches, failed", failed, "", 0)
    yield Row("Workers not replaced", count - len(set(load.server.children()) - set(doomed)), "", 0)


def _killed(load: Load) -> Iterator[Row]:
    def kill_part_way(done: int) -> None:
        if done == KILL_AFTER:
            load.server.kill()

    workers = load.server.children()
    given = [attempt for attempt in load.search(2 * KILL_AFTER, kill_part_way) if attempt.url]
    load.server.start()  # On the same port.
    yield Row("URLs handed out before kill -9 of the server", len(given), "", at_least=KILL_AFTER)
    yield Row("Of those, not whole after a restart", _lost(load, given), "", 0)
    yield Row("Workers that outlived it", sum(map(is_alive, workers)), "", 0)


def _lost(load: Load, attempts: list[Attempt]) -> int:
    visitor = Visitor(load.server.url)
    given = [attempt for attempt in attempts if attempt.url]
    return sum(not (visitor.get(each.url).ok and load.is_stored_whole(each, visitor)) for each in given)


def _rate_limit() -> Iterator[Row]:
    limit = 5
    with tempfile.TemporaryDirectory() as folder, Server(folder, MOTIFWEB_RATE_LIMIT=limit) as server:
        start = time.perf_counter()
        with ThreadPoolExecutor(CLIENTS) as pool:
            answers = list(pool.map(lambda _: Visitor(server.url).submit("TGASTCA"), range(CLIENTS)))
        allowed = limit + int(limit * (time.perf_counter() - start) / 60)
    answered = sum(answer.status_code != 429 for answer in answers)
    figure = f"Of {CLIENTS} searches at once under a limit of {limit} a minute, let in"
    yield Row(figure, answered, "", allowed, "two workers", at_least=limit)


def _cores() -> Iterator[Row]:
    """Two servers with default settings, each confined to its cores. The clients run wherever they can."""
    if sys.platform != "linux" or len(cores := sorted(os.sched_getaffinity(0))) < 2:
        raise Unavailable("comparing one core with two needs Linux, and two cores")
    with ExitStack() as stack:
        loads = []
        for chosen in (cores[:1], cores[:2]):
            command = ["taskset", "--cpu-list", ",".join(map(str, chosen)), *MOTIFWEB]
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            server = Server(folder, command, MOTIFWEB_RATE_LIMIT=0, MOTIFWEB_PROCESSES="")
            loads.append(Load(stack.enter_context(server)))
        one, two = np.median([[_throughput(load) for load in loads] for _ in range(ROUNDS)], axis=0)
    note = f"{two:.1f} against {one:.1f} a second, median of {ROUNDS} rounds of {SEARCHES_A_ROUND}"
    yield Row("Throughput on two cores", two / one, "× that on one", note=note, at_least=1.6)


def _throughput(load: Load) -> float:
    """Whole and right answers a second."""
    start = time.perf_counter()
    attempts = load.search(SEARCHES_A_ROUND, lambda _: None)
    return sum(not (each.error or each.mixed_up) for each in attempts) / (time.perf_counter() - start)


def _light_pages(load: Load) -> Iterator[Row]:
    """Every client asks again and again for a search of 500 queries, while one more visitor browses."""
    heavy = write_motifs(load.targets[:500], "jaspar")
    visitor = Visitor(load.server.url)
    paths = ["", "help/", "healthz", visitor.search("TGASTCA")["url"]]
    deadline = time.perf_counter() + HEAVY_SECONDS
    answers: list[tuple[int, float]] = []

    def insist() -> None:
        client = Visitor(load.server.url)
        while (start := time.perf_counter()) < deadline:
            response = client.submit(heavy, allow_redirects=False)
            answers.append((response.status_code, time.perf_counter() - start))
            time.sleep(min(int(response.headers.get("Retry-After", 0)), 5))

    pages = []
    with ThreadPoolExecutor(CLIENTS) as pool:
        clients = [pool.submit(insist) for _ in range(CLIENTS)]
        while time.perf_counter() < deadline:
            for path in paths:
                start = time.perf_counter()
                visitor.get(path).raise_for_status()
                pages.append(time.perf_counter() - start)
            time.sleep(0.05)
        for client in clients:
            client.result()

    refusals = [taken for status, taken in answers if status == 503]
    done = sum(status in (302, 303) for status, _ in answers)
    note = f"median {np.median(pages) * 1000:.0f} ms, {len(pages)} pages"
    yield Row(
        "Light pages during heavy searches, 95th percentile",
        float(np.percentile(pages, 95)) * 1000,
        "ms",
        500,
        note,
    )
    note = f"{done} searches of 500 queries done, {len(refusals)} refused"
    yield Row("Time to a 503, median", float(np.median(refusals)) if refusals else 0, "s", note=note)
    yield Row("Heavy searches with any other answer", len(answers) - done - len(refusals), "", 0)
