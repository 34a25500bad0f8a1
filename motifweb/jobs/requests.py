"""What a user may ask for. Each option's default, range and explanation serve the form and the API alike."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from comparison.clustering import CUTOFFS, Measure
from comparison.interpret.gene_list import DEFAULT_MIN_EXPRESSION
from comparison.library import ORGANISMS, organism_named
from comparison.tomtom import MetricName, NullName, RankBy, ThresholdType

# For each input's name, the files that were sent beside its text.
Uploads = dict[str, list[tuple[str, bytes]]]

_LONGEST_RUN_NAME = 80
_SURROGATE = re.compile("[\ud800-\udfff]")


def well_formed(text: str) -> str:
    """Replace each half of a surrogate pair with U+FFFD. JSON can carry one, but no page or file can."""
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def _names_as_lines(given: Any) -> Any:
    is_names = isinstance(given, list) and all(isinstance(each, str) for each in given)
    return "\n".join(given) if is_names else given


def _run_name(text: str) -> str:
    """Put a run's name on one line, and check its length."""
    name = " ".join("".join(each if each.isprintable() else " " for each in text).split())
    if not 0 < len(name) <= _LONGEST_RUN_NAME:
        raise ValueError(f"The name of a run must have 1 to {_LONGEST_RUN_NAME} characters.")
    return name


Text = Annotated[str, AfterValidator(well_formed)]
RunName = Annotated[str, AfterValidator(_run_name)]
GeneText = Annotated[Text, BeforeValidator(_names_as_lines, json_schema_input_type=str | list[str])]
AlphabetName = Annotated[
    Literal["dna", "rna", "protein"] | None,
    Field(
        title="Alphabet",
        description="Set this for RNA that is written with T, or for a peptide that looks like DNA.",
    ),
]
Layout = Annotated[
    Literal["rows", "columns"] | None,
    Field(
        title="Unlabelled matrix",
        description="Whether each row or each column is a position, if a matrix has no letters to show it.",
    ),
]
Lines = Annotated[
    Literal["sites", "motifs"] | None,
    Field(
        title="Lines of equal length",
        description="Whether such lines are the aligned sites of one motif, or separate motifs.",
    ),
]
Values = Annotated[
    Literal["counts", "probabilities", "log-odds", "energies", "affinities", "contributions"] | None,
    Field(
        title="The numbers are",
        description="Set this if motifweb guessed wrongly what the numbers of your matrix are.",
    ),
]
OrganismName = Annotated[
    Annotated[Text, AfterValidator(lambda name: organism_named(name).name)] | None,
    Field(
        title="Organism",
        description=f"One of {', '.join(ORGANISMS)}, or a common name such as human, fly or yeast. "
        "It chooses the default databases and the names of sites.",
        examples=["vertebrates"],
    ),
]
Probability = Annotated[float, Field(gt=0, le=1)]


class JobRequest(BaseModel):
    # A misspelt option must not pass as the default.
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)

    # The fields that hold motifs, and any other that takes text or files.
    INPUTS: ClassVar[tuple[str, ...]] = ("motifs",)
    OTHER_BOXES: ClassVar[tuple[str, ...]] = ()

    alphabet: AlphabetName = None
    layout: Layout = None
    lines: Lines = None
    values: Values = None
    sites: int = Field(
        20,
        ge=1,
        le=10**9,
        title="Sites behind a motif",
        description="The number of sites to assume if your file gives only probabilities.",
    )
    trim: bool = Field(
        False,
        title="Trim uninformative flanks",
        description="Cut columns under 0.3 bits from both ends of your motifs. The logo shows what was cut.",
    )
    both_strands: bool = Field(
        True, title="Both strands", description="Try the reverse complement too. Applies to DNA only."
    )
    background: list[float] | None = Field(
        None,
        max_length=20,
        title="Background",
        description="Letter frequencies in alphabetical order. Default: your file's, else uniform.",
    )
    discretization: int = Field(
        10,
        ge=1,
        le=1000,
        title="Discretisation",
        description="For Jaccard similarity, scores are rounded to 1 over this number. Higher is slower.",
    )
    boundary: Literal["weak", "strong"] = Field(
        "weak",
        title="Threshold boundary",
        description="A motif can seldom reach a P value exactly. Weak takes the next higher one, and "
        "strong the next lower.",
    )

    @classmethod
    def boxes(cls) -> tuple[str, ...]:
        """Name the fields that take text or files. They are stored as they were sent."""
        return cls.INPUTS + cls.OTHER_BOXES

    def options(self) -> dict[str, Any]:
        return self.model_dump(exclude=set(self.boxes()))


class RunsRequest(JobRequest):
    """A request whose motifs may come from several runs of a motif finder."""

    # The API turns these into uploads, so they are stored with the input and not with the options.
    runs: dict[RunName, Text] | None = Field(
        None,
        max_length=100,
        exclude=True,
        title="Runs",
        description="Several runs to compare, each as its name and the text of its motifs. "
        'They join any in "motifs", which may then be empty.',
        examples=[{"treated": "TGASTCA", "control": "CACGTG"}],
    )
    run_names: dict[Text, RunName] | None = Field(
        None,
        max_length=1000,
        title="Names of the runs",
        description="New names for runs, by their present ones. Runs that get the same name become one run.",
        examples=[{"pasted text": "untreated"}],
    )


