"""The API's operations. Errors are raised as `Rejection`, which the site's middleware turns into JSON."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from ninja import Header, NinjaAPI
from ninja.errors import HttpError, ValidationError

from motifweb import site_databases
from motifweb.jobs.requests import (
    ClusteringRequest,
    ComparisonRequest,
    JobRequest,
    RunsRequest,
    SearchRequest,
    Uploads,
    explain,
)
from motifweb.jobs.submit import submit
from motifweb.rejection import Rejection, over_limit, rejecting
from motifweb.results import store, tables
from motifweb.results.base import Stored, find
from motifweb.results.clustering import StoredClustering
from motifweb.results.comparison import StoredComparison
from motifweb.results.search import StoredSearch, listing_seconds
from motifweb.server.throttling import heavy_if_long
from motifweb.web import ownership
from motifweb.web.api import schemas
from motifweb.web.views.errors import not_found, respond

TOKEN_HEADER = "X-Delete-Token"
_CLUSTERING_SECONDS = 0.15  # To list the largest one.
# The columns of motifs.csv that each query's result repeats.
_REPORT_KEYS = ("group", "status", "run", "finding", "parent_id")

api = NinjaAPI(
    title="motifweb",
    version="1",
    description="Search, compare and cluster sequence motifs. No key is needed.",
    urls_namespace="api",
    docs_url=None,
)


def _answers(status: int, schema: Any, *errors: int) -> dict[int, Any]:
    return {status: schema} | dict.fromkeys((*errors, 429, 503), schemas.Error)


def _creates(schema: type, name: str) -> dict[str, Any]:
    token = {"description": "Keep this if you may want to delete the result.", "schema": {"type": "string"}}
    link = {"operationId": f"get_{name}", "parameters": {"id": "$response.body#/id"}}
    return {
        "response": _answers(201, schema, 400, 413, 422),
        "operation_id": f"create_{name}",
        "openapi_extra": {"responses": {201: {"headers": {TOKEN_HEADER: token}, "links": {"get": link}}}},
    }


def _gets(schema: type, name: str) -> dict[str, Any]:
    return {"response": _answers(200, schema, 404), "operation_id": f"get_{name}", "url_name": name}


@api.post("/searches/", **_creates(schemas.Search, "search"))
def search(request: HttpRequest, body: SearchRequest) -> HttpResponse:
    """Search databases by Tomtom's statistics or, with "method": "jaccard", by shared sites."""
    return _create(request, body, get_search)


@api.get("/searches/{id}/", **_gets(schemas.Search, "search"))
def get_search(request: HttpRequest, id: str) -> HttpResponse:
    """A stored search, as it was first answered."""
    stored = StoredSearch.open(id)
    with _listing(request, listing_seconds(stored.result)):
        results: list[tables.Cells] = [
            {"query_id": query.id, "matches": [tables.match_row(query, hit) for hit in query.matches]}
            | dict.fromkeys(("identity", *_REPORT_KEYS))
            for query in stored.queries()
        ]
        if not stored.is_identified:
            return _describe(request, stored, {"results": results, "report": None, "genes": None})
        report = stored.report
        for result, each, row in zip(results, report.motifs, report.rows(), strict=True):
            result |= {key: row.get(key) for key in _REPORT_KEYS}
            result["identity"] = tables.identity_cells(each.identity)
        summed_up = tables.report_cells(report) if stored.run_count else None
        content = {"results": results, "report": summed_up, "genes": stored.summary.get("genes")}
        return _describe(request, stored, content)


@api.post("/comparisons/", **_creates(schemas.Comparison, "comparison"))
def compare(request: HttpRequest, body: ComparisonRequest) -> HttpResponse:
    """Compare two motifs, each at a P value or a score threshold."""
    return _create(request, body, get_comparison)


@api.get("/comparisons/{id}/", **_gets(schemas.Comparison, "comparison"))
def get_comparison(request: HttpRequest, id: str) -> HttpResponse:
    """A stored comparison."""
    stored = StoredComparison.open(id)
    content = {
        "curve": tables.curve_rows(stored, stored.record["curve"]),
        "likeness": stored.record.get("likeness"),
    }
    return _describe(request, stored, tables.comparison_row(stored) | content)


