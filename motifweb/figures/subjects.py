"""What the figures show, as plain values."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Self

from comparison.alphabet import Floats
from comparison.motif import Motif

Numbers = Sequence[float] | Floats

# The most rows that the summary figure holds, on one page of a journal.
SUMMARY_ROWS = 20


@dataclass(frozen=True)
class Mark:
    """A named stretch of a motif, drawn under its logo: the columns `start <= i < stop`, counted from 0."""

    start: int
    stop: int
    label: str


@dataclass(frozen=True)
class Alignment:
    """A query set against a target, both as they were scored.

    `target` is given on its own strand and is drawn reversed when `orientation` is "-". `offset` is the place
    of the query's first column in the target as drawn. `column_scores` has an entry for each query column,
    None where it overhangs. `query_reversed` records that `query` is the reverse complement of the user's.
    `target_note`, such as an E value, follows the target's name. On a page, that links to `target_url`.
    """

    query: Motif
    target: Motif
    offset: int
    orientation: str
    query_label: str
    target_label: str
    column_scores: Sequence[float | None] | None = None
    query_reversed: bool = False
    target_note: str = ""
    target_url: str = ""

    def __post_init__(self) -> None:
        if self.orientation not in ("+", "-"):
            raise ValueError(f"The orientation is {self.orientation!r}; it must be '+' or '-'.")
        if self.column_scores is not None and len(self.column_scores) != self.query.width:
            raise ValueError(
                f"There are {len(self.column_scores)} column scores for {self.query.width} query columns."
            )

    def flipped(self) -> Self:
        """The same alignment seen from the other strand. A protein has none, and stays as it is."""
        if not self.query.alphabet.is_nucleotide:
            return self
        return replace(
            self,
            query=self.query.reverse_complement(),
            offset=self.target.width - self.query.width - self.offset,
            orientation="+" if self.orientation == "-" else "-",
            column_scores=None if self.column_scores is None else tuple(self.column_scores)[::-1],
            query_reversed=not self.query_reversed,
        )


@dataclass(frozen=True)
class Curve:
    """Jaccard similarity by P value. `reachable` is false where a motif has no threshold for a P value.

    `is_moved` says that a motif has ties, so the points lie at P values that both motifs can reach.
    """

    label: str
    p_values: Numbers
    jaccard: Numbers
    reachable: Sequence[bool]
    is_moved: bool = False


@dataclass(frozen=True)
class NullPlot:
    """The probability of each score by chance, and the score that a match had."""

    scores: Numbers
    probabilities: Numbers
    observed: float
    axis_label: str


@dataclass(frozen=True)
class StackedMotif:
    """One line of a stack of aligned logos.

    `motif` is given on its own strand and is drawn reversed when `orientation` is "-". `offset` is the column
    at which it then starts, and may be negative. `note` follows the label, which links to `url` if given.
    """

    motif: Motif
    label: str
    offset: int = 0
    orientation: str = "+"
    note: str = ""
    url: str = ""


@dataclass(frozen=True)
class SummaryRow:
    """One motif, or one group of them, in the figure that sums up a run.

    `known` is the best known motif, with `offset` and `orientation` as in an `Alignment`. `members` counts
    the motifs that the row stands for, and `finder_figure` is what the finder said, such as "E = 1.2e-30".
    """

    motif: Motif
    label: str
    _: KW_ONLY
    identity: str = ""
    confidence: str = ""
    known: Motif | None = None
    known_name: str = ""
    offset: int = 0
    orientation: str = "+"
    members: int = 1
    finder_figure: str = ""
    marks: Sequence[Mark] = ()


@dataclass(frozen=True)
class Tree:
    """Clustered motifs.

    `linkage` is SciPy's, on 1 - similarity, and `order` lists its leaves from top to bottom. Each cluster is
    (members, representative), as indexes of `motifs`. Each placement is (offset, orientation): the column at
    which the oriented motif starts, in a frame that its cluster shares. `cluster_names` has an entry
    for each cluster, or none at all. `measure` names the similarity: "jaccard" or "logo".
    """

    motifs: Sequence[Motif]
    labels: Sequence[str]
    linkage: Sequence[Sequence[float]] | Floats
    order: Sequence[int]
    clusters: Sequence[tuple[Sequence[int], int]]
    placements: Sequence[tuple[int, str]]
    similarity: Sequence[Sequence[float]] | Floats
    cutoff: float
    cluster_names: Sequence[str] = ()
    measure: str = "jaccard"
