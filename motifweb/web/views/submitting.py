"""The three forms: show, preview, submit, and fill again from a result."""

import hashlib
from contextlib import suppress
from typing import Any

from django.db import OperationalError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import salted_hmac
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from comparison.library.organisms import ORGANISMS
from comparison.tomtom import METRICS
from motifweb import site_databases
from motifweb.jobs import submit as jobs
from motifweb.jobs.inputs import Input, as_input
from motifweb.jobs.requests import ClusteringRequest, JobRequest, SearchRequest, Uploads
from motifweb.rejection import Rejection
from motifweb.results import store
from motifweb.results.hit_filter import HitFilter
from motifweb.results.records import OWN_DATABASE
from motifweb.results.search import StoredSearch
from motifweb.web import ownership
from motifweb.web.examples import examples
from motifweb.web.forms import JobForm, Refill, SearchForm, box_text, form_for
from motifweb.web.forms.list_options import posted_list_options

_RECENT_SHOWN = 5


@require_http_methods(["GET", "HEAD", "POST"])
def form_page(request: HttpRequest, form_class: type[JobForm]) -> HttpResponse:
    """Show a form, or carry out the posted one and redirect to its result."""
    if request.method != "POST":
        return _show(request, form_class(request, initial=_prefilled(request, form_class)))
    form = form_class.posted(request)
    if not form.is_valid():
        return _show(request, form, status=422)
    if "preview" in request.POST:
        return _show(request, form, preview=_preview(request, form))
    token = ownership.token_of(request) or store.new_token()
    try:
        result = jobs.submit(
            request,
            form.request,
            form.uploads,
            owner_token=token,
            id=_result_id(form, token),
            adapt=form.adapt,
        )
    except Rejection as rejection:
        return _show_rejected(request, form, rejection)
    return form.remember(ownership.remember(redirect(result), token))


@require_POST
def preview(request: HttpRequest, form_class: type[JobForm]) -> HttpResponse:
    """Answer the live preview with what was read from the form so far."""
    form = form_class.posted(request)
    seen = _preview(request, form) if form.is_valid() else None
    return render(request, "forms/preview.html", {"form": form, "preview": seen, "live": True})


@require_safe
def edit(request: HttpRequest, id: str) -> HttpResponse:
    """Show a stored result's form. The query string may change a guess, or give `databases` and `query`."""
    refill = Refill(id)
    if "query" in request.GET:
        refill.keep_only(request.GET["query"])
    refill.open_files()
    if request.GET.get("databases") and isinstance(refill.request, SearchRequest):
        refill.change(databases=request.GET.getlist("databases"))
    switched = {key: value for key, value in request.GET.items() if key in refill.result.summary["guesses"]}
    initial = dict(refill.request) | switched | {"ticked_for": refill.alphabet, "run_names": refill.run_names}
    return _show(request, form_for(refill.request)(request, initial=initial, uploads=refill.uploads))


@require_POST
def search_again(request: HttpRequest, id: str) -> HttpResponse:
    """Run a stored search again, changing only what is posted.

    That may be the `organism`, the `databases`, one `query` to keep, or a result page's list options.
    """
    refill = Refill(id)
    if not isinstance(refill.request, SearchRequest):
        raise Http404
    if request.POST.get("query"):
        refill.keep_only(request.POST["query"])
    if request.POST.get("organism") in ORGANISMS:
        _change_organism(refill, request.POST["organism"])
    if request.POST.get("databases"):
        refill.change(databases=request.POST.getlist("databases"))
    if "options_of" in request.POST:
        return _change_options(request, refill)
    return run(request, refill.request, refill.uploads, refill.ready)


@require_POST
def cluster_hits(request: HttpRequest, id: str, query: int) -> HttpResponse:
    """Cluster the matches that a query's page lists, with the search's options."""
    search = StoredSearch.open(id)
    motifs = tuple(hit.target for hit in HitFilter.from_query(request.GET).apply(search.query(query).matches))
    shared = ("p_value", "discretization", "boundary", "both_strands", "background")
    job = ClusteringRequest(
        motifs=box_text(motifs), **{key: value for key, value in search.options.items() if key in shared}
    )
    return run(request, job, {}, {"motifs": as_input(motifs, "stored", (), {})})


