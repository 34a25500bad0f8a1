"""Pages that hold no user's data."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from comparison.tomtom import METRICS
from motifweb import catalogue
from motifweb.results.hit_filter import mentions

MOTIFS_A_PAGE = 30


@require_safe
def databases(request: HttpRequest) -> HttpResponse:
    listings = catalogue.listings()
    text = request.GET.get("q", "").strip()
    sought = catalogue.without_version(text)
    chosen = listings.get(request.GET.get("database", ""))
    # A motif is found once, under the first and so the narrowest database that has it.
    homes = catalogue.homes([chosen] if chosen else list(listings.values()))
    found = [
        (motif, listings[name])
        for motif, name in homes.items()
        if not text or mentions(sought, motif.id, motif.name, motif.family, motif.tf_class, motif.species)
    ]
    found.sort(key=lambda item: item[0].name.casefold() != text.casefold())
    context = {
        "page": "databases",
        "listings": listings.values(),
        "releases": {(each.version, each.citation): each for each in listings.values()}.values(),
        "chosen": chosen,
        "text": text,
        "shown": Paginator(found, MOTIFS_A_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "databases.html", context)


@require_safe
def help_page(request: HttpRequest) -> HttpResponse:
    return render(request, "help.html", {"page": "help", "metrics": METRICS})


@require_safe
def health(request: HttpRequest) -> HttpResponse:
    """Fails with 503, like any page, while storage does not answer."""
    catalogue.listings()
    return HttpResponse("ok\n", content_type="text/plain")
