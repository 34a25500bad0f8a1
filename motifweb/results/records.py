"""The stored format: every key, column and part name of a result. docs/storage.md describes it.

`jobs` writes these shapes and the rest of `results` reads them. A key marked `NotRequired` is one that some
stored results lack. Nothing here needs Django.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple, NotRequired, Self, TypedDict

import numpy as np
from numpy.typing import NDArray

FORMAT_VERSION = 3

Orientation = Literal["+", "-"]
Method = Literal["tomtom", "jaccard"]
# As `Motif.to_dict` and `NullModel.to_dict` write them. Their `from_dict` reads every version there has been.
MotifRecord = dict[str, Any]
NullRecord = dict[str, Any]

# The name under which a user's own targets are stored.
OWN_DATABASE = "uploaded"

INPUT_PART = "input"
OVERVIEW_PART = "overview"
LABELS_PART = "labels"
GROUPS_PART = "groups"
REPORT_PART = "report"
COMPARISON_PART = "comparison"
CLUSTERING_PART = "clustering"
# By format version. A hit names its target by number, and the number gives the part.
TARGETS_A_PART = {1: 50, 2: 10, 3: 10}


def query_part(number: int) -> str:
    return f"query/{number}"


def hits_part(number: int) -> str:
    return f"hits/{number}"


def targets_part(index: int) -> str:
    return f"targets/{index}"


def curve_part(number: int, rank: int) -> str:
    return f"curve/{number}/{rank}"


class Options(TypedDict, total=False):
    """A request's options. These are the ones that a stored result is read by; it holds the others too."""

    background: list[float] | None
    both_strands: bool
    boundary: Literal["weak", "strong"]
    discretization: int
    trim: bool
    p_value: float
    cutoff: float
    method: Method
    metric: str
    complete: bool
    null: str
    pseudocount: float
    rank_by: str
    threshold: float
    threshold_type: str
    first_p_value: float
    second_p_value: float
    first_score: float | None
    second_score: float | None


class MethodsRecord(TypedDict):
    text: str
    references: list[str]


class DatabaseRecord(TypedDict):
    """A database that was searched. A user's own has only the first three keys."""

    name: str
    title: str
    size: int
    version: NotRequired[str]
    licence: NotRequired[str]
    citation: NotRequired[str]
    homepage: NotRequired[str]
    alphabet: NotRequired[str]


class Summary(TypedDict):
    """`Result.summary`. The keys from `databases` on are a search's."""

    title: str
    version: str
    options: Options
    warnings: list[str]
    guesses: dict[str, str]
    methods: MethodsRecord
    databases: NotRequired[list[DatabaseRecord]]
    query_count: NotRequired[int]
    match_count: NotRequired[int]
    target_count: NotRequired[int]
    # Whether its queries have identities and groups.
    identified: NotRequired[bool]
    # How many runs its report compares. Without this key, it has no statuses or findings.
    run_count: NotRequired[int]
    # How the user's genes were read, if there were any.
    genes: NotRequired[str]


class InputRecord(TypedDict):
    """One box of a form as it was sent. A file is its name, and its content in Base64."""

    text: str
    files: list[tuple[str, str]]


class InputMotifRecord(TypedDict):
    """A user's motif, whole, with the span of columns that trimming kept."""

    motif: MotifRecord
    kept: tuple[int, int]


class HitRecord(NamedTuple):
    """One hit. The Jaccard values and the adjusted values are NaN where they were not computed."""

    target: int
    p_value: float
    e_value: float
    q_value: float
    score: float
    offset: int
    overlap: int
    orientation: Orientation
    # 0 where the combined ranking was not asked for.
    combined_rank: int = 0
    jaccard: float = math.nan
    jaccard_offset: int = 0
    jaccard_overlap: int = 0
    jaccard_orientation: Orientation = "+"
    intersection: float = math.nan
    query_p_value: float = math.nan
    target_p_value: float = math.nan
    adjusted_p_value: float = math.nan
    adjusted_e_value: float = math.nan
    # Bit i is set if the target has the site type of site i of the query's answer.
    site_mask: int = 0

    @classmethod
    def from_row(cls, columns: Sequence[str], row: Sequence[Any]) -> Self:
        """Read a hit from JSON, where an unknown value is null or is missing at the end of the row."""
        return cls(**{key: value for key, value in zip(columns, row, strict=False) if value is not None})

    def to_row(self) -> list[Any]:
        return [None if isinstance(value, float) and math.isnan(value) else value for value in self]


# A query's hits, with a named column for each field of `HitRecord`. Thousands open as quickly as ten.
HitTable = NDArray[np.void]
_HIT_TYPE = np.dtype(
    [(key, {int: "<i4", float: "<f8"}.get(kind, "<U1")) for key, kind in HitRecord.__annotations__.items()]
)


def hit_table(hits: Iterable[HitRecord]) -> HitTable:
    return np.array(list(hits), dtype=_HIT_TYPE)


