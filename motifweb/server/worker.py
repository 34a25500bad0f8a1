"""One of the processes that answer requests."""

import logging
import signal
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from time import monotonic
from typing import Any, NamedTuple

from django.db import Error, connection

from motifweb.server import readiness, throttling
from motifweb.server.compiling import Compilation, Step
from motifweb.server.http_server import HttpServer, Workloads
from motifweb.server.readiness import Stage

# What the supervisor sends in place of one of the limiter's answers.
STOP = None
# What a worker sends, this often, to show that it still serves.
HEARTBEAT = ("heartbeat",)
HEARTBEAT_SECONDS = 1.0


class WarmUp(NamedTuple):
    """The steps that a process runs before visitors come, in order. Each must be quick when repeated."""

    pages: Step  # It may call no kernel.
    default_search: Step
    the_rest: Step


def work(
    application: Callable[..., Any],
    warm_up: WarmUp,
    listener: socket.socket,
    workloads: Workloads,
    supervisor: Connection,
    compilation: Compilation,
) -> None:
    """Serve until told to stop, and then answer the requests in hand.

    The application comes first: in a spawned process, unpickling it sets Django up for the others.
    """
    server = HttpServer(application, listener, workloads)
    signal.signal(signal.SIGTERM, lambda *_: server.stop())
    limiter = throttling.LimiterClient(supervisor.send)
    throttling.use_client(limiter)
    readiness.enter(Stage.LOADING if compilation.default_search.are_done() else Stage.COMPILING)
    threading.Thread(target=_listen, args=(supervisor, limiter, server), name="listen", daemon=True).start()
    threading.Thread(target=_prepare, args=(warm_up, compilation), name="prepare", daemon=True).start()
    # Closing SQLite's last connection folds its log back in, which would slow each request.
    if connection.vendor == "sqlite":
        with suppress(Error):
            connection.ensure_connection()
    next_heartbeat = 0.0

    def send_heartbeat() -> None:
        nonlocal next_heartbeat
        if monotonic() >= next_heartbeat:
            next_heartbeat = monotonic() + HEARTBEAT_SECONDS
            with suppress(OSError):  # The supervisor is dead, and this process is about to follow.
                limiter.send(*HEARTBEAT)

    server.run(send_heartbeat)


def _listen(supervisor: Connection, limiter: throttling.LimiterClient, server: HttpServer) -> None:
    """Receive the supervisor's messages."""
    with suppress(EOFError, OSError):  # The supervisor is dead, and this process is about to follow.
        while True:
            if (answer := supervisor.recv()) is STOP:
                server.stop()
            else:
                limiter.deliver(*answer)


def _prepare(warm_up: WarmUp, compilation: Compilation) -> None:
    """Warm up as the compilers finish, and keep `readiness` up to date."""
    attempt(warm_up.pages)
    compilation.default_search.wait()
    readiness.enter(Stage.LOADING)
    attempt(warm_up.default_search)
    if not compilation.the_rest.are_done():
        readiness.enter(Stage.COMPILING_THE_REST)
        compilation.the_rest.wait()
    readiness.enter(Stage.READY)
    attempt(warm_up.the_rest)


def attempt(step: Step) -> None:
    """Run a warm-up step, and only log its failure: the first request that needs the work will do it."""
    try:
        step()
    except Exception:
        logging.getLogger(__name__).exception("Warming up failed in %s.", step.__name__)
    finally:
        connection.close()
