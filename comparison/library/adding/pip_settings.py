"""Find the package index that pip is set to use, from pip's configuration files and variables.

The files are read here because `pip config list` does not say which of several values wins.
"""

import configparser
import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

import platformdirs

from comparison.library.adding.index import DownloadError, Index

Number = TypeVar("Number", int, float)

# Each section overrides those before it, whichever file it is in. Variables override them all.
_SECTIONS = ("global", "install", "download")
_SYNONYMS = {"default-timeout": "timeout", "pypi-url": "index-url"}


def configured_index() -> Index:
    """Return what pip's files and PIP_ variables say, with pip's own default index if they name none."""
    settings = _settings()
    urls: tuple[str, ...] = ()
    if settings.get("no-index", "").lower() not in ("1", "y", "yes", "t", "true", "on"):
        urls = (settings.get("index-url") or _default_index(), *settings.get("extra-index-url", "").split())
    proxy = settings.get("proxy", "")
    return Index(
        index_urls=urls,
        find_links=tuple(settings.get("find-links", "").split()),
        trusted_hosts=tuple(settings.get("trusted-host", "").lower().split()),
        proxy=f"http://{proxy}" if proxy and "://" not in proxy else proxy,
        cert=_expanded(settings.get("cert", "")),
        client_cert=_expanded(settings.get("client-cert", "")),
        timeout=_number(settings, "timeout", float, Index.timeout),
        retries=_number(settings, "retries", int, Index.retries),
    )


def _settings() -> dict[str, str]:
    """Map each option's name to the value that wins. An empty value undoes that of an earlier file."""
    sections: dict[str, dict[str, str]] = {name: {} for name in _SECTIONS}
    for path in _configuration_files():
        parser = configparser.RawConfigParser()
        try:
            parser.read(path)
        except (
            configparser.Error,
            UnicodeError,
        ):  # Their messages quote the line, which may hold a password.
            raise DownloadError(
                f"pip's configuration file {path} is not valid. "
                "Mend it, or fetch the package yourself and give its folder with --from."
            ) from None
        for name in filter(parser.has_section, _SECTIONS):
            sections[name] |= _by_option(parser.items(name))
    variables = _by_option((name[4:], value) for name, value in os.environ.items() if name.startswith("PIP_"))
    return {name: value for each in (*sections.values(), variables) for name, value in each.items() if value}


def _by_option(settings: Iterable[tuple[str, str]]) -> dict[str, str]:
    spelt = ((name.lower().replace("_", "-").removeprefix("--"), value) for name, value in settings)
    return {_SYNONYMS.get(name, name): value.strip() for name, value in spelt}


def _configuration_files() -> list[Path]:
    """List the files that pip reads, weakest first: the system's, the user's, Python's, PIP_CONFIG_FILE."""
    named = os.environ.get("PIP_CONFIG_FILE", "")
    if named == os.devnull:
        return []
    system, user = _configuration_folders()
    folders = [*system, *([] if named and Path(named).exists() else user), sys.prefix]
    file = "pip.ini" if sys.platform == "win32" else "pip.conf"
    return [*(Path(folder, file) for folder in folders), *([Path(named)] if named else [])]


def _configuration_folders() -> tuple[list[str], list[str]]:
    """List the system's folders, and the user's."""
    pip, home = platformdirs.PlatformDirs("pip", appauthor=False, roaming=True, multipath=True), Path.home()
    if sys.platform == "win32":
        return [pip.site_config_dir], [str(home / "pip"), pip.user_config_dir]
    if sys.platform == "darwin":
        current = pip.user_data_dir if pip.user_data_path.is_dir() else str(home / ".config" / "pip")
        return pip.site_data_dir.split(os.pathsep), [str(home / ".pip"), current]
    return [*pip.site_config_dir.split(os.pathsep), "/etc"], [str(home / ".pip"), pip.user_config_dir]


def _default_index() -> str:
    """Ask pip which index it uses when none is set."""
    if find_spec("pip") is None:  # As in an environment made by uv.
        raise DownloadError("pip is not installed, so no package index is known. Name one in PIP_INDEX_URL.")
    helped = subprocess.run(
        [sys.executable, "-P", "-m", "pip", "download", "--help"],  # -P ignores a pip.py in this folder.
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=os.environ | {"COLUMNS": "500", "NO_COLOR": "1", "PYTHONUTF8": "1"},
    )
    found = re.search(r"--index-url.*?\(default:?\s+(\S+?)\)", helped.stdout, re.DOTALL)
    if not found:
        raise DownloadError("pip does not say which index it uses. Name one in PIP_INDEX_URL.")
    return found[1]


def _expanded(path: str) -> str:
    return path and str(Path(path).expanduser())


def _number(settings: dict[str, str], name: str, convert: Callable[[str], Number], default: Number) -> Number:
    try:
        return convert(settings[name]) if name in settings else default
    except ValueError:
        raise DownloadError(f"pip's setting {name}, “{settings[name]}”, is not a valid number.") from None
