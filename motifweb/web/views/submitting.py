"""The three forms: show, preview, submit, and fill again from a result."""

import hashlib
from contextlib import suppress
from typing import Any

from django.db import OperationalError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import salted_hmac
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from comparison import ComparisonError, Motif, write_motifs
from comparison.io.unpack.decoding import as_text
from comparison.tomtom import METRICS
from motifweb import catalogue
from motifweb.jobs import submit as jobs
from motifweb.jobs.inputs import as_input
from motifweb.jobs.requests import ClusteringRequest
from motifweb.models import Result
from motifweb.rejection import Rejection
from motifweb.results import store
from motifweb.results.base import find
from motifweb.results.hit_filter import Listing
from motifweb.results.search import StoredSearch
from motifweb.web import ownership
from motifweb.web.examples import examples
from motifweb.web.forms import ClusteringForm, ComparisonForm, JobForm, SearchForm

FORMS: dict[str, type[JobForm]] = {
    Result.Kind.SEARCH: SearchForm,
    Result.Kind.COMPARISON: ComparisonForm,
    Result.Kind.CLUSTERING: ClusteringForm,
}
_RECENT_SHOWN = 5
_EDITABLE_BYTES = 500_000


@require_http_methods(["GET", "HEAD", "POST"])
def form_page(request: HttpRequest, form_class: type[JobForm]) -> HttpResponse:
    if request.method != "POST":
        return _show(request, form_class(initial=_prefilled(request, form_class)))
    form = form_class.posted(request)
    if not form.is_valid():
        return _show(request, form, status=422)
    if "preview" in request.POST:
        return _show(request, form, preview=jobs.preview(request, form.request, form.uploads))
    token = ownership.token_of(request) or store.new_token()
    try:
        result = jobs.submit(
            request, form.request, form.uploads, owner_token=token, id=_result_id(form, token)
        )
    except Rejection as rejection:
        return _turn_away(request, form, rejection)
    return ownership.remember(redirect(result), token)


@require_POST
def preview(request: HttpRequest, form_class: type[JobForm]) -> HttpResponse:
    form = form_class.posted(request)
    seen = jobs.preview(request, form.request, form.uploads) if form.is_valid() else None
    return render(request, "forms/preview.html", {"form": form, "preview": seen, "live": True})


@require_safe
def edit(request: HttpRequest, id: str) -> HttpResponse:
    result = find(id)
    texts, uploads = store.inputs_of(store.load(result, ["input"])["input"])
    form_class = FORMS[result.kind]
    for field, files in uploads.items():
        # A lone text file goes into the box, where it can be changed.
        if (
            field != "targets"
            and len(files) == 1
            and not texts[field].strip()
            and (text := _editable(files[0][1]))
        ):
            texts[field], uploads[field] = text, []
    switched = {option: value for option, value in request.GET.items() if option in result.summary["guesses"]}
    initial = result.summary["options"] | texts | switched
    if result.kind == Result.Kind.SEARCH:
        initial["databases"] = [database["name"] for database in result.summary["databases"]]
    return _show(request, form_class(initial=initial, uploads=uploads))


@require_POST
def cluster_hits(request: HttpRequest, id: str, query: int) -> HttpResponse:
    search = StoredSearch.open(id)
    motifs = tuple(hit.target for hit in Listing.from_query(request.GET).apply(search.query(query).matches))
    shared = ("p_value", "discretization", "boundary", "both_strands", "background")
    job = ClusteringRequest(motifs=_as_text(motifs), **{option: search.options[option] for option in shared})
    token = ownership.token_of(request) or store.new_token()
    try:
        inputs = {"motifs": as_input(motifs, "stored", (), {})} if motifs else None
        result = jobs.submit(request, job, {}, owner_token=token, inputs=inputs)
    except Rejection as rejection:
        form = ClusteringForm(
            {name: ClusteringForm().fields[name].prepare_value(value) for name, value in job}
        )
        form.is_valid()
        return _turn_away(request, form, rejection)
    return ownership.remember(redirect(result), token)


def _show(request: HttpRequest, form: JobForm, *, status: int = 200, **context: Any) -> HttpResponse:
    context |= {"form": form, "examples": examples(form.PAGE), "metrics": METRICS, "page": form.PAGE}
    with suppress(OperationalError):
        context["recent"] = ownership.results_of(request, _RECENT_SHOWN)
    response = render(request, f"forms/{form.PAGE}.html", context, status=status)
    response["Cache-Control"] = "private, no-cache"
    # Given out before any submission, so that two quick clicks agree on their owner.
    return ownership.remember(response, ownership.token_of(request) or store.new_token())


def show_again(request: HttpRequest, form_class: type[JobForm], rejection: Rejection) -> HttpResponse:
    """The posted form, not acted on."""
    form = form_class.posted(request)
    form.is_valid()
    return _turn_away(request, form, rejection)


def _turn_away(request: HttpRequest, form: JobForm, rejection: Rejection) -> HttpResponse:
    form.reject(rejection)
    return rejection.stamp(_show(request, form))


def _result_id(form: JobForm, token: str) -> str:
    """The same for the same page sent twice unchanged, and unguessable without the server's secret key."""
    digest = hashlib.sha256(ascii((token, form.cleaned_data["submission"], form.request)).encode())
    for field, files in form.uploads.items():
        for name, content in files:
            digest.update(ascii((field, name, len(content))).encode() + content)
    return salted_hmac("result id", digest.digest(), algorithm="sha256").hexdigest()[:32]


def _prefilled(request: HttpRequest, form_class: type[JobForm]) -> dict[str, Any]:
    if "motif" in request.GET and form_class is SearchForm:
        listing = catalogue.listings().get(request.GET.get("database", ""))
        found = [m for m in catalogue.motifs(listing) if m.id == request.GET["motif"]] if listing else []
        if not listing or not found:
            raise Http404
        return {"motifs": _as_text(tuple(found)), "databases": [listing.name]}
    return next(
        (each.texts for each in examples(form_class.PAGE) if each.key == request.GET.get("example")), {}
    )


def _as_text(motifs: tuple[Motif, ...]) -> str:
    """In the format that loses least: only JASPAR's keeps each column's own total."""
    has_counts = all(motif.counts is not None and motif.alphabet.is_double_stranded for motif in motifs)
    return write_motifs(motifs, "jaspar" if has_counts else "meme") if motifs else ""


def _editable(content: bytes) -> str | None:
    with suppress(ComparisonError):
        return as_text(content, _EDITABLE_BYTES)
    return None
