"""The methods paragraph. It is stored as text, so it goes on describing the version that made the result."""

from collections.abc import Sequence

from comparison import Motif, __version__
from comparison.tomtom import METRICS
from comparison.wording import counted, plain, some_of
from motifweb.catalogue import Listing
from motifweb.jobs.requests import ClusteringRequest, ComparisonRequest, JobRequest, SearchRequest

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
THRESHOLD_LETTERS = {"evalue": "E", "qvalue": "q", "pvalue": "P"}
_NULLS = {
    "independent": "",
    "hmm": "P values were estimated from 10,000 motifs of each width, sampled from a hidden "
    "Markov model of the "
    "targets (Tanaka et al. 2011).",
    "iid": "P values were estimated from 10,000 motifs of each width, made of independently sampled target "
    "columns (Tanaka et al. 2011).",
}

Methods = dict[str, str | list[str]]


def for_search(
    request: SearchRequest,
    query: Motif,
    chosen: Sequence[Listing],
    own_targets: int,
    total: int,
    strands: int,
) -> Methods:
    sources = [_named(listing) for listing in chosen]
    sources += [f"{counted(own_targets, 'user-supplied motif')}"] if own_targets else []
    scoring = [
        f"{METRICS[request.metric].title} as the column metric",
        "complete scores (Tanaka et al. 2011)" if request.complete else "incomplete scores",
        *(
            [f"a quantile of {plain(request.quantile)}"]
            if request.complete and request.quantile != 0.5
            else []
        ),
        *([f"at most {request.max_sites} sites a column"] if request.metric in ("chisq", "fisher") else []),
        "no overhangs"
        if request.internal
        else f"a minimum overlap of {counted(request.min_overlap, 'column')}",
        f"a pseudocount of {plain(request.pseudocount)}",
        "both strands" if strands == 2 else "one strand",
    ]
    if request.method == "jaccard":
        reported = f"a Jaccard similarity of at least {plain(request.cutoff)}"
    else:
        reported = f"{THRESHOLD_LETTERS[request.threshold_type]} ≤ {plain(request.threshold)}"
    sentences = [
        f"Motifs were compared with {some_of(sources, 100)} ({counted(total, 'target')}) using "
        f"motifweb {__version__}.",
        f"Significance was computed by the Tomtom method (Gupta et al. 2007) with {some_of(scoring, 100)}.",
        _NULLS[request.null],
        _jaccard(request, f"a site P value of {plain(request.p_value)}"),
        *_preparation(request, query),
        f"Matches with {reported} were reported.",
        "The best were reordered by motifweb's combined ranking." if request.rank_by == "combined" else "",
    ]
    papers = [GUPTA, *([TANAKA] if request.complete or request.null != "independent" else []), VORONTSOV]
    return _methods(sentences, papers + [listing.citation for listing in chosen])


def for_comparison(request: ComparisonRequest, first: Motif) -> Methods:
    sides = [(request.first_p_value, request.first_score), (request.second_p_value, request.second_score)]
    one, other = (
        f"a site P value of {plain(p_value)}" if score is None else f"a score threshold of {plain(score)}"
        for p_value, score in sides
    )
    sentences = [
        f"The two motifs were compared using motifweb {__version__}.",
        _jaccard(request, one if one == other else f"{one} for the first motif and {other} for the second"),
        *_preparation(request, first),
    ]
    return _methods(sentences, [VORONTSOV])


def for_clustering(request: ClusteringRequest, first: Motif) -> Methods:
    sentences = [
        f"Motifs were clustered using motifweb {__version__}, by UPGMA on one minus their "
        "Jaccard similarity.",
        _jaccard(request, f"a site P value of {plain(request.p_value)}"),
        *_preparation(request, first),
        f"Clusters are the largest subtrees in which every pair has a similarity of at least "
        f"{plain(request.cutoff)}; each is represented by its medoid.",
    ]
    return _methods(sentences, [VORONTSOV])


def _named(listing: Listing) -> str:
    return listing.title if listing.version in listing.title else f"{listing.title} version {listing.version}"


def _jaccard(request: JobRequest, thresholds: str) -> str:
    return (
        f"Jaccard similarity was computed by the MACRO-APE method (Vorontsov et al. 2013) at {thresholds} "
        f"({request.boundary} boundary, discretisation {request.discretization}"
        f"{'' if request.both_strands else ', one strand'})."
    )


def _preparation(request: JobRequest, motif: Motif) -> list[str]:
    frequencies = motif.alphabet.background(request.background or motif.background)
    listed = ", ".join(
        f"{letter} {f:.3g}" for letter, f in zip(motif.alphabet.letters, frequencies, strict=True)
    )
    return [
        f"The background was {'uniform' if frequencies.max() - frequencies.min() < 1e-9 else listed}.",
        "Flanking columns under 0.3 bits were first trimmed from the input." if request.trim else "",
    ]


def _methods(sentences: list[str], references: list[str]) -> Methods:
    return {
        "text": " ".join(filter(None, sentences)),
        "references": list(filter(None, dict.fromkeys(references))),
    }
