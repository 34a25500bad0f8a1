"""What the site takes from its surroundings: folders and environment variables.

Importing this module neither imports Django nor touches the disk.
"""

import ipaddress
import os
import re
import secrets
import sys
import tempfile
from pathlib import Path
from typing import Literal

import platformdirs

PACKAGE = Path(__file__).resolve().parent
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "[::1]")
MIN_KEY_LENGTH = 32

Network = ipaddress.IPv4Network | ipaddress.IPv6Network


class SettingError(Exception):
    """The site cannot run as it is configured. The message tells the operator what to change."""


def asset_folder(name: Literal["templates", "static"]) -> Path:
    """The folder is inside the package in a wheel, and beside it in a checkout."""
    inside = PACKAGE / name
    return inside if inside.is_dir() else PACKAGE.parent / name


def data_folder() -> Path:
    chosen = text("DATA_DIR")
    if chosen:
        return Path(chosen).expanduser().resolve()
    return platformdirs.user_data_path("motifweb", appauthor=False)


def writable_data_folder() -> Path:
    folder = data_folder()
    if not _can_write(folder):
        raise SettingError(
            f"Cannot write to the data folder {folder}. Set MOTIFWEB_DATA_DIR to a folder that you can write."
        )
    return folder


def place_caches() -> None:
    """Keep compiled kernels and the font list in the data folder when their usual places are read-only.

    Otherwise each start would compile again. Call this before Numba or Matplotlib is imported.
    """
    user_cache = platformdirs.user_cache_path()
    kernels_have_a_place = _can_write(PACKAGE.parent / "comparison" / "__pycache__") or _can_write(user_cache)
    if not kernels_have_a_place:
        os.environ.setdefault("NUMBA_CACHE_DIR", str(data_folder() / "cache" / "numba"))
    if not (_can_write(user_cache) and _can_write(platformdirs.user_config_path())):
        os.environ.setdefault("MPLCONFIGDIR", str(data_folder() / "cache" / "matplotlib"))


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def secret_key() -> str:
    """MOTIFWEB_SECRET_KEY, or else a key that is generated once and kept in the data folder."""
    key, source = text("SECRET_KEY"), "MOTIFWEB_SECRET_KEY"
    if not key:
        path = data_folder() / "secret_key"
        try:
            if not path.exists():
                _publish_new_key(writable_data_folder() / path.name)
            key, source = path.read_text(encoding="ascii", errors="replace").strip(), str(path)
        except OSError as error:
            raise SettingError(
                f"Cannot use {path}: {error.strerror}. Set MOTIFWEB_DATA_DIR to a folder of your own."
            ) from None
    if len(key) < MIN_KEY_LENGTH:
        raise SettingError(
            f"The secret key in {source} is shorter than {MIN_KEY_LENGTH} characters. Make one with: "
            'python3 -c "import secrets; print(secrets.token_urlsafe(48))"'
        )
    return key


def _publish_new_key(path: Path) -> None:
    """Of several processes that start together, one gives its key the name, and only once it is whole."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent)  # Readable by its owner alone.
    try:
        with os.fdopen(descriptor, "w", encoding="ascii") as file:
            file.write(secrets.token_urlsafe(48) + "\n")
            file.flush()
            os.fsync(file.fileno())
        os.link(draft, path)
    except FileExistsError:
        pass
    except OSError:  # FAT and some network drives have no links.
        if not path.exists() and Path(draft).stat().st_size:
            Path(draft).rename(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def text(name: str) -> str:
    """The variable MOTIFWEB_<name>. An empty one counts as not set."""
    return os.environ.get(f"MOTIFWEB_{name}", "").strip()


def _bad(name: str, expected: str) -> SettingError:
    return SettingError(f"MOTIFWEB_{name} must be {expected}, not {text(name)!r}.")


def integer(name: str, default: int, *, least: int = 1, most: int | None = None) -> int:
    expected = f"a whole number from {least} " + ("up" if most is None else f"to {most}")
    try:
        value = int(text(name) or default)
    except ValueError:
        raise _bad(name, expected) from None
    if value < least or (most is not None and value > most):
        raise _bad(name, expected)
    return value


def seconds(name: str, default: float) -> float:
    expected = "a number of seconds above 0, and at most a day"
    try:
        value = float(text(name) or default)
    except ValueError:
        raise _bad(name, expected) from None
    if not 0 < value <= 86_400:
        raise _bad(name, expected)
    return int(value) if value.is_integer() else value


def flag(name: str) -> bool:
    value = text(name).lower()
    if value in ("1", "true", "yes", "on"):
        return True
    if value in ("", "0", "false", "no", "off"):
        return False
    raise _bad(name, "1 or 0")


def host_names(name: str) -> list[str]:
    names = text(name).lower().replace(",", " ").split()
    if not all(re.fullmatch(r"\*|[a-z0-9.-]+|\[[0-9a-f:.]+\]", host) for host in names):
        raise _bad(name, "host names with no scheme or port, such as motifs.example.org, separated by commas")
    return names


def networks(name: str, default: str = "") -> list[Network]:
    try:
        return [ipaddress.ip_network(item) for item in (text(name) or default).replace(",", " ").split()]
    except ValueError:
        raise _bad(name, "addresses or networks, such as 127.0.0.1,10.0.0.0/8") from None


def url_prefix(name: str) -> str:
    """Empty, or a path with a leading slash and no trailing one."""
    path = text(name).strip("/")
    if path and not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in path.split("/")):
        raise _bad(name, "a path such as /tools/motifs")
    return f"/{path}" if path else ""