class SearchRequest(RunsRequest):
    """Search databases for the motifs that resemble yours."""

    INPUTS = ("motifs", "targets")
    OTHER_BOXES = ("genes",)

    motifs: Text = Field(
        title="Your motif",
        description="One motif or many, in any readable format, or the ids or names of known ones.",
        examples=["TGASTCA"],
    )
    databases: list[Text] | None = Field(
        None,
        max_length=100,
        title="Databases",
        description="Names from the list of databases. Default: none if you give targets, else the "
        "organism's, else jaspar2026-vertebrates.",
        examples=[["jaspar2026-vertebrates"]],
    )
    targets: Text = Field(
        "", title="Your own database", description="Target motifs, searched alone or beside the databases."
    )
    genes: GeneText = Field(
        "",
        title="Your genes",
        description="The genes that your cells express, as names or the text of an expression table. "
        "Factors among them go first. The name of a site and its confidence stay the same.",
        examples=["FOSL2, JUND, ATF3"],
    )
    min_expression: float = Field(
        DEFAULT_MIN_EXPRESSION,
        ge=0,
        title="Least expression",
        description="A gene of a table counts if it reaches this level in any sample. 1 suits TPM.",
    )
    target_alphabet: AlphabetName = None
    target_layout: Layout = None
    target_lines: Lines = None
    target_values: Values = None
    method: Literal["tomtom", "jaccard"] = Field(
        "tomtom",
        title="Find matches by",
        description="Tomtom finds motifs that are too alike for chance. Jaccard finds those that predict "
        "the same sites.",
    )
    metric: MetricName = Field("ed", title="Column metric", description="How two columns are compared.")
    complete: bool = Field(
        True,
        title="Complete scores",
        description="Score the unaligned columns too, so that two motifs cannot match by their weak "
        "flanks alone.",
    )
    threshold_type: ThresholdType = Field(
        "evalue", title="Threshold on", description="Which figure the threshold applies to."
    )
    threshold: float = Field(
        10,
        gt=0,
        title="Threshold",
        description="E is the number of matches this good that chance alone would give.",
    )
    rank_by: RankBy = Field(
        "p_value",
        title="Order of matches",
        description="The combined ranking more often puts the exact factor first. It changes no P, E or q"
        " value.",
    )
    min_overlap: int = Field(
        5,
        ge=1,
        le=1000,
        title="Minimum overlap",
        description="The fewest columns that an alignment may share.",
    )
    internal: bool = Field(
        False, title="No overhangs", description="Keep the shorter motif wholly inside the longer."
    )
    pseudocount: float = Field(
        0.1,
        ge=0,
        le=1e6,
        title="Pseudocount",
        description="This many sites of background letters are added to every column.",
    )
    null: NullName = Field(
        "independent",
        title="Null model",
        description="How chance matches are modelled. A sampled model is slower, and gives no P value "
        "below 0.0001.",
    )
    quantile: float = Field(
        0.5,
        gt=0,
        lt=1,
        title="Quantile for unaligned columns",
        description="With complete scores, lower values favour longer overlaps. 0.5 is the median.",
    )
    max_sites: int = Field(
        20,
        ge=1,
        le=1000,
        title="Site cap for χ² and Fisher",
        description="Columns are scaled to this many sites. With thousands, these tests find every pair "
        "different.",
    )
    p_value: Probability = Field(
        0.0005,
        title="P value of a site",
        description="For Jaccard similarity, each motif counts this share of all random sequences as its "
        "sites.",
    )
    cutoff: float = Field(
        0.05, ge=0, le=1, title="Least Jaccard similarity", description="Report targets at or above this."
    )
    organism: OrganismName = None


class ComparisonRequest(JobRequest):
    """Compare two motifs by the sites that they share."""

    INPUTS = ("first", "second")

    first: Text = Field(
        title="First motif", description="One motif, or the id or name of a known one.", examples=["TGASTCA"]
    )
    second: Text = Field(
        title="Second motif",
        description="One motif, or the id or name of a known one.",
        examples=["TGACGTCA"],
    )
    first_p_value: Probability = Field(
        0.0005, title="P value", description="The share of random sequences that count as sites."
    )
    second_p_value: Probability = Field(
        0.0005, title="P value", description="The share of random sequences that count as sites."
    )
    first_score: float | None = Field(
        None, title="Or a score threshold", description="A log-odds score. Overrides the P value."
    )
    second_score: float | None = Field(
        None, title="Or a score threshold", description="A log-odds score. Overrides the P value."
    )


class ClusteringRequest(RunsRequest):
    """Group motifs that resemble each other, and choose one to stand for each group."""

    motifs: Text = Field(
        title="Your motifs",
        description="Two or more motifs, in any readable format, or the ids or names of known ones.",
        examples=["TGASTCA\nATGACTCAT\nCACGTG"],
    )
    measure: Measure = Field(
        "jaccard",
        title="Measure of similarity",
        description="Choose shared sites to group motifs that predict the same binding. Choose the look "
        "of the logos if motifs are long, shifted, or parts of each other.",
    )
    p_value: Probability = Field(
        0.0005,
        title="P value of a site",
        description="Each motif counts this share of all random sequences as its sites.",
    )
    cutoff: float = Field(
        CUTOFFS["jaccard"],
        ge=0,
        le=1,
        title="Least similarity in a cluster",
        description=f"Raise it for tighter groups. Default: {CUTOFFS['jaccard']:g} for shared sites, "
        f"{CUTOFFS['logo']:g} for logos.",
    )
    organism: OrganismName = None

    @model_validator(mode="before")
    @classmethod
    def _default_to_the_measures_cutoff(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("measure") == "logo":
            return {"cutoff": CUTOFFS["logo"]} | given
        return given


def explain(fault: Mapping[str, Any]) -> str:
    """Put one of Pydantic's errors in a user's words."""
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    messages = {"missing": "This is required.", "extra_forbidden": "There is no such option."}
    return messages.get(fault["type"]) or f"{fault['msg'].replace('Input should', 'This should')}."