@api.post("/clusterings/", **_creates(schemas.Clustering, "clustering"))
def cluster(request: HttpRequest, body: ClusteringRequest) -> HttpResponse:
    """Cluster a set of motifs, and choose a non-redundant set."""
    return _create(request, body, get_clustering)


@api.get("/clusterings/{id}/", **_gets(schemas.Clustering, "clustering"))
def get_clustering(request: HttpRequest, id: str) -> HttpResponse:
    """A stored clustering."""
    stored = StoredClustering.open(id)
    with _listing(request, _CLUSTERING_SECONDS):
        content = {
            "members": stored.rows(),
            "representatives": [group.representative.id for group in stored.clusters],
            "newick": stored.record["newick"],
        }
        return _describe(request, stored, content)


@api.delete("/results/{id}/", response=_answers(204, None, 403, 404), operation_id="delete_result")
def delete_result(request: HttpRequest, id: str, token: str = Header("", alias=TOKEN_HEADER)) -> HttpResponse:
    """Delete a result of any kind. Send the X-Delete-Token header that came with it."""
    result = find(id)
    if not ownership.owns(token, result):
        raise Rejection(f"Only the {TOKEN_HEADER} that came with a result can delete it.", status=403)
    result.delete()
    return HttpResponse(status=204)


@api.get("/databases/", response=_answers(200, schemas.Databases), operation_id="list_databases")
def list_databases(request: HttpRequest) -> HttpResponse:
    """The databases that this site can search."""
    return JsonResponse(
        {"databases": [listing.describe() for listing in site_databases.catalogue().databases.values()]}
    )


@contextmanager
def _listing(request: HttpRequest, seconds: float) -> Iterator[None]:
    """Treat a long listing as heavy work. A new result is never refused, or its maker would lose its id."""
    with rejecting(), heavy_if_long(seconds if request.method == "GET" else 0):
        yield


def _create(
    request: HttpRequest, body: JobRequest, show: Callable[[HttpRequest, str], HttpResponse]
) -> HttpResponse:
    token = store.new_token()
    result = submit(request, *_with_runs_as_files(body), owner_token=token)
    response = show(request, result.id)
    response.status_code = 201
    response["Location"] = reverse(f"api:{result.kind}", args=[result.id])
    response[TOKEN_HEADER] = token
    return response


def _with_runs_as_files(body: JobRequest) -> tuple[JobRequest, Uploads]:
    """Send each of the request's `runs` as a file. Files are numbered, as a name may hold any character."""
    if not isinstance(body, RunsRequest) or not body.runs:
        return body, {}
    stems = {f"run-{number}": name for number, name in enumerate(body.runs, 1)}
    files = [(f"{stem}.txt", body.runs[name].encode()) for stem, name in stems.items()]
    renamed = body.run_names or {}
    names = renamed | {stem: renamed.get(name, name) for stem, name in stems.items()}
    return body.model_copy(update={"runs": None, "run_names": names}), {"motifs": files}


def _describe(request: HttpRequest, stored: Stored, content: dict[str, Any]) -> HttpResponse:
    """Made without the schemas, which would take seconds to check 200,000 matches."""
    about = {
        "id": stored.result.id,
        "url": request.build_absolute_uri(stored.result.get_absolute_url()),
        "warnings": stored.summary["warnings"],
        "methods": stored.summary["methods"]["text"],
    }
    return JsonResponse(about | content)


@api.exception_handler(ValidationError)
def _invalid(request: HttpRequest, error: ValidationError) -> HttpResponse:
    # A location is ("body", "body", option, ...).
    faults = [
        (str(fault["loc"][2])[:80] if len(fault["loc"]) > 2 else "", explain(fault)) for fault in error.errors
    ]
    message = " ".join(f"{field or 'The JSON body'}: {cause}" for field, cause in faults[:10])
    return respond(request, Rejection(message, field=faults[0][0]))


@api.exception_handler(HttpError)
def _unparsed(request: HttpRequest, error: HttpError) -> HttpResponse:
    if isinstance(error.__cause__, RequestDataTooBig):
        return respond(request, over_limit("The request is larger than this site takes."))
    return respond(request, Rejection(f"The body is not JSON in UTF-8: {error.__cause__}.", status=400))


api.add_exception_handler(Http404, not_found)  # type: ignore[arg-type]
