"""The pages that show a stored result."""

from contextlib import suppress
from typing import Any, get_args

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe

from comparison import Motif
from comparison.interpret.methods import criterion
from comparison.jaccard.curve import TIED_FACTOR
from comparison.tomtom import METRICS
from comparison.wording import plain
from motifweb.figures import Curve
from motifweb.models import Result
from motifweb.rejection import rejecting
from motifweb.results.base import find
from motifweb.results.clustering import StoredClustering
from motifweb.results.comparison import StoredComparison
from motifweb.results.curves import CURVES_SHOWN
from motifweb.results.evidence import Evidence
from motifweb.results.files import null_plot, zip_extent
from motifweb.results.hit_filter import ORDERS, HitFilter, family_counts, family_of, family_sizes, mentions
from motifweb.results.hits import HITS_A_PAGE, Hit
from motifweb.results.match_summary import doubt_about, match_summary
from motifweb.results.opening import open_result
from motifweb.results.records import Method
from motifweb.results.search import Query, StoredSearch
from motifweb.server.throttling import Refused
from motifweb.web import ownership
from motifweb.web.forms.fields import CHOICES
from motifweb.web.views.report import report_context

QUERIES_A_PAGE = 50
_RECENT_LISTED = 100


@require_safe
def result(request: HttpRequest, id: str) -> HttpResponse:
    """Show a result's first page: a comparison, a clustering, one query, or the report on many."""
    stored = open_result(id)
    if isinstance(stored, StoredComparison):
        flipped = _flips(request, stored.first.given.motif)
        context = {
            "comparison": stored,
            "alignment": stored.alignment.flipped() if flipped else stored.alignment,
            "flipped": flipped,
            "curves": [stored.curve],
        }
        return _page(request, stored.result, "comparison", context)
    if isinstance(stored, StoredClustering):
        return _page(request, stored.result, "clustering", {"clustering": stored, "tree": stored.tree()})
    if stored.query_count == 1:
        return _hits(request, stored.query(1))
    if stored.is_identified:
        return _page(request, stored.result, "run", _search_context(stored) | report_context(request, stored))
    return _overview(request, stored)


@require_safe
def query(request: HttpRequest, id: str, query: int) -> HttpResponse:
    """Show one query of a search. Queries count from 1."""
    return _hits(request, StoredSearch.open(id).query(query))


@require_safe
def match(request: HttpRequest, id: str, query: int, rank: int) -> HttpResponse:
    """Show one match in detail. Ranks count from 1."""
    stored = StoredSearch.open(id).query(query)
    hit = hit_at(stored, rank)
    alignment = stored.alignment(hit, with_scores=True)
    flipped = _flips(request, stored.motif)
    placements = {method: hit.placement(method) for method in get_args(Method) if hit.jaccard is not None}
    context = {
        "hit": hit,
        "rests_on_composition": stored.rests_on_composition(hit),
        "site_labels": Evidence(stored, stored.identity).labels_of(hit) if stored.identity else [],
        "source": {each["name"]: each["title"] for each in stored.search.summary["databases"]}[
            hit.target.database
        ],
        "alignment": alignment.flipped() if flipped else alignment,
        "flipped": flipped,
        "curves": _curves(stored, [hit]),
        "null": null_plot(stored, hit),
        "placements": placements if len(set(placements.values())) > 1 else None,
        "neighbours": {"previous": rank - 1, "next": rank + 1 if rank < len(stored.hits) else 0},
    }
    return _page(request, stored.search.result, "match", _query_context(stored) | context)


@require_http_methods(["GET", "HEAD", "POST"])
def delete(request: HttpRequest, id: str) -> HttpResponse:
    """Ask whether to delete a result, and delete it if its owner confirms."""
    found = find(id)
    is_owner = ownership.owns(ownership.token_of(request), found)
    if request.method == "POST" and is_owner:
        found.delete()
        return redirect(f"{reverse('recent')}?deleted=1")
    return _page(request, found, "delete", {}, status=200 if is_owner else 403)


@require_safe
def recent(request: HttpRequest) -> HttpResponse:
    """List the results that this browser made."""
    context = {"recent": ownership.results_of(request, _RECENT_LISTED), "page": "recent"}
    return render(request, "results/recent.html", context)


def hit_at(query: Query, rank: int) -> Hit:
    """Give the hit of this rank, counted from 1, or raise `Http404`."""
    if not 1 <= rank <= len(query.hits):
        raise Http404
    return query.hits[rank - 1]


