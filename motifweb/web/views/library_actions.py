"""What can be done with known motifs: download them, or compare or cluster those that were ticked."""

from collections.abc import Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_POST, require_safe

from comparison import Motif, write_motifs
from comparison.io import WRITERS, distinct
from comparison.wording import counted
from motifweb import site_databases
from motifweb.jobs.inputs import as_input
from motifweb.jobs.requests import ClusteringRequest, ComparisonRequest
from motifweb.rejection import Rejection, rejecting
from motifweb.results.files import safe_name
from motifweb.web.forms import box_text
from motifweb.web.library import KnownMotif
from motifweb.web.views.library import missing
from motifweb.web.views.submitting import run


@require_safe
def motif_file(request: HttpRequest, id: str, format: str) -> HttpResponse:
    """Download one known motif in a format."""
    known = KnownMotif.with_id(id, request.GET.get("database", ""), site_databases.catalogue())
    if known is None:
        return missing(request, "motif", id)
    return _download([known.motif], format)


@require_POST
def ticked(request: HttpRequest) -> HttpResponse:
    """Act on the posted `motif` keys: `action` is compare, cluster or download."""
    chosen = _chosen(request.POST.getlist("motif"))
    motifs, action = [known.motif for known in chosen], request.POST.get("action")
    if action == "download":
        return _download(motifs, request.POST.get("format", "meme"))
    if len({len(motif.alphabet) for motif in motifs}) > 1:
        raise Rejection("Protein motifs cannot be compared with DNA or RNA. Go back, and tick one kind.")
    if action == "cluster":
        renamed, warnings = distinct(motifs)
        given = as_input(renamed, "stored", tuple(warnings), {})
        return run(
            request, ClusteringRequest.model_validate({"motifs": box_text(renamed)}), {}, {"motifs": given}
        )
    if action != "compare":
        raise Rejection("Ticked motifs can be compared, clustered or downloaded.", status=400)
    if len(chosen) == 1:
        return redirect(reverse("compare", query={"first": chosen[0].reference}))
    if len(chosen) > 2:
        raise Rejection(
            f"A comparison takes two motifs, and {len(chosen):,} are ticked. Go back to cluster them."
        )
    sides = dict(zip(ComparisonRequest.INPUTS, motifs, strict=True))
    texts = {side: box_text([motif]) for side, motif in sides.items()}
    ready = {side: as_input((motif,), "stored", (), {}) for side, motif in sides.items()}
    return run(request, ComparisonRequest.model_validate(texts), {}, ready)


def _chosen(keys: list[str]) -> list[KnownMotif]:
    if not keys:
        raise Rejection("No motif is ticked. Go back, and tick the box beside each one that you want.")
    catalogue, chosen = site_databases.catalogue(), {}
    for key in keys:
        known = KnownMotif.with_key(key, catalogue)
        if known is None:
            raise Rejection(f"This site has no motif “{key[:120]}”. Its database may have been removed.")
        chosen[known.motif] = known
    return list(chosen.values())


def _download(motifs: Sequence[Motif], format: Any) -> HttpResponse:
    if format not in WRITERS:
        raise Http404
    with rejecting():
        text = write_motifs(distinct(list(motifs))[0], format)
    stem = safe_name(motifs[0].id if len(motifs) == 1 else counted(len(motifs), "motif"))
    disposition = content_disposition_header(True, f"{stem}.{WRITERS[format].extension}")
    return HttpResponse(
        text, content_type="text/plain; charset=utf-8", headers={"Content-Disposition": disposition}
    )
