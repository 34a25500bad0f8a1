"""A visitor to a running server, who keeps cookies and fills in the form as a browser does."""

import html
import re
from functools import cached_property
from typing import Any
from urllib.parse import urljoin

import requests


class Visitor:
    def __init__(self, site: str) -> None:
        self.site = f"{site}/"
        self.session = requests.Session()
        self.session.trust_env = False  # Loopback is never reached through a proxy.

    def get(self, path: str = "", **options: Any) -> requests.Response:
        """A path without a leading slash starts at the site's prefix."""
        return self.session.get(urljoin(self.site, path), timeout=120, **options)

    def post(self, path: str = "", **options: Any) -> requests.Response:
        return self.session.post(urljoin(self.site, path), timeout=120, **options)

    @cached_property
    def form(self) -> str:
        """The search page, as it was first served."""
        return self.get().text

    def submit(self, motifs: str, path: str = "", **options: Any) -> requests.Response:
        """Search through the form, with no other field, and follow its redirect to the result."""
        return self.post(
            path, data={"motifs": motifs, "csrfmiddlewaretoken": csrf_token(self.form)}, **options
        )

    def submit_as_shown(self, motifs: str, **options: Any) -> requests.Response:
        """The same, with the boxes that the page ticks: a default search, as a browser sends it."""
        tags = re.findall(r'<input [^>]*(?:type="hidden"| checked)[^>]*>', self.form)
        inputs = [dict(re.findall(r'([\w-]+)="([^"]*)"', tag)) for tag in tags]
        fields = [(each["name"], html.unescape(each.get("value", "on"))) for each in inputs]
        return self.post(data=[*fields, ("motifs", motifs)], **options)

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
