"""Score thresholds and the Jaccard similarity of motifs, as in MACRO-APE (Vorontsov et al. 2013)."""

from comparison.jaccard.curve import JaccardCurve, jaccard_curve
from comparison.jaccard.estimate import (
    estimate_pair_seconds,
    estimate_scan_seconds,
    estimate_similarities_seconds,
)
from comparison.jaccard.options import JaccardOptions
from comparison.jaccard.scan import jaccard_scan
from comparison.jaccard.similarity import JaccardMatch, jaccard_similarity, similarities, warm_up
from comparison.jaccard.thresholds import Threshold, score_threshold

__all__ = [
    "JaccardCurve",
    "JaccardMatch",
    "JaccardOptions",
    "Threshold",
    "estimate_pair_seconds",
    "estimate_scan_seconds",
    "estimate_similarities_seconds",
    "jaccard_curve",
    "jaccard_scan",
    "jaccard_similarity",
    "score_threshold",
    "similarities",
    "warm_up",
]
