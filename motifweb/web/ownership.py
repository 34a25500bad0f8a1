"""Decide who may delete a result: the browser whose cookie made it. A result's link gives no such right."""

from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare

from motifweb.models import Result
from motifweb.results import store
from motifweb.web.cookies import set_cookie

COOKIE = "motifweb_owner"


def token_of(request: HttpRequest) -> str:
    """Return the browser's owner token, or an empty string if it has no valid one."""
    token = request.COOKIES.get(COOKIE, "")
    return token if len(token) == 32 and token.isascii() and token.isalnum() else ""


def remember(response: HttpResponse, token: str) -> HttpResponse:
    """Give the browser its owner token, as a cookie."""
    set_cookie(response, COOKIE, token)
    return response


def owns(token: str, result: Result) -> bool:
    """Whether a result was made with this token."""
    return bool(token) and constant_time_compare(store.fingerprint(token), result.owner)


def results_of(request: HttpRequest, most: int) -> list[Result]:
    """List the browser's own results, newest first."""
    token = token_of(request)
    return (
        list(Result.objects.filter(owner=store.fingerprint(token)).order_by("-created")[:most])
        if token
        else []
    )
