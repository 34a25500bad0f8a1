"""Read the MOTIFWEB_ environment variables."""

import ipaddress
import os
import re

from motifweb.server.environment import SettingError

Network = ipaddress.IPv4Network | ipaddress.IPv6Network


def text(name: str) -> str:
    """Read the variable MOTIFWEB_<name>. An empty one counts as not set."""
    return os.environ.get(f"MOTIFWEB_{name}", "").strip()


def _bad(name: str, expected: str) -> SettingError:
    return SettingError(f"MOTIFWEB_{name} must be {expected}, not {text(name)!r}.")


def integer(name: str, default: int, *, least: int = 1, most: int | None = None) -> int:
    """Read a whole number from `least` to `most`."""
    expected = f"a whole number from {least} " + ("up" if most is None else f"to {most}")
    try:
        value = int(text(name) or default)
    except ValueError:
        raise _bad(name, expected) from None
    if value < least or (most is not None and value > most):
        raise _bad(name, expected)
    return value


def seconds(name: str, default: float) -> float:
    """Read a positive number of seconds."""
    expected = "a number of seconds above 0, and at most a day"
    try:
        value = float(text(name) or default)
    except ValueError:
        raise _bad(name, expected) from None
    if not 0 < value <= 86_400:
        raise _bad(name, expected)
    return int(value) if value.is_integer() else value


def flag(name: str) -> bool:
    """Read a yes or a no. The default is no."""
    value = text(name).lower()
    if value in ("1", "true", "yes", "on"):
        return True
    if value in ("", "0", "false", "no", "off"):
        return False
    raise _bad(name, "1 or 0")


def host_names(name: str) -> list[str]:
    """Read a list of host names."""
    names = text(name).lower().replace(",", " ").split()
    if not all(re.fullmatch(r"\*|[a-z0-9.-]+|\[[0-9a-f:.]+\]", host) for host in names):
        raise _bad(name, "host names with no scheme or port, such as motifs.example.org, separated by commas")
    return names


def networks(name: str, default: str = "") -> list[Network]:
    """Read a list of IP addresses or networks."""
    try:
        return [ipaddress.ip_network(item) for item in (text(name) or default).replace(",", " ").split()]
    except ValueError:
        raise _bad(name, "addresses or networks, such as 127.0.0.1,10.0.0.0/8") from None


def url_prefix(name: str) -> str:
    """Read a path, and give it a leading slash and no trailing one. It may be empty."""
    path = text(name).strip("/")
    if path and not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in path.split("/")):
        raise _bad(name, "a path such as /tools/motifs")
    return f"/{path}" if path else ""