def _overview(request: HttpRequest, search: StoredSearch) -> HttpResponse:
    """The page of many queries that were not identified."""
    queries = search.overview
    text = request.GET.get("q", "")
    doubts = {each.number: doubt_about(each) for each in queries}
    listed = [
        (each, doubts[each.number])
        for each in queries
        if not text
        or mentions(text, each.id, each.name, *(f"{hit.name} {hit.family}" for hit in each.matches))
    ]
    context = _search_context(search) | {
        "matched": sum(each.passed for each in queries),
        "doubtful": sum(map(bool, doubts.values())),
        "rows": Paginator(listed, QUERIES_A_PAGE).get_page(request.GET.get("page")),
        "text": text,
    }
    return _page(request, search.result, "overview", context)


def _hits(request: HttpRequest, query: Query) -> HttpResponse:
    """Show one query: its answer, a page of its matches, and their curves."""
    search, hit_filter = query.search, HitFilter.from_query(request.GET)
    if hit_filter.sort == "combined":
        with rejecting():
            query.rank_combined()
    listed = hit_filter.indexes(query.hits)
    shown = Paginator(listed.tolist(), HITS_A_PAGE).get_page(request.GET.get("page"))
    sizes, evidence = family_sizes(query.hits, listed), query.identity and Evidence(query, query.identity)
    rows = [
        {
            "hit": hit,
            "alignment": query.alignment(hit),
            "family": family_of(hit),
            "size": sizes[family_of(hit)],
            "site_labels": evidence.labels_of(hit) if evidence else [],
            "rests_on_composition": query.rests_on_composition(hit),
        }
        for hit in query.hits.at(shown.object_list)
    ]
    is_offered = {"combined": search.method == "tomtom", "adjusted": query.is_adjusted}
    databases = search.summary["databases"]
    context = _query_context(query) | {
        "identity": query.identity,
        "evidence": evidence,
        "warnings": query.warnings,
        "answer": None if query.identity else match_summary(query),
        "is_adjusted": query.is_adjusted,
        "curves": _curves(query, query.matches[:CURVES_SHOWN]),
        "hit_filter": hit_filter,
        "orders": {key: order for key, order in ORDERS.items() if is_offered.get(key, True)},
        "shown": shown,
        "rows": rows,
        "families": sorted(family_counts(query.matches).items(), key=lambda item: item[0].casefold()),
        "databases": databases if len(databases) > 1 else [],
        "metrics": METRICS,
        "threshold_types": CHOICES["threshold_type"],
    }
    return _page(request, search.result, "hits", context)


def _curves(query: Query, hits: list[Hit]) -> list[Curve] | None:
    """Give the hits' curves, or None if the server is too busy, so that the rest of the page still shows."""
    with suppress(Refused):
        return list(query.curves(hits).values())
    return None


def _flips(request: HttpRequest, motif: Motif) -> bool:
    return "flip" in request.GET and motif.alphabet.is_nucleotide


def _search_context(search: StoredSearch) -> dict[str, Any]:
    options = search.options
    if search.method == "jaccard":
        passing = f"Jaccard ≥ {plain(options['cutoff'])}"
    else:
        passing = criterion(options["threshold_type"], options["threshold"])
    shortfall = "under the cut-off" if search.method == "jaccard" else "not significant"
    return {
        "search": search,
        "criterion": passing,
        "zip_extent": zip_extent(search),
        "shortfall": shortfall,
        "metric": METRICS[options["metric"]],
    }


def _query_context(query: Query) -> dict[str, Any]:
    search = query.search
    base = reverse("query", args=[search.result.id, query.number])
    home = base if search.query_count > 1 else search.result.get_absolute_url()
    reached = query.p_value_reached
    return _search_context(search) | {
        "query": query,
        "query_url": base,
        "hits_url": home,
        "reached_p_value": reached if reached >= TIED_FACTOR * search.options["p_value"] else None,
    }


def _page(
    request: HttpRequest, found: Result, name: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    shared = {
        "result": found,
        "base": found.get_absolute_url(),
        "summary": found.summary,
        "warnings": found.summary["warnings"],
        "options": found.summary["options"],
        "is_owner": ownership.owns(ownership.token_of(request), found),
    }
    return render(request, f"results/{name}.html", shared | context, status=status)
