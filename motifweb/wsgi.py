"""The site as a WSGI application."""

import logging
import os
from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "motifweb.settings")
_django = get_wsgi_application()
logging.captureWarnings(True)  # A warning can quote a motif too.


def application(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
    """Django wants paths without the URL prefix. Some proxies take it off, and some do not."""
    prefix, path = settings.URL_PREFIX, environ.get("PATH_INFO", "")
    if prefix and path == prefix:  # Here a browser would not send the cookies, whose path ends in a slash.
        start_response("302 Found", [("Location", f"{prefix}/"), ("Content-Length", "0")])
        return []
    if prefix and path.startswith(f"{prefix}/"):
        environ["PATH_INFO"] = path.removeprefix(prefix)
    return _django(environ, start_response)
