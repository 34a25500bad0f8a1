"""The cluster form."""

from typing import Any

from comparison.clustering import CUTOFFS
from motifweb.jobs.requests import ClusteringRequest
from motifweb.web.forms.organism import OrganismForm


class ClusteringForm(OrganismForm):
    REQUEST = ClusteringRequest
    PAGE = "cluster"
    IN_VIEW = ("organism", "measure", "p_value", "cutoff")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Left empty, the cut-off follows the measure.
        self.fields["cutoff"].initial = None
        self.fields["cutoff"].widget.attrs["placeholder"] = "Default"
        if self.initial.get("cutoff") == CUTOFFS.get(self.initial.get("measure", "")):
            self.initial = {**self.initial, "cutoff": None}
