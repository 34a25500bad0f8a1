"""`motifweb serve`: migrate, warm up, print the URL, and serve."""

import argparse
import errno
import ipaddress
import os
import socket
import sys
import threading


class CannotStart(Exception):
    """The message tells the operator what to change."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="address to listen on; 0.0.0.0 lets other machines in (default: %(default)s, this machine only)",
    )
    parser.add_argument("--port", type=_port, default=8000, help="0 picks a free one (default: %(default)s)")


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
    try:
        return socket.create_server((host.strip("[]"), port), family=family, backlog=1024)
    except (OSError, TypeError) as error:  # TypeError is for a name that cannot be encoded.
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise CannotStart(
                f"Port {port} is in use, perhaps by another motifweb. Stop that program, or choose another "
                "port: motifweb serve --port N, or make run PORT=N. Port 0 picks a free one."
            ) from None
        raise CannotStart(f"Cannot listen on {host}, port {port}: {error}") from None


def _serve(listener: socket.socket) -> None:
    # Imports are late throughout: other commands load this module too, and the settings must come first.
    address, port = listener.getsockname()[:2]
    os.environ["DJANGO_SETTINGS_MODULE"] = "motifweb.settings"
    host = admit_host_names(address)

    from django.conf import settings
    from django.db import connection

    from motifweb.server.http_server import HttpServer
    from motifweb.wsgi import application

    _migrate()

    from motifweb.server import warmup  # It imports the models, which need Django to be set up.

    notice = threading.Timer(3, _say, ["Compiling the search code. This happens once after each install."])
    notice.start()
    try:
        warmup.warm_up()
    finally:
        notice.cancel()
    server = HttpServer(application, listener)
    _say(f"Results are kept in the {connection.display_name} database {connection.settings_dict['NAME']}")
    print(f"motifweb is ready at http://{host}:{port}{settings.URL_PREFIX}/ (Ctrl-C stops it)", flush=True)
    warmup.load_drawing_in_background()
    server.run()
    connection.close()  # SQLite folds its log in, and leaves one whole file.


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
    # SQLite's stays open: closing the last connection folds the log back in, which would slow each request.
    if connection.vendor != "sqlite":
        connection.close()