def run(request: HttpRequest, job: JobRequest, uploads: Uploads, ready: dict[str, Input]) -> HttpResponse:
    """Carry out a job that a button stands for. If it is refused, its form comes back filled in."""
    token = ownership.token_of(request) or store.new_token()
    try:
        result = jobs.submit(request, job, uploads, owner_token=token, inputs=ready)
    except Rejection as rejection:
        return _show_rejected(request, form_for(job).holding(request, job, uploads), rejection)
    return ownership.remember(redirect(result), token)


def show_again(request: HttpRequest, form_class: type[JobForm], rejection: Rejection) -> HttpResponse:
    """Show the posted form again with this rejection, without carrying it out."""
    form = form_class.posted(request)
    form.is_valid()
    return _show_rejected(request, form, rejection)


def _change_organism(refill: Refill, organism: str) -> None:
    """Choose this organism's databases instead. A database of the user's own is still searched too."""
    has_own = any(each["name"] == OWN_DATABASE for each in refill.result.summary["databases"])
    # Beside targets of one's own, leaving the databases unsaid would mean none.
    names = [name for name in ORGANISMS[organism].databases if name in site_databases.catalogue().databases]
    refill.change(organism=organism, databases=names if has_own else None)


def _change_options(request: HttpRequest, refill: Refill) -> HttpResponse:
    """Search again with the options of a result page, and open the page of the same query."""
    typed = posted_list_options(request.POST)
    form = SearchForm.holding(request, refill.request.model_copy(update=typed), refill.uploads)
    if not form.errors.keys().isdisjoint(typed):
        return _show(request, form, status=422)
    refill.change(**{name: form.cleaned_data[name] for name in typed})
    response = run(request, refill.request, refill.uploads, refill.ready)
    count, number = refill.result.summary["query_count"], request.POST["options_of"]
    if response.status_code == 302 and count > 1 and number in map(str, range(1, count + 1)):
        response["Location"] += f"{number}/"
    return response


def _preview(request: HttpRequest, form: JobForm) -> jobs.Preview:
    return jobs.preview(request, form.request, form.uploads, adapt=form.adapt)


def _show(request: HttpRequest, form: JobForm, *, status: int = 200, **context: Any) -> HttpResponse:
    context |= {"form": form, "examples": examples(form.PAGE), "metrics": METRICS, "page": form.PAGE}
    with suppress(OperationalError):
        context["recent"] = ownership.results_of(request, _RECENT_SHOWN)
    response = render(request, f"forms/{form.PAGE}.html", context, status=status)
    response["Cache-Control"] = "private, no-cache"
    # Given out before any submission, so that two quick clicks agree on their owner.
    return ownership.remember(response, ownership.token_of(request) or store.new_token())


def _show_rejected(request: HttpRequest, form: JobForm, rejection: Rejection) -> HttpResponse:
    form.reject(rejection)
    return rejection.stamp(_show(request, form))


def _result_id(form: JobForm, token: str) -> str:
    """Derive a result's id from its submission, so that a form sent twice gives one result.

    The id cannot be guessed without the server's secret key.
    """
    digest = hashlib.sha256(ascii((token, form.cleaned_data["submission"], form.request)).encode())
    for field, files in form.uploads.items():
        for name, content in files:
            digest.update(ascii((field, name, len(content))).encode() + content)
    return salted_hmac("result id", digest.digest(), algorithm="sha256").hexdigest()[:32]


def _prefilled(request: HttpRequest, form_class: type[JobForm]) -> dict[str, Any]:
    """Read a form's first values from its link: an `example`, a `motif` of a `database`, or a box's text."""
    asked = request.GET
    if "motif" in asked and form_class is SearchForm:
        catalogue = site_databases.catalogue()
        database = catalogue.databases.get(asked.get("database", ""))
        found = [m for m in catalogue.motifs(database.name) if m.id == asked["motif"]] if database else []
        if not database or not found:
            raise Http404
        return {"motifs": box_text(found), "databases": [database.name], "ticked_for": database.alphabet.name}
    example = next((each.texts for each in examples(form_class.PAGE) if each.key == asked.get("example")), {})
    return example | {box: asked[box] for box in form_class.REQUEST.INPUTS if box in asked}
