"""A query's hits: the targets that resemble it most, with their features and their site types."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from comparison import tomtom
from comparison.alphabet import DNA, Floats
from comparison.database import default_database
from comparison.interpret.identity.site_types import SiteType
from comparison.interpret.identity.targets import (
    COPY_COSINE,
    FLANK_BITS,
    Flags,
    Ints,
    Placements,
    PreparedTargets,
    form_of,
    is_typed,
    targets_for,
    unlisted_type,
    without_pseudocounts,
)
from comparison.library.organisms import Organism
from comparison.motif import Motif
from comparison.tomtom.scores.profiles import log_profile
from comparison.trimming import informative_span

DEPTH = 80
_TINY = 1e-9
_BACKGROUND_SHARE = 0.03
_NEAR_FLANK = 3
_EXACT_COSINE = 0.999998
_SAME_TYPE_COSINE = 0.88
# Looking up a group of hits costs as much as a query does, so only the best few are looked up.
_GROUPS_LOOKED_UP = 3
_WORST_E_VALUE, _BEST_E_VALUE = 10, 1e-6
# Adjusting an E value costs as much as searching dozens of targets, so only the best are adjusted.
_MOST_ADJUSTED = 20


@dataclass(frozen=True)
class Hits:
    """The targets with the best cosines, best first.

    `placed` has an entry for every target, and the other arrays one for each hit. `rows` are the hits' places
    in `targets`, and `aligned` holds their profiles at the query's columns.
    docs/identification.md defines the `features`.
    """

    query: Motif
    targets: PreparedTargets
    placed: Placements
    rows: Ints
    offsets: Ints
    is_reverse: Ints
    overlaps: Flags
    aligned: Floats
    features: dict[str, Floats]

    def motif(self, hit: int) -> Motif:
        return self.targets.motifs[self.rows[hit]]

    def similarity_to(self, hit: int) -> Floats:
        """Compute each hit's cosine with this one, as they lie along the query."""
        flat = self.aligned.reshape(len(self.rows), -1)
        lengths = np.sqrt(_dot(flat, flat)) + _TINY
        return _dot(flat, flat[hit]) / (lengths * lengths[hit])

    def cosines_within(self) -> Floats:
        """Compute each hit's cosine with the query, leaving out the hit's columns that overhang."""
        lengths = np.sqrt(np.square(self.aligned).sum(axis=(1, 2))) + _TINY
        return self.features["cosine"] * self.targets.profiles.lengths[self.rows] / lengths

    def spelt_pattern(self) -> int | None:
        """Find the hit, if any, that is a textbook consensus which the query spells letter for letter."""
        is_exact = self.features["cosine"] > COPY_COSINE
        spelt = np.flatnonzero(
            is_exact & self.targets.is_pattern[self.rows] & (self.features["reversed"] == 0)
        )
        # The tables list the better known site first.
        return int(spelt[self.rows[spelt].argmin()]) if len(spelt) else None


def find_hits(
    query: Motif, targets: PreparedTargets, among: Ints | None = None, with_tomtom: bool = False
) -> Hits:
    """Align a query with every target, and describe the best. `among` limits those to some rows."""
    query = without_pseudocounts(query)
    ours = query.probabilities
    placed = targets.place(query)
    rows = np.arange(len(placed.cosine)) if among is None else among
    rows = rows[np.argpartition(-placed.cosine[rows], min(DEPTH, len(rows)) - 1)[:DEPTH]]
    rows = rows[np.lexsort((rows, -placed.cosine[rows]))]
    theirs, overlaps = targets.profiles.aligned(placed, rows, query.width)
    cosine, offsets, is_reverse = placed.cosine[rows], placed.offset[rows], placed.is_reverse[rows]

    features = _similarities(ours, theirs, overlaps, targets, rows)
    features["surprise"] = _surprise(query, theirs, overlaps)
    features |= {name: values[rows] for name, values in targets.features.items()}
    features["cosine"] = cosine
    # A short pattern is contained in many motifs by chance.
    features["containment"] *= ~targets.is_pattern[rows]
    features["reversed"] = (is_reverse * targets.is_stranded[rows]).astype(np.float64)
    # Many a trimmed matrix is very near its own consensus. So a sharp core must be exact to count as a copy,
    # and a typed string never counts.
    least = COPY_COSINE if form_of(query) == "matrix" else np.inf if is_typed(query) else _EXACT_COSINE
    is_copy = (cosine > least) & ~targets.is_pattern[rows]
    features["copy"] = is_copy.astype(np.float64)
    if with_tomtom:
        features["tomtom"] = _tomtom_evidence(query, targets, rows)
    aligned = theirs - 1 / ours.shape[1]
    return Hits(query, targets, placed, rows, offsets, is_reverse, overlaps, aligned, features)


