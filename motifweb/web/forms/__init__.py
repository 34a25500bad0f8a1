"""The search, compare and cluster forms. Their fields come from the requests that the API takes too."""

from motifweb.jobs.requests import JobRequest
from motifweb.web.forms.clustering import ClusteringForm
from motifweb.web.forms.job import ComparisonForm, JobForm
from motifweb.web.forms.refill import Refill, box_text
from motifweb.web.forms.search import SearchForm

__all__ = ["ClusteringForm", "ComparisonForm", "JobForm", "Refill", "SearchForm", "box_text", "form_for"]


def form_for(request: JobRequest) -> type[JobForm]:
    """The form that makes this kind of request."""
    return next(
        form for form in (SearchForm, ComparisonForm, ClusteringForm) if form.REQUEST is type(request)
    )
