"""What the page of a report shows, for one request."""

from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import HttpRequest

from motifweb.figures import SUMMARY_ROWS
from motifweb.results.run_filter import LEAST_CONFIDENCES, RUN_ORDERS, STANDINGS, RunFilter
from motifweb.results.run_rows import shared_context
from motifweb.results.search import StoredSearch

ROWS_A_PAGE = 100
# A page draws about this many motifs within its rows, and links to the others.
_LOGOS_A_PAGE, _FEWEST_LOGOS_A_ROW = 800, 12


def report_context(request: HttpRequest, search: StoredSearch) -> dict[str, Any]:
    """Gather the context of `results/run.html`: the rows that the URL asks for, and which are ticked."""
    report, run_filter = search.report, RunFilter.from_query(request.GET)
    rows, folded = run_filter.apply(report)
    shown = Paginator([*rows, *folded], ROWS_A_PAGE).get_page(request.GET.get("page"))
    ticked = run_filter.ticked or {row.number for row in run_filter.drawn(report)[:SUMMARY_ROWS]}
    elsewhere = sorted(ticked - {row.number for row in shown})
    asked = [(key, value) for key, values in request.GET.lists() for value in values]
    figure_query = urlencode([(key, value) for key, value in asked if key != "page"])
    return shared_context(report, search.summary["title"], search.summary["warnings"]) | {
        "run_filter": run_filter,
        "shown": shown,
        "rows": [row for row in shown if row.is_counted or not folded],
        "folded": [row for row in shown if folded and not row.is_counted],
        "logos_a_row": max(_LOGOS_A_PAGE // max(len(shown), 1), _FEWEST_LOGOS_A_ROW),
        "ticked": ticked,
        # The form of ticks keeps the filter, and the ticks of other pages. No row has the number 0.
        "kept_fields": [
            *(each for each in asked if each[0] != "rows"),
            *(("rows", n) for n in [0, *elsewhere]),
        ],
        "figure_query": figure_query and f"?{figure_query}",
        "figure_rows": SUMMARY_ROWS,
        "elsewhere": [(*database, size) for database, size in report.better_databases.items()],
        "verdicts": STANDINGS,
        "confidences": LEAST_CONFIDENCES,
        "orders": RUN_ORDERS,
    }
