"""Figures as markup for a page that also loads `figures.css`. Every function returns a safe string.

Nothing here uses a style attribute or a script, and only `letter_definitions` has ids. Shapes stretch with
their container while text keeps its size, so one rendering serves a phone and a desktop.
"""

from motifweb.figures.page.charts import curves, null_distribution, shared_sites
from motifweb.figures.page.clusters import heat_map, tree
from motifweb.figures.page.letters import letter_definitions
from motifweb.figures.page.logos import Size, alignment, logo
from motifweb.figures.page.stacks import stack

__all__ = [
    "Size",
    "alignment",
    "curves",
    "heat_map",
    "letter_definitions",
    "logo",
    "null_distribution",
    "shared_sites",
    "stack",
    "tree",
]
