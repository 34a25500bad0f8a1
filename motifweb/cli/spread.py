"""Run a job on a Dask cluster, chunk by chunk, with the answers in the order of the queries."""

import logging
import math
import pickle
import pkgutil
import warnings
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import islice
from time import monotonic
from typing import Any, TypeVar
from uuid import uuid4

from distributed import Client, Future, KilledWorker, WorkerPlugin, get_worker
from distributed.comm import get_address_host_port
from distributed.versions import VersionMismatchWarning

from comparison import ComparisonError, Database, Motif, __version__
from motifweb.cli import console, dask_versions
from motifweb.cli.errors import CommandError
from motifweb.cli.job import Job

T = TypeVar("T")

CONNECT_SECONDS = 10.0
# How long to wait for another worker after the last has gone, and how often to look.
NO_WORKER_SECONDS = 60.0
LOOK_SECONDS = 1.0
MAX_CHUNK = 32
# Enough chunks under way to keep every thread busy behind a slow one, and few enough to bound the memory.
CHUNKS_PER_THREAD = 4

# A worker of any release must be able to unpickle what it is sent, or it would die before it could say why.
# So this module, `Targets` and `_answer_chunk` keep their names, and all else of ours travels as bytes.


class Targets(WorkerPlugin):
    """Holds the database on a worker, where it is prepared once for all chunks.

    The scheduler hands a plugin to each worker exactly once, also to one that joins or restarts later.
    Scattered data would be lost with the workers that held it, and dropped from idle ones.
    """

    def __init__(self, database: Database) -> None:
        self.pickled = pickle.dumps(database)
        self.version = __version__

    def setup(self, worker: Any) -> None:
        """Refuse a worker of another release. Dask reports this only for workers present at the start."""
        _check_release(worker.address, __version__, self.version)

    @cached_property
    def database(self) -> Database:
        database: Database = pickle.loads(self.pickled)
        return database


def _answer_chunk(release: str, pickled: bytes, plugin: str) -> list[Any]:
    """On a worker, run a pickled job on its pickled queries."""
    worker = get_worker()
    _check_release(worker.address, __version__, release)
    targets = worker.plugins[plugin]
    assert isinstance(targets, Targets)
    job, queries = pickle.loads(pickled)
    return list(job(queries, targets.database))


def _check_release(worker: str, theirs: str, ours: str) -> None:
    if theirs != ours:
        raise CommandError(
            f"The worker at {worker} has motifweb {theirs}, but this is {ours}. "
            "Install the same release on every machine."
        )


def run_on_cluster(
    job: Job[T], queries: Sequence[Motif], database: Database, address: str
) -> Generator[T, None, None]:
    """Yield the job's answer to each query, in order, from the cluster whose scheduler is at `address`."""
    with _explained(address), _connect(address) as client, _holding(client, database) as plugin:
        threads = _threads(client)
        size = min(MAX_CHUNK, math.ceil(len(queries) / (threads * CHUNKS_PER_THREAD)))
        chunks = (pickle.dumps((job, queries[at : at + size])) for at in range(0, len(queries), size))
        futures = (client.submit(_answer_chunk, __version__, chunk, plugin, pure=False) for chunk in chunks)
        running = deque(islice(futures, threads * CHUNKS_PER_THREAD))
        while running:
            yield from _answers(client, running.popleft())
            # Workers may have joined since the last look.
            room = max(threads, sum(client.nthreads().values())) * CHUNKS_PER_THREAD - len(running)
            running.extend(islice(futures, max(room, 0)))


def _answers(client: Client, future: Future) -> Any:
    """Wait for a chunk's answers. Give up if the cluster stays without workers; Dask would wait for ever."""
    patience, deadline = LOOK_SECONDS, None
    while True:
        try:
            return future.result(timeout=patience)
        except TimeoutError:
            if future.status == "error":
                raise
            # A large answer must get the time to arrive.
            patience = 2 * patience if future.done() else LOOK_SECONDS
        except (CommandError, ComparisonError):
            raise
        except Exception:
            _check_releases(client)  # Release 1.0.0 does not check for itself, and just fails.
            raise
        if client.nthreads():
            deadline = None
        elif deadline is None:
            deadline = monotonic() + NO_WORKER_SECONDS
            console.warn(f"The cluster's last worker has gone. Waiting {NO_WORKER_SECONDS:g} s for another.")
        elif monotonic() > deadline:
            raise CommandError("The cluster has no workers left, so the output is incomplete.")


def _check_releases(client: Client) -> None:
    if client.status == "running":
        releases = client.run(pkgutil.resolve_name, "comparison:__version__", on_error="ignore")
        for worker, release in releases.items():
            _check_release(worker, release, __version__)


def _connect(address: str) -> Client:
    # Its table would repeat our line, each time that the client reconnects.
    warnings.simplefilter("ignore", VersionMismatchWarning)
    return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)


@contextmanager
def _holding(client: Client, database: Database) -> Iterator[str]:
    """Put the database on every worker, give its name there, and remove it afterwards."""
    name = f"motifweb-targets-{uuid4().hex}"
    try:
        client.register_plugin(Targets(database), name=name)
        yield name
    finally:
        if client.status == "running":
            with suppress(Exception):  # Whatever ended the run is the error worth reporting.
                client.unregister_worker_plugin(name)


def _threads(client: Client) -> int:
    """Count the cluster's threads, once it has a worker."""
    if not client.nthreads():
        console.warn("The cluster has no workers yet. Waiting for one.")
        client.wait_for_workers(1)
    return max(1, sum(client.nthreads().values()))


@contextmanager
def _explained(address: str) -> Iterator[None]:
    """Turn each failure of a cluster into a one-line error, in place of the tracebacks that Dask logs."""
    logging.disable()  # Dask's loggers each set a level of their own.
    mismatch = ""
    try:
        if mismatch := _greet(address):
            console.warn(mismatch)
        yield
    except (CommandError, ComparisonError):
        raise
    except Exception as error:
        with suppress(OSError):  # The odd one may have joined since, or have died of it.
            mismatch = mismatch or dask_versions.mismatch(address, LOOK_SECONDS)
        if mismatch:
            raise CommandError(f"The cluster failed, so the output is incomplete. {mismatch}") from error
        if cause := _cause(error, address):
            raise CommandError(cause) from error
        raise
    finally:
        logging.disable(logging.NOTSET)


def _greet(address: str) -> str:
    """Check that a scheduler answers, and return a warning if its versions differ from ours."""
    try:
        get_address_host_port(address)
        return dask_versions.mismatch(address, CONNECT_SECONDS)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        raise CommandError(
            f"No Dask scheduler answers at {address}. An address looks like tcp://head-node:8786."
        ) from error


def _cause(error: BaseException, address: str) -> str:
    if isinstance(error, KilledWorker):
        return "Several workers crashed on the same queries. They may need more memory."
    if isinstance(error, ImportError):
        return f"Install motifweb {__version__} on the scheduler and every worker: {error}."
    if isinstance(error, CancelledError | OSError):
        return f"The connection to the Dask scheduler at {address} was lost, so the output is incomplete."
    return ""
