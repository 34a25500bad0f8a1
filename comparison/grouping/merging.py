"""Merge several aligned motifs into one."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from comparison.database import Database
from comparison.errors import MotifError
from comparison.motif import MAX_QUERY_WIDTH, MAX_SITES, Motif

# The column at which a motif starts in a frame that it shares with others, once it is so oriented.
Placement = tuple[int, Literal["+", "-"]]

# An end column is kept if it has this share of the sites of the best supported column.
_LEAST_SUPPORT = 0.25


def merge_motifs(motifs: Sequence[Motif], placements: Sequence[Placement], id: str) -> Motif:
    """Average aligned motifs, weighted by their sites. A lone motif is returned as it is.

    Each column is the mean of the motifs that reach it. End columns that few of the sites reach are left
    out, since one minor motif would otherwise show there at full height.

    >>> first = Motif.from_counts("a", [[30, 0, 0, 0], [0, 30, 0, 0]])
    >>> second = Motif.from_counts("b", [[0, 0, 10, 0], [0, 0, 10, 0]])
    >>> merge_motifs([first, second], [(0, "+"), (0, "-")], "ab").probabilities.tolist()
    [[0.75, 0.25, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0]]
    """
    return merged_with_start(motifs, placements, id)[0]


def merged_with_start(motifs: Sequence[Motif], placements: Sequence[Placement], id: str) -> tuple[Motif, int]:
    """Merge motifs as `merge_motifs` does. Also return the column of their frame at which it starts."""
    if not motifs or len(motifs) != len(placements):
        raise MotifError(
            f"A merge needs a placement for each motif, not {len(placements)} for {len(motifs)}."
        )
    if any(orientation not in ("+", "-") for _, orientation in placements):
        raise MotifError("Each placement's orientation must be “+” or “-”.")
    Database(motifs)  # Refuses protein beside nucleotides.
    oriented = [
        motif.reverse_complement() if orientation == "-" else motif
        for motif, (_, orientation) in zip(motifs, placements, strict=True)
    ]
    offsets = [offset for offset, _ in placements]
    if len(motifs) == 1:
        return oriented[0], offsets[0]
    left = min(offsets)
    width = max(offset + motif.width for offset, motif in zip(offsets, motifs, strict=True)) - left
    counts = np.zeros((width, len(motifs[0].alphabet)))
    for motif, offset in zip(oriented, offsets, strict=True):
        counts[offset - left : offset - left + motif.width] += _sites(motif) * motif.probabilities
    support = counts.sum(axis=1)
    start, stop = _supported_span(support)
    # Motifs placed apart leave columns between them that nothing reaches.
    counts[support == 0] = 1
    backgrounds = {motif.background for motif in motifs}
    merged = Motif.from_probabilities(
        id,
        counts[start:stop] / counts[start:stop].sum(axis=1, keepdims=True),
        motifs[0].alphabet,
        sites=min(sum(map(_sites, motifs)), MAX_SITES),
        background=backgrounds.pop() if len(backgrounds) == 1 else None,
    )
    return merged, left + start


def _sites(motif: Motif) -> float:
    """The number of sites behind a motif: its finder's count if there is one, or else the matrix's."""
    return (motif.discovery and motif.discovery.sites) or motif.sites


def _supported_span(support: np.ndarray) -> tuple[int, int]:
    """Choose the columns to keep. A merged motif must be narrow enough to serve as a query."""
    kept = np.flatnonzero(support >= _LEAST_SUPPORT * support.max() * (1 - 1e-9))
    start, stop = int(kept[0]), int(kept[-1]) + 1
    if stop - start > MAX_QUERY_WIDTH:
        start += int(np.convolve(support[start:stop], np.ones(MAX_QUERY_WIDTH), "valid").argmax())
        stop = start + MAX_QUERY_WIDTH
    return start, stop
