"""The targets that best resemble a query, and several measures of how closely."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.interpret.identity.profiles import Ints, profile
from comparison.interpret.identity.targets import Targets, core_profile, log_profile
from comparison.motif import Motif

DEPTH = 80
_TINY = 1e-9
_BACKGROUND_SHARE = 0.03
_COPY_COSINE = 0.9998


@dataclass(frozen=True)
class Hits:
    """The best targets by cosine. Every array has a row for each, and `aligned` holds its profile at the
    query's columns. docs/identification.md defines the `measures`."""

    query: Motif
    targets: Targets
    rows: Ints
    offsets: Ints
    is_reverse: Ints
    overlaps: NDArray[np.bool_]
    aligned: Floats
    measures: dict[str, Floats]


def strands(query: Motif, targets: Targets) -> int:
    return 2 if query.alphabet.is_double_stranded and targets.alphabet.is_double_stranded else 1


def find_hits(query: Motif, targets: Targets) -> Hits:
    ours, profiles = query.probabilities, targets.profiles
    letters = ours.shape[1]
    placed = profiles.place(ours, strands(query, targets))
    rows = np.argpartition(-placed.cosine, min(DEPTH, len(placed.cosine)) - 1)[:DEPTH]
    rows = rows[np.lexsort((rows, -placed.cosine[rows]))]
    cosine, offsets, is_reverse = (each[rows] for each in placed)

    columns = np.arange(query.width) + offsets[:, None]
    overlaps = (columns >= 0) & (columns < profiles.widths[rows, None])
    theirs = profiles.probabilities[is_reverse[:, None], columns * overlaps + profiles.starts[rows, None]]
    theirs[~overlaps] = 1 / letters

    vector, aligned = profile(ours).astype(np.float64), theirs - 1 / letters
    energies = np.square(vector).sum(axis=1)
    covered, their_covered = overlaps @ energies, np.square(aligned).sum(axis=(1, 2))
    our_core, our_logs, their_logs = core_profile(ours), log_profile(ours), log_profile(theirs)
    log_products = (their_logs * our_logs).sum(axis=2)
    correlations = log_products / np.sqrt(np.square(their_logs).sum(2) * np.square(our_logs).sum(1) + _TINY)
    odds = np.log2(letters * (1 - _BACKGROUND_SHARE) * theirs + _BACKGROUND_SHARE)
    overlap_cosine = (aligned * vector).sum(axis=(1, 2)) / np.sqrt(covered * their_covered + _TINY)
    measures = {
        "cosine": cosine,
        "core cosine": (core_profile(theirs) * our_core).sum(axis=(1, 2))
        / np.sqrt(np.square(our_core).sum() * targets.core_energies[rows] + _TINY),
        "log cosine": log_products.sum(axis=1)
        / np.sqrt(np.square(our_logs).sum() * targets.log_energies[rows] + _TINY),
        "overlap cosine": overlap_cosine,
        "closeness": -np.log(1.02 - overlap_cosine),
        "agreement": (correlations**3).sum(axis=1) / np.sqrt(overlaps.sum(axis=1)),
        "log odds": (odds * ours).sum(axis=(1, 2)),
        "query covered": covered / (energies.sum() + _TINY),
        "target covered": their_covered / np.square(profiles.lengths[rows]),
        "crowding": targets.crowding[rows],
        "from cells": targets.from_cells[rows],
        "copy": (cosine > _COPY_COSINE).astype(np.float64),
    }
    return Hits(query, targets, rows, offsets, is_reverse, overlaps, aligned, measures)
