"""Apply the server's throttling to requests: one middleware for all, and what each route costs.

A route that can take more than a tenth of a second must be counted. Either its view does the slow part
under `heavy_work`, or urls.py wraps the view in `counted` or `estimated`.
"""

import re
from collections.abc import Callable
from contextlib import ExitStack
from functools import wraps
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from motifweb.models import Result
from motifweb.rejection import Rejection, rejecting
from motifweb.results.base import find
from motifweb.server import throttling
from motifweb.server.middleware import Handler
from motifweb.web.views.errors import respond

View = Callable[..., HttpResponseBase]

# Smaller bodies are not counted: one in every thread would still be little.
LARGE_BYTES = 1_000_000
# Rough processor times. `make benchmark ARGS=routes` shows whether a route that they call light is so.
_SECONDS_A_QUERY = 0.0005
_SECONDS_A_REPORT_ROW, _REPORT_ROWS = 0.004, 100
_CLUSTERING_SECONDS = 0.3
_SITE_TYPES_SECONDS = 0.2
_SECONDS_A_SEARCH_WORD, _SEARCH_WORDS = 0.04, 50


class Throttle:
    """Middleware that meters every request's time, and reserves memory for a large body.

    Django reads a form into memory for its CSRF check, before a view can refuse anything. Until then the
    body lies on disk, so these refusals are made without reading the user's text.
    """

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        size = min(int(length), settings.MAX_REQUEST_BYTES) if length.isdecimal() else 0
        with ExitStack() as held:
            try:
                with rejecting():
                    # A monitor may share its address with visitors.
                    if request.path_info != "/healthz":
                        held.enter_context(throttling.metered(request))
                    if size >= LARGE_BYTES:
                        held.enter_context(throttling.large_body(size))
            except Rejection as rejection:
                return respond(request, rejection)
            return self.get_response(request)


def counted(view: View, when: Callable[[HttpRequest], bool] = lambda request: True) -> View:
    """Count a request against its client's rate before the view runs. The view takes its own slot."""

    @wraps(view)
    def counted_view(request: HttpRequest, **parameters: Any) -> HttpResponseBase:
        if when(request):
            with rejecting():
                throttling.check_rate(request)
        return view(request, **parameters)

    return counted_view


def estimated(view: View, estimate: Callable[..., float]) -> View:
    """Run a view as heavy work when it will be slow. `estimate` takes its arguments and returns seconds."""

    @wraps(view)
    def estimated_view(request: HttpRequest, **parameters: Any) -> HttpResponseBase:
        with ExitStack() as held:
            with rejecting():
                held.enter_context(throttling.heavy_if_long(estimate(request, **parameters)))
            return view(request, **parameters)

    return estimated_view


def sorts_by_combined_rank(request: HttpRequest) -> bool:
    """Whether a page is to compute the combined ranking. For a wide query, even its estimate is slow."""
    return request.GET.get("sort") == "combined"


def has_nothing_typed(request: HttpRequest) -> bool:
    """Whether a post is a bare button. One with typed options is refused later, by a form that keeps them."""
    return "options_of" not in request.POST


def result_page_seconds(request: HttpRequest, id: str) -> float:
    """Estimate the time to draw a result's main page, which grows with its motifs."""
    result = find(id)
    if result.kind == Result.Kind.CLUSTERING:
        return _CLUSTERING_SECONDS
    queries: int = result.summary.get("query_count", 1)
    if queries == 1 and not request.GET:
        # The first view computes and stores the curves. That is the last step of a search, not another one.
        throttling.count_as_paid()
    return queries * _SECONDS_A_QUERY + min(queries, _REPORT_ROWS) * _SECONDS_A_REPORT_ROW


def site_types_seconds(request: HttpRequest) -> float:
    """Estimate the time to draw the page of all site types, which has a logo for each."""
    return _SITE_TYPES_SECONDS


def library_search_seconds(request: HttpRequest) -> float:
    """Estimate the time to search the known motifs' annotation, which is scanned once for each word."""
    return min(len(re.findall(r"[^\s,]+", request.GET.get("q", ""))), _SEARCH_WORDS) * _SECONDS_A_SEARCH_WORD
