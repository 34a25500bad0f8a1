"""A worker's HTTP server: Waitress, made to share a port with other workers and to stop gracefully."""

import contextlib
import multiprocessing
import socket
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

from django.conf import settings
from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import WSGITask

# Heavy work holds a thread while it runs or waits. These many more are always left for light pages.
LIGHT_THREADS = 12
# Windows' select() watches 512 sockets at most.
MAX_CONNECTIONS = 500
# A busier process waits this long before it accepts a client, so that an idler one gets there first.
HEAD_START_SECONDS = 0.002
_ABSENT = 1 << 30


@dataclass(frozen=True)
class Workloads:
    """How many requests each worker is handling, in shared memory. Each writes only its own `place`."""

    counts: Any
    place: int = 0

    @classmethod
    def for_processes(cls, number: int) -> Self:
        return cls(multiprocessing.RawArray("i", [_ABSENT] * number))

    def seen_from(self, place: int) -> Self:
        return replace(self, place=place)

    def publish(self, count: int) -> None:
        self.counts[self.place] = count

    def withdraw(self) -> None:
        self.publish(_ABSENT)

    @property
    def excess(self) -> int:
        """How many more requests this worker has than the idlest one."""
        return int(self.counts[self.place] - min(self.counts))


class _Task(WSGITask):
    def build_response_header(self) -> bytes:
        """Ask the client to reconnect if another process is idler, or if this one is stopping."""
        channel: Any = self.channel
        server = channel.server
        if (server.workloads.excess > 1 or not server.accepting) and self.version == "1.1":
            self.set_close_on_finish()
        return super().build_response_header()


class _Channel(HTTPChannel):
    task_class = _Task


class HttpServer:
    """Serves a WSGI application on a socket that other processes listen on too."""

    def __init__(
        self, application: Callable[..., Any], listener: socket.socket, workloads: Workloads
    ) -> None:
        _allow_more_open_files()
        self._sockets: dict[int, Any] = {}
        server: Any = create_server(
            application,
            map=self._sockets,
            sockets=[listener],
            threads=settings.WORK_SLOTS + settings.WORK_QUEUE + LIGHT_THREADS,
            connection_limit=MAX_CONNECTIONS,
            max_request_body_size=settings.MAX_REQUEST_BYTES,
            recv_bytes=65_536,
            clear_untrusted_proxy_headers=False,  # middleware.trust_proxy judges them.
            ident="motifweb",
        )
        self._server = server
        self._server.channel_class = _Channel
        self._server.workloads = self._workloads = workloads
        self._accept_at_once, self._server.accept = self._server.accept, self._accept
        self._is_stopping = False

    def run(self, each_turn: Callable[[], object]) -> None:
        """Serve until `stop` is called. Then give up the port, and finish the requests that have begun."""
        while not self._is_stopping:
            self._workloads.publish(sum(len(channel.requests) for channel in self._channels()))
            each_turn()
            self._poll()
        # Not the server's own `close`, which also closes the pipe by which its threads wake this loop.
        wasyncore.dispatcher.close(self._server)
        self._workloads.withdraw()
        deadline = time.monotonic() + 2 * settings.MAX_WORK_SECONDS
        while self._is_busy() and time.monotonic() < deadline:
            each_turn()
            self._poll()

    def stop(self) -> None:
        self._is_stopping = True

    def _accept(self) -> Any:
        if self._workloads.excess:
            time.sleep(HEAD_START_SECONDS)
        return self._accept_at_once()

    def _poll(self) -> None:
        wasyncore.loop(timeout=0.2, use_poll=sys.platform == "linux", map=self._sockets, count=1)

    def _channels(self) -> list[Any]:
        return list(self._server.active_channels.values())

    def _is_busy(self) -> bool:
        """Whether any request is still arriving, being answered, or being sent its answer."""
        return any(each.request or each.requests or each.total_outbufs_len for each in self._channels())


def _allow_more_open_files() -> None:
    """Raise the limit on open files. macOS allows 256, fewer than the connections of a class's browsers."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 4096 if sys.platform == "linux" else 1024  # Elsewhere select() can watch no more.
        if 0 <= soft < wanted:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
