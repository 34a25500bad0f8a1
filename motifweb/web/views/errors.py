"""What a visitor, or a program, is told when a request fails."""

from collections.abc import Callable

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from motifweb.rejection import Rejection, over_limit
from motifweb.results import store
from motifweb.web.views.submitting import show_again

_TITLES = {
    400: "That request could not be read",
    403: "Please send that again",
    404: "There is nothing here",
    413: "That is too large",
    429: "Too many requests",
    500: "Something went wrong on our side",
    503: "The server cannot do that just now",
}


class ShowRejections:
    """Middleware that gives a `Rejection`, or a failure of storage, its own answer in place of a 500."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if request.path_info.startswith(("/results/", "/api/")):
            response["X-Robots-Tag"] = "noindex, nofollow"
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, OperationalError | InterfaceError):
            error = store.unavailable(error)
        return respond(request, error) if isinstance(error, Rejection) else None


def respond(request: HttpRequest, rejection: Rejection) -> HttpResponse:
    """Answer a rejection with JSON under /api/, and with an error page elsewhere."""
    response: HttpResponse
    if request.path_info.startswith("/api/"):
        response = JsonResponse({"detail": rejection.message, "field": rejection.field or None})
    else:
        context = {"title": _TITLES.get(rejection.status, _TITLES[400]), "rejection": rejection}
        response = render(request, "error.html", context)
    return rejection.stamp(response)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        message = "Your input is too large for this site. Go back, and send fewer motifs, or a zip file."
        return respond(request, over_limit(message))
    return respond(
        request,
        Rejection(
            "The request was not valid, or it used a host name that this site does not accept.", status=400
        ),
    )


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path_info.startswith(("/results/", "/api/")):
        message = (
            "No result or file has this address. Check that you copied the whole link. If you did, then the "
            "person who made the result, or the person who runs this site, has deleted it."
        )
    else:
        message = "No page has this address."
    return respond(request, Rejection(message, status=404))


def server_error(request: HttpRequest) -> HttpResponse:
    message = (
        "This is a fault in the site, not in your input. The site has logged it, without your data. Your "
        "browser's Back button should bring back what you typed. If it happens again, please tell the person "
        "who runs this site."
    )
    return respond(request, Rejection(message, status=500))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Answer a failed CSRF check. A posted form comes back with its text, ready to be sent again."""
    rejection = Rejection(
        "Nothing was done, because the page had expired or came from another site. If you meant to send "
        "it, send it again. Your browser must accept this site's cookies.",
        status=403,
    )
    route = request.resolver_match
    if route and route.url_name in ("search", "compare", "cluster") and request.method == "POST":
        return show_again(request, route.kwargs["form_class"], rejection)
    return respond(request, rejection)
