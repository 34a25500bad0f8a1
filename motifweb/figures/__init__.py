"""Every picture that motifweb draws.

The classes here say what a figure shows. `geometry` works out where things go, and two renderers draw that:
`page` as markup for a web page, `export` as a file for a paper. Only `export` loads Matplotlib.
`legends` has the sentences that explain them.
"""

from motifweb.figures.subjects import (
    SUMMARY_ROWS,
    Alignment,
    Curve,
    Mark,
    NullPlot,
    StackedMotif,
    SummaryRow,
    Tree,
)

__all__ = ["SUMMARY_ROWS", "Alignment", "Curve", "Mark", "NullPlot", "StackedMotif", "SummaryRow", "Tree"]