def hit_records(table: HitTable) -> list[HitRecord]:
    names = table.dtype.names or ()
    if names == HitRecord._fields:
        return [HitRecord._make(row) for row in table.tolist()]
    return [HitRecord.from_row(names, row) for row in table.tolist()]


class CandidateRecord(TypedDict):
    """A factor that may bind a site. `target` is the number of its motif."""

    gene: str
    share: float
    target: int
    offset: int
    orientation: Orientation


class SiteRecord(TypedDict):
    label: str
    site_type: str
    description: str
    confidence: float | None
    span: tuple[int, int]
    candidates: list[CandidateRecord]
    other_genes: NotRequired[list[str]]
    family: NotRequired[str]
    is_near: NotRequired[bool]
    consensus: NotRequired[CandidateRecord | None]
    listed_genes: NotRequired[list[str] | None]


class ElsewhereRecord(TypedDict):
    database: str
    title: str
    motif_name: str
    motif_id: str
    sentence: str
    organism: NotRequired[str]


class IdentityRecord(TypedDict):
    """An `Identity`, in the words of the release that made it."""

    verdict: Literal["known", "composite", "repeat", "uninformative", "unknown"]
    label: str
    explanation: str
    confidence: float | None
    grade: str
    caveat: str
    sites: list[SiteRecord]
    span: tuple[int, int] | None
    elsewhere: ElsewhereRecord | None


class GroupRecord(TypedDict):
    """Redundant queries, as indexes from 0. A lone member is its own `merged` motif, which is then null."""

    members: list[int]
    centre: int
    placements: list[tuple[int, Orientation]]
    merged: MotifRecord | None


class StatusRecord(TypedDict):
    """A query's status in its run. A fragment's `parent` is an index, followed by offset and strand."""

    status: Literal["known", "elsewhere", "new", "unmatched", "artefact", "fragment", "weak"] | None
    rank: int
    reason: str
    parent: tuple[int, int, Orientation] | None
    site_e_values: list[float | None]


class ReportRecord(TypedDict):
    """`rows` has the queries' indexes for each finding, and then for each row that was set aside."""

    statuses: list[StatusRecord]
    rows: list[list[int]]
    other_organism: str


class QueryRecord(InputMotifRecord):
    """One query. If no target `passed` the threshold, its hits are the nearest.

    In its own part it has the `null`, and in the overview the `count` of its matches. `hits` are rows of
    `columns`: in the overview the best alone, and in format 1 a query's own part holds them all.
    """

    passed: bool
    background: list[float]
    identity: NotRequired[IdentityRecord]
    null: NotRequired[NullRecord]
    # The P and E value of each motif that the answer draws but the hits lack, by its target's number.
    unlisted: NotRequired[dict[str, tuple[float, float]]]
    count: NotRequired[int]
    columns: NotRequired[Sequence[str]]
    hits: NotRequired[list[list[Any]]]


class KindRecord(TypedDict):
    """What many targets have in common."""

    family: str
    tf_class: str
    species: str
    database: str


class LabelsRecord(TypedDict):
    """What hits are sorted and filtered by. The first three lists have an entry for each target."""

    names: list[str]
    # The id, and the database's own name where that differs from the one shown.
    aliases: list[str]
    kind_numbers: list[int]
    kinds: list[KindRecord]


class CurvePointsRecord(TypedDict):
    p_values: list[float]
    jaccard: list[float]
    reachable: list[bool]
    discretization: float


class CurveRecord(CurvePointsRecord):
    """MACRO-APE's curve. If a motif has ties, `fair` is the curve at P values that both motifs can reach."""

    fair: NotRequired[CurvePointsRecord]


class ThresholdRecord(TypedDict):
    score: float
    p_value: float


class SideRecord(InputMotifRecord):
    """One of two compared motifs, with its threshold, and those at each P value of the curve."""

    threshold: ThresholdRecord
    thresholds: list[ThresholdRecord]


class LikenessRecord(TypedDict):
    """The verdict on a pair, with the shares of reference pairs that are less similar."""

    label: str
    explanation: str
    above_same_factor: float | None
    above_unrelated: float | None


class ComparisonRecord(TypedDict):
    first: SideRecord
    second: SideRecord
    jaccard: float
    offset: int
    overlap: int
    orientation: Orientation
    intersection: float
    discretization: float
    curve: CurveRecord
    likeness: NotRequired[LikenessRecord]


class ClusterRecord(TypedDict):
    members: list[int]
    representative: int
    merged: NotRequired[MotifRecord]
    # What the merged motif was recognised as, if anything.
    label: NotRequired[str]


class ClusteringRecord(TypedDict):
    """Numbers are indexes of `motifs`. `similarity` holds only what lies below the diagonal."""

    motifs: list[InputMotifRecord]
    linkage: list[list[float]]
    order: list[int]
    clusters: list[ClusterRecord]
    placements: list[tuple[int, Orientation]]
    newick: str
    similarity: list[list[float]]
    measure: NotRequired[Literal["jaccard", "logo"]]
    cutoff: NotRequired[float]
