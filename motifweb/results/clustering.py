"""A stored clustering."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from comparison import Motif
from comparison.clustering import member_rows
from motifweb.figures import Tree
from motifweb.models import Result
from motifweb.results.base import Stored
from motifweb.results.given import Given, label
from motifweb.results.records import CLUSTERING_PART, ClusteringRecord


@dataclass(frozen=True)
class Member:
    """`jaccard` is with the cluster's representative."""

    motif: Motif
    jaccard: float
    offset: int
    orientation: str


@dataclass(frozen=True)
class Group:
    number: int
    representative: Motif
    members: list[Member]

    @property
    def others(self) -> list[str]:
        motifs = [member.motif for member in self.members if member.motif is not self.representative]
        return [label(motif) for motif in motifs]


class StoredClustering(Stored):
    KIND = Result.Kind.CLUSTERING

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.record: ClusteringRecord = self.part(CLUSTERING_PART)
        record = self.record
        self.given = [Given.of(each) for each in record["motifs"]]
        self.motifs = [each.motif for each in self.given]
        self.similarity = np.eye(len(self.motifs))
        for index, row in enumerate(record["similarity"]):
            self.similarity[index, :index] = self.similarity[:index, index] = row
        self._clusters = [(each["members"], each["representative"]) for each in record["clusters"]]
        self.groups = [
            self._group(number, each["representative"], each["members"])
            for number, each in enumerate(record["clusters"], 1)
        ]

    def originals(self) -> dict[str, tuple[Motif, ...]]:
        return {"motifs": tuple(each.original for each in self.given)}

    def rows(self) -> list[dict[str, Any]]:
        """The table of members."""
        return member_rows(self.motifs, self._clusters, self.record["placements"], self.similarity)

    def tree(self) -> Tree:
        record = self.record
        return Tree(
            self.motifs,
            [label(motif) for motif in self.motifs],
            np.array(record["linkage"]),
            record["order"],
            self._clusters,
            [(offset, orientation) for offset, orientation in record["placements"]],
            self.similarity,
            self.options["cutoff"],
        )

    def _group(self, number: int, centre: int, indexes: list[int]) -> Group:
        members = [
            Member(
                self.motifs[index], float(self.similarity[centre, index]), *self.record["placements"][index]
            )
            for index in indexes
        ]
        return Group(number, self.motifs[centre], members)
