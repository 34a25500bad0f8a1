"""JSON: the data inside the MEME Suite's web pages, and the matrices that JASPAR's API serves."""

import json
import re
from typing import Any

import numpy as np

from comparison.alphabet import Floats
from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.formats.meme import background_of
from comparison.io.formats.meme_figures import TARGET_SETS, figures, finder_in
from comparison.io.record import Record, alphabet_of, order_of, stated_sites
from comparison.io.text import NotMotifsError

_NOT_SPACE = re.compile(r"\S")
_START = re.compile(r'\s*+(?:\[\s*+)?\{\s*+"')


def detect(text: str) -> bool:
    return _START.match(text) is not None


def read(text: str, collector: Collector) -> None:
    spend(text, collector)
    at = 0
    while following := _NOT_SPACE.search(text, at):
        collector.budget.spend_files(1)
        data, at = parse(text, following.start())
        if isinstance(data, dict) and "motifs" in data and "program" in data:
            read_report(data, "JSON", collector)
        else:
            for entry in data if isinstance(data, list) else [data]:
                _read_jaspar(entry, collector)


def spend(text: str, collector: Collector) -> None:
    """Each list and object takes memory far beyond its two bytes."""
    collector.budget.spend_lines(text.count("[") + text.count("{") + text.count(",") // 4, "lines or lists")


def parse(text: str, start: int) -> tuple[Any, int]:
    """The value that begins at `start`, and where it ends."""
    try:
        return json.JSONDecoder().raw_decode(text, start)
    except (ValueError, RecursionError) as error:
        raise FormatError("The JSON is damaged or cut short.", line=getattr(error, "lineno", None)) from None


def read_report(data: Any, container: str, collector: Collector) -> None:
    """Each motif's `pwm` holds probabilities; its `psm`, scores."""
    motifs, program = _field(data, "motifs", list), _field(data, "program", str).upper()
    if not any(_field(motif, "pwm", list) for motif in motifs):
        raise NotMotifsError("This page holds no motifs. Give the report of MEME, STREME, DREME or XSTREME.")
    described = _field(data, "alphabet", dict)
    core = _field(described, "symbols", list)[: _field(described, "ncore", int)]
    letters = _field(described, "symbols", str) or "".join(_field(each, "symbol", str) for each in core)
    alphabet = alphabet_of(letters or "ACGT")
    order = order_of(letters or "ACGT", alphabet)
    stated = (
        _field(_field(data, key, dict), "freqs", list) for key in ("background", "alphabet", "control_db")
    )
    pairs = zip(letters.upper(), next(filter(None, stated), []), strict=False)
    background = background_of({key: p for key, p in pairs if isinstance(p, float)}, alphabet, collector)
    format = f"{program if program in ('STREME', 'DREME', 'XSTREME') else 'MEME'} {container}"
    targets = {key: _field(data, key, dict).get("count") for key in TARGET_SETS}
    for motif in motifs:
        record = Record(
            format, _field(motif, "id", str), name=_field(motif, "alt", str), background=background
        )
        record.sites = stated_sites(_field(motif, "nsites", int) or _field(motif, "nsites", float))
        if isinstance(motif, dict):
            record.discovery = figures(
                finder_in(record.name) or finder_in(program), motif, record.sites, targets
            )
        record.values, record.url = "probabilities", _field(motif, "url", str)
        with collector.reading(record):
            matrix = _matrix(_field(motif, "pwm", list))
            if matrix.shape[1] != len(order):
                raise FormatError(f"Its positions have {matrix.shape[1]} numbers for {len(order)} letters.")
            collector.add(record, matrix[:, order], alphabet)


def _read_jaspar(entry: Any, collector: Collector) -> None:
    """Also a bare object with a list for each letter."""
    rows = _field(entry, "pfm", dict) or entry
    if not _field(rows, "A", list) and not _field(entry, "matrix_id", str):
        raise NotMotifsError("This JSON holds no motif: it has no lists of numbers under A, C, G and T.")
    record = Record("JSON", _field(entry, "matrix_id", str) or _field(entry, "id", str))
    record.name = _field(entry, "name", str)
    if rows is not entry:
        record.format, record.values = "JASPAR JSON", "counts"
    record.family, record.tf_class = (
        ", ".join(each for each in _field(entry, key, list) if isinstance(each, str))
        for key in ("family", "class")
    )
    record.species = ", ".join(_field(each, "name", str) for each in _field(entry, "species", list))
    with collector.reading(record):
        letters = [key for key in rows if len(key) == 1]
        if not letters:
            raise FormatError("It has no matrix.")
        alphabet = alphabet_of(letters)
        matrix = _matrix([rows[letter] for letter in letters])[order_of(letters, alphabet)]
        collector.add(record, np.ascontiguousarray(matrix.T), alphabet)


def _field(data: Any, key: str, kind: type) -> Any:
    """The value if it is there and of this kind; otherwise an empty one of the kind."""
    value = data.get(key) if isinstance(data, dict) else None
    return value if isinstance(value, kind) else kind()


def _matrix(rows: list[Any]) -> Floats:
    try:
        matrix = np.array(rows, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        matrix = np.empty(0)
    if matrix.ndim != 2:
        raise FormatError("Its matrix is missing, or is not a rectangle of numbers.")
    return matrix
