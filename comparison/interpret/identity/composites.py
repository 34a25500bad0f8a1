"""Composites: motifs that are two sites, side by side or overlapping."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from comparison.alphabet import Floats
from comparison.interpret.identity.hits import Hits
from comparison.interpret.identity.model import (
    SitePrediction,
    fitted_weights,
    logistic,
    predict_site,
    sharpness,
)
from comparison.interpret.identity.site_types import site_types
from comparison.interpret.identity.targets import Ints, Placements, Profiles, Singles, profile
from comparison.library.organisms import DEFAULT_ORGANISM
from comparison.motif import Motif

_LEAST_WIDTH, _LEAST_OWN_COLUMNS = 11, 4
# A pair is worth judging only if it explains this share of the query, and this much more than one site does.
_LEAST_FIT, _LEAST_GAIN = 0.7, 0.07
_CANDIDATES = 80
# A site claims a column with this energy, as when one letter has a probability of 0.64.
_CLAIMED = 0.2
_NAMED_BONUS = 0.04
# Two targets with this cosine, as they lie along the query, are the same site.
_MOST_SHARED = 0.5

_HALF_SITES = frozenset({"nr-half", "nbre", "erre", "rore"})
_HALF_SITE = Profiles([Motif.from_counts("RGKTCA", [[3, 0, 2, 0], *np.eye(4)[[2, 2, 3, 1, 0]].tolist()])])
_LONGEST_SPACER = 8


class Composite(NamedTuple):
    """Two sites in one motif, from left to right, and the probability that both are right.

    `whole` is the best single site. `partners` are the factors of a known dimer with this same motif.
    """

    parts: tuple[SitePrediction, SitePrediction]
    whole: SitePrediction
    probability: float
    partners: frozenset[str] = frozenset()


class Pair(NamedTuple):
    """The two sites that together fit a query best, from left to right, and the features that judge them."""

    parts: tuple[SitePrediction, SitePrediction]
    features: dict[str, float]


def find_composite(whole: SitePrediction) -> Composite | None:
    """Split a query in two, if a pair of sites is likely to be right or its own site type is a known pair."""
    hits, site_type = whole.vote.hits, whole.site_type
    members = hits.targets.rows_by_slug
    if site_type.parts and whole.is_accepted and members.keys() >= set(site_type.parts):
        pair = best_pair(whole, (members[site_type.parts[0]], members[site_type.parts[1]]))
        if pair:
            left, right = (
                part.with_probability(max(part.probability, whole.probability)) for part in pair.parts
            )
            return Composite((left, right), whole, whole.probability, site_type.binders)
    if not (pair := best_pair(whole)):
        return None
    probability = logistic(pair.features, fitted_weights()["composite"])
    left, right = (part.with_probability(max(part.probability, probability)) for part in pair.parts)
    return Composite((left, right), whole, probability) if probability >= whole.threshold else None


def best_pair(whole: SitePrediction, known: tuple[Ints, Ints] | None = None) -> Pair | None:
    """Find the two targets whose sum fits a query best, and predict a site where each of them lies.

    `known` gives the rows to choose each of the two from. Without it, they must gain on the best single site.
    """
    hits = whole.vote.hits
    query, targets, singles = hits.query, hits.targets, hits.targets.single_sites
    needed = 0 if known else max(whole.cosine**2 + _LEAST_GAIN, _LEAST_FIT)
    is_dna = query.alphabet.is_double_stranded and targets.alphabet.is_double_stranded
    if not is_dna or query.width < _LEAST_WIDTH or needed > 1 or not len(singles):
        return None
    if known:
        first, second = (_best_placed(hits, hits.placed, rows) for rows in known)
    else:
        # The second site may be a copy of the first, or much the weaker, so it is also sought on its own.
        best = _best_placed(hits, hits.placed, singles)
        rest = np.where((_energies(best.profiles[0]) > _CLAIMED)[:, None], 0.25, query.probabilities)
        others = _best_placed(hits, targets.profiles.place(rest, 2), singles)
        first = second = _Placed(*(np.concatenate([best[k], others[k]]) for k in range(len(best))))
    fits = _joint_fits(first, second)
    i, j = np.unravel_index((fits + first.bonuses[:, None] + second.bonuses).argmax(), fits.shape)
    sites = [first.profiles[i], second.profiles[j]]
    order = np.argsort([np.average(np.arange(query.width), weights=_energies(each) + 1e-9) for each in sites])
    # A column that both sites share goes to the one that is the sharper there.
    cut = int((_energies(sites[order[0]]) - _energies(sites[order[1]])).cumsum().argmax()) + 1
    if fits[i, j] <= needed or min(cut, query.width - cut) < _LEAST_OWN_COLUMNS:
        return None

    left, right = (
        predict_site(query, targets, *span, among=known[k] if known else singles)
        for span, k in zip(((0, cut), (cut, query.width)), order, strict=True)
    )
    weaker, stronger = sorted(_log_odds(part.probability) for part in (left, right))
    features = {
        "constant": 1,
        "fit": float(fits[i, j]),
        "gain": float(fits[i, j]) - whole.cosine**2,
        "weaker site": weaker,
        "stronger site": stronger,
        "sharpness": sharpness(query),
        "vertebrate": float(targets.organism == DEFAULT_ORGANISM),
        "named": float(left.site_type.is_named) + float(right.site_type.is_named),
    }
    return Pair((left, right), features)


class _Placed(NamedTuple):
    """Some targets as they lie along a query: their profiles, those over their whole lengths, and cosines."""

    profiles: Singles
    units: Floats
    cosines: Floats
    bonuses: Floats


def _best_placed(hits: Hits, placed: Placements, rows: Ints) -> _Placed:
    """Lay the best of these rows along the query. Those of a named site type have a small bonus."""
    targets, ours = hits.targets, profile(hits.query.probabilities)
    bonuses = _NAMED_BONUS * targets.is_named
    rows = rows[np.argsort(-(placed.cosine + bonuses)[rows], kind="stable")[:_CANDIDATES]]
    profiles = profile(targets.profiles.aligned(placed, rows, len(ours))[0])
    units = profiles / targets.profiles.lengths[rows, None, None]
    return _Placed(profiles, units, np.einsum("ijk,jk->i", units, ours) / np.linalg.norm(ours), bonuses[rows])


def _joint_fits(first: _Placed, second: _Placed) -> Floats:
    """For each pair of a first and a second target, find the share of the query that their sum can explain.

    This is the R² of a least-squares fit, so columns that the two share are not counted twice.
    """
    a, b = first.cosines[:, None], second.cosines
    flat = (each.units.reshape(len(each.units), -1).astype(np.float32) for each in (first, second))
    shared = np.einsum("ik,jk->ij", *flat).clip(-_MOST_SHARED, _MOST_SHARED)
    return np.where(np.abs(shared) < _MOST_SHARED, (a**2 + b**2 - 2 * a * b * shared) / (1 - shared**2), 0)


def _energies(columns: Singles) -> Floats:
    """Measure how sharp each column of a profile is: 0 if it is flat, and 0.75 if it allows one letter."""
    return np.square(columns, dtype=np.float64).sum(axis=-1)


def _log_odds(probability: float) -> float:
    return math.log((probability + 0.01) / (1.01 - probability))


def as_receptor_site(pair: Composite) -> SitePrediction | None:
    """Read two half-sites of nuclear receptors as one site, which is named by their spacing and direction."""
    if not _HALF_SITES.issuperset(part.site_type.slug for part in pair.parts):
        return None
    left, right = (_HALF_SITE.place(part.vote.hits.query.probabilities, 2) for part in pair.parts)
    spacer = int(pair.parts[1].start - right.offset[0] - pair.parts[0].start + left.offset[0]) - 6
    if not 0 <= spacer <= _LONGEST_SPACER:
        return None
    direction = "DR" if left.is_reverse[0] == right.is_reverse[0] else "ER" if left.is_reverse[0] else "IR"
    name, hits = f"{direction}{spacer}", pair.whole.vote.hits
    members = hits.targets.rows_by_slug
    listed = next((slug for slug in members if name in site_types()[slug].aliases), None)
    found = predict_site(hits.query, hits.targets, among=members[listed or pair.parts[0].site_type.slug])
    if not listed:
        arrangement = {"DR": "direct", "IR": "inverted", "ER": "everted"}[direction]
        description = f"nuclear receptors; {arrangement} repeat with a spacer of {spacer}"
        unlisted = replace(found.site_type, slug="", label=f"{name} site", description=description)
        found = replace(found, vote=replace(found.vote, site_type=unlisted))
    return found.with_probability(pair.probability)
