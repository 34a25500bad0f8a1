"""The package index that pip is set to use, as pip itself reports it."""

import ast
import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from comparison.library.adding.index import DownloadError, Index

# Each overrides those before it.
_SECTIONS = ("global", "install", "download", ":env:")


def configured_index() -> Index:
    """What pip's configuration files and PIP_ variables say, with pip's own default index otherwise."""
    settings = _settings()
    urls: tuple[str, ...] = ()
    if settings.get("no-index", "").lower() not in ("1", "y", "yes", "t", "true", "on"):
        urls = (settings.get("index-url") or _default_index(), *settings.get("extra-index-url", "").split())
    bundle = os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE", "")
    proxy = settings.get("proxy", "")
    return Index(
        index_urls=urls,
        find_links=tuple(settings.get("find-links", "").split()),
        trusted_hosts=tuple(settings.get("trusted-host", "").lower().split()),
        proxy=f"http://{proxy}" if proxy and "://" not in proxy else proxy,
        cert=_expanded(settings.get("cert", bundle)),
        client_cert=_expanded(settings.get("client-cert", "")),
        more_certs=_pips_certificates(),
        timeout=_seconds(settings.get("timeout") or settings.get("default-timeout", "15")),
    )


def _settings() -> dict[str, str]:
    if find_spec("pip") is None:  # As in an environment made by uv.
        variables = {name: value.strip() for name, value in os.environ.items() if name.startswith("PIP_")}
        return {name[4:].lower().replace("_", "-"): value for name, value in variables.items() if value}
    listed = dict(re.findall(r"(?m)^([^=\n]+)=(['\"].*['\"])$", _pip("config", "list")))
    return {
        key.removeprefix(f"{section}."): value
        for section in _SECTIONS
        for key, quoted in listed.items()
        if key.startswith(f"{section}.") and (value := ast.literal_eval(quoted).strip())
    }


def _default_index() -> str:
    if find_spec("pip") is None:
        raise DownloadError("pip is not installed, so no package index is known. Name one in PIP_INDEX_URL.")
    found = re.search(r"--index-url.*?\(default:?\s+(\S+?)\)", _pip("download", "--help"), re.DOTALL)
    if not found:
        raise DownloadError("pip does not say which index it uses. Name one in PIP_INDEX_URL.")
    return found[1]


def _pip(*words: str) -> str:
    # -P keeps a pip.py in the current folder from standing in for pip. A quiet pip would list nothing.
    environment = os.environ | {"COLUMNS": "500", "PIP_QUIET": "0", "NO_COLOR": "1", "PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, "-P", "-m", "pip", *words],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=environment,
    )
    if done.returncode:
        cause = " ".join((done.stderr or done.stdout).split())[-300:]
        raise DownloadError(
            f"pip could not say which package index to use: {cause} "
            "Mend or install pip, or fetch the package yourself and give its folder with --from."
        )
    return done.stdout


def _pips_certificates() -> str:
    """Some builds of Python know no authorities of their own."""
    spec = find_spec("pip")
    path = Path(spec.origin).parent / "_vendor" / "certifi" / "cacert.pem" if spec and spec.origin else None
    return str(path) if path and path.is_file() else ""


def _expanded(path: str) -> str:
    return path and str(Path(path).expanduser())


def _seconds(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise DownloadError(f"pip's timeout, “{text}”, is not a number.") from None
