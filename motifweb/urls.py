"""Every route. Links to results are cited in papers, so none of these may ever change.

A route that can be slow must be counted: see `motifweb.web.limits`.
"""

from django.urls import path, register_converter

from motifweb.web import limits, python_reference
from motifweb.web.api import docs
from motifweb.web.api.routes import api
from motifweb.web.converters import AnyName, FileName
from motifweb.web.forms import ClusteringForm, ComparisonForm, SearchForm
from motifweb.web.limits import counted, estimated
from motifweb.web.views import downloads, folders, library, library_actions, pages, results, submitting

register_converter(FileName, "file")
register_converter(AnyName, "name")

result_page = counted(estimated(results.result, limits.result_page_seconds), limits.sorts_by_combined_rank)
query_page = counted(results.query, limits.sorts_by_combined_rank)

urlpatterns = [
    path("", submitting.form_page, {"form_class": SearchForm}, name="search"),
    path("compare/", submitting.form_page, {"form_class": ComparisonForm}, name="compare"),
    path("cluster/", submitting.form_page, {"form_class": ClusteringForm}, name="cluster"),
    path("preview/", submitting.preview, {"form_class": SearchForm}, name="search-preview"),
    path("compare/preview/", submitting.preview, {"form_class": ComparisonForm}, name="compare-preview"),
    path("cluster/preview/", submitting.preview, {"form_class": ClusteringForm}, name="cluster-preview"),
    path("folder/", counted(folders.needed), name="folder"),
    path("recent/", results.recent, name="recent"),
    path("results/<slug:id>/", result_page, name="result"),
    path("results/<slug:id>/edit/", counted(submitting.edit), name="edit"),
    path(
        "results/<slug:id>/again/",
        counted(submitting.search_again, limits.has_nothing_typed),
        name="search-again",
    ),
    path("results/<slug:id>/delete/", results.delete, name="delete"),
    path("results/<slug:id>/<int:query>/", query_page, name="query"),
    path("results/<slug:id>/<int:query>/cluster/", counted(submitting.cluster_hits), name="cluster-hits"),
    path("results/<slug:id>/<int:query>/<int:rank>/", results.match, name="match"),
    path("results/<slug:id>/<file:name>", counted(downloads.of_result)),
    path("results/<slug:id>/<int:query>/<file:name>", counted(downloads.of_query)),
    path("results/<slug:id>/<int:query>/<int:rank>/<file:name>", counted(downloads.of_match)),
    path("databases/", estimated(library.databases, limits.library_search_seconds), name="databases"),
    path("databases/ticked/", counted(library_actions.ticked), name="ticked"),
    path("motifs/<name:id>/", library.motif, name="motif"),
    path("motifs/<name:id>/motif.<slug:format>", library_actions.motif_file, name="motif-file"),
    path("factors/<name:name>/", library.factor, name="factor"),
    path("families/<name:name>/", library.family, name="family"),
    path("site-types/", estimated(library.named_site_types, limits.site_types_seconds), name="site-types"),
    path("site-types/<name:slug>/", library.site_type, name="site-type"),
    path("help/", pages.help_page, name="help"),
    path("help/python/", python_reference.page, name="python-reference"),
    path("healthz", pages.health, name="health"),
    path("api/v1/docs/", docs.page, name="api-docs"),
    path("api/v1/", api.urls),
]

handler400 = "motifweb.web.views.errors.bad_request"
handler404 = "motifweb.web.views.errors.not_found"
handler500 = "motifweb.web.views.errors.server_error"