def _tomtom_evidence(query: Motif, targets: PreparedTargets, rows: Ints) -> Floats:
    """Give each hit the number of powers of ten by which its adjusted E value is below 10, up to seven.

    The options are fixed, so that the answer does not depend on those of the user's search.
    """
    [result] = tomtom.search(
        query, targets.database, threshold=_WORST_E_VALUE, threshold_type="evalue", pseudocount=0
    )
    hits = [targets.motifs[row] for row in rows.tolist()]
    best = [match for match in result.matches if match.target in hits][:_MOST_ADJUSTED]
    adjusted = {match.target: match.adjusted_e_value for match in tomtom.adjust_matches(result, best)}
    e_values = np.array([adjusted.get(hit, _WORST_E_VALUE) for hit in hits])
    return np.log10(_WORST_E_VALUE / e_values.clip(_BEST_E_VALUE, _WORST_E_VALUE))


def _similarities(
    ours: Floats, theirs: Floats, overlaps: Flags, targets: PreparedTargets, rows: Ints
) -> dict[str, Floats]:
    """Measure how closely each hit matches. `theirs` holds the hits' probabilities at the query's columns."""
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
    return {
        "agreement": (correlations**3).sum(axis=1) / np.sqrt(overlaps.sum(axis=1)),
        "core cosine": (products * lengths).sum(axis=1)
        / np.sqrt(core_energy * targets.core_energies[rows] + _TINY),
        "log cosine": log_products.sum(axis=1)
        / np.sqrt(log_energies.sum() * targets.log_energies[rows] + _TINY),
        "log odds": _dot(odds, ours).sum(axis=1),
        "containment": stretched(products.sum(axis=1) / np.sqrt(covered) / targets.profiles.lengths[rows]),
    }


def _surprise(query: Motif, theirs: Floats, overlaps: Flags) -> Floats:
    """Give each hit's match as a z score, against the query's columns in any order.

    Only the nearest columns of a flat flank count. Among many flat columns, any word would look surprising.
    """
    start, stop = informative_span(query, FLANK_BITS)
    near = slice(max(0, start - _NEAR_FLANK), stop + _NEAR_FLANK)
    ours, theirs, overlaps = query.probabilities[near], theirs[:, near], overlaps[:, near]
    # With the query's mean column taken out, a shared liking for one letter counts for nothing.
    mean = ours.mean(axis=0)
    varying, their_varying = ours - mean, (theirs - mean) * overlaps[..., None]
    variance = np.square(varying).mean(axis=0).sum() / (len(mean) - 1)
    spreads = np.sqrt(variance * _dot(their_varying, their_varying).sum(axis=1) + 1e-6)
    return _dot(their_varying, varying).sum(axis=1) / spreads


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...k,...k->...", first, second)


def stretched(cosine: Floats) -> Floats:
    """Put a cosine on a scale where 0.99 is well clear of 0.95."""
    return -np.log(1.02 - np.minimum(cosine, 1))


def site_types_of(hits: Hits, order: Ints) -> tuple[list[SiteType], Ints]:
    """List the site types among the hits, and number each hit by its type. `order` puts the best first."""
    types = [hits.targets.site_types[row] for row in hits.rows.tolist()]
    if not all(types):
        _cluster_untyped(hits, order.tolist(), types)
    distinct = {id(each): each for each in types if each}
    numbers = {key: number for number, key in enumerate(distinct)}
    return list(distinct.values()), np.array([numbers[id(each)] for each in types])


def _cluster_untyped(hits: Hits, order: list[int], types: list[SiteType | None]) -> None:
    """Cluster the hits that have no site type, each around the best one left, and fill in `types`.

    A cluster takes the type of a named hit, or a named bundled motif, that is very like its centre. Otherwise
    it is a type of its own, with no label.
    """
    named = [hit for hit in order if (site_type := types[hit]) and site_type.is_named]
    clusters = 0
    for centre in order:
        if types[centre]:
            continue
        clusters += 1
        is_alike = hits.similarity_to(centre) >= _SAME_TYPE_COSINE
        site_type = next((types[hit] for hit in named if is_alike[hit]), None)
        if not site_type and clusters <= _GROUPS_LOOKED_UP:
            site_type = _nearest_named_type(hits.motif(centre), hits.targets.organism)
        site_type = site_type or unlisted_type("", "")
        for hit in (centre, *np.flatnonzero(is_alike).tolist()):
            types[hit] = types[hit] or site_type


@lru_cache(maxsize=4096)
def _nearest_named_type(motif: Motif, organism: Organism) -> SiteType | None:
    """Find the named type of the organism's motif that is most like this DNA motif, if it is very like."""
    if not motif.alphabet.is_double_stranded:
        return None
    known = targets_for(DNA, default_database([DNA], organism), organism)
    assert known
    cosines = known.place(motif).cosine
    site_type = known.site_types[cosines.argmax()]
    return site_type if site_type and site_type.is_named and cosines.max() >= _SAME_TYPE_COSINE else None
