"""Bound the memory that request bodies take.

Django reads a form into memory for its CSRF check, before a view can refuse anything. Until then the body
lies on disk, so this is the one refusal that must be made without reading the user's text.
"""

import threading

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from motifweb.rejection import Rejection
from motifweb.server.middleware import Handler
from motifweb.web.views.errors import respond

# Smaller bodies are not counted: one in every thread would still be little.
LARGE_BYTES = 1_000_000
LARGEST_AT_ONCE = 2


class LimitLargeRequests:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self._lock = threading.Lock()
        self._bytes_in_hand = 0

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        size = min(int(length), settings.MAX_REQUEST_BYTES) if length.isdecimal() else 0
        if size < LARGE_BYTES:
            return self.get_response(request)
        if not self._reserve(size):
            message = (
                "The server is reading other large inputs. Please go back, where your input should be as you "
                "left it, and try again in 10 seconds."
            )
            return respond(request, Rejection(message, status=503, retry_after=10))
        try:
            return self.get_response(request)
        finally:
            self._reserve(-size)

    def _reserve(self, size: int) -> bool:
        with self._lock:
            fits = self._bytes_in_hand + size <= LARGEST_AT_ONCE * settings.MAX_REQUEST_BYTES
            if fits:
                self._bytes_in_hand += size
        return bool(fits)
