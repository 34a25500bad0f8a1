"""What a search learnt about chance matches to one query: enough to explain a match with no database."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.errors import FormatError
from comparison.motif import Motif

_FORMAT = 1
_SETTINGS = ("metric", "complete", "pseudocount", "max_sites", "strands", "low", "scale")
# Sampled offset P values are tallied in this many steps for each power of ten.
STEPS_PER_DECADE = 10


@dataclass(frozen=True, eq=False)
class Explanation:
    """One alignment, column by column, beside what chance gives.

    `column_scores` has one for each query column, None where unaligned; they sum to the match's score.
    `probabilities[k]` is the null's chance of `scores[k]`, which rise evenly; `observed` is on their axis.
    """

    column_scores: tuple[float | None, ...]
    scores: Floats
    probabilities: Floats
    observed: float
    axis_label: str


class Tally(NamedTuple):
    """How often each whole number occurred, from `first` up."""

    first: int
    counts: tuple[int, ...]

    @classmethod
    def of(cls, values: NDArray[np.int64]) -> Self:
        first = int(values.min())
        return cls(first, tuple(np.bincount(values - first).tolist()))


def tally_axis(merits: Floats, complete: bool) -> NDArray[np.int64]:
    """Merits as whole numbers: sums as they are, and offset P values in steps of their logarithm."""
    if not complete:
        merits = np.round(-STEPS_PER_DECADE * np.log10(np.maximum(-merits, 1e-300)))
    return merits.astype(np.int64)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NullModel:
    """Its fields are internal; use `explain`, and `to_dict` and `from_dict` to store it.

    `histograms[i]` counts the target columns at each level against query column `i`. Under a sampled null,
    `tallies` holds the random motifs' best merits for the width of each reported target.
    """

    metric: str
    complete: bool
    pseudocount: float
    max_sites: int
    background: tuple[float, ...]
    strands: int
    centres: Floats
    low: float
    scale: float
    histograms: NDArray[np.uint32]
    tallies: dict[int, Tally]

    def explain(self, query: Motif, target: Motif, offset: int, orientation: str) -> Explanation:
        """`query` is the one searched with. `target` is as the database holds it, never reversed."""
        from comparison.tomtom.explanation import explain

        return explain(self, query, target, offset, orientation)

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values. Stored results hold these, so `from_dict` reads every format there has been."""
        return {
            "format": _FORMAT,
            **{name: getattr(self, name) for name in _SETTINGS},
            "background": list(self.background),
            "centres": self.centres.tolist(),
            "histograms": [[int((row > 0).argmax()), np.trim_zeros(row).tolist()] for row in self.histograms],
            "tallies": [[width, first, list(counts)] for width, (first, counts) in self.tallies.items()],
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        if data.get("format") != _FORMAT:
            raise FormatError("this null model was stored by a newer version of motifweb; upgrade to read it")
        histograms = np.zeros((len(data["histograms"]), 101), dtype=np.uint32)
        for row, (first, counts) in zip(histograms, data["histograms"], strict=True):
            row[first : first + len(counts)] = counts
        return cls(
            **{name: data[name] for name in _SETTINGS},
            background=tuple(data["background"]),
            centres=np.array(data["centres"], dtype=np.float64),
            histograms=histograms,
            tallies={width: Tally(first, tuple(counts)) for width, first, counts in data["tallies"]},
        )

    def __eq__(self, other: object) -> bool:
        return self.to_dict() == other.to_dict() if isinstance(other, NullModel) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.histograms.tobytes())

    def __repr__(self) -> str:
        return f"<NullModel of {len(self.histograms)} query columns, {self.metric}>"
