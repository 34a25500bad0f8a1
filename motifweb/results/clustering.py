"""Open a stored clustering, and give its clusters, table and tree."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from comparison import Motif
from comparison.clustering import member_rows
from comparison.grouping import merge_motifs
from comparison.interpret.statuses import run_names
from motifweb.figures import Tree
from motifweb.models import Result
from motifweb.results.base import Stored
from motifweb.results.input_motifs import InputMotif, label, labels_with_runs
from motifweb.results.records import CLUSTERING_PART, ClusteringRecord, ClusterRecord

# The released columns, and then those that came later.
_COLUMNS = (
    *("cluster", "motif_id", "motif_name", "representative_id", "jaccard", "offset", "orientation"),
    *("logo_similarity", "label"),
)


@dataclass(frozen=True)
class StoredCluster:
    """One cluster. `label` is what it was recognised as, if anything."""

    number: int
    label: str
    representative: Motif
    merged: Motif
    members: list[Motif]

    @property
    def runs(self) -> list[str]:
        """The names of the runs that its members come from."""
        return list(dict.fromkeys(motif.run for motif in self.members))

    @property
    def others(self) -> list[str]:
        """The names of the members other than the representative."""
        return [label(motif) for motif in self.members if motif is not self.representative]


class StoredClustering(Stored):
    """A clustering as it was stored. `similarity` is the whole matrix, rebuilt from its lower half."""

    KIND = Result.Kind.CLUSTERING

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.record: ClusteringRecord = self.part(CLUSTERING_PART)
        record = self.record
        self.given = [InputMotif.of(each) for each in record["motifs"]]
        self.motifs = [each.motif for each in self.given]
        self.similarity = np.eye(len(self.motifs))
        for index, row in enumerate(record["similarity"]):
            self.similarity[index, :index] = self.similarity[:index, index] = row
        self.measure = record.get("measure", "jaccard")
        self.cutoff = record["cutoff"] if "cutoff" in record else self.options["cutoff"]
        self._clusters = [(each["members"], each["representative"]) for each in record["clusters"]]

    @cached_property
    def clusters(self) -> list[StoredCluster]:
        return [self._cluster(number, each) for number, each in enumerate(self.record["clusters"], 1)]

    @cached_property
    def runs(self) -> tuple[str, ...]:
        """The names of the runs, if there are several."""
        names = run_names(self.motifs)
        return names if len(names) > 1 else ()

    def merged(self) -> list[Motif]:
        """Give each cluster's merged motif, named for downloading."""
        return [
            replace(each.merged, id=f"cluster_{each.number}", name=each.label or each.representative.id)
            for each in self.clusters
        ]

    def originals(self) -> dict[str, tuple[Motif, ...]]:
        return {"motifs": tuple(each.original for each in self.given)}

    def rows(self) -> list[dict[str, Any]]:
        """Make the table of members. Of the two columns of similarity, the unused one is empty."""
        rows = member_rows(
            self.motifs, self._clusters, self.record["placements"], self.similarity, self.measure
        )
        labels = self._labels
        columns = (*_COLUMNS, "run") if self.result.format_version > 2 else _COLUMNS
        labelled = (row | {"label": labels[row["cluster"] - 1]} for row in rows)
        return [{key: row.get(key) for key in columns} for row in labelled]

    def tree(self) -> Tree:
        """Gather what the figures of the tree and the heat map need."""
        record = self.record
        return Tree(
            self.motifs,
            labels_with_runs(self.motifs),
            np.array(record["linkage"]),
            record["order"],
            self._clusters,
            [(offset, orientation) for offset, orientation in record["placements"]],
            self.similarity,
            self.cutoff,
            self._labels,
            self.measure,
        )

    @property
    def _labels(self) -> list[str]:
        return [each.get("label", "") for each in self.record["clusters"]]

    def _cluster(self, number: int, record: ClusterRecord) -> StoredCluster:
        """Open one cluster. The first release stored no merged motif, so that is made here."""
        members = [self.motifs[index] for index in record["members"]]
        centre = self.motifs[record["representative"]]
        if "merged" in record:
            merged = Motif.from_dict(record["merged"])
        else:
            placements = [self.record["placements"][index] for index in record["members"]]
            merged = merge_motifs(members, placements, centre.id)
        return StoredCluster(number, record.get("label", ""), centre, merged, members)
