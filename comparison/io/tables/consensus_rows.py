"""ENCODE's layout: each position's row begins with its consensus code, which looks like a letter's label."""

import re

import numpy as np

from comparison.alphabet import DNA
from comparison.io.codes import shares
from comparison.io.tables.cells import spread

_ROWS = re.compile(
    r"(?:^[ACGTRYSWKMBDHVN](?:[ \t]++\d{1,15}+(?:\.\d++)?+){4}[ \t]*+(?:\n|\Z)){4,}+", re.MULTILINE
)
_EVEN = 0.02


def without_codes(text: str) -> str:
    """The text with such rows left as bare numbers, on the same lines."""
    return _ROWS.sub(_bare, text)


def _bare(match: re.Match[str]) -> str:
    lines = match[0].splitlines(keepends=True)
    codes = [ord(line[0]) for line in lines]
    matrix = np.array([line[1:].split() for line in lines], dtype=np.float64)
    could_be_labels = sorted(codes) == sorted(map(ord, DNA.letters))
    if spread(matrix.sum(axis=1)) > _EVEN or (could_be_labels and spread(matrix.sum(axis=0)) <= _EVEN):
        return match[0]
    best_within_code = (matrix * (shares(DNA)[codes] > 0)).max(axis=1)
    return "".join(line[1:] for line in lines) if (best_within_code == matrix.max(axis=1)).all() else match[0]
