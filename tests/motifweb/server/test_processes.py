"""A real server of two workers, some of whose processes get killed."""

import errno
import os
import signal
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest
import requests

from motifweb.cli.commands import serve
from tests.server import Server, is_alive
from tests.visitor import Visitor

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="Windows has one worker, and other signals"),
]

COMMAND = [sys.executable, str(Path(__file__).with_name("probed_site.py"))]


def eventually(look):
    deadline = time.monotonic() + 60
    while not (found := look()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


class Site:
    def __init__(self, stack, folder, **variables):
        self.folder = folder
        self.pool = stack.enter_context(ThreadPoolExecutor())
        self.server = Server(folder, COMMAND, NUMBA_CACHE_DIR=folder / "kernels", **variables)
        stack.callback(self.server.kill)
        self.server.launch()

    def get(self, query=""):
        return Visitor(self.server.url).get(f"probe?{query}")

    def visitors_of_both_workers(self):
        """Each stays connected to its worker."""
        found = {}

        def look():
            visitor = Visitor(self.server.url)
            if (answer := visitor.get("probe")).ok:
                found[answer.json()["pid"]] = visitor
            return len(found) == 2

        eventually(look)
        return found

    def reached(self, name):
        """The process that has paused at this name."""
        eventually((self.folder / f"{name}.reached").exists)
        return psutil.Process(int((self.folder / f"{name}.reached").read_text()))

    def go(self, name):
        (self.folder / f"{name}.go").touch()


@pytest.fixture
def site(tmp_path):
    with ExitStack() as stack:
        yield lambda **variables: Site(stack, tmp_path, **variables)


def test_a_clients_rate_is_counted_across_workers(site):
    first, second = site(MOTIFWEB_RATE_LIMIT=2).visitors_of_both_workers().values()
    assert [each.get("probe?count").status_code for each in (first, second) * 2] == [200, 200, 429, 429]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_the_slots_hold_across_workers_and_after_one_is_killed(site, method):
    site = site(START_METHOD=method, MOTIFWEB_WORK_SLOTS=1, MOTIFWEB_WORK_QUEUE=0)
    (doomed, first), (_, second) = site.visitors_of_both_workers().items()
    held = site.pool.submit(first.get, "probe?work=held")
    assert site.reached("held").pid == doomed
    assert second.get("probe?work").status_code == 503
    os.kill(doomed, signal.SIGKILL)
    with pytest.raises(requests.ConnectionError):
        held.result(60)
    site.server.wait_for_log(f"Worker {doomed} ended with status -9")
    visitors = site.visitors_of_both_workers()
    assert doomed not in visitors
    assert [each.get("probe?work").status_code for each in visitors.values()] == [200, 200]
    assert site.server.stop() == 0


def test_a_client_is_moved_from_a_busy_worker_to_an_idle_one(site):
    site = site(MOTIFWEB_WORK_SLOTS=2)
    visitors = {}
    while not any(len(each) > 1 for each in visitors.values()):
        for pid, visitor in site.visitors_of_both_workers().items():
            visitors.setdefault(pid, []).append(visitor)
    busy, (first, second) = visitors.popitem()
    site.pool.submit(first.get, "probe?work=held")
    assert site.reached("held").pid == busy
    eventually(lambda: second.get("probe").json()["pid"] != busy)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_request_in_hand_is_answered_in_full_before_the_server_stops(site, number):
    site = site()
    workers = [psutil.Process(pid) for pid in site.visitors_of_both_workers()]
    answer = site.pool.submit(site.get, "work=held&padding=2000000")
    site.reached("held")
    for process in [site.server.process, *workers]:  # As a terminal and systemd do.
        process.send_signal(number)
    eventually(lambda: sum(map(is_alive, workers)) == 1)
    site.go("held")
    assert len(answer.result(60).json()["padding"]) == 8_000_000
    assert site.server.process.wait(60) == 0
    assert "Traceback" not in site.server.log


def is_refused(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == errno.ECONNREFUSED


def test_a_stopping_server_refuses_new_clients_and_finishes_an_upload(site):
    site = site(COLD=1)  # A compiler has a copy of the port too.
    site.reached("compiler")
    site.visitors_of_both_workers()
    with socket.create_connection(("127.0.0.1", site.server.port), timeout=60) as upload:
        upload.sendall(b"GET /probe HTTP/1.1\r\nHost: localhost\r\nContent-Length: 4\r\n")
        upload.sendall(b"Expect: 100-continue\r\n\r\n")
        assert b"100 Continue" in upload.recv(1000)
        site.server.process.terminate()
        eventually(lambda: is_refused(site.server.port))
        upload.sendall(b"ACGT")
        answer = upload.makefile("rb").read()
    assert answer.startswith(b"HTTP/1.1 200")
    assert b"Connection: close" in answer
    assert site.server.process.wait(60) == 0


@pytest.mark.parametrize("fault", ["the process is frozen", "a request never ends"])
def test_a_hung_worker_is_replaced_and_its_slot_is_freed(site, fault):
    is_frozen = fault == "the process is frozen"
    limits = {"SILENCE_SECONDS": 3} if is_frozen else {"HOLDING_SECONDS": 3, "MOTIFWEB_MAX_WORK_SECONDS": 0.1}
    site = site(MOTIFWEB_WORK_SLOTS=1, MOTIFWEB_WORK_QUEUE=0, **limits)
    workers = site.visitors_of_both_workers()
    site.pool.submit(site.get, "work=held")
    hung = site.reached("held")
    if is_frozen:
        hung.suspend()
    site.server.wait_for_log(f"Worker {hung.pid} ended")
    assert site.server.log.count("is hung") == 1
    del workers[hung.pid]
    assert [visitor.get("probe?work").json()["pid"] for visitor in workers.values()] == list(workers)


def test_a_second_signal_stops_the_server_at_once(site):
    site = site()
    workers = [psutil.Process(pid) for pid in site.visitors_of_both_workers()]
    site.pool.submit(site.get, "work=held")
    site.reached("held")
    site.server.process.terminate()
    eventually(lambda: sum(map(is_alive, workers)) == 1)
    site.server.process.terminate()
    assert site.server.process.wait(30) == 0
    assert not any(map(is_alive, workers))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_no_worker_or_compiler_outlives_a_killed_server_or_keeps_its_port(site, method):
    site = site(START_METHOD=method, COLD=1)
    children = [site.reached("compiler"), *map(psutil.Process, site.visitors_of_both_workers())]
    site.server.kill()
    serve._listen("127.0.0.1", site.server.port).close()
    eventually(lambda: not any(map(is_alive, children)))


@pytest.mark.parametrize("compiler_dies", [False, True])
def test_on_a_first_start_pages_are_served_and_a_search_waits_for_the_compiler(site, compiler_dies):
    site = site(COLD=1)
    compiler = site.reached("compiler")
    search = site.pool.submit(site.get, "work")
    for visitor in site.visitors_of_both_workers().values():
        page = visitor.get("probe").json()
        assert "preparing its search code" in page["notice"]
        assert not page["can_search"]
    assert not search.done()

    compiler.kill() if compiler_dies else site.go("compiler")
    answer = search.result(60).json()
    assert (answer["notice"], answer["can_search"], answer["compiled_here"]) == ("", True, compiler_dies)
    site.server.wait_for_log("Compiling has finished")
