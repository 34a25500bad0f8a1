"""The server's first process. It answers no request, but keeps the workers alive and holds their limiter.

It has one thread, so that it can fork at any time.
"""

import gc
import logging
import multiprocessing
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from time import monotonic
from typing import Any

from django.conf import settings
from django.db import connection

from motifweb.server import processes, worker
from motifweb.server.compiling import Compilation
from motifweb.server.http_server import Workloads
from motifweb.server.limiter import Limiter, Ticket

TICK_SECONDS = 0.1
# A worker that dies as it starts is not replaced more often than this.
RESTART_SECONDS = 1.0
# A worker is hung if it sends nothing for this long.
SILENCE_SECONDS = 30.0
# It is also hung if one of its requests holds a slot for ten times the limit on work, and at least this long.
HOLDING_SECONDS = 120.0


@dataclass
class Worker:
    """A worker process, with the seconds that it has left to send a message and to release each ticket."""

    process: BaseProcess
    pipe: Connection
    to_speak: float
    to_release: dict[Ticket, float] = field(default_factory=dict)

    def send(self, message: object) -> None:
        with suppress(OSError):  # It has died, which the next read shows.
            self.pipe.send(message)


class Supervisor:
    """Starts the workers, replaces those that die or hang, and answers their claims to slots."""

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
        self._limiter = Limiter(self._answer)
        self._workloads = Workloads.for_processes(settings.PROCESSES)
        self._workers: dict[int, Worker] = {}
        self._next_start = [0.0] * settings.PROCESSES
        self._stop_requests = 0
        self._last_check = monotonic()

    def run(self, each_tick: Callable[[], object]) -> None:
        """Serve until SIGTERM or Ctrl-C, then answer the requests in hand. A second signal ends that too."""
        self._load_what_workers_inherit()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._request_stop)
        try:
            while not self._stop_requests:
                self._start_missing_workers()
                each_tick()
                self._read_messages()
                self._replace_hung_workers()
            self._listener.close()  # Once the workers have closed their copies, new clients are refused.
            for each in self._workers.values():
                each.send(worker.STOP)
            deadline = monotonic() + 2 * settings.MAX_WORK_SECONDS
            while self._workers and self._stop_requests == 1 and monotonic() < deadline:
                self._read_messages()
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
            process = processes.start_child(worker.work, self._application, self._warm_up, *arguments)
        return Worker(process, ours, to_speak=_longest_hold())  # It may have much to import first.

    def _replace_hung_workers(self) -> None:
        """Kill each worker that has gone silent, or has a request that never gives back its slot."""
        now = monotonic()
        if now - self._last_check < TICK_SECONDS:
            return
        # A longer gap means that the whole server was suspended, which is no worker's fault.
        elapsed, self._last_check = min(now - self._last_check, 10 * TICK_SECONDS), now
        for place, each in list(self._workers.items()):
            each.to_speak -= elapsed
            each.to_release = {
                ticket: each.to_release.get(ticket, _longest_hold()) - elapsed
                for ticket in self._limiter.held_by(place)
            }
            if min([each.to_speak, *each.to_release.values()]) < 0:
                logging.getLogger(__name__).warning("Worker %s is hung, and is killed.", each.process.pid)
                self._remove_worker(place)

    def _read_messages(self) -> None:
        """Wait briefly for the workers' messages, and handle them. A closed pipe means a dead worker."""
        ready = wait([each.pipe for each in self._workers.values()], TICK_SECONDS)
        for place in [place for place, each in self._workers.items() if each.pipe in ready]:
            try:
                message = self._workers[place].pipe.recv()
            except (EOFError, OSError):
                self._remove_worker(place)
                continue
            self._workers[place].to_speak = SILENCE_SECONDS
            if message != worker.HEARTBEAT:
                self._limiter.receive(place, message)

    def _answer(self, ticket: Ticket, wait: float | None) -> None:
        self._workers[ticket.process].send((ticket.number, wait))

    def _remove_worker(self, place: int) -> None:
        """Make sure that a worker is dead, and free all that it held."""
        dead = self._workers.pop(place)
        dead.pipe.close()
        processes.kill(dead.process)
        self._workloads.seen_from(place).withdraw()
        self._limiter.forget(place)
        if not self._stop_requests:
            logging.getLogger(__name__).warning(
                "Worker %s ended with status %s, and is being replaced.",
                dead.process.pid,
                dead.process.exitcode,
            )
        dead.process.close()


def _longest_hold() -> float:
    return max(HOLDING_SECONDS, 10.0 * settings.MAX_WORK_SECONDS)
