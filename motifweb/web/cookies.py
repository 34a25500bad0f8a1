"""The one way in which the site sets a cookie."""

from django.conf import settings
from django.http import HttpResponse

_LONGEST_COOKIE_SECONDS = 400 * 86_400


def set_cookie(response: HttpResponse, name: str, value: str) -> None:
    """For as long as browsers allow, for this site's path alone, and out of the reach of scripts."""
    response.set_cookie(
        name,
        value,
        max_age=_LONGEST_COOKIE_SECONDS,
        path=settings.CSRF_COOKIE_PATH,
        secure=settings.CSRF_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
