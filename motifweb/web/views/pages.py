"""The help page, and the check of the server's health."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from comparison.tomtom import METRICS
from motifweb.models import Result
from motifweb.server import readiness


@require_safe
def help_page(request: HttpRequest) -> HttpResponse:
    return render(request, "help.html", {"page": "help", "metrics": METRICS})


@require_safe
def health(request: HttpRequest) -> HttpResponse:
    """Answer 200 once the server can search, and 503 while it first compiles or storage does not answer."""
    if not readiness.can_search():
        return HttpResponse("starting\n", content_type="text/plain", status=503, headers={"Retry-After": "2"})
    Result.objects.values_list("pk").first()  # Raises if storage is down.
    return HttpResponse("ok\n", content_type="text/plain")
