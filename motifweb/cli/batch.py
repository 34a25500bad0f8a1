"""Answer many queries in order, on this machine or a Dask cluster, and hand on each answer as it comes."""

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
        help="how many cores to use (default 1); the results are the same with any number",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("large batches")
    add_threads(group)
    group.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="share the queries among the machines of a Dask cluster, such as tcp://HOST:8786",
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
    """Turn SIGTERM and SIGHUP into an orderly exit, which removes drafts and the targets on a cluster.

    Job queues send the first, and a closed terminal the second. Under `nohup`, SIGHUP stays ignored.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    before = {number: signal.getsignal(number) for number in numbers}

    def leave(number: int, _: object) -> None:
        if number != signal.SIGTERM:  # The terminal and the shell may each send one.
            signal.signal(number, signal.SIG_IGN)
        sys.exit(128 + number)

    for number, handler in before.items():
        if handler is not signal.SIG_IGN:
            signal.signal(number, leave)
    try:
        yield
    finally:
        for number, handler in before.items():
            if signal.getsignal(number) is leave:
                signal.signal(number, handler)


def _on_cluster(
    job: Job[T], queries: Sequence[Motif], database: Database, scheduler: str
) -> Generator[T, None, None]:
    try:
        from motifweb.cli.spread import run_on_cluster
    except ImportError as error:
        raise CommandError(
            '--scheduler needs Dask. Install it with: pip install "dask[distributed]"'
        ) from error
    return run_on_cluster(job, queries, database, scheduler)
