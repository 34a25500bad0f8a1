"""Read matrices in JSON of no named format: under their names, or in objects that name them."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record, stated_sites
from comparison.io.tables.grids import oriented
from comparison.io.tables.letters import Grid, by_letter
from comparison.io.tables.scanner import first_position
from comparison.io.text import NUMBER, NotMotifsError, quoted
from comparison.io.unpack.json_values import field, is_json, matrix_of, values_in
from comparison.wording import some_of

# Where an object holds several forms of one motif, the first of these is read.
_MATRIX_KEYS = ("pcm", "counts", "pfm", "ppm", "probabilities", "matrix", "pwm", "pssm", "weights", "cwm")
_DEEPEST = 4
_SAMPLE = 8


def detect(text: str) -> bool:
    return is_json(text)


def read(text: str, collector: Collector) -> None:
    unread: list[str] = []
    for data in values_in(text, collector.budget):
        for record, matrix in _matrices(data, "", unread, _DEEPEST):
            with collector.reading(record):
                grid = _grid(matrix, record, collector)
                collector.add(record, grid.matrix, grid.alphabet)
    if not collector.seen:
        raise NotMotifsError(
            "This JSON holds no motif: it has no rows of numbers, and no lists of them under A, C, G and T."
        )
    if unread:
        collector.warn(f"The JSON's lists under {some_of(unread)} are no matrices, and were not read.")


def _matrices(data: Any, key: str, unread: list[str], depth: int) -> Iterator[tuple[Record, Any]]:
    """Walk the JSON and give each matrix with its record. Other lists are named in `unread`."""
    if isinstance(data, dict):
        data = {name.lower() if name.lower() in _MATRIX_KEYS else name: each for name, each in data.items()}
        held = next((data[name] for name in _MATRIX_KEYS if _is_matrix(data.get(name))), None)
        names = [name for each in ("id", "motif_id", "name") if (name := field(data, each, str))]
        is_emptied = any(data.get(name, 0) in (None, [], {}) for name in _MATRIX_KEYS) and bool(key or names)
        if held is not None or is_emptied or _is_matrix(data):
            id, name = [*filter(None, [key, *names]), "", ""][:2]
            sites = stated_sites(data.get("nsites") or data.get("sites"))
            yield Record("JSON", id, name=name if name != id else "", sites=sites), held or data
        elif depth:
            for name, value in data.items():
                yield from _matrices(value, name, unread, depth - 1)
    elif _is_matrix(data):
        yield Record("JSON", key), data
    elif isinstance(data, list):
        inner = (each for value in data if depth for each in _matrices(value, "", unread, depth - 1))
        first = next(inner, None)
        if first:
            yield from chain([first], inner)
        elif data and key:
            unread.append(quoted(key))


def _is_matrix(data: Any) -> bool:
    """Whether this is rows of numbers, a list of them under each letter, or an object for each position.

    A matrix with some faulty cells counts too, so that it is reported and not passed over.
    """
    if isinstance(data, dict):
        return "A" in data and "C" in data and any(_is_numbers(_listed(data.get(key))) for key in "ACG")
    return isinstance(data, list) and any(
        _is_numbers([row.get(key) for key in "ACG"] if isinstance(row, dict) else row)
        for row in data[:_SAMPLE]
    )


def _listed(data: Any) -> Any:
    """Turn a column that pandas wrote as an object, with the positions as its keys, into a list."""
    is_column = isinstance(data, dict) and first_position(list(data)) is not None
    return list(data.values()) if is_column else data


def _is_numbers(data: Any) -> bool:
    """Whether most of a list's first cells are numbers, bare or in quotes."""
    cells = data[:_SAMPLE] if isinstance(data, list) else []
    numbers = sum(isinstance(cell, int | float | str) and bool(NUMBER.fullmatch(str(cell))) for cell in cells)
    return 2 * numbers > len(cells)


def _grid(data: Any, record: Record, collector: Collector) -> Grid:
    if isinstance(data, dict):
        letters = [key for key in data if len(key) == 1]
        if not letters:
            raise FormatError("It has no matrix.")
        return by_letter(letters, matrix_of([_listed(data[letter]) for letter in letters]).T, None, collector)
    if not isinstance(data[0], dict):
        return oriented(matrix_of(data), record, collector)
    letters = [key for key in data[0] if len(key) == 1]
    if not all(isinstance(each, dict) and each.keys() == data[0].keys() for each in data):
        raise FormatError("Its positions do not all have the same letters.")
    return by_letter(
        letters, matrix_of([[each[letter] for letter in letters] for each in data]), None, collector
    )
