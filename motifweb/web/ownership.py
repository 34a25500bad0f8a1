"""Who may delete a result: the browser that holds the token it was made with. A link never carries that."""

from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare

from motifweb.models import Result
from motifweb.results import store
from motifweb.web.cookies import set_cookie

COOKIE = "motifweb_owner"


def token_of(request: HttpRequest) -> str:
    token = request.COOKIES.get(COOKIE, "")
    return token if len(token) == 32 and token.isascii() and token.isalnum() else ""


def remember(response: HttpResponse, token: str) -> HttpResponse:
    set_cookie(response, COOKIE, token)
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
