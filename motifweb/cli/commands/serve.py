"""`motifweb serve`: migrate, warm up, print the URL, and serve on every core."""

import argparse
import errno
import gc
import ipaddress
import os
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from motifweb.server.compiling import Compilation


class CannotStart(Exception):
    """The message tells the operator what to change."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="address to listen on; 0.0.0.0 lets other machines in (default: %(default)s, this machine only)",
    )
    parser.add_argument(
        "--port", type=_port, default=8000, help="the port; 0 picks a free one (default: %(default)s)"
    )


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"a port is a number from 0 to 65535, not {text!r}")
    return int(text)


def run(arguments: argparse.Namespace) -> int:
    from motifweb.server.environment import SettingError

    try:
        with _listen(arguments.host, arguments.port) as listener:
            _serve(listener)
    except (CannotStart, SettingError) as error:
        _say(f"motifweb serve: {error}")
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _listen(host: str, port: int) -> socket.socket:
    """Claim the port before anything slow. Visitors who come early wait, and are then served."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for _ in range(20):
        try:
            return socket.create_server((host.strip("[]"), port), family=family, backlog=1024)
        except (OSError, TypeError) as error:  # TypeError is for a name that cannot be encoded.
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                raise CannotStart(f"Cannot listen on {host}, port {port}: {error}") from None
        time.sleep(0.05)  # The workers of a server that was just killed take a moment to follow it.
    raise CannotStart(
        f"Port {port} is in use, perhaps by another motifweb. Stop that program, or choose another "
        "port: motifweb serve --port N, or make run PORT=N. Port 0 picks a free one."
    )


def _serve(listener: socket.socket) -> None:
    # Imports are late throughout: other commands load this module too, and the settings must come first.
    address, port = listener.getsockname()[:2]
    os.environ["DJANGO_SETTINGS_MODULE"] = "motifweb.settings"
    host = admit_host_names(address)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The processes use the cores, and idle threads spin.
    gc.disable()  # Until the supervisor has loaded everything, there is little to collect.

    from django.conf import settings

    url = f"http://{host}:{port}{settings.URL_PREFIX}/"

    from motifweb.server import compiling

    with compiling.in_background(listener) as compilation:
        from django.db import Error, connection

        from motifweb.server.supervisor import Supervisor
        from motifweb.wsgi import application

        _migrate()

        from motifweb.jobs.warmup import WARM_UP  # It imports the models, which need Django to be set up.

        _say(f"Results are kept in the {connection.display_name} database {connection.settings_dict['NAME']}")
        news = _news(url, compilation)
        Supervisor(application, WARM_UP, listener, compilation).run(each_tick=lambda: next(news, None))
    if connection.vendor == "sqlite":
        with suppress(Error):
            connection.ensure_connection()
            connection.close()  # The last to close folds the log in, and leaves one whole file.


def _news(url: str, compilation: "Compilation") -> Iterator[None]:
    """Print the URL, and later the end of compiling. The supervisor advances this at every tick."""
    has_work = compilation.default_search.pipes or compilation.the_rest.pipes
    if has_work:
        _say("Compiling the search code. This happens once after each install, and searches wait for it.")
    print(f"motifweb is ready at {url} (Ctrl-C stops it)", flush=True)
    if has_work:
        while not (compilation.default_search.are_done() and compilation.the_rest.are_done()):
            yield
        _say("Compiling has finished.")


def admit_host_names(address: str) -> str:
    """Let the site answer at the address that it listens on. Return the host to show in its URL."""
    parsed = ipaddress.ip_address(address)
    host = f"[{address}]" if parsed.version == 6 else address
    if parsed.is_unspecified:
        host = "[::1]" if parsed.version == 6 else "127.0.0.1"
    if os.environ.get("MOTIFWEB_ALLOWED_HOSTS", "").strip():
        return host
    # Refusing strange names keeps other web sites away from a loopback server. An open one is open anyway.
    os.environ["MOTIFWEB_ALLOWED_HOSTS"] = host if parsed.is_loopback else "*"
    if not parsed.is_loopback:
        _say(
            f"Anyone who can reach this machine ({socket.gethostname()}) can use the site, under any name "
            "and without encryption. Set MOTIFWEB_ALLOWED_HOSTS to limit the names, and see docs/deploy.md "
            "for a public site."
        )
    return host


def _migrate() -> None:
    from django.core.management import call_command
    from django.db import Error, connection

    try:
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    except Error as error:
        name = connection.settings_dict["NAME"]
        raise CannotStart(f"Cannot use the {connection.display_name} database {name}: {error}") from None
