"""Aligned sites, counted into one motif."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Alphabet, Floats
from comparison.errors import FormatError
from comparison.io.codes import shares
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.wording import counted

Tally = NDArray[np.int64]

GAPS = "-.~"
_CORE = re.compile(r"[a-z]*+([A-Z]++)[a-z]*+")
# Sites this wide may be whole sequences, such as ChIP peaks of one length.
_SUSPECT_WIDTH = 40


def cores(sites: Sequence[str]) -> list[str] | None:
    """The upper-case part of each site, where all have one of the same length among lower-case flanks."""
    found: list[str] = []
    for site in sites:
        match = _CORE.fullmatch(site)
        if match is None or (found and len(match[1]) != len(found[0])):
            return None
        found.append(match[1])
    return found if len(found[0]) >= 3 and found != sites else None


def tally(joined: str, width: int) -> Tally:
    """How often each ASCII code, in upper case, stands at each position of sites laid end to end."""
    codes = np.frombuffer(joined.encode("ascii").upper(), dtype=np.uint8).reshape(-1, width)
    counts = np.zeros(width * 128, dtype=np.int64)
    step = max(1, 500_000 // width)
    for start in range(0, len(codes), step):
        cells = codes[start : start + step] + np.arange(width) * 128
        counts += np.bincount(cells.ravel(), minlength=len(counts))
    return counts.reshape(width, 128)


def letters_in(counts: Tally) -> str:
    """The letters in about their proportions, a few thousand at most, and each at least once."""
    totals = counts.sum(axis=0)
    scaled = np.ceil(totals * min(1, 2000 / totals.sum())).astype(int).tolist()
    return "".join(chr(code) * times for code, times in enumerate(scaled) if chr(code).isalpha())


def add(record: Record, counts: Tally, alphabet: Alphabet, collector: Collector) -> None:
    """Gaps are not counted, and an ambiguity code is shared among its letters."""
    matrix = counts @ shares(alphabet)
    occupied = matrix.sum(axis=1) > 0
    if not occupied.all():
        collector.warn(
            f"Left out of the alignment: {counted(int((~occupied).sum()), 'column')} of gaps alone."
        )
    matrix = matrix[occupied]
    if len(matrix) > _SUSPECT_WIDTH and collector.lines is None and not _looks_aligned(matrix):
        raise FormatError(
            "These sequences have nothing in common position by position, so they are not aligned sites. "
            "Find a motif in them first, with a tool such as STREME or HOMER."
        )
    record.values = "counts"
    collector.add(record, matrix, alphabet)


def _looks_aligned(matrix: Floats) -> bool:
    """Whether two sites agree more often than their composition explains: overall, or in a clear core."""
    totals = matrix.sum(axis=1)
    agreement = (matrix * (matrix - 1)).sum(axis=1) / np.maximum(totals * (totals - 1), 1)
    excess = agreement - ((matrix.sum(axis=0) / matrix.sum()) ** 2).sum()
    return bool(excess.mean() > 0.12 or (totals.max() >= 10 and (excess > 0.3).sum() >= 3))
