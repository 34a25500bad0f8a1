"""Score thresholds and the Jaccard similarity of motifs, as in MACRO-APE (Vorontsov et al. 2013)."""

from comparison.jaccard.all_pairs import AllPairs
from comparison.jaccard.curve import JaccardCurve, jaccard_curve
from comparison.jaccard.estimate import (
    estimate_pair_seconds,
    estimate_scan_seconds,
    estimate_similarities_seconds,
)
from comparison.jaccard.options import CURVE_P_VALUES, JaccardOptions
from comparison.jaccard.scan import jaccard_scan
from comparison.jaccard.similarity import JaccardMatch, jaccard_similarity, similarities, warm_up
from comparison.jaccard.thresholds import Threshold, finest_threshold, score_threshold

__all__ = [
    "CURVE_P_VALUES",
    "AllPairs",
    "JaccardCurve",
    "JaccardMatch",
    "JaccardOptions",
    "Threshold",
    "estimate_pair_seconds",
    "estimate_scan_seconds",
    "estimate_similarities_seconds",
    "finest_threshold",
    "jaccard_curve",
    "jaccard_scan",
    "jaccard_similarity",
    "score_threshold",
    "similarities",
    "warm_up",
]
