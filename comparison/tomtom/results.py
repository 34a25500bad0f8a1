"""What a search returns: a result for each query, with its matches."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, overload

import numpy as np

from comparison.alphabet import Floats
from comparison.motif import Motif
from comparison.tomtom.null.model import NullModel
from comparison.tomtom.options import SearchOptions

# The fields of a row in the table behind `Matches`.
TARGET, P_VALUE, Q_VALUE, OFFSET, OVERLAP, STRAND, SCORE = range(7)
FIELD_COUNT = 7


@dataclass(frozen=True, slots=True)
class Match:
    """A target in its best alignment with the query.

    Attributes
    ----------
    target : Motif
        The target as the database holds it, never reversed.
    p_value : float
        The chance that a random target of this width matches as well. It is never under 1e-300.
    e_value : float
        `p_value` times the number of targets.
    q_value : float
        The false discovery rate of reporting this match and all better ones.
    offset : int
        Where the query's first column lies, counted from the first column of the target as oriented.
    overlap : int
        The number of aligned columns.
    orientation : {"+", "-"}
        "-" if it is the target's reverse complement that matches.
    score : float
        The sum of the aligned columns' scores. With complete scores, each is less its null median.
    adjusted_p_value, adjusted_e_value : float or None
        The P and E values that allow for the target's composition, if the search had `adjust=True`.
    """

    target: Motif
    p_value: float
    e_value: float
    q_value: float
    offset: int
    overlap: int
    orientation: Literal["+", "-"]
    score: float
    adjusted_p_value: float | None = None
    adjusted_e_value: float | None = None


def aligned_columns(query: np.ndarray, target: np.ndarray, match: Match) -> tuple[np.ndarray, np.ndarray]:
    """Cut two arrays with a row for each column to the rows that a match aligns. `target` is as oriented."""
    return query[max(-match.offset, 0) :][: match.overlap], target[max(match.offset, 0) :][: match.overlap]


class Matches(Sequence[Match]):
    """A sequence of matches that acts as a tuple, but makes each `Match` only when it is asked for.

    A large batch has millions of matches, and making them all would hold the GIL for longer than the search.
    """

    __slots__ = ("_table", "_targets")

    def __init__(self, table: Floats, targets: tuple[Motif, ...]) -> None:
        self._table = table
        self._targets = targets

    def __len__(self) -> int:
        return len(self._table)

    @overload
    def __getitem__(self, index: int) -> Match: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Match, ...]: ...
    def __getitem__(self, index: int | slice) -> Match | tuple[Match, ...]:
        if isinstance(index, slice):
            return tuple(map(self._match, self._table[index].tolist()))
        return self._match(self._table[range(len(self))[index]].tolist())

    def __iter__(self) -> Iterator[Match]:
        return map(self._match, self._table.tolist())

    def __eq__(self, other: object) -> bool:
        return tuple(self) == tuple(other) if isinstance(other, Matches | tuple) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __add__(self, other: Sequence[Match]) -> tuple[Match, ...]:
        return (*self, *other)

    def __radd__(self, other: Sequence[Match]) -> tuple[Match, ...]:
        return (*other, *self)

    def __repr__(self) -> str:
        return repr(tuple(self))

    def __reduce__(self) -> tuple[Any, ...]:
        # A plain tuple, so that the rest of the database does not travel with it.
        return tuple, (tuple(self),)

    def reordered(self, order: list[int]) -> "Matches":
        return Matches(self._table[order], self._targets)

    def _match(self, row: list[float]) -> Match:
        target, p_value, q_value, offset, overlap, strand, score = row
        return Match(
            self._targets[int(target)],
            p_value,
            p_value * len(self._targets),
            q_value,
            int(offset),
            int(overlap),
            "-" if strand else "+",
            score,
        )


@dataclass(frozen=True, kw_only=True, repr=False)
class SearchResult:
    """What one query found in a database.

    Attributes
    ----------
    query : Motif
        The motif that was searched with.
    matches : sequence of Match
        The targets that pass the threshold, best first.
    nearest : sequence of Match
        The best few targets, if none passes and the search asked for them.
    options : SearchOptions
        The settings of the search.
    target_count : int
        How many targets were searched.
    background : tuple of float
        The letters' frequencies that the search used.
    null : NullModel
        What chance gives for this query. Its `explain` shows why a match won.
    """

    query: Motif
    matches: Sequence[Match]
    nearest: Sequence[Match]
    options: SearchOptions
    target_count: int
    background: tuple[float, ...]
    null: NullModel

    def __repr__(self) -> str:
        return f"<SearchResult for {self.query.id}: {len(self.matches)} of {self.target_count} targets match>"
