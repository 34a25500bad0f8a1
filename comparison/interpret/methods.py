"""Write the methods paragraph for a paper, from what was computed and not from what was asked for."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, Self

from comparison.alphabet import Alphabet
from comparison.clustering import Clustering
from comparison.database import Database
from comparison.grouping import DEFINITION
from comparison.jaccard import JaccardOptions
from comparison.library import current_catalogue
from comparison.motif import Motif
from comparison.tomtom import METRICS, SearchOptions
from comparison.version import __version__
from comparison.wording import counted, plain, some_of

GUPTA = (
    "Gupta S, Stamatoyannopoulos JA, Bailey TL, Noble WS (2007) Quantifying similarity between motifs. "
    "Genome Biology 8:R24."
)
TANAKA = (
    "Tanaka E, Bailey T, Grant CE, Noble WS, Keich U (2011) Improved similarity scores for comparing motifs. "
    "Bioinformatics 27:1603."
)
VORONTSOV = (
    "Vorontsov IE, Kulakovskiy IV, Makeev VJ (2013) Jaccard index based similarity measure to compare "
    "transcription factor binding site models. Algorithms for Molecular Biology 8:23."
)
_THRESHOLD_LETTERS = {"evalue": "E", "qvalue": "q", "pvalue": "P"}
_SAMPLED = "P values were estimated from 10,000 motifs of each width, {} (Tanaka et al. 2011)."
_NULLS = {
    "independent": "",
    "hmm": _SAMPLED.format("sampled from a hidden Markov model of the targets"),
    "iid": _SAMPLED.format("made of independently sampled target columns"),
}
_BACKGROUNDS_LISTED = 3
_ALL = 100


@dataclass(frozen=True)
class Methods:
    """A paragraph, and the papers that it cites. Adding two gives one paragraph."""

    text: str = ""
    references: tuple[str, ...] = ()

    @classmethod
    def of(cls, sentences: Iterable[str], references: Iterable[str] = ()) -> Self:
        """Join the sentences that are not empty, and cite each reference once."""
        return cls(" ".join(filter(None, sentences)), tuple(filter(None, dict.fromkeys(references))))

    def __add__(self, other: "Methods") -> Self:
        return self.of([self.text, other.text], self.references + other.references)

    def __str__(self) -> str:
        return "\n\n".join([self.text, *self.references]) + "\n"


class Source(Protocol):
    """A published database that was searched."""

    @property
    def title(self) -> str: ...
    @property
    def version(self) -> str: ...
    @property
    def citation(self) -> str: ...


def criterion(threshold_type: str, threshold: float) -> str:
    """Write a search's threshold, such as "E ≤ 10"."""
    return f"{_THRESHOLD_LETTERS[threshold_type]} ≤ {plain(threshold)}"


def sources_of(database: Database, names: Iterable[str]) -> tuple[list[Source], int]:
    """Find the published databases among these names, and count the targets that came from elsewhere."""
    known = current_catalogue().databases
    sources: list[Source] = [known[name] for name in dict.fromkeys(names) if name in known]
    return sources, sum(motif.database not in known for motif in database) if sources else len(database)


def of_search(
    backgrounds: Mapping[Motif, Sequence[float]],
    database: Database,
    options: SearchOptions,
    sources: Sequence[Source],
    own_targets: int = 0,
) -> Methods:
    """Describe a Tomtom search. `backgrounds` has each query, with the background of its `SearchResult`."""
    named = [
        each.title if each.version in each.title else f"{each.title} version {each.version}"
        for each in sources
    ]
    named += [counted(own_targets, "user-supplied motif")] if own_targets else []
    has_quantile = options.complete and options.quantile != 0.5
    scoring = [
        f"{METRICS[options.metric].title} as the column metric",
        "complete scores (Tanaka et al. 2011)" if options.complete else "incomplete scores",
        *([f"a quantile of {plain(options.quantile)}"] if has_quantile else []),
        *([f"at most {options.max_sites} sites a column"] if options.metric in ("chisq", "fisher") else []),
        "no overhangs"
        if options.internal
        else f"a minimum overlap of {counted(options.min_overlap, 'column')}",
        f"a pseudocount of {plain(options.pseudocount)}",
    ]
    sentences = [
        f"Motifs were compared with {some_of(named, _ALL)} ({counted(len(database), 'target')}) using "
        f"motifweb {__version__}.",
        f"Significance was computed by the Tomtom method (Gupta et al. 2007) with {some_of(scoring, _ALL)}.",
        _NULLS[options.null],
        _strands(
            _count_dna(backgrounds), _count_dna(database.motifs), options.both_strands, database.alphabet
        ),
        _backgrounds([(query.alphabet, background) for query, background in backgrounds.items()]),
    ]
    cites_tanaka = options.complete or options.null != "independent"
    return Methods.of(
        sentences, [GUPTA, TANAKA if cites_tanaka else "", *(each.citation for each in sources)]
    )


