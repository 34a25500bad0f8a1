"""Tomtom's table of matches, as `motifweb tomtom` prints it and the site offers it for download."""

import re
from typing import Protocol

from comparison import Motif

COLUMNS = (
    "Query_ID",
    "Target_ID",
    "Optimal_offset",
    "p-value",
    "E-value",
    "q-value",
    "Overlap",
    "Query_consensus",
    "Target_consensus",
    "Orientation",
)

# The control characters, and the two others that some readers take for the end of a line.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


class Hit(Protocol):
    """What a row needs of a match, be it fresh from a search or a stored one."""

    @property
    def target(self) -> Motif: ...
    @property
    def p_value(self) -> float: ...
    @property
    def e_value(self) -> float: ...
    @property
    def q_value(self) -> float: ...
    @property
    def offset(self) -> int: ...
    @property
    def overlap(self) -> int: ...
    @property
    def orientation(self) -> str: ...


def row(query: Motif, match: Hit) -> list[str]:
    """One cell for each of `COLUMNS`, none of which needs quoting. The target is spelled as it aligned."""
    target = match.target.reverse_complement() if match.orientation == "-" else match.target
    return [
        cell(query.id),
        cell(target.id),
        str(match.offset),
        f"{match.p_value:g}",
        f"{match.e_value:g}",
        f"{match.q_value:g}",
        str(match.overlap),
        query.consensus,
        target.consensus,
        match.orientation,
    ]


def cell(text: str) -> str:
    r"""The text with a space for whatever would end a cell or a line.

    >>> cell("CTCF\tliver\r\n2")
    'CTCF liver 2'
    """
    return _CONTROLS.sub(" ", text)
