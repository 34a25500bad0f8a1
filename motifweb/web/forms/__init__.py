"""The search, compare and cluster forms. Their fields come from the requests that the API takes too."""

from motifweb.web.forms.job import ClusteringForm, ComparisonForm, JobForm, SearchForm

__all__ = ["ClusteringForm", "ComparisonForm", "JobForm", "SearchForm"]
