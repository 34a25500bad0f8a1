"""Compare sequence motifs by Tomtom's statistics and MACRO-APE's Jaccard similarity.

The names listed here are the public interface; submodules are internal.
"""

from comparison.alphabet import DNA, PROTEIN, RNA, Alphabet
from comparison.clustering import Cluster, Clustering, cluster
from comparison.database import Database
from comparison.errors import ComparisonError, FormatError, LimitError, MotifError, OptionError
from comparison.io import Reading, parse_motifs, read_motifs, write_motifs
from comparison.jaccard import (
    JaccardCurve,
    JaccardMatch,
    JaccardOptions,
    Threshold,
    jaccard_curve,
    jaccard_scan,
    jaccard_similarity,
    score_threshold,
)
from comparison.motif import Discovery, Motif
from comparison.tomtom import Match, SearchOptions, SearchResult, search
from comparison.version import __version__

__all__ = [
    "DNA",
    "PROTEIN",
    "RNA",
    "Alphabet",
    "Cluster",
    "Clustering",
    "ComparisonError",
    "Database",
    "Discovery",
    "FormatError",
    "JaccardCurve",
    "JaccardMatch",
    "JaccardOptions",
    "LimitError",
    "Match",
    "Motif",
    "MotifError",
    "OptionError",
    "Reading",
    "SearchOptions",
    "SearchResult",
    "Threshold",
    "__version__",
    "cluster",
    "jaccard_curve",
    "jaccard_scan",
    "jaccard_similarity",
    "parse_motifs",
    "read_motifs",
    "score_threshold",
    "search",
    "write_motifs",
]
