"""Small pieces of markup that several figures use."""

import html
from collections.abc import Iterable, Mapping

from motifweb.figures import text


def escaped(name: str, limit: int = 120) -> str:
    """A user's text, fit for an element or a quoted attribute."""
    return html.escape(text.plain(name, limit))


def percent(fraction: float) -> str:
    return f"{round(100 * fraction, 2):zg}%"


def cells(contents: Mapping[int, str], columns: Iterable[int]) -> str:
    """Equal cells, one a column. The style sheet turns or hides the text of a cell too narrow for it."""
    return "".join(f"<span>{contents.get(column, '')}</span>" for column in columns)
