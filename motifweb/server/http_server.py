"""Waitress, sized from the site's settings, and made to finish its requests before it stops."""

import contextlib
import signal
import socket
import sys
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from waitress import wasyncore
from waitress.server import create_server

# Heavy work holds a thread while it runs or waits. These many more are always left for light pages.
LIGHT_THREADS = 12
# Windows' select() watches 512 sockets at most.
MAX_CONNECTIONS = 500


class HttpServer:
    def __init__(self, application: Callable[..., Any], listener: socket.socket) -> None:
        _allow_more_open_files()
        self._sockets: dict[int, Any] = {}
        self._server: Any = create_server(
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
        self._stop_requests = 0
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._request_stop)

    def run(self) -> None:
        """Serve until SIGTERM or Ctrl-C, then answer the requests in hand. A second signal ends that too."""
        while not self._stop_requests:
            self._poll()
        self._server.accepting = False
        deadline = time.monotonic() + 2 * settings.MAX_WORK_SECONDS
        while self._is_busy() and self._stop_requests == 1 and time.monotonic() < deadline:
            self._poll()

    def _request_stop(self, *_: object) -> None:
        self._stop_requests += 1

    def _poll(self) -> None:
        wasyncore.loop(timeout=0.2, use_poll=sys.platform == "linux", map=self._sockets, count=1)

    def _is_busy(self) -> bool:
        channels = list(self._server.active_channels.values())
        return any(channel.requests or channel.total_outbufs_len for channel in channels)


def _allow_more_open_files() -> None:
    """macOS starts a process with 256, fewer than a class's browsers open."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 4096 if sys.platform == "linux" else 1024  # Elsewhere select() can watch no more.
        if 0 <= soft < wanted:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
