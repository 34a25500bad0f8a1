"""Cluster a set of motifs for the site: check the request, judge its cost, and draft the stored result."""

from collections.abc import Sequence
from dataclasses import asdict

from django.conf import settings

from comparison import Motif, MotifError
from comparison.clustering import cluster, estimate_seconds
from comparison.interpret import identity, methods
from comparison.interpret.cautions import coarsening_cautions, set_cautions
from comparison.interpret.reporting import cluster_name, naming_methods
from comparison.library import DatabaseInfo
from comparison.wording import counted
from motifweb import site_databases
from motifweb.jobs.inputs import Input, require
from motifweb.jobs.plan import Draft, Plan
from motifweb.jobs.requests import ClusteringRequest
from motifweb.models import Result
from motifweb.rejection import Rejection, over_limit
from motifweb.results.records import CLUSTERING_PART, ClusteringRecord


class ClusteringPlan(Plan):
    """A checked request to cluster motifs. `known` are the databases by which its clusters will be named."""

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
        self.request = request
        self.jaccard = self.jaccard_options(request.p_value, request.cutoff)
        self.seconds = estimate_seconds(motifs, self.jaccard, request.measure)
        self.check_work("Send fewer motifs, or lower the P value or the discretisation.")
        self.known = self._known_databases()

    def _known_databases(self) -> tuple[DatabaseInfo, ...]:
        """Choose the databases that name the clusters, or none if naming could pass the work limit.

        The number of clusters is not yet known, so the estimate allows one for every motif.
        """
        try:
            names = site_databases.catalogue().require_default_names(self.motifs, self.request.organism)
            known = site_databases.choose(names)
            targets = site_databases.database(known)
        except MotifError:
            return ()
        seconds = identity.estimate_seconds(self.motifs, targets)
        if self.seconds + seconds > settings.MAX_WORK_SECONDS:
            self.notes.append("To stay within the work limit, the clusters are not named.")
            return ()
        self.seconds += seconds
        return known

    def _labels(self, merged: Sequence[Motif]) -> list[str]:
        """Identify each cluster's merged motif. The name is empty where nothing is recognised."""
        if not self.known:
            return [""] * len(merged)
        identities = identity.identify(
            merged,
            site_databases.database(self.known),
            organism=self.request.organism,
            threads=settings.SEARCH_THREADS,
        )
        return [cluster_name(each) for each in identities]

    def run(self) -> Draft:
        motifs = self.motifs
        found = cluster(
            motifs, threads=settings.SEARCH_THREADS, measure=self.request.measure, **asdict(self.jaccard)
        )
        record: ClusteringRecord = {
            "measure": found.measure,
            "cutoff": found.cutoff,
            "motifs": self.given("motifs"),
            "linkage": found.linkage.tolist(),
            "order": [int(index) for index in found.order],
            "clusters": [
                {
                    "members": [int(index) for index in each.members],
                    "representative": int(each.representative),
                    "merged": merged.to_dict(),
                    "label": label,
                }
                for each, merged, label in zip(
                    found.clusters, found.merged, self._labels(found.merged), strict=True
                )
            ],
            "placements": [(int(offset), orientation) for offset, orientation in found.placements],
            "newick": found.newick(),
            # The matrix is symmetric with ones on its diagonal, so only what lies below that is kept.
            "similarity": [row[:index].tolist() for index, row in enumerate(found.similarity)],
        }
        title = f"{counted(len(motifs), 'motif')} in {counted(len(found.clusters), 'cluster')}"
        paragraph = methods.of_clustering(found, self.jaccard)
        if self.known:
            paragraph += naming_methods(self.known)
        asked = self.jaccard.discretization
        summary = self.summary(
            title,
            paragraph,
            coarsening_cautions(asked, found.discretization or asked),
        )
        return Draft(summary, {CLUSTERING_PART: record})
