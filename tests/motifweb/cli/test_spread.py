"""A real Dask scheduler, with two worker processes, on loopback."""

import json
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

from motifweb.cli import batch, spread

pytestmark = pytest.mark.slow

FILES = "targets.jaspar targets.jaspar"
# Its output fills a pipe that nobody reads, which holds it back with most of its chunks still to come.
LONG_SEARCH = "tomtom -text -evalue -thresh 3 jaspar2026-vertebrates targets.jaspar"

OTHER_RELEASE = "import comparison.version; comparison.version.__version__ = '0.9'"
# The first release made no check with a chunk, and took other arguments.
FIRST_RELEASE = f"""{OTHER_RELEASE}
from motifweb.cli import spread
spread._answer_chunk = lambda job, chunk, plugin: job(chunk.queries)
"""
OTHER_DASK = """
import distributed.versions
real = distributed.versions.get_package_info
distributed.versions.get_package_info = lambda names: real(names) | {"distributed": "2001.1.1"}
"""
# How older schedulers fail: on an argument that they do not know, as a client connects or as it submits.
OLD_GREETING = (
    "identity = distributed.Scheduler.identity; distributed.Scheduler.identity = lambda it: identity(it)"
)
OLD_SUBMISSION = "distributed.Scheduler.update_graph = lambda self, client, graph_header: None"


def local_scheduler():
    return LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address=None,
        processes=False,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    )


def dask_process(stack, kind, flags, prelude):
    """A scheduler or a worker that first runs this code."""
    prelude = f"import gc; gc.set_threshold(200_000)\n{prelude}"  # It then starts sooner.
    code = f"{prelude}\nfrom distributed.cli.dask_{kind} import main; main()"
    flags += " --host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
    command = [sys.executable, "-c", code, *flags.split()]
    process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
    stack.callback(process.kill)
    return process


class Cluster:
    def __init__(self, stack):
        self.stack = stack
        self.local = stack.enter_context(local_scheduler())
        self.address = self.local.scheduler_address
        self.client = stack.enter_context(Client(self.address, set_as_default=False))
        self.workers = []

    def fill(self):
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        while len(self.workers) < 2:
            self.add_worker()
        self.client.wait_for_workers(2, timeout=120)

    def add_worker(self, prelude=""):
        flags = f"{self.address} --no-nanny --nthreads 1"
        self.workers.append(dask_process(self.stack, "worker", flags, prelude))


@pytest.fixture(scope="module")
def shared_cluster():
    with ExitStack() as stack:
        yield Cluster(stack)


@pytest.fixture
def cluster(shared_cluster):
    shared_cluster.fill()
    return shared_cluster


def databases_held(cluster):
    held = cluster.client.run(lambda dask_worker: [n for n in dask_worker.plugins if "motifweb" in n])
    return list(held.values())


@pytest.mark.parametrize(
    "line",
    [
        f"tomtom -text -thresh 1 {FILES}",
        "tomtom -text --null hmm -dist pearson queries.jaspar targets.jaspar",
        f"jaccard {FILES}",
    ],
)
def test_a_cluster_gives_the_local_output_and_is_left_clean(motifweb, cluster, line):
    local = motifweb(line)
    assert local.rows
    assert motifweb(f"{line} --scheduler {cluster.address}") == local
    assert databases_held(cluster) == [[], []]


def test_a_cluster_gives_the_local_page(motifweb, cluster):
    motifweb(f"tomtom -o here {FILES}")
    motifweb(f"tomtom -o there {FILES} --scheduler {cluster.address}")
    assert Path("there/tomtom.html").read_bytes() == Path("here/tomtom.html").read_bytes()


def test_each_worker_gets_the_database_once_however_many_chunks_there_are(motifweb, cluster, monkeypatch):
    def count_databases():
        from comparison import Database

        build, Database.built = Database.__init__, 0

        def counting(self, *arguments):
            Database.built += 1
            build(self, *arguments)

        Database.__init__ = counting

    def databases_built():
        from comparison import Database

        return Database.built

    monkeypatch.setattr(spread, "MAX_CHUNK", 2)
    cluster.client.run(count_databases)
    assert motifweb(f"tomtom -text {FILES} --scheduler {cluster.address}").rows
    assert list(cluster.client.run(databases_built).values()) == [1, 1]


def test_an_error_on_a_worker_reads_as_it_does_locally(motifweb, cluster):
    line = f"jaccard --background 1,2,3 {FILES}"
    assert motifweb(f"{line} --scheduler {cluster.address}").error == motifweb(line).error


def test_a_worker_with_another_release_is_refused(motifweb, cluster, monkeypatch):
    monkeypatch.setattr(spread, "__version__", "0.1")
    assert "but this is 0.1" in motifweb(f"jaccard {FILES} --scheduler {cluster.address}").error
    assert databases_held(cluster) == [[], []]


def test_killing_a_worker_part_way_changes_nothing(motifweb, cluster, start):
    process = start(f"{LONG_SEARCH} --scheduler {cluster.address}", bufsize=0)
    first = process.stdout.readline()
    assert any(cluster.client.has_what().values()) or any(cluster.client.processing().values())
    cluster.workers[0].kill()
    cluster.workers[0].wait()
    assert process.poll() is None
    rest, err = process.communicate(timeout=120)
    assert (process.returncode, err) == (0, b"")
    assert (first + rest).decode() == motifweb(LONG_SEARCH).out


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_closed_terminal_leaves_the_cluster_clean(cluster, start):
    process = start(
        f"{LONG_SEARCH} --scheduler {cluster.address}",
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),  # The tests may run under nohup.
    )
    process.stdout.readline()
    assert all(databases_held(cluster))
    process.send_signal(signal.SIGHUP)
    process.communicate(timeout=120)
    assert process.returncode == 129
    assert databases_held(cluster) == [[], []]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_under_nohup_a_closed_terminal_stops_nothing():
    answers, before = [], signal.signal(signal.SIGHUP, signal.SIG_IGN)
    try:
        batch.run(
            lambda *_: (signal.raise_signal(signal.SIGHUP) for _ in "ab"), "ab", None, None, answers.append
        )
    finally:
        signal.signal(signal.SIGHUP, before)
    assert len(answers) == 2


