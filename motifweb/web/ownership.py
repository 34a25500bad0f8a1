"""Who may delete a result: the browser that holds the token it was made with. A link never carries that."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare

from motifweb.models import Result
from motifweb.results import store

COOKIE = "motifweb_owner"
_LONGEST_COOKIE_SECONDS = 400 * 86_400


def token_of(request: HttpRequest) -> str:
    token = request.COOKIES.get(COOKIE, "")
    return token if len(token) == 32 and token.isascii() and token.isalnum() else ""


def remember(response: HttpResponse, token: str) -> HttpResponse:
    response.set_cookie(
        COOKIE,
        token,
        max_age=_LONGEST_COOKIE_SECONDS,
        path=settings.CSRF_COOKIE_PATH,
        secure=settings.CSRF_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response


def owns(token: str, result: Result) -> bool:
    return bool(token) and constant_time_compare(store.fingerprint(token), result.owner)


def results_of(request: HttpRequest, most: int) -> list[Result]:
    token = token_of(request)
    return (
        list(Result.objects.filter(owner=store.fingerprint(token)).order_by("-created")[:most])
        if token
        else []
    )
