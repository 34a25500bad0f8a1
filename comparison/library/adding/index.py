"""Fetch one pinned file from a package index. Nothing in the file is run.

`pip download` will not do: it runs a source archive's setup code to learn its metadata.
"""

import hashlib
import json
import ssl
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urldefrag, urljoin, urlsplit
from urllib.request import url2pathname

import requests
import urllib3
from requests.adapters import HTTPAdapter

from comparison.errors import ComparisonError
from comparison.library.installable import Package

Progress = Callable[[int], object]

_MAX_PAGE_BYTES = 32 << 20
_CHUNK_BYTES = 1 << 16
# The two forms of a project's page (PEP 691), and HTML under its older name.
_PAGE_TYPES = (
    "application/vnd.pypi.simple.v1+json, application/vnd.pypi.simple.v1+html;q=0.5, text/html;q=0.1"
)
_PASSING_FAULTS = (429, 500, 502, 503, 504, 520, 527)


class DownloadError(ComparisonError):
    """A package that could not be fetched, or is not the pinned file."""


@dataclass(frozen=True)
class Index:
    """Where packages are, and how to reach them. The fields mean what pip's options of those names do."""

    index_urls: tuple[str, ...] = ()
    find_links: tuple[str, ...] = ()
    trusted_hosts: tuple[str, ...] = ()
    proxy: str = ""
    cert: str = ""
    client_cert: str = ""
    timeout: float = 15
    retries: int = 5

    @property
    def places(self) -> list[str]:
        """The addresses that are tried, in order and without passwords."""
        return [_without_login(place) for place in (*self.find_links, *self.index_urls)]


def fetch(package: Package, index: Index, progress: Progress = lambda received: None) -> bytes:
    """Download a package from the first place that has it with the pinned SHA-256.

    `progress` is called with the bytes received so far. A DownloadError says what went wrong in each place.
    """
    pages = [_as_url(link) for link in index.find_links]
    pages += [f"{_as_url(url).rstrip('/')}/{package.project}/" for url in index.index_urls]
    faults = []
    for page in pages:
        try:
            with _Client(index) as client:
                return _download(client, _find_link(client, page, package.file), package, progress)
        except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
            faults.append(f"{_without_login(page)}: {_describe(error)}")
    causes = "; ".join(faults) or "pip is set to use no index and no find-links"
    raise DownloadError(f"Could not fetch {package.file}. {causes}.")


class _Client(requests.Session):
    """A session that follows pip's settings. Proxy variables and .netrc count, as in any session."""

    def __init__(self, index: Index) -> None:
        super().__init__()
        self._index, self._adapter = index, _Adapter(index)
        self.headers["User-Agent"] = "motifweb"
        self.mount("http://", self._adapter)
        self.mount("https://", self._adapter)

    @contextmanager
    def open(self, url: str, headers: dict[str, str]) -> Iterator[requests.Response]:
        """Send a GET request, and give its response with the body still unread."""
        index, parts = self._index, urlsplit(url)
        if parts.username:
            self._adapter.logins[_origin(url)] = (unquote(parts.username), unquote(parts.password or ""))
        with self.get(
            _without_login(url),
            headers=headers,
            stream=True,
            timeout=index.timeout,
            proxies=dict.fromkeys(("http", "https"), index.proxy) if index.proxy else {},
            verify=index.cert or True,
            cert=index.client_cert or None,
        ) as response:
            if not response.ok:
                raise DownloadError(f"the server answered {response.status_code} {response.reason}")
            yield response


class _Adapter(HTTPAdapter):
    """Chooses the login and the certificate check for each request, since a redirect may change the host."""

    def __init__(self, index: Index) -> None:
        retries = urllib3.Retry(
            index.retries,
            other=0,
            status_forcelist=_PASSING_FAULTS,
            backoff_factor=0.25,
            raise_on_status=False,
        )
        super().__init__(max_retries=retries)
        self._trusted_hosts = {*index.trusted_hosts}
        self.logins: dict[tuple[object, ...], tuple[str, str]] = {}

    def send(self, request: Any, *arguments: Any, **options: Any) -> requests.Response:
        _, host, port = origin = _origin(request.url)
        if origin in self.logins:
            request.prepare_auth(self.logins[origin])
        host = f"[{host}]" if ":" in host else host
        if self._trusted_hosts & {host, f"{host}:{port}"}:
            options["verify"] = False
        with warnings.catch_warnings(action="ignore", category=urllib3.exceptions.InsecureRequestWarning):
            return super().send(request, *arguments, **options)

    def build_connection_pool_key_attributes(self, request: Any, verify: Any, cert: Any = None) -> Any:
        """Trust the system's certificate authorities beside those that come with requests, as pip does."""
        host, pool = super().build_connection_pool_key_attributes(request, verify, cert)
        if verify is True and host["scheme"] == "https":
            pool["ssl_context"] = ssl.create_default_context()
        return host, pool


