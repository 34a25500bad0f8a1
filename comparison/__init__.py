"""Say what a sequence motif is, and compare motifs by Tomtom's statistics and MACRO-APE's Jaccard similarity.

The names in `__all__` keep working in later releases. Each loads on first use, so that a program that only
reads motifs does not wait for Numba. What a subpackage offers beyond them serves the site and the command.
"""

from typing import TYPE_CHECKING

from comparison.lazy_imports import lazy_exports

if TYPE_CHECKING:
    from comparison.alphabet import DNA, PROTEIN, RNA, Alphabet
    from comparison.clustering import Cluster, Clustering
    from comparison.database import Database
    from comparison.errors import (
        ComparisonError,
        ComparisonWarning,
        FormatError,
        LimitError,
        MotifError,
        OptionError,
    )
    from comparison.interpret.cautions import search_cautions
    from comparison.interpret.gene_list import GeneList, read_genes
    from comparison.interpret.identity import Identity
    from comparison.interpret.likeness import Likeness, likeness
    from comparison.interpret.run import RunReport
    from comparison.interpret.with_warnings import (
        cluster,
        identify,
        jaccard_curve,
        jaccard_scan,
        jaccard_similarity,
        report_run,
        search,
    )
    from comparison.io import Reading, write_motifs
    from comparison.jaccard import JaccardCurve, JaccardMatch, JaccardOptions, Threshold, score_threshold
    from comparison.motif import Discovery, Motif
    from comparison.reading import parse_motifs, read_motifs
    from comparison.tomtom import Match, SearchOptions, SearchResult
    from comparison.version import __version__

_OFFERED = {
    "alphabet": ("DNA", "PROTEIN", "RNA", "Alphabet"),
    "clustering": ("Cluster", "Clustering"),
    "database": ("Database",),
    "errors": (
        "ComparisonError",
        "ComparisonWarning",
        "FormatError",
        "LimitError",
        "MotifError",
        "OptionError",
    ),
    "interpret.cautions": ("search_cautions",),
    "interpret.with_warnings": (
        *("search", "cluster", "identify", "report_run"),
        *("jaccard_curve", "jaccard_scan", "jaccard_similarity"),
    ),
    "interpret.gene_list": ("GeneList", "read_genes"),
    "interpret.identity": ("Identity",),
    "interpret.likeness": ("Likeness", "likeness"),
    "interpret.run": ("RunReport",),
    "io": ("Reading", "write_motifs"),
    "jaccard": ("JaccardCurve", "JaccardMatch", "JaccardOptions", "Threshold", "score_threshold"),
    "motif": ("Discovery", "Motif"),
    "reading": ("parse_motifs", "read_motifs"),
    "tomtom": ("Match", "SearchOptions", "SearchResult"),
    "version": ("__version__",),
}
__getattr__, __dir__ = lazy_exports(__name__, _OFFERED)

__all__ = [
    "DNA",
    "PROTEIN",
    "RNA",
    "Alphabet",
    "Cluster",
    "Clustering",
    "ComparisonError",
    "ComparisonWarning",
    "Database",
    "Discovery",
    "FormatError",
    "GeneList",
    "Identity",
    "JaccardCurve",
    "JaccardMatch",
    "JaccardOptions",
    "Likeness",
    "LimitError",
    "Match",
    "Motif",
    "MotifError",
    "OptionError",
    "Reading",
    "RunReport",
    "SearchOptions",
    "SearchResult",
    "Threshold",
    "__version__",
    "cluster",
    "identify",
    "jaccard_curve",
    "jaccard_scan",
    "jaccard_similarity",
    "likeness",
    "parse_motifs",
    "read_genes",
    "read_motifs",
    "report_run",
    "score_threshold",
    "search",
    "search_cautions",
    "write_motifs",
]
