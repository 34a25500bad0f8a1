"""The classes that `identify` returns."""

from dataclasses import dataclass
from typing import Literal

from comparison.motif import Motif

Verdict = Literal["known", "composite", "repeat", "uninformative", "unknown"]


@dataclass(frozen=True)
class Candidate:
    """A factor that may bind a site, and the known motif of that factor that fits best.

    Attributes
    ----------
    gene
        The factor's gene symbol.
    share
        Its share of the evidence among the site's factors, from 0 to 1.
    motif
        Its best-matching motif.
    offset
        The place of the whole query's first column, counted from the first column of `motif` as oriented.
    orientation
        "-" if the query matches the reverse complement of `motif`.
    """

    gene: str
    share: float
    motif: Motif
    offset: int
    orientation: Literal["+", "-"]


@dataclass(frozen=True)
class Site:
    """A binding site or an element that was found in a query.

    Attributes
    ----------
    label, description
        The site's name, and a phrase that says what binds it or what it does.
    site_type
        A key of `site_types()`, or empty.
    confidence
        The probability that the site type is right, or None where that is not calibrated.
    start, stop
        The site lies in the query's columns `start <= i < stop`, counted from 0.
    candidates
        Up to ten factors, the likeliest first. With a gene list, those on the list come before the rest.
        An element, such as the poly(A) signal, may have none.
    other_genes
        The remaining factors with a motif of this site type, the likeliest first.
    family
        The factors' family, if no one factor stands out from it. Otherwise empty.
    is_near
        False if even this nearest site is too unlike the query to be worth showing.
    consensus
        The consensus sequence that the query matches, if the site has no candidates.
    listed_genes
        All its factors that are on the user's gene list, the likeliest first. None if there was no list.
    """

    label: str
    site_type: str
    description: str
    confidence: float | None
    start: int
    stop: int
    candidates: tuple[Candidate, ...]
    other_genes: tuple[str, ...] = ()
    family: str = ""
    is_near: bool = True
    consensus: Candidate | None = None
    listed_genes: tuple[str, ...] | None = None

    @property
    def genes(self) -> tuple[str, ...]:
        """All the site's factors, the likeliest first. Those on a gene list come before the rest."""
        genes = (*(candidate.gene for candidate in self.candidates), *self.other_genes)
        return tuple(dict.fromkeys((*self.listed_genes, *genes))) if self.listed_genes else genes

    @property
    def best(self) -> Candidate:
        """The known motif to draw against the query: the likeliest candidate's, or else the consensus.

        A gene list does not change it.
        """
        return self.consensus or max(self.candidates, key=lambda candidate: candidate.share)


@dataclass(frozen=True)
class Elsewhere:
    """A better match, in a database that was not searched.

    Attributes
    ----------
    database, title
        The name and the title of that database.
    motif_name, motif_id
        The motif that matches.
    sentence
        The same in words.
    organism
        The key of that database's organism, if it is not the organism that was chosen. Otherwise empty.
    """

    database: str
    title: str
    motif_name: str
    motif_id: str
    sentence: str
    organism: str = ""


@dataclass(frozen=True, kw_only=True)
class Identity:
    """What a motif is, and how sure that is.

    Attributes
    ----------
    verdict
        "known", "composite" (two sites), "repeat" (also an adapter or an assay's bias), "uninformative"
        (too flat) or "unknown".
    label, explanation
        The answer as a name, and in a sentence or two.
    confidence
        The probability that the named sites are right; for "unknown", that the nearest site is. It is None
        for a repeat or a flat motif, and where it is not calibrated.
    grade
        The same in words: "very likely", "likely", "possible" or "unlikely".
    caveat
        Why the confidence is missing, or is less well tested than usual.
    sites
        One site for "known" and two for "composite". For "unknown" and "repeat", the nearest if there is one.
    span
        The columns of a repeat, as `(start, stop)` counted from 0.
    elsewhere
        A better match in a database that was not searched.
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
        """The candidates' genes, with a plus between a composite's sites: `POU5F1,POU2F1 + SOX2,SOX3`.

        With a gene list, each site's ten are taken first from its `listed_genes`.
        """
        return " + ".join(",".join(site.genes[: len(site.candidates)]) for site in self.sites)

    @property
    def listed_factors(self) -> str | None:
        """All the factors that are on the gene list, written as in `factors`. None if there was no list."""
        listed = [",".join(site.listed_genes) for site in self.sites if site.listed_genes is not None]
        return " + ".join(each or "none" for each in listed) if listed else None
