"""A query's hits: each as a page shows it, and all of them as columns to sort and filter."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self, overload

import numpy as np
from numpy.typing import NDArray

from comparison import Motif
from comparison.jaccard import JaccardMatch
from comparison.library import families_in
from comparison.tomtom import Match
from motifweb.figures import Alignment
from motifweb.results import records
from motifweb.results.input_motifs import label
from motifweb.results.records import HitRecord, HitTable, KindRecord, LabelsRecord, Method, Orientation

HITS_A_PAGE = 25

Indexes = NDArray[np.intp]


class Placement(NamedTuple):
    """Where a query lies on a target."""

    offset: int
    overlap: int
    orientation: Orientation


@dataclass(frozen=True, slots=True)
class Hit:
    """One match of a query, ready to show. Its offset is by the method that the search used."""

    rank: int
    target: Motif
    p_value: float
    e_value: float
    q_value: float
    jaccard: float | None
    offset: int
    overlap: int
    orientation: Orientation
    record: HitRecord

    @classmethod
    def of(cls, rank: int, target: Motif, record: HitRecord, method: Method = "tomtom") -> Self:
        """Make a hit from its stored record."""
        jaccard = None if math.isnan(record.jaccard) else record.jaccard
        values = record.p_value, record.e_value, record.q_value, jaccard
        return cls(rank, target, *values, *_placement(record, method), record)

    @property
    def adjusted_p_value(self) -> float | None:
        return None if math.isnan(self.record.adjusted_p_value) else self.record.adjusted_p_value

    @property
    def adjusted_e_value(self) -> float | None:
        return None if math.isnan(self.record.adjusted_e_value) else self.record.adjusted_e_value

    @property
    def name(self) -> str:
        return self.target.display_name

    @property
    def family(self) -> str:
        """The target's family or, for a factor that has none, its structural class."""
        return self.target.family or self.target.tf_class

    @property
    def families(self) -> tuple[str, ...]:
        return families_in(self.family)

    def placement(self, method: Method) -> Placement:
        """Give the best alignment by Tomtom's scores or by Jaccard similarity."""
        return _placement(self.record, method)


def hit_record(
    target: int, match: Match, sites: JaccardMatch | None = None, combined_rank: int = 0, site_mask: int = 0
) -> HitRecord:
    """Convert a match to its stored form. `target` is the number that its target is stored under."""
    record = HitRecord(
        target=target,
        p_value=match.p_value,
        e_value=match.e_value,
        q_value=match.q_value,
        score=match.score,
        offset=match.offset,
        overlap=match.overlap,
        orientation=match.orientation,
        combined_rank=combined_rank,
        site_mask=site_mask,
    )
    if match.adjusted_p_value is not None and match.adjusted_e_value is not None:
        record = record._replace(
            adjusted_p_value=match.adjusted_p_value, adjusted_e_value=match.adjusted_e_value
        )
    if sites is None:
        return record
    return record._replace(
        jaccard=sites.jaccard,
        jaccard_offset=sites.offset,
        jaccard_overlap=sites.overlap,
        jaccard_orientation=sites.orientation,
        intersection=sites.intersection,
        query_p_value=sites.query_threshold.p_value,
        target_p_value=sites.target_threshold.p_value,
    )


def scored_alignment(query: Motif, hit: Hit, pseudocount: float, background: Sequence[float]) -> Alignment:
    """Align the two matrices for drawing, each smoothed as it was for scoring."""
    frequencies = np.array(background)
    ours, theirs = (motif.smoothed(pseudocount, frequencies) for motif in (query, hit.target))
    return Alignment(ours, theirs, hit.offset, hit.orientation, label(query), label(hit.target))


def labels_record(targets: Sequence[Motif]) -> LabelsRecord:
    """Collect the targets' names and annotations, so that a page can filter without their matrices."""
    annotations: dict[tuple[str, str, str, str], int] = {}
    numbers = [
        annotations.setdefault((m.family, m.tf_class, m.species, m.database), len(annotations))
        for m in targets
    ]
    return {
        "names": [m.display_name for m in targets],
        "aliases": [m.id if m.name in ("", m.display_name) else f"{m.id} {m.name}" for m in targets],
        "kind_numbers": numbers,
        "kinds": [{"family": f, "tf_class": c, "species": s, "database": d} for f, c, s, d in annotations],
    }


class Hits(Sequence[Hit]):
    """A query's hits. It acts as a list, but loads a hit's target only when that hit is asked for.

    `targets` loads motifs by their stored numbers. `labels` takes such numbers, and gives a record of labels
    with the index of each number in it.
    """

    def __init__(
        self,
        table: HitTable,
        method: Method,
        targets: Callable[[Sequence[int]], list[Motif]],
        labels: Callable[[Indexes], tuple[LabelsRecord, Indexes]],
    ) -> None:
        self.table = table
        self.method = method
        self._targets = targets
        self._read_labels = labels

    def __len__(self) -> int:
        return len(self.table)

    @overload
    def __getitem__(self, index: int) -> Hit: ...
    @overload
    def __getitem__(self, index: slice) -> list[Hit]: ...
    def __getitem__(self, index: int | slice) -> Hit | list[Hit]:
        chosen = range(len(self))[index]
        return self.at(chosen) if isinstance(chosen, range) else self.at([chosen])[0]

    def __iter__(self) -> Iterator[Hit]:
        return iter(self[:])

    def at(self, indexes: Iterable[int]) -> list[Hit]:
        """Load the hits at these indexes, counted from 0."""
        chosen = [int(index) for index in indexes]
        found = records.hit_records(self.table[chosen])
        targets = self._targets([record.target for record in found])
        return [
            Hit.of(index + 1, target, record, self.method)
            for index, target, record in zip(chosen, targets, found, strict=True)
        ]

    def placed(self, column: str) -> np.ndarray:
        """Give the offsets, overlaps or orientations, by the method that the search used."""
        return self.table[f"jaccard_{column}" if self.method == "jaccard" else column]

    def column(self, name: str) -> np.ndarray:
        """Give a column of the table, or its default values in a result from before that column existed."""
        if name in (self.table.dtype.names or ()):
            return self.table[name]
        return np.full(len(self), HitRecord._field_defaults[name])

    @property
    def names(self) -> list[str]:
        return self._each(self._labels[0]["names"])

    @property
    def aliases(self) -> list[str]:
        return self._each(self._labels[0]["aliases"])

    @property
    def annotations(self) -> list[KindRecord]:
        """The distinct combinations of family, class, species and database among the targets."""
        return self._labels[0]["kinds"]

    @cached_property
    def annotation_numbers(self) -> Indexes:
        """Each hit's place in `annotations`."""
        labels, places = self._labels
        return np.array(labels["kind_numbers"], dtype=np.intp)[places]

    @cached_property
    def _labels(self) -> tuple[LabelsRecord, Indexes]:
        return self._read_labels(self.table["target"].astype(np.intp))

    def _each(self, labels: list[str]) -> list[str]:
        return [labels[place] for place in self._labels[1].tolist()]


def _placement(record: HitRecord, method: Method) -> Placement:
    if method == "jaccard":
        return Placement(record.jaccard_offset, record.jaccard_overlap, record.jaccard_orientation)
    return Placement(record.offset, record.overlap, record.orientation)
