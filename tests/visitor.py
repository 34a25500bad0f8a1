"""A visitor to a running server, who keeps cookies and fills in the form as a browser does."""

import html
import re
from typing import Any
from urllib.parse import urljoin

import requests


class Visitor:
    def __init__(self, site: str) -> None:
        self.site = f"{site}/"
        self.session = requests.Session()
        self.session.trust_env = False  # Loopback is never reached through a proxy.
        self._token = ""

    def get(self, path: str = "", **options: Any) -> requests.Response:
        """A path without a leading slash starts at the site's prefix."""
        return self.session.get(urljoin(self.site, path), timeout=120, **options)

    def post(self, path: str = "", **options: Any) -> requests.Response:
        return self.session.post(urljoin(self.site, path), timeout=120, **options)

    def submit(self, motifs: str, path: str = "", **options: Any) -> requests.Response:
        """Search through the form, and follow its redirect to the result."""
        self._token = self._token or csrf_token(self.get().text)
        return self.post(path, data={"motifs": motifs, "csrfmiddlewaretoken": self._token}, **options)

    def search(self, motifs: str, **fields: Any) -> Any:
        """Search through the API, and return its answer."""
        response = self.post("api/v1/searches/", json={"motifs": motifs, **fields})
        if response.status_code != 201:
            raise RuntimeError(f"The search got {response.status_code}: {response.text[:500]}")
        return response.json()


def csrf_token(page: str) -> str:
    return str(re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', page)[0])


def local_links(page: str) -> set[str]:
    """The paths on the same host that a page links to, loads or posts to."""
    links = re.findall(r'\b(?:href|src|action|hx-get|hx-post)="(/[^"#]*)', page)
    return {html.unescape(link) for link in links}
