"""The shapes of the API's answers, for its OpenAPI description."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from comparison.interpret.statuses import Status

Orientation = Literal["+", "-"]


class Error(BaseModel):
    """Why a request was not carried out."""

    detail: str = Field(description="The cause, and for a motif that cannot be read, its line.")
    field: str | None = Field(description="The input or option at fault, if one is.")


class Stored(BaseModel):
    id: str
    url: str = Field(description="The result's page. Downloads lie under it.")
    warnings: list[str] = Field(description="Guesses made in reading, and anything that was left out.")
    methods: str = Field(description="A paragraph for a paper.")


class Match(BaseModel):
    """One target that a query matches. The keys are the columns of matches.csv."""

    query_id: str
    target_id: str
    target_name: str
    database: str
    family: str
    p_value: float
    e_value: float
    q_value: float
    offset: int = Field(
        description="Where the query's first column lies on the target as oriented; 0 is flush."
    )
    overlap: int
    orientation: Orientation = Field(description="“-” where the target's reverse complement matches.")
    jaccard: float | None = Field(description="Null only where a warning says that it was left out.")
    rank: int
    target_url: str
    target_genes: str = Field(description="Gene symbols, with “::” between the partners of a dimer.")
    adjusted_p_value: float | None = Field(
        None,
        description="The P value, allowing for the composition of the target's columns. Null under a sampled "
        "null, beyond the work limit, and after each query's first 25 matches if there are over 10 queries. "
        "Results of releases 1.0 and 1.1 lack it.",
    )
    adjusted_e_value: float | None = Field(
        None, description="The adjusted P value times the number of targets."
    )


class Candidate(BaseModel):
    """A factor that may bind a site, with its best-matching motif."""

    gene: str
    share: float = Field(description="Its share of the evidence, from 0 to 1.")
    target_id: str
    database: str
    offset: int = Field(description="Where the query's first column lies on that motif as oriented.")
    orientation: Orientation


class Site(BaseModel):
    """A kind of binding site within the query."""

    label: str
    site_type: str = Field(description="Its page is /site-types/<site_type>/. Empty where it has none.")
    description: str
    confidence: float | None
    start: int = Field(description="Its first column, counted from 0.")
    stop: int = Field(description="The column after its last.")
    candidates: list[Candidate] = Field(
        description="The likeliest first; those among your `genes` before the rest."
    )
    listed_genes: list[str] | None = Field(
        description="All its factors among your `genes`, the likeliest first. Null if you gave none."
    )


class Elsewhere(BaseModel):
    """A better match, in a database that was not searched."""

    database: str
    title: str
    motif_name: str
    motif_id: str
    sentence: str


class Identity(BaseModel):
    """What a query is. It depends on the databases, but not on the metric, threshold or order."""

    verdict: Literal["known", "composite", "repeat", "uninformative", "unknown"]
    label: str
    confidence: float | None = Field(
        description="The probability that the site is right; for “unknown”, that the nearest is. "
        "Null for repeats, flat motifs, and where there is only a grade."
    )
    factors: str = Field(description="Gene symbols, likeliest first, with “ + ” between a composite's sites.")
    explanation: str
    grade: str = Field(description="The confidence in words.")
    caveat: str = Field(description="Why there is only a grade, if so.")
    sites: list[Site] = Field(
        description="One if known, two for a composite, and otherwise the nearest, if any."
    )
    span: list[int] | None = Field(description="A repeat's start and stop.")
    elsewhere: Elsewhere | None


class QueryResult(BaseModel):
    """One query's matches, best first, and what they amount to."""

    query_id: str
    matches: list[Match]
    identity: Identity | None = Field(
        description="Null in a result of release 1.0, and where a warning says that it was left out."
    )
    group: int | None = Field(description="Redundant queries share a number. Null where the identity is.")
    status: Status | None = Field(
        description="What the query is within its run. Null in results of releases 1.0 and 1.1, as are the "
        "next three keys, and where the identity is."
    )
    run: str | None = Field(description="The name of its run. Empty if it came as plain text.")
    finding: int | None = Field(description="The number of its finding. Null if it was set aside.")
    parent_id: str | None = Field(description="For a fragment, the motif that it is a piece of.")


class Report(BaseModel):
    """What the queries add up to."""

    headline: str
    runs: list[str] = Field(description="The names of the runs.")
    sites: list[dict[str, Any]] = Field(
        description="The findings, strongest first. The keys are the columns of sites.csv."
    )
    sites_by_run: list[dict[str, Any]] = Field(description="The rows of runs.csv. Empty for a single run.")
    other_organism: str | None = Field(
        description="The organism that the queries plainly belong to, if it is not the one that was chosen."
    )


class Search(Stored):
    """A stored search."""

    results: list[QueryResult]
    report: Report | None = Field(description="Null where the queries have no status.")
    genes: str | None = Field(description="How many of your `genes` were recognised. Null if you gave none.")


class CurvePoint(BaseModel):
    """Jaccard similarity at one P value."""

    p_value: float
    jaccard: float
    reachable: bool = Field(description="False where a motif is too short to have so small a P value.")
    fair_p_value: float | None = Field(
        None,
        description="The nearest P value that both motifs can reach, if one has many words of equal score, "
        "as a consensus string has. Otherwise p_value again. Results of releases 1.0 and 1.1 lack it.",
    )
    fair_jaccard: float | None = Field(None, description="The similarity there, which the page draws.")


class Likeness(BaseModel):
    """The verdict on a pair, from its similarity at the standard P value."""

    label: str
    explanation: str
    above_same_factor: float | None = Field(
        description="The share of pairs of models of one factor that it outdoes."
    )
    above_unrelated: float | None = Field(description="The share of unrelated pairs that it outdoes.")


class Comparison(Stored):
    """A stored comparison. The offset and orientation are those of the first motif on the second."""

    first_id: str
    second_id: str
    jaccard: float
    offset: int
    overlap: int
    orientation: Orientation
    first_score: float = Field(description="The score threshold that was used.")
    first_p_value: float = Field(description="The P value that this threshold has.")
    first_shared: float = Field(description="The share of the first motif's sites that the second has too.")
    second_score: float
    second_p_value: float
    second_shared: float
    curve: list[CurvePoint]
    likeness: Likeness | None = Field(description="Null in a result of release 1.0.")
    first_run: str = Field("", description="The name of the file that the first motif came in, if any.")
    second_run: str = ""


class Member(BaseModel):
    """One motif's place in a clustering. The keys are the columns of clusters.csv."""

    cluster: int
    motif_id: str
    motif_name: str
    representative_id: str
    jaccard: float | None = Field(description="With the representative. Null under the logo measure.")
    offset: int = Field(description="The motif's first column, in a frame that its cluster shares.")
    orientation: Orientation
    logo_similarity: float | None = Field(description="With the representative, under the logo measure.")
    label: str = Field(description="What its cluster was recognised as, if anything.")
    run: str = Field("", description="The name of its run. Results of releases 1.0 and 1.1 lack it.")


class Clustering(Stored):
    """A stored clustering."""

    members: list[Member]
    representatives: list[str] = Field(description="The ids of the non-redundant set, one for each cluster.")
    newick: str


class Database(BaseModel):
    """A database that can be searched."""

    name: str
    title: str
    version: str
    licence: str
    citation: str
    homepage: str
    size: int
    alphabet: Literal["dna", "rna", "protein"]


class Databases(BaseModel):
    """This site's databases."""

    databases: list[Database]