def test_a_scheduler_that_does_not_answer_is_reported(motifweb, monkeypatch):
    monkeypatch.setattr(spread, "CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:  # Bound, so that nothing else has the port, but not listening.
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert (
            f"No Dask scheduler answers at {address}"
            in motifweb(f"tomtom {FILES} --scheduler {address}").error
        )
    assert not Path("tomtom_out").exists()


def test_a_missing_dask_is_reported_with_how_to_install_it(motifweb, monkeypatch):
    monkeypatch.delitem(sys.modules, "motifweb.cli.spread")
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "pip install" in motifweb(f"jaccard {FILES} --scheduler unused").error


def test_an_address_that_is_not_one_gets_one_line(start):
    _, err = start(f"jaccard {FILES} --scheduler nonsense://head").communicate()
    assert len(err.splitlines()) == 1
    assert b"An address looks like" in err


def test_a_scheduler_that_is_lost_part_way_gets_one_line(start):
    with ExitStack() as stack:
        doomed = Cluster(stack)
        doomed.add_worker()
        doomed.client.wait_for_workers(1, timeout=120)
        process = start(f"{LONG_SEARCH} --scheduler {doomed.address}")
        process.stdout.readline()
    _, err = process.communicate(timeout=120)
    assert (process.returncode, len(err.splitlines())) == (1, 1)
    assert b"the output is incomplete" in err


@pytest.fixture
def empty_cluster():
    with ExitStack() as stack:
        yield Cluster(stack)


@pytest.mark.parametrize("prelude", [OTHER_RELEASE, FIRST_RELEASE], ids=["checks", "cannot check"])
def test_a_worker_of_another_release_that_joins_late_gives_no_answer(empty_cluster, start, prelude):
    process = start(f"jaccard {FILES} --scheduler {empty_cluster.address}")
    assert b"no workers yet" in process.stderr.readline()
    empty_cluster.add_worker(prelude)
    out, err = process.communicate(timeout=120)
    assert (process.returncode, out, len(err.splitlines())) == (1, b"", 1)
    assert b"The worker at tcp://127.0.0.1:" in err
    assert b"has motifweb 0.9, but this is" in err


@pytest.mark.parametrize("another_comes", [False, True])
def test_when_the_last_worker_dies_it_says_so_and_waits_a_while(
    motifweb, empty_cluster, start, another_comes
):
    empty_cluster.add_worker()
    empty_cluster.client.wait_for_workers(1, timeout=120)
    code = (
        "from motifweb.cli import main, spread; spread.LOOK_SECONDS = 0.1; "
        f"spread.NO_WORKER_SECONDS = {120 if another_comes else 0.2}; raise SystemExit(main())"
    )
    line = f"{LONG_SEARCH} --scheduler {empty_cluster.address}"
    process = start(line, [sys.executable, "-c", code], bufsize=0)
    first = process.stdout.readline()
    empty_cluster.workers[0].kill()
    with ThreadPoolExecutor() as pool:
        rest = pool.submit(process.stdout.read)
        assert b"last worker has gone" in process.stderr.readline()
        if another_comes:
            empty_cluster.add_worker()
        status, err = process.wait(120), process.stderr.read()
    if another_comes:
        assert (status, err, (first + rest.result()).decode()) == (0, b"", motifweb(LONG_SEARCH).out)
    else:
        assert (status, len(err.splitlines())) == (1, 1)
        assert b"no workers left, so the output is incomplete" in err


@pytest.mark.parametrize("fault", [OLD_GREETING, OLD_SUBMISSION], ids=["greeting", "submission"])
def test_a_scheduler_that_fails_with_another_dask_is_reported_as_that(start, fault):
    with ExitStack() as stack:
        dask_process(stack, "scheduler", "--port 0 --scheduler-file scheduler.json", OTHER_DASK + fault)
        deadline, written = time.monotonic() + 120, Path("scheduler.json")
        while not (written.exists() and written.read_text().endswith("}")):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        address = json.loads(written.read_text())["address"]
        if fault == OLD_SUBMISSION:
            dask_process(stack, "worker", f"{address} --no-nanny", "")
        process = start(f"jaccard {FILES} --scheduler {address}", text=True)
        *warnings, error = process.communicate(timeout=120)[1].splitlines()
    assert process.returncode == 1
    assert all(line.startswith("motifweb: warning: ") for line in warnings), warnings
    assert "The scheduler has Dask 2001.1.1, but this machine has 20" in error


def test_a_worker_with_another_dask_is_named_in_one_line_and_used_while_it_works(
    motifweb, empty_cluster, start
):
    empty_cluster.add_worker(OTHER_DASK)
    empty_cluster.client.wait_for_workers(1, timeout=120)
    out, err = start(f"jaccard {FILES} --scheduler {empty_cluster.address}", text=True).communicate(
        timeout=120
    )
    assert (out, len(err.splitlines())) == (motifweb(f"jaccard {FILES}").out, 1)
    assert "warning: The worker at tcp://127.0.0.1:" in err
    assert "has Dask 2001.1.1" in err
