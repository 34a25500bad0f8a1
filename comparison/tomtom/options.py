"""The options of a Tomtom search, and the list of metrics. Nothing here needs Numba."""

import math
from dataclasses import dataclass, fields
from typing import Any, Literal, Self, get_args

from comparison.alphabet import Alphabet
from comparison.checks import choice, flag, frequencies, known_options, number, whole_number
from comparison.errors import OptionError

MetricName = Literal[
    "ed", "pearson", "sandelin", "kullback", "allr", "chisq", "fisher", "blic1", "blic5", "llr1", "llr5"
]
ThresholdType = Literal["qvalue", "evalue", "pvalue"]
NullName = Literal["independent", "hmm", "iid"]
RankBy = Literal["p_value", "combined"]

# No P value is reported as less than this.
MIN_P_VALUE = 1e-300

# The exact test's work grows steeply with the counts, and faster the more letters share them.
FISHER_MAX_SITES = 100
FISHER_MAX_PROTEIN_SITES = 30

_FLAGS = ("complete", "internal", "both_strands", "adjust")


@dataclass(frozen=True)
class MetricInfo:
    """A column metric, as it is offered to users."""

    title: str
    advice: str
    nucleotides_only: bool = False


METRICS: dict[str, MetricInfo] = {
    "ed": MetricInfo(
        "Euclidean distance",
        "Keep this unless you have a reason to change: it finds related motifs most reliably.",
    ),
    "pearson": MetricInfo(
        "Pearson correlation", "Compares which letters are preferred, however strong or weak the preference."
    ),
    "sandelin": MetricInfo(
        "Sandelin-Wasserman", "Like Euclidean, but forgives small differences and punishes large ones more."
    ),
    "kullback": MetricInfo(
        "Kullback-Leibler divergence",
        "Choose it when a letter that never occurs is as telling as a common one.",
    ),
    "allr": MetricInfo(
        "Average log-likelihood ratio", "Allows for the background, so it suits AT-rich or GC-rich genomes."
    ),
    "chisq": MetricInfo(
        "Pearson chi-square test", "Asks whether two columns' counts could share one source."
    ),
    "fisher": MetricInfo("Fisher-Irwin exact test", "The exact form of chi-square, for motifs of few sites."),
    "blic1": MetricInfo(
        "BLiC, one prior",
        "For reproducing BLiC studies; it favours targets with many sites, whatever the query.",
        nucleotides_only=True,
    ),
    "blic5": MetricInfo(
        "BLiC, five priors",
        "BLiC that expects conserved columns; it too favours targets with many sites.",
        nucleotides_only=True,
    ),
    "llr1": MetricInfo(
        "Log-likelihood ratio, one prior",
        "BLiC without its background term; it favours targets with few sites, so both sides must be shallow.",
        nucleotides_only=True,
    ),
    "llr5": MetricInfo(
        "Log-likelihood ratio, five priors",
        "The same ratio, expecting conserved columns; it too suits only motifs of few sites.",
        nucleotides_only=True,
    ),
}


