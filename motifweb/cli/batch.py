"""Answering many queries in order, here or on a Dask cluster, with the answers handed on as they come."""

import argparse
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import TypeVar

from comparison import Database, Motif
from motifweb.cli import console
from motifweb.cli.errors import CommandError
from motifweb.cli.job import Job
from motifweb.cli.parsing import count

T = TypeVar("T")


def add_threads(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--threads",
        type=count,
        default=1,
        metavar="N",
        help="how many cores to use (default 1); the output does not depend on it",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("large batches")
    add_threads(group)
    group.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="spread the queries over a Dask cluster (tcp://HOST:8786), when one machine is too slow",
    )


def run(
    job: Job[T],
    queries: Sequence[Motif],
    database: Database,
    scheduler: str | None,
    take: Callable[[T], None],
) -> None:
    """Call `take` with each query's answer."""
    answers = _on_cluster(job, queries, database, scheduler) if scheduler else job(queries, database)
    with _tidy_termination(), closing(answers), console.progress(len(queries)) as advance:
        for answer in answers:
            take(answer)
            advance()


@contextmanager
def _tidy_termination() -> Iterator[None]:
    """Job queues end a run with SIGTERM, which would leave drafts here and targets on the workers."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _on_cluster(
    job: Job[T], queries: Sequence[Motif], database: Database, scheduler: str
) -> Generator[T, None, None]:
    try:
        from motifweb.cli.spread import spread
    except ImportError as error:
        raise CommandError(
            '--scheduler needs Dask. Install it with: pip install "dask[distributed]"'
        ) from error
    return spread(job, queries, database, scheduler)
