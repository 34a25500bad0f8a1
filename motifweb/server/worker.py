"""One of the processes that answer requests."""

import logging
import signal
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from django.db import Error, connection

from motifweb.server import fair_use, readiness, warmup
from motifweb.server.compiling import Compilation
from motifweb.server.http_server import HttpServer, Workloads
from motifweb.server.readiness import Stage

# What the supervisor sends in place of one of the ledger's answers.
STOP = None


def work(
    application: Callable[..., Any],
    listener: socket.socket,
    workloads: Workloads,
    supervisor: Connection,
    compilation: Compilation,
) -> None:
    """Serve until told to stop, and then answer the requests in hand."""
    server = HttpServer(application, listener, workloads)
    signal.signal(signal.SIGTERM, lambda *_: server.stop())
    link = fair_use.LedgerLink(supervisor.send)
    fair_use.use_link(link)
    readiness.enter(Stage.LOADING if compilation.default_search.are_done() else Stage.COMPILING)
    threading.Thread(target=_listen, args=(supervisor, link, server), name="listen", daemon=True).start()
    threading.Thread(target=_prepare, args=(compilation,), name="prepare", daemon=True).start()
    # Closing SQLite's last connection folds its log back in, which would slow each request.
    if connection.vendor == "sqlite":
        with suppress(Error):
            connection.ensure_connection()
    server.run()


def _listen(supervisor: Connection, link: fair_use.LedgerLink, server: HttpServer) -> None:
    with suppress(EOFError, OSError):  # The supervisor is dead, and this process is about to follow.
        while True:
            if (answer := supervisor.recv()) is STOP:
                server.stop()
            else:
                link.deliver(*answer)


def _prepare(compilation: Compilation) -> None:
    _attempt(warmup.load_pages)
    compilation.default_search.wait()
    readiness.enter(Stage.LOADING)
    _attempt(warmup.load_default_search)
    if not compilation.the_rest.are_done():
        readiness.enter(Stage.COMPILING_THE_REST)
        compilation.the_rest.wait()
    readiness.enter(Stage.READY)
    _attempt(warmup.load_drawing)


def _attempt(step: Callable[[], object]) -> None:
    """Whatever was not prepared is done by the first request that needs it."""
    try:
        step()
    except Exception:
        logging.getLogger(__name__).exception("A worker could not finish %s.", step.__name__)
    finally:
        connection.close()
