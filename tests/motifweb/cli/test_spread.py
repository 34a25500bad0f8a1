"""A real Dask scheduler, with two worker processes, on loopback."""

import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

from motifweb.cli import spread

FILES = "targets.jaspar targets.jaspar"


def local_scheduler():
    return LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address=None,
        processes=False,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    )


class Cluster:
    def __init__(self, stack):
        self.stack = stack
        self.local = stack.enter_context(local_scheduler())
        self.address = self.local.scheduler_address
        self.client = stack.enter_context(Client(self.address, set_as_default=False))
        self.workers = []

    def fill(self):
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        flags = "--no-nanny --nthreads 1 --host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
        while len(self.workers) < 2:
            command = [sys.executable, "-m", "distributed.cli.dask_worker", self.address, *flags.split()]
            worker = self.stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            self.stack.callback(worker.kill)
            self.workers.append(worker)
        self.client.wait_for_workers(2, timeout=120)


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
    line = "tomtom -text -thresh 1 jaspar2026-vertebrates targets.jaspar"
    process = start(f"{line} --scheduler {cluster.address}", bufsize=0)
    # The pipe is left to fill, which holds the command back with most of its chunks still to come.
    first = process.stdout.readline()
    assert any(cluster.client.has_what().values()) or any(cluster.client.processing().values())
    cluster.workers[0].kill()
    cluster.workers[0].wait()
    assert process.poll() is None
    rest, err = process.communicate(timeout=120)
    assert (process.returncode, err) == (0, b"")
    assert (first + rest).decode() == motifweb(line).out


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
        doomed.fill()
        process = start(f"tomtom -text -thresh 1 jaspar2026-core targets.jaspar --scheduler {doomed.address}")
        process.stdout.readline()
    _, err = process.communicate(timeout=120)
    assert (process.returncode, len(err.splitlines())) == (1, 1)
    assert b"the output is incomplete" in err
