"""The shapes of the API's answers, for its OpenAPI description."""

from typing import Literal

from pydantic import BaseModel, Field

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


class QueryResult(BaseModel):
    """One query's matches, best first."""

    query_id: str
    matches: list[Match]


class Search(Stored):
    """A stored search."""

    results: list[QueryResult]


class CurvePoint(BaseModel):
    """Jaccard similarity at one P value."""

    p_value: float
    jaccard: float
    reachable: bool = Field(description="False where a motif is too short to have so small a P value.")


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


class Member(BaseModel):
    """One motif's place in a clustering. The keys are the columns of clusters.csv."""

    cluster: int
    motif_id: str
    motif_name: str
    representative_id: str
    jaccard: float = Field(description="With the representative.")
    offset: int = Field(description="The motif's first column, in a frame that its cluster shares.")
    orientation: Orientation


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
