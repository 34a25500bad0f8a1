"""The one way in which the site sets a cookie."""

from django.conf import settings
from django.http import HttpResponse

_LONGEST_COOKIE_SECONDS = 400 * 86_400


def set_cookie(response: HttpResponse, name: str, value: str) -> None:
    """Set a cookie that lasts as long as browsers allow, and that scripts and other paths cannot read."""
    response.set_cookie(
        name,
        value,
        max_age=_LONGEST_COOKIE_SECONDS,
        path=settings.CSRF_COOKIE_PATH,
        secure=settings.CSRF_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
