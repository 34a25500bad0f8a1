"""A motif: an immutable matrix of letter probabilities, with what its file said about it."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, asdict, dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from comparison.alphabet import ALPHABETS, DNA, Alphabet, Floats
from comparison.errors import LimitError, MotifError
from comparison.wording import some_of

DEFAULT_SITES = 20
MAX_SITES = 1e15
MAX_QUERY_WIDTH = 100

_MATRICES = ("probabilities", "counts", "weights")
_LABELS = ("name", "family", "tf_class", "species", "database", "url", "run")
# Stored results of every format hold these figures, even where they are None.
_FIRST_FIGURES = ("finder", "log10_e_value", "log10_p_value", "sites", "target_share")


@dataclass(frozen=True)
class Discovery:
    """The figures that a motif finder or an enrichment tool gave for one motif.

    A figure that the file does not give is None. E, P and q values are kept as base-10 logarithms, because
    finders print values far below 1e-308, the smallest float.

    Attributes
    ----------
    finder : str
        The program, such as "HOMER" or "STREME". It is empty if the file does not say.
    log10_e_value, log10_p_value : float or None
        The base-10 logarithms of the E value and the P value.
    sites : float or None
        The number of sites, or of seqlets for TF-MoDISco.
    target_share : float or None
        The share of target sequences that hold a site, from 0 to 1.
    log10_q_value : float or None
        The base-10 logarithm of the P value after correction for multiple testing: a q value, a false
        discovery rate or an adjusted P value.
    background_share : float or None
        The share of background sequences that hold a site, from 0 to 1.
    is_enrichment : bool
        True for a row of an enrichment table: a known motif that was tested, not one that was discovered.
    is_depleted : bool
        True if that row shows the motif to be rarer, or weaker, in the targets than in the background. A
        two-sided test can give such a motif a small P value.
    """

    finder: str = ""
    log10_e_value: float | None = None
    log10_p_value: float | None = None
    sites: float | None = None
    target_share: float | None = None
    log10_q_value: float | None = None
    background_share: float | None = None
    is_enrichment: bool = False
    is_depleted: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Motif:
    """A sequence motif: the probability of each letter at each position, and what is known about it.

    Build one with `from_counts`, `from_probabilities` or `from_weights`, which check the matrix, or read it
    with `read_motifs`. A motif never changes, and its matrices are read-only.

    Attributes
    ----------
    id : str
        The identifier, such as "MA0139.2".
    alphabet : Alphabet
        `DNA`, `RNA` or `PROTEIN`.
    probabilities : ndarray, shape (width, letters)
        A row for each position, which sums to 1. The letters are in the alphabet's order.
    sites : float
        The number of sites that the probabilities were estimated from.
    counts, weights : ndarray, shape (width, letters), or None
        The counts or the log odds, if the motif was given as such.
    background : tuple of float, or None
        The letter frequencies that the motif's file stated, or that its log odds revealed.
    name, family, tf_class, species, url : str
        What the file or database says of the motif. Each may be empty.
    database : str
        The name of the database that a known motif belongs to.
    genes : tuple of str
        The gene symbols of a known motif's factors: two for a dimer.
    discovery : Discovery or None
        The figures that a motif finder gave.
    run : str
        The name of the file or folder that the motif was read from, without extensions.

    Examples
    --------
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
    run: str = ""

    def __post_init__(self) -> None:
        if not 0 < self.sites <= MAX_SITES:
            raise MotifError(f"the number of sites is {self.sites:g}; it must be above 0 and at most 1e15")
        for matrix in (self.probabilities, self.counts, self.weights):
            if matrix is not None:
                matrix.flags.writeable = False

    @classmethod
    def from_counts(cls, id: str, counts: ArrayLike, alphabet: Alphabet = DNA, **details: Any) -> Self:
        """Build a motif from counts of letters.

        Each position is divided by its own total. The number of sites is the mean total, rounded.

        Parameters
        ----------
        id : str
            The motif's identifier.
        counts : array_like, shape (width, letters)
            A row for each position, with the letters in the alphabet's order.
        alphabet : Alphabet, default DNA
        **details
            Any of `name`, `background`, `family`, `tf_class`, `species`, `database`, `url`, `genes`,
            `discovery` and `run`.

        Returns
        -------
        Motif

        Raises
        ------
        MotifError
            If the matrix has the wrong shape, a negative or infinite value, or a position of zeros.
        """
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
        """Build a motif from probabilities. Each position is divided by its total, so percentages work too.

        Parameters
        ----------
        id : str
            The motif's identifier.
        probabilities : array_like, shape (width, letters)
            A row for each position, with the letters in the alphabet's order.
        alphabet : Alphabet, default DNA
        sites : float, default 20
            The number of sites behind the matrix.
        **details
            Any of `name`, `background`, `family`, `tf_class`, `species`, `database`, `url`, `genes`,
            `discovery` and `run`.

        Returns
        -------
        Motif

        Raises
        ------
        MotifError
            If the matrix has the wrong shape, a negative or infinite value, or a position of zeros.
        """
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
        """Build a motif from log odds against the `background`, which is uniform if none is given.

        The base is whichever of 2, e and 10 brings the sums of the probabilities nearest to 1.

        Parameters
        ----------
        id : str
            The motif's identifier.
        weights : array_like, shape (width, letters)
            A row for each position, with the letters in the alphabet's order.
        alphabet : Alphabet, default DNA
        sites : float, default 20
            The number of sites behind the matrix.
        **details
            Any of `name`, `background`, `family`, `tf_class`, `species`, `database`, `url`, `genes`,
            `discovery` and `run`.

        Returns
        -------
        Motif

        Raises
        ------
        MotifError
            If the matrix has the wrong shape or an infinite value.
        """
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
        """The number of positions."""
        return len(self.probabilities)

    @property
    def display_name(self) -> str:
        """The name to show for the motif: its gene symbols, else its name, else its id."""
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
        """Add pseudocounts to every position, as Tomtom does before it scores a motif.

        Parameters
        ----------
        pseudocount : float
            The number of sites to add.
        background : ndarray, shape (letters,)
            The frequencies by which those sites are shared among the letters.

        Returns
        -------
        Motif
            A copy with the new probabilities, and without counts or weights.
        """
        probabilities = (self.probabilities * self.sites + pseudocount * background) / (
            self.sites + pseudocount
        )
        return replace(self, probabilities=probabilities, counts=None, weights=None)

    def reverse_complement(self) -> Self:
        """Give the motif as it reads on the other strand.

        Returns
        -------
        Motif

        Raises
        ------
        MotifError
            If it is a protein motif.
        """
        if not self.alphabet.is_nucleotide:
            raise MotifError(f"The protein motif “{self.id}” has no reverse complement.")
        return self._sliced(np.s_[::-1, ::-1])

    def columns(self, start: int, stop: int) -> Self:
        """Cut the motif to some of its columns (positions).

        Parameters
        ----------
        start, stop : int
            The columns `start <= i < stop` are kept, counted from 0.

        Returns
        -------
        Motif

        Raises
        ------
        MotifError
            If the range is empty or does not lie within the motif.
        """
        if not 0 <= start < stop <= self.width:
            raise MotifError(f"Columns {start} to {stop} do not lie within a motif {self.width} wide.")
        return self._sliced(np.s_[start:stop])

    def _sliced(self, index: Any) -> Self:
        present = {name: getattr(self, name) for name in _MATRICES if getattr(self, name) is not None}
        return replace(self, **{name: matrix[index].copy() for name, matrix in present.items()})

    def to_dict(self) -> dict[str, Any]:
        """Convert the motif to plain values, which can be saved as JSON. Stored results hold these.

        Returns
        -------
        dict
            The values from which `from_dict` rebuilds the motif exactly.
        """
        data: dict[str, Any] = {"id": self.id, "alphabet": self.alphabet.name, "sites": self.sites}
        data |= {label: getattr(self, label) for label in (*_LABELS, "background") if getattr(self, label)}
        if self.genes:
            data["genes"] = list(self.genes)
        if self.discovery:
            data["discovery"] = {
                key: value
                for key, value in asdict(self.discovery).items()
                if key in _FIRST_FIGURES or value is not getattr(Discovery, key)
            }
        if self.counts is not None:
            return data | {"counts": self.counts.tolist()}
        if self.weights is not None:
            data["weights"] = self.weights.tolist()
        return data | {"probabilities": self.probabilities.tolist()}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """Rebuild a motif from the values that `to_dict` gave.

        Parameters
        ----------
        data : dict

        Returns
        -------
        Motif
        """
        matrices = {name: np.array(data[name], dtype=np.float64) for name in _MATRICES if name in data}
        if "counts" in matrices:
            matrices["probabilities"] = matrices["counts"] / matrices["counts"].sum(axis=1, keepdims=True)
        details: dict[str, Any] = {label: data[label] for label in _LABELS if label in data} | matrices
        details |= {key: tuple(data[key]) for key in ("background", "genes") if key in data}
        if "discovery" in data:
            details["discovery"] = Discovery(**data["discovery"])
        return cls(data["id"], alphabet=ALPHABETS[data["alphabet"]], sites=data["sites"], **details)