def of_adjustment(adjusted: int, matches: int) -> Methods:
    """Describe the adjusted P and E values, which `adjusted` of all the `matches` have."""
    which = "" if adjusted >= matches else f" of the best {adjusted:,} of {matches:,} matches"
    sentence = (
        f"Adjusted P and E values{which} were computed from a null that mixes the database's columns with "
        "the target's own, to allow for its composition; they did not change which matches were reported."
    )
    return Methods(sentence if adjusted else "")


def of_reporting(options: SearchOptions, least_jaccard: float | None = None) -> Methods:
    """Say which matches were listed: those past the threshold, or else those at `least_jaccard` or more."""
    if least_jaccard is not None:
        return Methods(f"Matches with a Jaccard similarity of at least {plain(least_jaccard)} were reported.")
    reordered = (
        "The best were reordered by motifweb's combined ranking." if options.rank_by == "combined" else ""
    )
    return Methods.of(
        [f"Matches with {criterion(options.threshold_type, options.threshold)} were reported.", reordered]
    )


def of_jaccard(options: JaccardOptions, coarsest: float, thresholds: str = "") -> Methods:
    """Describe Jaccard similarity.

    `coarsest` is the least discretisation that was used. `thresholds` replaces the options' P value.
    """
    steps = plain(options.discretization)
    if coarsest < options.discretization:
        steps += f", lowered to as little as {plain(coarsest)} for the widest motifs"
    thresholds = thresholds or site_threshold(options.p_value)
    return Methods(
        "Jaccard similarity was computed by the MACRO-APE method (Vorontsov et al. 2013) at "
        f"{thresholds} ({options.boundary} boundary, discretisation {steps}).",
        (VORONTSOV,),
    )


def of_fair_curves(is_used: bool) -> Methods:
    """Describe the curves of motifs with ties, if there are any."""
    sentence = (
        "Where words of equal score kept a motif from reaching a P value, Jaccard curves compare both motifs "
        "at the nearest P values that both can reach."
    )
    return Methods(sentence if is_used else "")


def site_threshold(p_value: float, score: float | None = None) -> str:
    """Say what counted as a site: a P value or, if one is given, a score."""
    return f"a site P value of {plain(p_value)}" if score is None else f"a score threshold of {plain(score)}"


def of_set(motifs: Sequence[Motif], both_strands: bool, background: Sequence[float] | None) -> Methods:
    """Describe the strands, and any background, with which motifs were compared with each other."""
    dna, total = _count_dna(motifs)
    side = (dna if dna > 1 else 0), total
    alphabet = motifs[0].alphabet
    return Methods.of(
        [
            _strands(side, side, both_strands, alphabet),
            "" if background is None else _backgrounds([(alphabet, background)]),
        ]
    )


def of_clustering(found: Clustering, options: JaccardOptions) -> Methods:
    """Describe a clustering: its measure, its tree and its cut-off."""
    is_jaccard = found.measure == "jaccard"
    measure = of_jaccard(options, found.discretization or 0) if is_jaccard else Methods()
    return (
        Methods(
            f"Motifs were clustered using motifweb {__version__}, by UPGMA on one minus their "
            + ("Jaccard similarity." if is_jaccard else f"logo similarity ({DEFINITION}).")
        )
        + measure
        + of_set(found.motifs, found.strands != "given", found.background)
        + Methods(
            "Clusters are the largest subtrees in which every pair has a similarity of at least "
            f"{plain(found.cutoff)}; each is represented by its medoid."
        )
    )


def of_trimming(is_trimmed: bool) -> Methods:
    """Say that flanks were trimmed, if they were."""
    return Methods("Flanking columns under 0.3 bits were first trimmed from the input." if is_trimmed else "")


def _count_dna(motifs: Collection[Motif]) -> tuple[int, int]:
    """Count the motifs that have two strands, and all the motifs."""
    return sum(motif.alphabet.is_double_stranded for motif in motifs), len(motifs)


def _strands(queries: tuple[int, int], targets: tuple[int, int], both: bool, alphabet: Alphabet) -> str:
    if not alphabet.is_nucleotide:
        return ""
    if not (both and queries[0] and targets[0]):
        return "One strand was compared."
    if queries[0] == queries[1] and targets[0] == targets[1]:
        return "Both strands were compared."
    return "Both strands were compared where both motifs were DNA, and one strand where either was RNA."


def _backgrounds(used: Sequence[tuple[Alphabet, Sequence[float]]]) -> str:
    tally = Counter(_frequencies(alphabet, background) for alphabet, background in used)
    if len(tally) <= 1:
        return "".join(f"The background was {text}." for text in tally)
    if len(tally) > _BACKGROUNDS_LISTED:
        return f"Each query was scored with its own file's background ({len(tally):,} different ones in all)."
    listed = "; ".join(f"{text} for {counted(number, 'query', 'queries')}" for text, number in tally.items())
    return f"The background differed between queries: {listed}."


def _frequencies(alphabet: Alphabet, background: Sequence[float]) -> str:
    if max(background) - min(background) < 1e-9:
        return "uniform"
    return ", ".join(
        f"{letter} {share:.3g}" for letter, share in zip(alphabet.letters, background, strict=True)
    )
