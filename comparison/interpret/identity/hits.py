"""The targets that best resemble a query, and several measures of how closely."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.interpret.identity.profiles import Ints, is_typed
from comparison.interpret.identity.targets import PreparedTargets, log_profile
from comparison.motif import Motif

DEPTH = 80
_TINY = 1e-9
_BACKGROUND_SHARE = 0.03
_COPY_COSINE = 0.9998


@dataclass(frozen=True)
class NearTargets:
    """The best targets by cosine. Every array has a row for each, and `aligned` holds its profile at the
    query's columns. docs/identification.md defines the `measures`."""

    query: Motif
    targets: PreparedTargets
    rows: Ints
    offsets: Ints
    is_reverse: Ints
    overlaps: NDArray[np.bool_]
    aligned: Floats
    measures: dict[str, Floats]

    def likeness_to(self, hit: int) -> Floats:
        """Each hit's cosine with this one, as they lie along the query."""
        flat = self.aligned.reshape(len(self.rows), -1)
        lengths = np.sqrt(_dot(flat, flat)) + _TINY
        return _dot(flat, flat[hit]) / (lengths * lengths[hit])


def strands(query: Motif, targets: PreparedTargets) -> int:
    return 2 if query.alphabet.is_double_stranded and targets.alphabet.is_double_stranded else 1


def find_hits(query: Motif, targets: PreparedTargets) -> NearTargets:
    ours, profiles = query.probabilities, targets.profiles
    letters = ours.shape[1]
    placed = profiles.place(ours, strands(query, targets))
    rows = np.argpartition(-placed.cosine, min(DEPTH, len(placed.cosine)) - 1)[:DEPTH]
    rows = rows[np.lexsort((rows, -placed.cosine[rows]))]
    cosine, offsets, is_reverse = placed.cosine[rows], placed.offset[rows], placed.is_reverse[rows]

    columns = np.arange(query.width) + offsets[:, None]
    overlaps = (columns >= 0) & (columns < profiles.widths[rows, None])
    theirs = profiles.probabilities[is_reverse[:, None], columns * overlaps + profiles.starts[rows, None]]
    theirs[~overlaps] = 1 / letters

    measures = _measures(ours, theirs, overlaps, targets, rows)
    # Many a trimmed matrix equals its own consensus, so a typed string is never taken for a copy.
    measures |= {"cosine": cosine, "copy": np.where(cosine > _COPY_COSINE, float(not is_typed(query)), 0)}
    return NearTargets(query, targets, rows, offsets, is_reverse, overlaps, theirs - 1 / letters, measures)


def _measures(
    ours: Floats, theirs: Floats, overlaps: NDArray[np.bool_], targets: PreparedTargets, rows: Ints
) -> dict[str, Floats]:
    """`theirs` holds each hit's probabilities at the query's columns, and is uniform where it has none."""
    letters = ours.shape[1]
    vector, aligned = ours - 1 / letters, theirs - 1 / letters
    energies, their_energies = _dot(vector, vector), _dot(aligned, aligned)
    products, lengths = _dot(aligned, vector), np.sqrt(their_energies * energies)
    covered = overlaps @ energies + _TINY
    our_logs, their_logs = log_profile(ours), log_profile(theirs)
    log_energies, log_products = _dot(our_logs, our_logs), _dot(their_logs, our_logs)
    correlations = log_products / np.sqrt(_dot(their_logs, their_logs) * log_energies + _TINY)
    core_energy = energies @ energies + _TINY
    odds = np.log2(letters * (1 - _BACKGROUND_SHARE) * theirs + _BACKGROUND_SHARE)
    # With the query's mean column taken out, a shared liking for one letter counts for nothing.
    varying = vector - vector.mean(axis=0)
    their_varying = (aligned - vector.mean(axis=0)) * overlaps[..., None]
    spread = np.square(varying).mean(axis=0).sum() / (letters - 1) * _dot(their_varying, their_varying).sum(1)
    return {
        "agreement": (correlations**3).sum(axis=1) / np.sqrt(overlaps.sum(axis=1)),
        "core cosine": (products * lengths).sum(axis=1)
        / np.sqrt(core_energy * targets.core_energies[rows] + _TINY),
        "log cosine": log_products.sum(axis=1)
        / np.sqrt(log_energies.sum() * targets.log_energies[rows] + _TINY),
        "log odds": _dot(odds, ours).sum(axis=1),
        "closeness": _stretched(products.sum(axis=1) / np.sqrt(covered * their_energies.sum(axis=1) + _TINY)),
        "containment": _stretched(products.sum(axis=1) / np.sqrt(covered) / targets.profiles.lengths[rows]),
        "explained": (products / (lengths + _TINY)) @ np.square(energies) / core_energy,
        "clash": (lengths - products).max(axis=1),
        "surprise": _dot(their_varying, varying).sum(axis=1) / np.sqrt(spread + 1e-6),
        "crowding": targets.crowding[rows],
        "from cells": targets.from_cells[rows],
        "seed": targets.is_seed[rows],
    }


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...k,...k->...", first, second)


def _stretched(cosine: Floats) -> Floats:
    """A scale on which 0.99 is well clear of 0.95."""
    return -np.log(1.02 - np.minimum(cosine, 1))
