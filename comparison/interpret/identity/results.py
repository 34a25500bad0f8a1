"""What `identify` returns."""

from dataclasses import dataclass
from typing import Literal

from comparison.motif import Motif

Verdict = Literal["known", "composite", "repeat", "uninformative", "unknown"]


@dataclass(frozen=True)
class Candidate:
    """A factor that may bind a site, with its `share` (0 to 1) of the evidence and its best-matching motif.

    `offset` is the place of the whole query's first column, counted from the first column of `motif` as
    oriented, as in a `Match`.
    """

    gene: str
    share: float
    motif: Motif
    offset: int
    orientation: Literal["+", "-"]


@dataclass(frozen=True)
class Site:
    """A kind of binding site, found at the query's columns `start <= i < stop`, counted from 0.

    `site_type` is a key of `site_types()`, or empty. `confidence` is the probability that the kind is right,
    or None where that is not calibrated. The likeliest candidate comes first.
    """

    label: str
    site_type: str
    description: str
    confidence: float | None
    start: int
    stop: int
    candidates: tuple[Candidate, ...]


@dataclass(frozen=True)
class Elsewhere:
    """A better match, in a database that was not searched."""

    database: str
    title: str
    motif_name: str
    motif_id: str
    sentence: str


@dataclass(frozen=True, kw_only=True)
class Identity:
    """What a motif is, and how sure that is.

    `sites` holds one site for `known` and two for `composite`. For `unknown` and `repeat` it holds the
    nearest, if there is any. `confidence` is the probability that the named sites are right; for `unknown`,
    that the nearest is. It is None for a repeat or a flat motif, and where only a `grade` in words can be
    given, for the reason in `caveat`. `span` gives a repeat's columns.
    """

    verdict: Verdict
    label: str
    explanation: str
    confidence: float | None = None
    grade: str = ""
    caveat: str = ""
    sites: tuple[Site, ...] = ()
    span: tuple[int, int] | None = None
    elsewhere: Elsewhere | None = None

    @property
    def factors(self) -> str:
        """The candidates' genes, with a plus between a composite's sites: `POU5F1,POU2F1 + SOX2,SOX3`."""
        return " + ".join(",".join(candidate.gene for candidate in site.candidates) for site in self.sites)
