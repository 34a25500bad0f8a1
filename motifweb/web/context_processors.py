"""Values that every page may use."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest

from comparison import __version__
from motifweb.server import readiness


def site(request: HttpRequest) -> dict[str, Any]:
    return {
        "version": __version__,
        "starting": readiness.notice(),
        "limits": {
            "megabytes": settings.MAX_INPUT_BYTES / 1e6,
            "bytes": settings.MAX_INPUT_BYTES,
            "queries": settings.MAX_QUERIES,
            "width": settings.MAX_QUERY_WIDTH,
            "targets": settings.MAX_TARGETS,
            "matches": settings.MAX_MATCHES,
            "cluster": settings.MAX_CLUSTER_MOTIFS,
            "seconds": settings.MAX_WORK_SECONDS,
        },
    }
