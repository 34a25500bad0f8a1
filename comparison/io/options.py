"""The options of a reading."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol, get_args

from comparison.errors import OptionError
from comparison.io.record import AlphabetName, Layout, Lines, Values
from comparison.motif import MAX_SITES, Motif

# The options of `parse_motifs` that replace a guess, and the values that each takes.
OVERRIDES: dict[str, tuple[str, ...]] = {
    "alphabet": get_args(AlphabetName),
    "layout": get_args(Layout),
    "lines": get_args(Lines),
    "values": get_args(Values),
}


class KnownMotif(NamedTuple):
    """The motif of a database that an id or a name stands for.

    `is_by_id` is False where the text was a factor's or a motif's name, which may fit other motifs too.
    `is_other_version` is True where the text asked for a version of a JASPAR id that is not on hand.
    """

    motif: Motif
    is_by_id: bool
    is_other_version: bool


class KnownMotifs(Protocol):
    """The databases, as far as the readers of lists need them."""

    def look_up(self, text: str) -> KnownMotif | None:
        """The motif that one id or name stands for."""

    def listed_in(self, text: str) -> dict[str, KnownMotif | None]:
        """Each name in a list with its motif, if it has one. Empty if the text is no list of names."""


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """The arguments of `parse_motifs`, which explains them. `known` finds the motifs that a list names."""

    alphabet: AlphabetName | None
    layout: Layout | None
    lines: Lines | None
    values: Values | None
    sites: float
    max_bytes: int | None
    max_motifs: int | None
    max_width: int | None
    skip_broken: bool
    skip_wide: bool
    keep_ids: bool
    literal: bool
    known: KnownMotifs

    def __post_init__(self) -> None:
        for option, allowed in OVERRIDES.items():
            if getattr(self, option) not in (None, *allowed):
                raise OptionError(f"The option “{option}” must be one of {', '.join(allowed)}.")
        if not 0 < self.sites <= MAX_SITES:
            raise OptionError("The number of sites must be above 0 and at most 1e15.")
