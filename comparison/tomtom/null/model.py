"""The null model that a result keeps: enough to explain or adjust a match without the database."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.errors import FormatError, MotifError, OptionError
from comparison.motif import Motif
from comparison.tomtom.layout import Ints, strands_of
from comparison.tomtom.null import adjusted, convolution
from comparison.tomtom.null.histograms import Histograms
from comparison.tomtom.options import MIN_P_VALUE
from comparison.tomtom.scores.integer_scores import make_integer_scorer
from comparison.tomtom.scores.lattice import LEVELS, Lattice, Levels, row_scalings
from comparison.tomtom.scores.metrics import Columns

# The ends of a distribution that hold less than this are left off: no figure could show them.
_INVISIBLE = 1e-12


@dataclass(frozen=True, eq=False)
class Explanation:
    """One alignment, column by column, beside what chance gives.

    Attributes
    ----------
    column_scores : tuple of float or None
        One for each query column, or None where it is unaligned. They sum to the match's score.
    scores : ndarray
        The null distribution's axis, which rises evenly.
    probabilities : ndarray
        The null's chance of each of `scores`.
    observed : float
        Where this alignment stands on that axis.
    axis_label : str
        What the axis measures.
    """

    column_scores: tuple[float | None, ...]
    scores: Floats
    probabilities: Floats
    observed: float
    axis_label: str


def _visible_range(chances: Floats, observed: int) -> Ints:
    """List the indexes from the first visible chance to the last, or on to `observed`."""
    visible = np.flatnonzero(chances > _INVISIBLE)
    return np.arange(visible[0], max(visible[-1], min(observed, len(chances) - 1)) + 1)


def _differences(tail: Floats) -> Floats:
    """Turn the chance of at least each value into the chance of each value."""
    return np.maximum(tail - np.append(tail[1:], 0), 0)


# Sampled offset P values are counted in this many steps for each power of ten.
STEPS_PER_DECADE = 10


class SampledNull(NamedTuple):
    """A histogram of random motifs' best merits: how often each whole number occurred, from `first` up."""

    first: int
    counts: tuple[int, ...]

    @classmethod
    def of(cls, values: NDArray[np.int64]) -> Self:
        first = int(values.min())
        return cls(first, tuple(np.bincount(values - first).tolist()))


# By the width and the strands of the random motifs.
SampledNulls = dict[tuple[int, int], SampledNull]


def binned_merits(merits: Floats, complete: bool) -> NDArray[np.int64]:
    """Turn merits into whole numbers: sums stay, and offset P values go in steps of their logarithm."""
    if not complete:
        merits = np.round(-STEPS_PER_DECADE * np.log10(np.maximum(-merits, 1e-300)))
    return merits.astype(np.int64)


