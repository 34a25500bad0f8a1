"""Fetching one pinned file from a package index. Nothing in the file is run.

`pip download` will not do: it runs a source archive's setup code to learn its metadata.
"""

import base64
import hashlib
import netrc
import os
import ssl
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from html.parser import HTMLParser
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import unquote, urldefrag, urljoin, urlsplit
from urllib.request import HTTPSHandler, ProxyHandler, Request, build_opener, url2pathname

from comparison.errors import ComparisonError
from comparison.library.installable import Package

Progress = Callable[[int], object]

_MOST_PAGE_BYTES = 32 << 20
_FAILURES = (OSError, HTTPException, ValueError)


class DownloadError(ComparisonError):
    """A package that could not be fetched, or is not the pinned file."""


@dataclass(frozen=True)
class Index:
    """Where packages are, and how to reach them. The fields mean what pip's options of those names do.

    `more_certs` names authorities to trust beside the system's, unless `cert` replaces them all.
    """

    index_urls: tuple[str, ...] = ()
    find_links: tuple[str, ...] = ()
    trusted_hosts: tuple[str, ...] = ()
    proxy: str = ""
    cert: str = ""
    client_cert: str = ""
    more_certs: str = ""
    timeout: float = 15

    @property
    def places(self) -> list[str]:
        """Where it looks, in order and without passwords."""
        return [_without_login(place) for place in (*self.find_links, *self.index_urls)]


def fetch(package: Package, index: Index, progress: Progress = lambda received: None) -> bytes:
    """The package's content, from the first place that has it with the right hash."""
    pages = [_as_url(link) for link in index.find_links]
    pages += [f"{_as_url(url).rstrip('/')}/{package.project}/" for url in index.index_urls]
    faults = []
    for page in pages:
        try:
            content = _download(_link(page, package, index), page, package.size, index, progress)
        except _FAILURES as error:
            faults.append(f"{_without_login(page)}: {_cause(error)}")
            continue
        if hashlib.sha256(content).hexdigest() == package.sha256:
            return content
        cause = (
            f"the download stopped after {len(content):,} of {package.size:,} bytes"
            if len(content) < package.size
            else "the file's SHA-256 is not the pinned one, so it was not used"
        )
        faults.append(f"{_without_login(page)}: {cause}")
    causes = "; ".join(faults) or "pip is set to use no index and no find-links"
    raise DownloadError(f"Could not fetch {package.file}. {causes}.")


def _link(page: str, package: Package, index: Index) -> str:
    """The address of the package, given a folder, a page of links, or the file itself."""
    if _file_name(page) == package.file:
        return page
    if page.startswith("file:") and (folder := Path(url2pathname(urlsplit(page).path))).is_dir():
        if (folder / package.file).is_file():
            return (folder / package.file).as_uri()
        page = (folder / "index.html").as_uri()
        if not (folder / "index.html").is_file():
            raise DownloadError("it does not have the file")
    with _open(page, page, index) as response:
        links = _Links(response.url)
        links.feed(response.read(_MOST_PAGE_BYTES).decode(errors="replace"))
    for link in links.found:
        if _file_name(link) == package.file:
            return link
    raise DownloadError("it does not list the file")


def _download(url: str, page: str, size: int, index: Index, progress: Progress) -> bytes:
    content = bytearray()
    with _open(url, page, index) as response:
        while len(content) <= size and (chunk := response.read(1 << 16)):
            content += chunk
            progress(len(content))
    return bytes(content)


def _open(url: str, page: str, index: Index) -> Any:
    parts = urlsplit(url)
    request = Request(
        _without_login(url), headers={"Accept": "text/html, */*;q=0.1", "User-Agent": "motifweb"}
    )
    if login := next(_logins(url, page), None):
        # Not passed on in a redirect, which may lead to another host.
        request.add_unredirected_header("Authorization", f"Basic {base64.b64encode(login.encode()).decode()}")
    proxies = dict.fromkeys(("http", "https"), index.proxy) if index.proxy else None
    trusted = bool({parts.hostname, f"{parts.hostname}:{parts.port}"} & {*index.trusted_hosts})
    handlers = [] if parts.scheme == "file" else [HTTPSHandler(context=_tls(index, trusted))]
    return build_opener(ProxyHandler(proxies), *handlers).open(request, timeout=index.timeout)


def _logins(url: str, page: str) -> Iterator[str]:
    """The address's own login, that of the page on the same server that led to it, or one in .netrc."""
    target = urlsplit(url)
    for parts in (target, urlsplit(page)):
        same = (parts.scheme, parts.hostname, parts.port) == (target.scheme, target.hostname, target.port)
        if same and parts.username:
            yield f"{unquote(parts.username)}:{unquote(parts.password or '')}"
    with suppress(OSError, netrc.NetrcParseError):
        if target.hostname and (
            entry := netrc.netrc(os.environ.get("NETRC")).authenticators(target.hostname)
        ):
            yield f"{entry[0]}:{entry[2]}"


def _tls(index: Index, trusted: bool) -> ssl.SSLContext:
    try:
        if Path(index.cert).is_dir() and index.cert:
            context = ssl.create_default_context(capath=index.cert)
        else:
            context = ssl.create_default_context(cafile=index.cert or None)
        if index.more_certs and not index.cert:
            context.load_verify_locations(index.more_certs)
        if index.client_cert:
            context.load_cert_chain(index.client_cert)
    except OSError as error:
        raise DownloadError(f"pip's cert or client-cert cannot be used ({_cause(error)})") from None
    if trusted:
        context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    return context


class _Links(HTMLParser):
    def __init__(self, base: str) -> None:
        super().__init__()
        self._base = base
        self.found: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("a", "base") and (href := dict(attrs).get("href")):
            url = urldefrag(urljoin(self._base, href)).url
            if tag == "base":
                self._base = url
            else:
                self.found.append(url)


def _as_url(place: str) -> str:
    is_url = place.lower().startswith(("http://", "https://", "file:"))
    return place if is_url else Path(place).expanduser().resolve().as_uri()


def _file_name(url: str) -> str:
    return unquote(urlsplit(url).path.rpartition("/")[2])


def _without_login(url: str) -> str:
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl() if "@" in parts.netloc else url


def _cause(error: BaseException) -> str:
    if isinstance(error, HTTPError):
        return f"the server answered {error.code} {error.reason}"
    if isinstance(error, URLError) and isinstance(error.reason, BaseException):
        error = error.reason
    if isinstance(error, HTTPException):
        return "the download broke off"
    return getattr(error, "strerror", None) or str(error)