@dataclass(frozen=True, kw_only=True)
class SearchOptions:
    """The settings of a Tomtom search, checked on creation. docs/methods.md says how to choose them.

    Parameters
    ----------
    metric : str
        How two columns are scored: "ed", "pearson", "sandelin", "kullback", "allr", "chisq" or "fisher", or
        for nucleotides also "blic1", "blic5", "llr1" or "llr5".
    complete : bool
        Whether unaligned query columns count too (Tanaka's complete scores).
    threshold : float
        Matches at or under this value are reported.
    threshold_type : {"qvalue", "evalue", "pvalue"}
        The value to which `threshold` applies.
    min_overlap : int
        The fewest aligned columns. A narrower motif must be aligned whole.
    internal : bool
        Whether the narrower motif must lie wholly within the other.
    both_strands : bool
        Whether to try each target's reverse complement too, where both motifs are DNA.
    pseudocount : float
        The sites, drawn from the background, that are added to every column.
    background : sequence of float, optional
        The letters' frequencies. By default they are those of the query's file, or else uniform.
    quantile : float
        With complete scores, where an unaligned column stands among its chance scores, from 0 to 1.
    null : {"independent", "hmm", "iid"}
        The null model. The first is exact, and the others draw random motifs.
    max_sites : int
        The most sites that a column has for "chisq" and "fisher".
    seed : int
        The seed of a sampled null.
    rank_by : {"p_value", "combined"}
        The order of the matches. "combined" puts the likeliest factor first, and changes no value.
    adjust : bool
        Whether each match also gets P and E values that allow for its target's composition. This needs the
        exact null, and changes no other value, nor which matches are reported, nor their order.

    Raises
    ------
    OptionError
        If a value is out of range, or two options do not go together.

    Examples
    --------
    >>> SearchOptions(metric="pearson", threshold=10, threshold_type="evalue").complete
    True
    """

    metric: MetricName = "ed"
    complete: bool = True
    threshold: float = 0.5
    threshold_type: ThresholdType = "qvalue"
    min_overlap: int = 1
    internal: bool = False
    both_strands: bool = True
    pseudocount: float = 0.1
    background: tuple[float, ...] | None = None
    quantile: float = 0.5
    null: NullName = "independent"
    max_sites: int = 20
    seed: int = 0
    rank_by: RankBy = "p_value"
    adjust: bool = False

    def __post_init__(self) -> None:
        choice("metric", self.metric, tuple(METRICS))
        choice("threshold type", self.threshold_type, get_args(ThresholdType))
        choice("null model", self.null, get_args(NullName))
        choice("ranking", self.rank_by, get_args(RankBy))
        kind = self.threshold_type[0].upper() if self.threshold_type != "qvalue" else "q"
        # Plain Python values, whatever was passed, keep the options hashable and fit for JSON.
        plain = {
            "threshold": number(f"{kind} value threshold", self.threshold, 0, math.inf if kind == "E" else 1),
            "pseudocount": number("pseudocount", self.pseudocount, 0, 1e15),
            "quantile": number("quantile", self.quantile, 0, 1),
            "min_overlap": whole_number("minimum overlap", self.min_overlap, 1),
            "max_sites": whole_number("cap on sites", self.max_sites, 1),
            "seed": whole_number("seed", self.seed, 0),
            "background": frequencies(self.background),
            **{name: flag(name, getattr(self, name)) for name in _FLAGS},
        }
        for name, value in plain.items():
            object.__setattr__(self, name, value)
        self._check_fisher_sites(FISHER_MAX_SITES, "")
        if self.adjust:
            self.check_adjustable()

    @property
    def can_adjust(self) -> bool:
        """Whether a search with these options can have adjusted P values. A sampled null has none."""
        return self.null == "independent"

    def check_adjustable(self) -> None:
        """Check that a search with these options can have adjusted P values.

        Raises
        ------
        OptionError
            If the null model is a sampled one.
        """
        if not self.can_adjust:
            raise OptionError(
                f"P values cannot be adjusted under the sampled null model “{self.null}”. "
                "Choose the null model “independent”, or do not ask for adjusted values."
            )

    @classmethod
    def from_keywords(cls, keywords: dict[str, Any]) -> Self:
        """Make the options from a dictionary, such as a function's keyword arguments.

        Parameters
        ----------
        keywords : dict
            Values by the names of the options.

        Returns
        -------
        SearchOptions

        Raises
        ------
        OptionError
            If a name is unknown, in which case the message suggests the right one, or a value is wrong.
        """
        known_options("A search", keywords, [field.name for field in fields(cls)])
        return cls(**keywords)

    def check_alphabet(self, alphabet: Alphabet) -> None:
        """Check that these options can be used on motifs of this alphabet.

        Parameters
        ----------
        alphabet : Alphabet
            The alphabet of the targets.

        Raises
        ------
        OptionError
            If the motifs are protein, and the metric or its cap on sites is only for nucleotides.
        """
        if alphabet.is_nucleotide:
            return
        if METRICS[self.metric].nucleotides_only:
            raise OptionError(
                f"The metric “{self.metric}” is for DNA and RNA only, and these are protein motifs."
            )
        self._check_fisher_sites(FISHER_MAX_PROTEIN_SITES, " for protein")

    def _check_fisher_sites(self, limit: int, scope: str) -> None:
        if self.metric == "fisher" and self.max_sites > limit:
            raise OptionError(
                f"Fisher's exact test takes at most {limit} sites{scope}, not {self.max_sites:,}. "
                "Lower the cap on sites, or choose the chi-square test."
            )
