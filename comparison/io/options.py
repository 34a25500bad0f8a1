"""What the caller asked of a reading."""

from dataclasses import dataclass
from typing import get_args

from comparison.errors import OptionError
from comparison.io.record import AlphabetName, Layout, Lines, Values
from comparison.motif import MAX_SITES

# The options of `parse_motifs` that replace a guess, and the values that each takes.
OVERRIDES: dict[str, tuple[str, ...]] = {
    "alphabet": get_args(AlphabetName),
    "layout": get_args(Layout),
    "lines": get_args(Lines),
    "values": get_args(Values),
}


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """The arguments of `parse_motifs`, which explains them."""

    alphabet: AlphabetName | None
    layout: Layout | None
    lines: Lines | None
    values: Values | None
    sites: float
    max_motifs: int | None
    max_width: int | None
    skip_broken: bool
    skip_wide: bool
    keep_ids: bool
    literal: bool

    def __post_init__(self) -> None:
        for option, allowed in OVERRIDES.items():
            if getattr(self, option) not in (None, *allowed):
                raise OptionError(f"The option “{option}” must be one of {', '.join(allowed)}.")
        if not 0 < self.sites <= MAX_SITES:
            raise OptionError("The number of sites must be above 0 and at most 1e15.")
