"""Figures as files for a paper. Each function takes a `Format` and returns bytes, in any thread.

Importing this package loads Matplotlib, Logomaker and pandas, which takes a second or two.
"""

from motifweb.figures.export.charts import curves, null_distribution
from motifweb.figures.export.clusters import heat_map, tree
from motifweb.figures.export.logos import alignment, logo
from motifweb.figures.export.sheet import MEDIA_TYPES, Format
from motifweb.figures.export.summaries import findings, runs, summary

__all__ = [
    "MEDIA_TYPES",
    "Format",
    "alignment",
    "curves",
    "findings",
    "heat_map",
    "logo",
    "null_distribution",
    "runs",
    "summary",
    "tree",
]
