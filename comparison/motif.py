"""A motif: an immutable matrix of letter probabilities, with what its file said about it."""

from dataclasses import KW_ONLY, asdict, dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from comparison.alphabet import ALPHABETS, DNA, Alphabet, Floats
from comparison.errors import LimitError, MotifError

DEFAULT_SITES = 20
MAX_SITES = 1e15
MAX_QUERY_WIDTH = 100

_MATRICES = ("probabilities", "counts", "weights")
_LABELS = ("name", "family", "tf_class", "species", "database", "url")


@dataclass(frozen=True)
class Discovery:
    """What a motif finder reported of a motif. A figure that its file does not give is None.

    E and P values are kept as base-10 logarithms, because finders print values far below 1e-308. `sites`
    counts sites or seqlets, and `target_share` is the share of target sequences that hold one (0 to 1).
    """

    finder: str = ""
    log10_e_value: float | None = None
    log10_p_value: float | None = None
    sites: float | None = None
    target_share: float | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Motif:
    """A sequence motif: the probability of each letter at each position, and what is known about it.

    Build one with `from_counts`, `from_probabilities` or `from_weights`, which check the matrix.
    Every matrix is read-only and has the shape (width, letters). `counts` and `weights` (log odds) are kept
    only where the motif was given as such. `background` is what its file stated or its log odds revealed.
    `genes` are the symbols of a known motif's factors (two for a dimer), and `discovery` holds the figures
    that a motif finder gave.

    >>> motif = Motif.from_counts("m1", [[9, 1, 0, 0], [0, 0, 10, 0], [1, 1, 7, 1]])
    >>> motif.consensus, motif.sites, motif.reverse_complement().consensus
    ('AGG', 10, 'CCT')
    """

    id: str
    _: KW_ONLY
    alphabet: Alphabet
    probabilities: Floats
    sites: float
    counts: Floats | None = None
    weights: Floats | None = None
    background: tuple[float, ...] | None = None
    name: str = ""
    family: str = ""
    tf_class: str = ""
    species: str = ""
    database: str = ""
    url: str = ""
    genes: tuple[str, ...] = ()
    discovery: Discovery | None = None

    def __post_init__(self) -> None:
        if not 0 < self.sites <= MAX_SITES:
            raise MotifError(f"the number of sites is {self.sites:g}; it must be above 0 and at most 1e15")
        for matrix in (self.probabilities, self.counts, self.weights):
            if matrix is not None:
                matrix.flags.writeable = False

    @classmethod
    def from_counts(cls, id: str, counts: ArrayLike, alphabet: Alphabet = DNA, **details: Any) -> Self:
        """Each column is divided by its own total; the site count is the mean total, rounded."""
        matrix = _matrix(counts, alphabet)
        totals = _totals(matrix)
        sites = max(1, int(totals.sum() / len(totals) + 0.5))
        return cls(
            id, alphabet=alphabet, probabilities=matrix / totals, sites=sites, counts=matrix, **details
        )

    @classmethod
    def from_probabilities(
        cls,
        id: str,
        probabilities: ArrayLike,
        alphabet: Alphabet = DNA,
        *,
        sites: float = DEFAULT_SITES,
        **details: Any,
    ) -> Self:
        """Columns are renormalised, so percentages serve too."""
        matrix = _matrix(probabilities, alphabet)
        return cls(id, alphabet=alphabet, probabilities=matrix / _totals(matrix), sites=sites, **details)

    @classmethod
    def from_weights(
        cls,
        id: str,
        weights: ArrayLike,
        alphabet: Alphabet = DNA,
        *,
        sites: float = DEFAULT_SITES,
        **details: Any,
    ) -> Self:
        """Log odds, in whichever of the bases 2, e and 10 brings the columns' sums nearest to 1."""
        matrix = _matrix(weights, alphabet)
        stated = details.get("background")
        background = alphabet.background(stated)
        # Log odds are made on the background as it stands, not on its average over both strands.
        log_background = np.log(background if stated is None else np.divide(stated, sum(stated)))
        candidates = [log_background + matrix * np.log(base) for base in (np.e, 2, 10)]
        logs = min(candidates, key=lambda logs: np.abs(np.logaddexp.reduce(logs, axis=1)).sum())
        odds = np.exp(logs - logs.max(axis=1, keepdims=True))
        probabilities = odds / odds.sum(axis=1, keepdims=True)
        return cls(id, alphabet=alphabet, probabilities=probabilities, sites=sites, weights=matrix, **details)

    def __repr__(self) -> str:
        return f"<Motif {self.id} {self.consensus}>"

    @property
    def width(self) -> int:
        return len(self.probabilities)

    @property
    def display_name(self) -> str:
        """What to call it on a page: its gene symbols, else its name, else its id."""
        return "::".join(self.genes) or self.name or self.id

    @property
    def consensus(self) -> str:
        """The likeliest letter of each column."""
        return "".join([self.alphabet.letters[i] for i in self.probabilities.argmax(axis=1).tolist()])

    @property
    def information(self) -> Floats:
        """Each column's information content in bits, against a uniform background."""
        p = self.probabilities
        return np.maximum(np.log2(len(self.alphabet)) + (p * np.log2(np.where(p > 0, p, 1))).sum(axis=1), 0)

    def smoothed(self, pseudocount: float, background: Floats) -> Self:
        """The motif that Tomtom scores: `pseudocount` sites drawn from the background join each column."""
        probabilities = (self.probabilities * self.sites + pseudocount * background) / (
            self.sites + pseudocount
        )
        return replace(self, probabilities=probabilities, counts=None, weights=None)

    def reverse_complement(self) -> Self:
        if not self.alphabet.is_nucleotide:
            raise MotifError(f"The protein motif “{self.id}” has no reverse complement.")
        return self._sliced(np.s_[::-1, ::-1])

    def columns(self, start: int, stop: int) -> Self:
        """The motif cut to the columns `start <= i < stop`, counted from 0."""
        if not 0 <= start < stop <= self.width:
            raise MotifError(f"Columns {start} to {stop} do not lie within a motif {self.width} wide.")
        return self._sliced(np.s_[start:stop])

    def _sliced(self, index: Any) -> Self:
        present = {name: getattr(self, name) for name in _MATRICES if getattr(self, name) is not None}
        return replace(self, **{name: matrix[index].copy() for name, matrix in present.items()})

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values from which `from_dict` rebuilds the motif exactly. Stored results hold these."""
        data: dict[str, Any] = {"id": self.id, "alphabet": self.alphabet.name, "sites": self.sites}
        data |= {label: getattr(self, label) for label in (*_LABELS, "background") if getattr(self, label)}
        if self.genes:
            data["genes"] = list(self.genes)
        if self.discovery:
            data["discovery"] = asdict(self.discovery)
        if self.counts is not None:
            return data | {"counts": self.counts.tolist()}
        if self.weights is not None:
            data["weights"] = self.weights.tolist()
        return data | {"probabilities": self.probabilities.tolist()}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        matrices = {name: np.array(data[name], dtype=np.float64) for name in _MATRICES if name in data}
        if "counts" in matrices:
            matrices["probabilities"] = matrices["counts"] / matrices["counts"].sum(axis=1, keepdims=True)
        details: dict[str, Any] = {label: data[label] for label in _LABELS if label in data} | matrices
        details |= {key: tuple(data[key]) for key in ("background", "genes") if key in data}
        if "discovery" in data:
            details["discovery"] = Discovery(**data["discovery"])
        return cls(data["id"], alphabet=ALPHABETS[data["alphabet"]], sites=data["sites"], **details)


def check_query_width(motif: Motif, limit: int = MAX_QUERY_WIDTH) -> None:
    if motif.width > limit:
        raise LimitError(
            f"The motif “{motif.id}” is {motif.width:,} columns wide; the limit is {limit} columns.",
            kind="width",
        )


def _matrix(values: ArrayLike, alphabet: Alphabet) -> Floats:
    try:
        matrix = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        raise MotifError("the matrix is not a rectangle of numbers") from None
    if matrix.size == 0:
        raise MotifError("the matrix has no columns")
    if matrix.ndim != 2 or matrix.shape[1] != len(alphabet):
        raise MotifError(
            f"the matrix has the shape {matrix.shape}, but {alphabet.label} needs (width, {len(alphabet)})"
        )
    _require(np.abs(matrix) <= MAX_SITES, "holds a value that is not a number between -1e15 and 1e15")
    return matrix


def _totals(matrix: Floats) -> Floats:
    _require(matrix >= 0, "holds a negative value")
    totals = matrix.sum(axis=1, keepdims=True)
    _require(totals > 0, "is all zeros")
    return totals


def _require(holds: np.ndarray, fault: str) -> None:
    if not holds.all():
        raise MotifError(f"position {holds.all(axis=1).argmin() + 1} {fault}")
