"""The server's first process. It answers no request: it keeps the workers alive, and their ledger.

It has one thread, so that it can fork at any time.
"""

import gc
import logging
import multiprocessing
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from time import monotonic
from typing import Any

from django.conf import settings
from django.db import connection

from motifweb.server import processes, worker
from motifweb.server.compiling import Compilation
from motifweb.server.http_server import Workloads
from motifweb.server.ledger import Ledger, Ticket

TICK_SECONDS = 0.1
# A worker that dies as it starts is not replaced more often than this.
RESTART_SECONDS = 1.0


@dataclass
class Worker:
    process: BaseProcess
    pipe: Connection

    def send(self, message: object) -> None:
        with suppress(OSError):  # It has died, which the next read shows.
            self.pipe.send(message)


class Supervisor:
    def __init__(
        self,
        application: Callable[..., Any],
        warm_up: worker.WarmUp,
        listener: socket.socket,
        compilation: Compilation,
    ) -> None:
        self._application = application
        self._warm_up = warm_up
        self._listener = listener
        self._compilation = compilation
        self._ledger = Ledger(self._answer)
        self._workloads = Workloads.for_processes(settings.PROCESSES)
        self._workers: dict[int, Worker] = {}
        self._next_start = [0.0] * settings.PROCESSES
        self._stop_requests = 0

    def run(self, each_tick: Callable[[], object]) -> None:
        """Serve until SIGTERM or Ctrl-C, then answer the requests in hand. A second signal ends that too."""
        self._load_what_workers_inherit()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._request_stop)
        try:
            while not self._stop_requests:
                self._start_missing_workers()
                each_tick()
                self._attend()
            for each in self._workers.values():
                each.send(worker.STOP)
            deadline = monotonic() + 2 * settings.MAX_WORK_SECONDS
            while self._workers and self._stop_requests == 1 and monotonic() < deadline:
                self._attend()
        finally:
            for each in self._workers.values():
                processes.kill(each.process)

    def _load_what_workers_inherit(self) -> None:
        if processes.START_METHOD == "fork":
            worker.attempt(self._warm_up.pages)
            if self._compilation.default_search.are_done():
                worker.attempt(self._warm_up.default_search)
        connection.close()  # No connection may pass through a fork.
        # What exists by now lasts as long as the server. Collections would walk it, and unshare its pages.
        gc.freeze()
        gc.enable()

    def _request_stop(self, *_: object) -> None:
        self._stop_requests += 1

    def _start_missing_workers(self) -> None:
        for place, earliest in enumerate(self._next_start):
            if place not in self._workers and monotonic() >= earliest:
                self._next_start[place] = monotonic() + RESTART_SECONDS
                try:
                    self._workers[place] = self._start_worker(place)
                except OSError:  # Memory may be short, and the other workers can go on.
                    logging.getLogger(__name__).exception("A worker could not be started.")

    def _start_worker(self, place: int) -> Worker:
        ours, theirs = multiprocessing.Pipe()
        with theirs:
            arguments = (self._listener, self._workloads.seen_from(place), theirs, self._compilation)
            return Worker(
                processes.start_child(worker.work, self._application, self._warm_up, *arguments), ours
            )

    def _attend(self) -> None:
        """Hear the workers for a moment. A pipe closes when its worker ends, in whatever way."""
        ready = wait([each.pipe for each in self._workers.values()], TICK_SECONDS)
        for place in [place for place, each in self._workers.items() if each.pipe in ready]:
            try:
                message = self._workers[place].pipe.recv()
            except (EOFError, OSError):
                self._bury(place)
            else:
                self._ledger.receive(place, message)

    def _answer(self, ticket: Ticket, wait: float | None) -> None:
        self._workers[ticket.process].send((ticket.number, wait))

    def _bury(self, place: int) -> None:
        dead = self._workers.pop(place)
        dead.pipe.close()
        processes.kill(dead.process)
        self._workloads.seen_from(place).withdraw()
        self._ledger.forget(place)
        if not self._stop_requests:
            logging.getLogger(__name__).warning(
                "Worker %s ended with status %s, and is being replaced.",
                dead.process.pid,
                dead.process.exitcode,
            )
        dead.process.close()