def _find_link(client: _Client, page: str, file: str) -> str:
    """Find the address of a file, given a folder, a page of links, or the file itself."""
    if _file_name(page) == file:
        return page
    if (path := _local_path(page)) is None:
        with client.open(page, {"Accept": _PAGE_TYPES}) as response:
            text = response.raw.read(_MAX_PAGE_BYTES, decode_content=True).decode(errors="replace")
        is_json = "json" in response.headers.get("Content-Type", "")
        links = _json_links(text, response.url) if is_json else _html_links(text, response.url)
    elif path.is_dir() and (path / file).is_file():
        return (path / file).as_uri()
    elif path.is_dir() and not (path / "index.html").is_file():
        raise DownloadError("it does not have the file")
    else:
        path = path / "index.html" if path.is_dir() else path
        links = _html_links(path.read_text(encoding="utf-8", errors="replace"), path.as_uri())
    for name, link in links:
        if name == file:
            return urldefrag(link).url
    raise DownloadError("it does not list the file")


def _json_links(text: str, base: str) -> list[tuple[str, str]]:
    """List the name and address of each file on a JSON page."""
    try:
        return [(file["filename"], urljoin(base, file["url"])) for file in json.loads(text)["files"]]
    except (ValueError, LookupError, TypeError):
        raise DownloadError("its answer is not a list of files") from None


def _html_links(text: str, base: str) -> list[tuple[str, str]]:
    """List the name and address of each file on an HTML page."""
    links = []

    class Parser(HTMLParser):
        def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
            nonlocal base
            if (href := dict(attrs).get("href")) and tag == "base":
                base = urljoin(base, href)
            elif href and tag == "a":
                links.append((_file_name(href), urljoin(base, href)))

    Parser().feed(text)
    return links


def _download(client: _Client, url: str, package: Package, progress: Progress) -> bytes:
    """Read the file at an address, and check that it is the pinned one."""
    content = bytearray()
    for chunk in _chunks(client, url):
        content += chunk
        progress(len(content))
        if len(content) > package.size:
            break
    if hashlib.sha256(content).hexdigest() == package.sha256:
        return bytes(content)
    if len(content) < package.size:
        raise DownloadError(f"the download stopped after {len(content):,} of {package.size:,} bytes")
    raise DownloadError("the file's SHA-256 is not the pinned one, so it was not used")


def _chunks(client: _Client, url: str) -> Iterator[bytes]:
    if path := _local_path(url):
        with path.open("rb") as file:
            yield from iter(lambda: file.read(_CHUNK_BYTES), b"")
        return
    with client.open(url, {"Accept-Encoding": "identity"}) as response:
        response.raw.enforce_content_length = False  # The caller knows the size, and says what is missing.
        # Some servers label a .tar.gz as encoded with gzip. The hash is that of the file as it is sent.
        yield from response.raw.stream(_CHUNK_BYTES, decode_content=False)


def _as_url(place: str) -> str:
    is_url = place.lower().startswith(("http://", "https://", "file:"))
    return place if is_url else Path(place).expanduser().resolve().as_uri()


def _local_path(url: str) -> Path | None:
    parts = urlsplit(url)
    return Path(url2pathname(parts.path)) if parts.scheme == "file" else None


def _file_name(url: str) -> str:
    return unquote(urlsplit(url).path.rpartition("/")[2])


def _origin(url: str) -> tuple[str, str, int]:
    parts = urlsplit(url)
    return parts.scheme, parts.hostname or "", parts.port or (443 if parts.scheme == "https" else 80)


def _without_login(url: str) -> str:
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl() if "@" in parts.netloc else url


def _describe(error: BaseException) -> str:
    """Say why a request failed, from its first cause. The libraries' own messages can quote a password."""
    if isinstance(error, DownloadError):
        return str(error)
    if isinstance(error, requests.exceptions.InvalidURL | urllib3.exceptions.LocationValueError):
        return "this address, or the proxy's, is not valid"
    if isinstance(error, requests.exceptions.InvalidSchema) and "SOCKS" in str(error):
        return "a SOCKS proxy needs one more package: pip install PySocks"
    prefix = "the proxy failed: " if isinstance(error, requests.exceptions.ProxyError) else ""
    while cause := error.__cause__ or error.__context__:
        error = cause
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted ({error.verify_message}). See pip's cert and trusted-host"
    return prefix + (getattr(error, "strerror", None) or str(error))
