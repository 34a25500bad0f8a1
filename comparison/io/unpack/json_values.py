"""Parse JSON within the budget, and take values from it whatever its shape."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from comparison.alphabet import Floats
from comparison.errors import FormatError
from comparison.io.limits import Budget

_NOT_SPACE = re.compile(r"\S")
_START = re.compile(r'\s*+(?:\[\s*+)?\{\s*+"')


def is_json(text: str) -> bool:
    """Whether the text begins as a JSON object, or a list of objects."""
    return _START.match(text) is not None


def items_in(text: str, budget: Budget) -> Iterator[Any]:
    """Parse the values that follow one another in the text, and give the items of a list one by one."""
    for data in values_in(text, budget):
        yield from data if isinstance(data, list) else [data]


def values_in(text: str, budget: Budget) -> Iterator[Any]:
    """Parse the values that follow one another in the text."""
    spend(text, budget)
    at = 0
    while following := _NOT_SPACE.search(text, at):
        budget.spend_files(1)
        data, at = parse(text, following.start())
        yield data


def spend(text: str, budget: Budget) -> None:
    """Charge a text's lists and objects to the budget. Each takes memory far beyond its two bytes."""
    budget.spend_lines(text.count("[") + text.count("{") + text.count(",") // 4, "lines or lists")


def parse(text: str, start: int) -> tuple[Any, int]:
    """Parse the value that begins at `start`, and say where it ends."""
    try:
        return json.JSONDecoder().raw_decode(text, start)
    except (ValueError, RecursionError) as error:
        raise FormatError("The JSON is damaged or cut short.", line=getattr(error, "lineno", None)) from None


def field(data: Any, key: str, kind: type) -> Any:
    """Get a value if it is there and of this type; otherwise an empty value of the type."""
    value = data.get(key) if isinstance(data, dict) else None
    return value if isinstance(value, kind) else kind()


def matrix_of(rows: Any) -> Floats:
    """Turn a list of rows into an array. Numbers may be in quotes, and null becomes NaN."""
    try:
        matrix = np.array(rows, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        matrix = np.empty(0)
    if matrix.ndim != 2 or not matrix.size:
        raise FormatError(
            "Its matrix is missing, has rows of different lengths, or holds other things than numbers."
        )
    return matrix
