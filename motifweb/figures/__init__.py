"""Every picture that motifweb draws.

The classes here say what a figure shows. `geometry` works out where things go, and two renderers draw that:
`page` as markup for a web page, `export` as a file for a paper. Only `export` loads Matplotlib.
"""

from motifweb.figures.subjects import Alignment, Curve, NullPlot, Tree

__all__ = ["Alignment", "Curve", "NullPlot", "Tree"]
