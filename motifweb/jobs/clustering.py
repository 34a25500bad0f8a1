"""Cluster a set of motifs."""

from dataclasses import asdict

from django.conf import settings

from comparison import cluster
from comparison.clustering import estimate_seconds
from comparison.wording import counted
from motifweb.jobs import methods_text
from motifweb.jobs.inputs import Input, require
from motifweb.jobs.plan import Plan, coarsening_note, jaccard_options
from motifweb.jobs.requests import ClusteringRequest
from motifweb.models import Result
from motifweb.rejection import Rejection, over_limit
from motifweb.results.store import Draft


class ClusteringPlan(Plan):
    def __init__(self, request: ClusteringRequest, inputs: dict[str, Input]) -> None:
        most = settings.MAX_CLUSTER_MOTIFS
        self.request = request
        self.inputs = inputs
        self.given = require(inputs, "motifs")
        motifs = self.given.motifs
        if len(motifs) > most:
            raise over_limit(
                f"These are {len(motifs):,} motifs; the limit for clustering is {most:,}.", "motifs"
            )
        if len(motifs) < 2:
            read = f"{self.given.headline}. {' '.join(self.given.warnings)}".strip()
            raise Rejection(f"Clustering needs at least two motifs. {read}", field="motifs")
        self.options = jaccard_options(request, request.p_value, request.cutoff)
        self.seconds = estimate_seconds(motifs, self.options)
        self.check_work("Send fewer motifs, or lower the P value or the discretisation.")

    def run(self) -> Draft:
        motifs = self.given.motifs
        found = cluster(motifs, threads=settings.SEARCH_THREADS, **asdict(self.options))
        record = {
            "motifs": [self.given.record(index) for index in range(len(motifs))],
            "linkage": found.linkage.tolist(),
            "order": [int(index) for index in found.order],
            "clusters": [
                {
                    "members": [int(index) for index in each.members],
                    "representative": int(each.representative),
                }
                for each in found.clusters
            ],
            "placements": [[int(offset), orientation] for offset, orientation in found.placements],
            "newick": found.newick(),
            # The matrix is symmetric with ones on its diagonal, so only what lies below that is kept.
            "similarity": [row[:index].tolist() for index, row in enumerate(found.similarity)],
        }
        summary = {
            "title": f"{counted(len(motifs), 'motif')} in {counted(len(found.clusters), 'cluster')}",
            "warnings": self.warnings + coarsening_note(self.request.discretization, found.discretization),
            "methods": methods_text.for_clustering(self.request, motifs[0]),
        }
        return Draft(Result.Kind.CLUSTERING, summary, {"clustering": record})
