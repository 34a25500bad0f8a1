"""Serve the files that lie under a result's URL."""

from pathlib import PurePosixPath

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from motifweb.models import Result
from motifweb.rejection import rejecting
from motifweb.results import files
from motifweb.results.figure_files import FIGURE_FORMATS, Files
from motifweb.results.opening import open_result
from motifweb.results.run_filter import RunFilter
from motifweb.results.search import StoredSearch, listing_seconds
from motifweb.server.throttling import heavy_work
from motifweb.web.views.results import hit_at

_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".tsv": "text/tab-separated-values; charset=utf-8",
    ".svg": "image/svg+xml",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".zip": "application/zip",
}
# Rough lengths of work, by which the server takes turns.
_FIGURE_SECONDS = 0.3
_LONG_SECONDS = 3.0


@require_safe
def of_result(request: HttpRequest, id: str, name: str) -> HttpResponse:
    """Serve a file of the whole result, such as matches.csv."""
    stored = open_result(id)
    result = stored.result
    is_long = (
        name.endswith(".zip")
        or name.startswith("summary.")
        or (result.kind == Result.Kind.CLUSTERING and name.endswith(FIGURE_FORMATS))
    )
    seconds = (_LONG_SECONDS if is_long else _FIGURE_SECONDS) + listing_seconds(result)
    return _send(
        files.of_result(stored, RunFilter.from_query(request.GET)),
        name,
        result.summary["title"],
        seconds,
    )


@require_safe
def of_query(request: HttpRequest, id: str, query: int, name: str) -> HttpResponse:
    """Serve a file of one query, such as its logo."""
    stored = StoredSearch.open(id).query(query)
    return _send(files.of_query(stored), name, stored.id)


@require_safe
def of_match(request: HttpRequest, id: str, query: int, rank: int, name: str) -> HttpResponse:
    """Serve a file of one match, such as its alignment."""
    stored = StoredSearch.open(id).query(query)
    hit = hit_at(stored, rank)
    return _send(files.of_match(stored, hit), name, f"{stored.id[:35]}-{hit.target.id[:35]}")


def _send(offered: Files, name: str, subject: str, seconds: float = _FIGURE_SECONDS) -> HttpResponse:
    """Make the named file when the server has room, and send it under a name that begins with `subject`."""
    if name not in offered:
        raise Http404
    with rejecting(), heavy_work(seconds=seconds):
        content = offered[name]()
    return HttpResponse(
        content,
        content_type=_TYPES.get(PurePosixPath(name).suffix, "text/plain; charset=utf-8"),
        headers={
            "Content-Disposition": content_disposition_header(True, f"{files.safe_name(subject)}-{name}")
        },
    )
