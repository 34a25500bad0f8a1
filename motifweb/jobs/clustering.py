"""Cluster a set of motifs."""

from dataclasses import asdict

from django.conf import settings

from comparison.clustering import cluster, estimate_seconds
from comparison.interpret import methods
from comparison.interpret.cautions import coarsening_cautions, set_cautions
from comparison.wording import counted
from motifweb.jobs.inputs import Input, require
from motifweb.jobs.plan import Draft, Plan
from motifweb.jobs.requests import ClusteringRequest
from motifweb.models import Result
from motifweb.rejection import Rejection, over_limit
from motifweb.results.records import CLUSTERING_PART, ClusteringRecord


class ClusteringPlan(Plan):
    KIND = Result.Kind.CLUSTERING

    def __init__(self, request: ClusteringRequest, inputs: dict[str, Input]) -> None:
        super().__init__(request, inputs)
        most = settings.MAX_CLUSTER_MOTIFS
        given = require(inputs, "motifs")
        self.motifs = motifs = given.motifs
        if len(motifs) > most:
            raise over_limit(
                f"These are {len(motifs):,} motifs; the limit for clustering is {most:,}.", "motifs"
            )
        if len(motifs) < 2:
            read = f"{given.headline}. {' '.join(given.warnings)}".strip()
            raise Rejection(f"Clustering needs at least two motifs. {read}", field="motifs")
        self.notes += set_cautions(motifs, request.both_strands)
        self.jaccard = self.jaccard_options(request.p_value, request.cutoff)
        self.seconds = estimate_seconds(motifs, self.jaccard)
        self.check_work("Send fewer motifs, or lower the P value or the discretisation.")

    def run(self) -> Draft:
        motifs = self.motifs
        found = cluster(motifs, threads=settings.SEARCH_THREADS, **asdict(self.jaccard))
        record: ClusteringRecord = {
            "motifs": self.given("motifs"),
            "linkage": found.linkage.tolist(),
            "order": [int(index) for index in found.order],
            "clusters": [
                {
                    "members": [int(index) for index in each.members],
                    "representative": int(each.representative),
                }
                for each in found.clusters
            ],
            "placements": [(int(offset), orientation) for offset, orientation in found.placements],
            "newick": found.newick(),
            # The matrix is symmetric with ones on its diagonal, so only what lies below that is kept.
            "similarity": [row[:index].tolist() for index, row in enumerate(found.similarity)],
        }
        title = f"{counted(len(motifs), 'motif')} in {counted(len(found.clusters), 'cluster')}"
        asked = self.jaccard.discretization
        summary = self.summary(
            title,
            methods.of_clustering(found, self.jaccard),
            coarsening_cautions(asked, found.discretization or asked),
        )
        return Draft(summary, {CLUSTERING_PART: record})
