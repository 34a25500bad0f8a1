"""The options of a Jaccard comparison, with their defaults and limits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, Self, get_args

import comparison.checks as checks

Boundary = Literal["weak", "strong"]

DEFAULT_P_VALUE = 0.0005
MIN_P_VALUE = 1e-100
MIN_DISCRETIZATION = 1e-6
MAX_DISCRETIZATION = 1e6
# 1, 2 and 5 in each decade: nearly even on a log axis, and the default P value is among them.
CURVE_P_VALUES = (1e-6, 2e-6, 5e-6, 1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 1e-2)


@dataclass(frozen=True, kw_only=True)
class JaccardOptions:
    """The options of a Jaccard comparison. They are checked when the object is made.

    Attributes
    ----------
    p_value : float, default 0.0005
        The chance that a random word passes a motif's score threshold, from 1e-100 to 1.
    cutoff : float, default 0.05
        The least similarity that a scan reports, or that a cluster allows between its members.
    discretization : float, default 10
        Weights are rounded up to multiples of ``1 / discretization``. Higher is more exact, and slower.
    background : sequence of float, optional
        Letter frequencies in alphabetical order. By default those of the query's file, or else uniform.
    boundary : {"weak", "strong"}, default "weak"
        Few P values can be met exactly. "weak" takes the nearest at or above `p_value`, and "strong" the
        nearest at or below it.
    both_strands : bool, default True
        Whether to try the target's reverse complement too. This applies only where both motifs are DNA.

    Raises
    ------
    OptionError
        If a value has the wrong type or is out of range.
    """

    p_value: float = DEFAULT_P_VALUE
    cutoff: float = 0.05
    discretization: float = 10
    background: Sequence[float] | None = None
    boundary: Boundary = "weak"
    both_strands: bool = True

    def __post_init__(self) -> None:
        checks.choice("boundary", self.boundary, get_args(Boundary))
        plain = {
            "p_value": checked_p_value(self.p_value),
            "cutoff": checks.number("similarity cut-off", self.cutoff, 0, 1),
            "discretization": checks.number(
                "discretisation", self.discretization, MIN_DISCRETIZATION, MAX_DISCRETIZATION
            ),
            "background": checks.frequencies(self.background),
            "both_strands": checks.flag("both_strands", self.both_strands),
        }
        for name, value in plain.items():
            object.__setattr__(self, name, value)

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any], *others: str) -> Self:
        """Make the options from a function's keyword arguments.

        Parameters
        ----------
        keywords : mapping
            Values by the name of their option.
        *others : str
            The function's other keywords, which the error may suggest for a misspelt name.

        Returns
        -------
        JaccardOptions

        Raises
        ------
        OptionError
            If a name is unknown, or a value is not allowed.
        """
        checks.known_options(
            "A Jaccard comparison", keywords, [*(each.name for each in fields(cls)), *others]
        )
        return cls(**keywords)


def checked_p_value(p_value: float) -> float:
    """Return the P value as a number, or raise `OptionError` if it is out of range."""
    return checks.number("P value", p_value, MIN_P_VALUE, 1)
