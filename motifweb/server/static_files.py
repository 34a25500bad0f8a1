"""Serve static files from where they are installed, under URLs that change when their content does."""

import hashlib
from functools import lru_cache
from pathlib import Path

from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware


@lru_cache(maxsize=256)
def _version(name: str) -> str:
    path = finders.find(name)
    if path is None or not Path(path).is_file():
        return ""
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()[:12]


class VersionedStorage(StaticFilesStorage):
    """Adds a hash of each static file's content to its URL."""

    def url(self, name: str | None) -> str:
        version = _version(name) if name else ""
        return super().url(name) + (f"?v={version}" if version else "")


class ServeStatic(WhiteNoiseMiddleware):
    """Serves static files. A browser may cache one for good only if its URL has the current hash."""

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response: HttpResponseBase = super().__call__(request)
        if request.path_info in self.files:
            version = _version(request.path_info.removeprefix(self.static_prefix))
            if request.META.get("QUERY_STRING") == f"v={version}":
                response["Cache-Control"] = "public, max-age=31536000, immutable"
        return response