_FORMAT = 1
# Targets are adjusted so many at a time, to bound the memory.
_ADJUSTED_AT_ONCE = 256
_SETTINGS = ("metric", "complete", "pseudocount", "max_sites", "strands", "low", "scale")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NullModel:
    """What chance gives for one query against one database, from which `explain` shows why a match won.

    Store it with `to_dict` and `from_dict`. Its fields are internal.

    `histograms[i]` counts the target columns at each level against query column `i`. Under a sampled null,
    `sampled` holds the random motifs' best merits for the width and strands of each reported target.
    `strands` is the most that any target had.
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
    histograms: Histograms
    sampled: SampledNulls

    def explain(self, query: Motif, target: Motif, offset: int, orientation: str) -> Explanation:
        """Score one alignment of the search column by column, and set it beside what chance gives.

        Parameters
        ----------
        query : Motif
            The motif that was searched with.
        target : Motif
            The target as the database holds it, never reversed.
        offset : int
            As in `Match`.
        orientation : {"+", "-"}
            As in `Match`.

        Returns
        -------
        Explanation

        Raises
        ------
        MotifError
            If this null model cannot have come from these motifs.
        OptionError
            If the orientation is neither, or the motifs do not overlap at this offset.
        """
        rows = self._aligned_rows(query, target, offset, orientation)
        lattice = self._lattice
        oriented = target if orientation == "+" else target.reverse_complement()
        aligned = oriented.probabilities[rows.start + offset : rows.stop + offset]
        levels = self._levels(query, aligned, target.sites)[rows].diagonal().astype(np.int64) - lattice.zero
        column_scores: list[float | None] = [None] * query.width
        column_scores[rows] = (levels / lattice.scale + lattice.base).tolist()
        total, nulls = int(levels.sum()), self._nulls()

        steps, shift = lattice.scale, len(levels) * lattice.base
        shape = target.width, strands_of(target, self.strands)
        if self.complete:
            label = "Best alignment score"
            first, tail = convolution.best_sum_tail(nulls, lattice.zero, *shape)
        else:
            label = "Score of the aligned columns"
            first, tail = convolution.span_tail(nulls[rows])
        chances = _differences(tail)
        if shape in self.sampled:
            if not self.complete:
                label, steps, shift = "−log10 of the best offset P value", STEPS_PER_DECADE, 0
                merit = -chances[max(total - first, 0) :].sum()
                total = int(binned_merits(np.array([merit]), complete=False)[0])
            first, counts = self.sampled[shape]
            chances = np.array(counts) / sum(counts)

        shown = _visible_range(chances, total - first)
        scores, observed = (first + shown) / steps + shift, total / steps + shift
        return Explanation(tuple(column_scores), scores, chances[shown], observed, label)

    def adjusted_p_values(
        self,
        query: Motif,
        alignments: Sequence[tuple[Motif, int, str]],
        *,
        min_overlap: int = 1,
        internal: bool = False,
    ) -> Floats:
        """Compute the P values of some of the search's alignments, allowing for each target's composition.

        Each alignment is a target as the database holds it, an offset and an orientation. `min_overlap` and
        `internal` are the search's options, which only incomplete scores need.
        """
        least_overlap = query.width if internal else min(min_overlap, query.width)
        logs = np.empty(len(alignments))
        for start in range(0, len(alignments), _ADJUSTED_AT_ONCE):
            some = slice(start, start + _ADJUSTED_AT_ONCE)
            logs[some] = self._log_chances_of_less(query, alignments[some], least_overlap)
        return np.maximum(-np.expm1(logs), MIN_P_VALUE)

    def _log_chances_of_less(
        self, query: Motif, alignments: Sequence[tuple[Motif, int, str]], least_overlap: int
    ) -> Floats:
        """Compute for each alignment the log chance that no offset or strand of its target scores as well."""
        strands = [self._strands(target, orientation) for target, _, orientation in alignments]
        aligned_rows = [self._aligned_rows(query, *alignment) for alignment in alignments]
        widths, counts = np.array([(len(own[0]), len(own)) for own in strands]).T
        sites = np.repeat([target.sites for target, _, _ in alignments], widths * counts)
        levels = self._levels(
            query, np.concatenate([each for own in strands for each in own]), sites[:, None]
        )

        zero, first, table = self._lattice.zero, 0, []
        for (target, offset, _), rows, own in zip(alignments, aligned_rows, strands, strict=True):
            overlap = rows.stop - rows.start
            total = int(levels[:, first : first + target.width].trace(offset)) - zero * overlap
            for _strand in own:
                table.append((first, target.width, total, rows.start, overlap))
                first += target.width
        each = adjusted.Strands(*np.array(table, dtype=np.int64).T)
        logs = adjusted.log_chances_of_less(levels, self._nulls(), each, zero, self.metric, self.complete)
        offsets = 1 if self.complete else query.width + widths + 1 - 2 * np.minimum(widths, least_overlap)
        return np.add.reduceat(logs, counts.cumsum() - counts) * offsets

    def _strands(self, target: Motif, orientation: str) -> list[Floats]:
        """List the target's columns on each strand that was searched, with this orientation's first."""
        both = [target.probabilities, target.probabilities[::-1, ::-1]]
        return (both if orientation == "+" else both[::-1])[: strands_of(target, self.strands)]

    @property
    def _lattice(self) -> Lattice:
        return Lattice(self.centres, self.low, self.scale, self.complete)

    def _nulls(self) -> Floats:
        """Compute each query column's chance of each level."""
        return self.histograms / self.histograms.sum(axis=1, keepdims=True)

    def _aligned_rows(self, query: Motif, target: Motif, offset: int, orientation: str) -> slice:
        """Check an alignment, and find the query columns that it aligns."""
        letters = {len(query.alphabet), len(target.alphabet), len(self.background)}
        if query.width != len(self.histograms) or len(letters) > 1:
            raise MotifError(
                f"This null model does not come from a search of “{query.id}” against “{target.id}”."
            )
        if orientation not in ("+", "-"):
            raise OptionError(f"The orientation must be “+” or “-”, not “{orientation}”.")
        rows = slice(max(0, -offset), min(query.width, target.width - offset))
        if rows.start >= rows.stop:
            raise OptionError(f"At offset {offset}, “{query.id}” and “{target.id}” do not overlap.")
        return rows

    def _levels(self, query: Motif, columns: Floats, sites: Floats | float) -> Levels:
        """Score every query column against these target columns, by the very arithmetic of the search."""
        background = np.array(self.background)
        ours = Columns.smoothed(query.probabilities, query.sites, self.pseudocount, background)
        theirs = Columns.smoothed(columns, sites, self.pseudocount, background)
        scorer = make_integer_scorer(self.metric, theirs, background, self.max_sites)
        return scorer.levels(ours, row_scalings([self._lattice]))

    def to_dict(self) -> dict[str, Any]:
        """Convert to plain JSON values. Stored results hold these."""
        return {
            "format": _FORMAT,
            **{name: getattr(self, name) for name in _SETTINGS},
            "background": list(self.background),
            "centres": self.centres.tolist(),
            "histograms": [[int((row > 0).argmax()), np.trim_zeros(row).tolist()] for row in self.histograms],
            "tallies": [
                [width, first, list(counts), *([] if strands == self.strands else [strands])]
                for (width, strands), (first, counts) in self.sampled.items()
            ],
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """Rebuild a null model from what `to_dict` gave, in this release or an earlier one."""
        if data.get("format") != _FORMAT:
            raise FormatError("this null model was stored by a newer version of motifweb; upgrade to read it")
        histograms = np.zeros((len(data["histograms"]), LEVELS), dtype=np.uint32)
        for row, (first, counts) in zip(histograms, data["histograms"], strict=True):
            row[first : first + len(counts)] = counts
        return cls(
            **{name: data[name] for name in _SETTINGS},
            background=tuple(data["background"]),
            centres=np.array(data["centres"], dtype=np.float64),
            histograms=histograms,
            sampled={
                (width, strands[0] if strands else data["strands"]): SampledNull(first, tuple(counts))
                for width, first, counts, *strands in data["tallies"]
            },
        )

    def __eq__(self, other: object) -> bool:
        return self.to_dict() == other.to_dict() if isinstance(other, NullModel) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.histograms.tobytes())

    def __repr__(self) -> str:
        return f"<NullModel of {len(self.histograms)} query columns, {self.metric}>"
