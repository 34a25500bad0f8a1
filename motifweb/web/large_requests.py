"""Bound the memory that request bodies take.

Django reads a form into memory for its CSRF check, before a view can refuse anything. Until then the body
lies on disk, so this is the one refusal that must be made without reading the user's text.
"""

from contextlib import ExitStack

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from motifweb.rejection import Rejection, rejecting
from motifweb.server.middleware import Handler
from motifweb.server.throttling import large_body
from motifweb.web.views.errors import respond

# Smaller bodies are not counted: one in every thread would still be little.
LARGE_BYTES = 1_000_000


class LimitLargeRequests:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        size = min(int(length), settings.MAX_REQUEST_BYTES) if length.isdecimal() else 0
        if size < LARGE_BYTES:
            return self.get_response(request)
        with ExitStack() as held:
            try:
                with rejecting():
                    held.enter_context(large_body(size))
            except Rejection as rejection:
                return respond(request, rejection)
            return self.get_response(request)
