"""Running a job on a Dask cluster, chunk by chunk, with the answers in the order of the queries."""

import logging
import math
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, TypeVar
from uuid import uuid4

from distributed import Client, KilledWorker, WorkerPlugin, get_worker
from distributed.comm import get_address_host_port

from comparison import Database, Motif, __version__
from motifweb.cli import console
from motifweb.cli.batch import Job
from motifweb.cli.errors import CommandError

T = TypeVar("T")

CONNECT_SECONDS = 10.0
MAX_CHUNK = 32
# Enough chunks under way to keep every thread busy behind a slow one, and few enough to bound the memory.
CHUNKS_PER_THREAD = 4


class Targets(WorkerPlugin):
    """Holds the database on a worker, where it is prepared once for all chunks.

    The scheduler hands a plugin to each worker exactly once, also to one that joins or restarts later.
    Scattered data would be lost with the workers that held it, and dropped from idle ones.
    """

    def __init__(self, database: Database) -> None:
        self.database = database
        self.version = __version__

    def setup(self, worker: Any) -> None:
        if self.version != __version__:
            raise CommandError(f"A worker has motifweb {__version__}, but this is {self.version}.")


def spread(
    job: Job[T], queries: Sequence[Motif], database: Database, address: str
) -> Generator[T, None, None]:
    with _explained(address), _connect(address) as client, _holding(client, database) as plugin:
        threads = _threads(client)
        size = min(MAX_CHUNK, math.ceil(len(queries) / (threads * CHUNKS_PER_THREAD)))
        futures = (
            client.submit(_answer_chunk, job, _Chunk(queries[start : start + size]), plugin, pure=False)
            for start in range(0, len(queries), size)
        )
        running = deque(islice(futures, threads * CHUNKS_PER_THREAD))
        while running:
            yield from running.popleft().result()
            # Workers may have joined since the last look.
            room = max(threads, sum(client.nthreads().values())) * CHUNKS_PER_THREAD - len(running)
            running.extend(islice(futures, max(room, 0)))


class _Chunk:
    """Queries in a wrapper, since Dask searches every list and dataclass among a task's arguments."""

    def __init__(self, queries: Sequence[Motif]) -> None:
        self.queries = queries


def _answer_chunk(job: Job[T], chunk: _Chunk, plugin: str) -> list[T]:
    targets = get_worker().plugins[plugin]
    assert isinstance(targets, Targets)
    return list(job(chunk.queries, targets.database))


def _connect(address: str) -> Client:
    try:
        get_address_host_port(address)  # A client made with a bad address fails again as it is collected.
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise CommandError(
            f"No Dask scheduler answers at {address}. An address looks like tcp://head-node:8786."
        ) from error


@contextmanager
def _holding(client: Client, database: Database) -> Iterator[str]:
    """The name under which every worker holds the database. A shared cluster is left as it was found."""
    name = f"motifweb-targets-{uuid4().hex}"
    try:
        client.register_plugin(Targets(database), name=name)
        yield name
    finally:
        if client.status == "running":
            with suppress(Exception):  # Whatever ended the run is the error worth reporting.
                client.unregister_worker_plugin(name)


def _threads(client: Client) -> int:
    if not client.nthreads():
        console.warn("The cluster has no workers yet. Waiting for one.")
        client.wait_for_workers(1)
    return max(1, sum(client.nthreads().values()))


@contextmanager
def _explained(address: str) -> Iterator[None]:
    """One line for each way a cluster fails, in place of the tracebacks that Dask logs."""
    logging.disable()  # Dask's loggers each set a level of their own.
    try:
        yield
    except KilledWorker as error:
        raise CommandError("Several workers died on the same queries. They may need more memory.") from error
    except ImportError as error:
        raise CommandError(
            f"Install motifweb {__version__} on the scheduler and every worker: {error}."
        ) from error
    except (CancelledError, OSError) as error:
        raise CommandError(
            f"The Dask scheduler at {address} was lost, so the output is incomplete."
        ) from error
    finally:
        logging.disable(logging.NOTSET)
