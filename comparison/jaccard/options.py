"""The choices behind a Jaccard comparison."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Literal, get_args

from comparison.errors import OptionError

Boundary = Literal["weak", "strong"]

DEFAULT_P_VALUE = 0.0005
MIN_P_VALUE = 1e-100
MIN_DISCRETIZATION = 1e-6
MAX_DISCRETIZATION = 1e6


@dataclass(frozen=True, kw_only=True)
class JaccardOptions:
    """`p_value` sets each motif's score threshold, and `cutoff` is the least similarity that counts.

    Weights are rounded up to multiples of `1 / discretization`. Few P values can be met exactly: the weak
    `boundary` takes the nearest at or above `p_value`, the strong one the nearest at or below it. Without a
    `background`, that of the query's file is used, or else a uniform one.
    """

    p_value: float = DEFAULT_P_VALUE
    cutoff: float = 0.05
    discretization: float = 10
    background: Sequence[float] | None = None
    boundary: Boundary = "weak"
    both_strands: bool = True

    def __post_init__(self) -> None:
        check_p_value(self.p_value)
        check_range("The similarity cut-off", self.cutoff, 0, 1)
        check_range("The discretisation", self.discretization, MIN_DISCRETIZATION, MAX_DISCRETIZATION)
        if self.boundary not in get_args(Boundary):
            raise OptionError(f"The boundary is “{self.boundary}”; it must be “weak” or “strong”.")
        if self.background is not None:
            try:
                object.__setattr__(self, "background", tuple(map(float, self.background)))
            except (TypeError, ValueError):
                raise OptionError("The background must be a list of numbers, one for each letter.") from None


def check_p_value(p_value: float) -> None:
    check_range("The P value", p_value, MIN_P_VALUE, 1)


def check_range(what: str, value: float, low: float, high: float) -> None:
    if not isinstance(value, Real) or not low <= value <= high:
        raise OptionError(f"{what} is {value}; it must be a number from {low:g} to {high:g}.")
