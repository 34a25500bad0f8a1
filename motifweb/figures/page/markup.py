"""Small pieces of markup that several figures use."""

import html
from collections.abc import Iterable, Mapping

from motifweb.figures import text


def escaped(name: str, limit: int = 120) -> str:
    """Shorten and escape a user's text for an element or a quoted attribute."""
    return html.escape(text.plain(name, limit))


def percent(fraction: float) -> str:
    """Write a fraction as an SVG length in per cent."""
    return f"{round(100 * fraction, 2):zg}%"


def cells(contents: Mapping[int, str], columns: Iterable[int]) -> str:
    """Make equal cells, one for each column. The style sheet turns or hides text that does not fit."""
    return "".join(f"<span>{contents.get(column, '')}</span>" for column in columns)