def check_query_width(motif: Motif, limit: int = MAX_QUERY_WIDTH) -> None:
    """Raise `LimitError` if the motif is too wide to be a query."""
    if motif.width > limit:
        raise LimitError(
            f"The motif “{motif.id}” is {motif.width:,} columns wide; the limit is {limit} columns.",
            kind="width",
        )


def within_query_width(
    motifs: Sequence[Motif], limit: int = MAX_QUERY_WIDTH
) -> tuple[list[Motif], list[str]]:
    """Give the motifs that are narrow enough to be queries, and a warning that names any others.

    Raises `LimitError` if that would leave none.
    """
    kept = [motif for motif in motifs if motif.width <= limit]
    if len(kept) == len(motifs):
        return kept, []
    if not kept:
        check_query_width(motifs[0], limit)
    wide = some_of([f"“{motif.id}” ({motif.width:,})" for motif in motifs if motif.width > limit])
    return kept, [f"Left out, because a query may be at most {limit} columns wide: {wide}."]


def _matrix(values: ArrayLike, alphabet: Alphabet) -> Floats:
    """Copy values into an array, and check its shape and that its numbers are finite."""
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
    """Sum each position, and refuse negative values and positions of zeros."""
    _require(matrix >= 0, "holds a negative value")
    totals = matrix.sum(axis=1, keepdims=True)
    _require(totals > 0, "is all zeros")
    return totals


def _require(holds: np.ndarray, fault: str) -> None:
    """Raise `MotifError` about the first position where a condition does not hold."""
    if not holds.all():
        raise MotifError(f"position {holds.all(axis=1).argmin() + 1} {fault}")
