"""Check the values that callers give as options.

Each check returns a plain value, or raises `OptionError`.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np

from comparison.errors import OptionError

Options = TypeVar("Options")


def known_options(subject: str, given: Iterable[str], known: Sequence[str]) -> None:
    """Refuse a misspelt keyword. `subject` begins the sentence, as "A search" does."""
    for name in given:
        if name not in known:
            close = get_close_matches(name, known, n=1)
            hint = f"Did you mean “{close[0]}”?" if close else f"The options are {', '.join(known)}."
            raise OptionError(f"{subject} has no option named “{name}”. {hint}")


def options_from(cls: type[Options], subject: str, arguments: Mapping[str, Any]) -> Options:
    """Build a dataclass of options from a function's `locals()`, taken before any other variable is set.

    The function lists its options as keyword arguments, so that `help` and editors show them. Its `**others`
    catches misspelt ones, which get an `OptionError` that suggests the right name.
    """
    names = [each.name for each in fields(cls)]  # type: ignore[arg-type]
    given = {name: value for name, value in arguments.items() if name != "others"}
    known_options(subject, arguments["others"], list(dict.fromkeys([*names, *given])))
    return cls(**{name: given[name] for name in names if name in given}, **arguments["others"])


def whole_number(label: str, value: Any, least: int | None = None) -> int:
    """Check that a value is an integer, and at least `least` if that is given.

    True and False are no numbers.
    """
    is_whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if not is_whole or isinstance(value, bool) or (least is not None and value < least):
        span = "" if least is None else f", {least} or more"
        raise OptionError(f"The {label} must be a whole number{span}, not {value!r}.")
    if abs(int(value)) >= 2**64:
        raise OptionError(f"The {label} is too large.")
    return int(value)


def number(label: str, value: Any, least: float, most: float) -> float:
    """Check that a value is a number from `least` to `most`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= value <= most:  # type: ignore[operator]
        span = f"{least:g} or more" if most == math.inf else f"from {least:g} to {most:g}"
        raise OptionError(f"The {label} must be a number, {span}, not {value!r}.")
    return float(value)


def choice(label: str, value: Any, choices: Sequence[str]) -> None:
    """Check that a value is one of a few names."""
    if not isinstance(value, str) or value not in choices:
        raise OptionError(f"There is no {label} named “{value}”. Choose from {', '.join(choices)}.")


def flag(name: str, value: Any) -> bool:
    """Check that a value is True or False. Text is refused, because "no" would count as true."""
    if not isinstance(value, Integral | np.bool_) or value not in (0, 1):
        raise OptionError(f"The option “{name}” must be True or False, not {value!r}.")
    return bool(value)


def frequencies(values: Any) -> tuple[float, ...] | None:
    """Check a background of any alphabet. None stays None."""
    if values is None:
        return None
    try:
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        array = np.empty(0)
    if array.shape not in ((4,), (20,)) or not (np.isfinite(array) & (array > 0)).all():
        raise OptionError(
            "The background must be one frequency above 0 for each letter: 4, or 20 for protein."
        )
    return tuple(array.tolist())
