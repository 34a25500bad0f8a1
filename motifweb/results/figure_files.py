"""Downloads by name, each made only when it is asked for."""

from collections.abc import Callable
from functools import partial
from typing import Any

Files = dict[str, Callable[[], bytes]]

FIGURE_FORMATS = ("svg", "pdf", "png")


def figure_files(stem: str, draw: Callable[[Any, str], bytes]) -> Files:
    """Offer a figure in each format. `draw` is given `motifweb.figures.export`, and the format."""
    return {f"{stem}.{format}": partial(_drawn, draw, format) for format in FIGURE_FORMATS}


def _drawn(draw: Callable[[Any, str], bytes], format: str) -> bytes:
    # Matplotlib takes a second to import, which a starting server should not wait for.
    from motifweb.figures import export

    return draw(export, format)
