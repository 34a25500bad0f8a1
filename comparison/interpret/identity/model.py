"""The fitted model: from hits to a kind of site, its factors, and the chance that it is right.

Each of the three steps is linear in a few named features. `scripts/fit_identity.py` writes the weights.
"""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple, Self

import numpy as np

from comparison.alphabet import Floats
from comparison.interpret.identity.hits import Hits, SiteLabel, find_hits, kinds_of
from comparison.interpret.identity.results import Candidate, Site
from comparison.interpret.identity.site_types import DATA, SiteType
from comparison.interpret.identity.targets import (
    Ints,
    PreparedTargets,
    describe_family,
    family_of,
    is_typed,
    profile,
)
from comparison.motif import Motif

# A site is named where it is at least as likely right as wrong.
THRESHOLD = 0.5
SURE = 0.9
# No labelled protein motifs were at hand, so these are set, not fitted, and give only a grade.
_PROTEIN_CONFIDENCE = {"constant": -18.5, "cosine": 18, "log odds": 0.8}
_FAVOUR = 3
# Chosen from a grid, on the fitting half of the labelled motifs.
_KIN_POWER, _LEAST_OF_THE_BEST, _LEAST_POWER = 0.5, 0.8, 0.2
_KIN_COSINE = 0.8
_SHARP = 0.85
# A cosine of about 0.93.
_LEAST_CONTAINMENT = 2.4


class Weights(NamedTuple):
    """The weight of each feature, by its name, in each step. `flanked` is a second chance at confidence."""

    kind: dict[str, float]
    factor: dict[str, float]
    confidence: dict[str, float]
    flanked: dict[str, float]


def weights_for(query: Motif) -> Weights:
    """A typed string says less than a matrix does, and is weighed in its own way."""
    if not query.alphabet.is_nucleotide:
        return _fitted()["matrix"]._replace(confidence=_PROTEIN_CONFIDENCE, flanked={})
    return _fitted()["string" if is_typed(query) else "matrix"]


@cache
def _fitted() -> dict[str, Weights]:
    fitted = json.loads((DATA / "weights.json").read_text(encoding="utf-8"))
    return {name: Weights(**steps) for name, steps in fitted.items()}


@dataclass(frozen=True)
class Vote:
    """The likeliest kind of site. `members` index its hits, best first, and `share` is their part of all the
    votes. `similar_share` adds the other hits that look like the best. `score` is the logarithm of the
    members' votes before those are made to sum to 1."""

    hits: Hits
    kind: SiteLabel
    members: Ints
    share: float
    similar_share: float
    score: float


def weighted(features: Mapping[str, Floats], weights: dict[str, float]) -> Floats:
    return np.array(list(weights.values())) @ np.array([features[name] for name in weights])


def softmax(logits: Floats) -> Floats:
    odds = np.exp(logits - logits.max())
    return odds / odds.sum()


def vote_on_site_type(hits: Hits, weights: dict[str, float], wanted: str = "") -> Vote:
    """Each hit votes for its kind. The kind whose slug is `wanted` wins if it has any vote."""
    logits = weighted(hits.measures, weights)
    votes = softmax(logits)
    order = np.argsort(-votes, kind="stable")
    kinds, numbers = kinds_of(hits, order)
    shares = np.bincount(numbers, votes)
    best = next((i for i, kind in enumerate(kinds) if wanted and kind.slug == wanted), int(shares.argmax()))
    members = order[numbers[order] == best]
    is_kin = (numbers == best) | (hits.likeness_to(members[0]) > _KIN_COSINE)
    score = float(np.logaddexp.reduce(logits[members]))
    return Vote(hits, kinds[best], members, float(shares[best]), float(votes[is_kin].sum()), score)


def factor_features(choice: Vote) -> tuple[list[str], Ints, dict[str, Floats]]:
    """A row for each factor of each of the kind's hits: its gene, its hit, and its features."""
    targets, binders = choice.hits.targets, choice.kind.binders
    pairs = [(gene, hit) for hit in choice.members.tolist() for gene in targets.genes[choice.hits.rows[hit]]]
    genes, hits = [gene for gene, _ in pairs], np.array([hit for _, hit in pairs])
    features = {name: values[hits] for name, values in choice.hits.measures.items()}
    features["motif count"] = np.log([targets.motif_counts[gene] for gene in genes])
    features["partners"] = np.log(np.bincount(hits)[hits])
    features["paper count"] = np.array([targets.log_paper_counts[gene] for gene in genes])
    features["borrows"] = np.array([gene not in binders for gene in genes], dtype=np.float64)
    return genes, hits, features


def rank_factors(choice: Vote, weights: Weights, favoured: frozenset[str]) -> list[tuple[str, float, int]]:
    """Each gene with its share and best hit, likeliest first. Other evidence backs the `favoured`."""
    genes, hits, features = factor_features(choice)
    votes = softmax(weighted(features, weights.factor) + _FAVOUR * np.array([g in favoured for g in genes]))
    shares: dict[str, float] = {}
    best: dict[str, int] = {}
    for i in np.argsort(-votes, kind="stable").tolist():
        shares[genes[i]] = shares.get(genes[i], 0) + float(votes[i])
        best.setdefault(genes[i], int(hits[i]))
    shares = _by_family(shares, choice.kind.binders)
    return [(gene, shares[gene], best[gene]) for gene in sorted(shares, key=lambda gene: -shares[gene])]


def _by_family(shares: dict[str, float], binders: frozenset[str]) -> dict[str, float]:
    """A factor is likelier where its relatives fit too, yet a crowd of them must not hide the other families
    that bind the site. So each family's best binder keeps a least share."""
    families: dict[str, list[str]] = {}
    for gene in sorted(shares, key=lambda gene: -shares[gene]):
        families.setdefault(family_of(gene), []).append(gene)
    totals = {family: sum(shares[gene] for gene in genes) for family, genes in families.items()}
    odds = {gene: share * totals[family_of(gene)] ** _KIN_POWER for gene, share in shares.items()}
    least = _LEAST_OF_THE_BEST * max(odds.values())
    for family, genes in families.items():
        if best := next((gene for gene in genes if gene in binders), None):
            odds[best] = max(odds[best], least * totals[family] ** _LEAST_POWER)
    total = sum(odds.values())
    return {gene: each / total for gene, each in odds.items()}


def confidence_features(choice: Vote) -> dict[str, float]:
    """Each measure at its best among the kind's hits, and what describes the kind and the query."""
    query = choice.hits.query
    energies = np.square(profile(query.probabilities), dtype=np.float64).sum(axis=1)
    return {name: float(values[choice.members].max()) for name, values in choice.hits.measures.items()} | {
        "constant": 1,
        "score": choice.score,
        "share": choice.share,
        "similar share": choice.similar_share,
        "textbook": choice.kind.is_named,
        "sharpness": float((query.probabilities.max(axis=1) > _SHARP).mean()),
        "length": math.log(energies.sum() ** 2 / (energies @ energies + 1e-12) + 1e-12),
    }


def logistic(features: dict[str, float], weights: dict[str, float]) -> float:
    return 0.5 + 0.5 * math.tanh(sum(weight * features[name] for name, weight in weights.items()) / 2)


def may_be_flanked(features: dict[str, float], chance: float) -> bool:
    """Whether a matrix that is doubtful as a whole holds a textbook site entire, perhaps in noisy flanks."""
    return chance < THRESHOLD and bool(features["textbook"]) and features["containment"] > _LEAST_CONTAINMENT


def chance_of_being_right(choice: Vote, weights: Weights) -> float:
    features = confidence_features(choice)
    chance = logistic(features, weights.confidence)
    if weights.flanked and may_be_flanked(features, chance):
        return max(chance, logistic(features, weights.flanked))
    return chance


MOST_CANDIDATES = 10
# Labelled motifs are too few, and too often mislabelled, to vouch for more.
MOST_CONFIDENCE = 0.99
NEARLY_IDENTICAL = 0.98
_LEAST_SHARE = 0.001
_FLANK_BITS = 0.3


@dataclass(frozen=True)
class SitePrediction:
    """The likeliest site in the query's columns from `start` on, and the chance that it is right."""

    choice: Vote
    start: int
    chance: float

    @property
    def is_accepted(self) -> bool:
        return self.chance >= THRESHOLD

    @property
    def cosine(self) -> float:
        return float(self.choice.hits.measures["cosine"][self.choice.members].max())

    @property
    def lead(self) -> Motif:
        hits = self.choice.hits
        return hits.targets.motifs[hits.rows[self.choice.members[0]]]

    @property
    def is_calibrated(self) -> bool:
        hits = self.choice.hits
        return hits.query.alphabet.is_double_stranded and self.lead.id in hits.targets.calibrated

    @property
    def closer_type(self) -> SiteType | None:
        """Another textbook type with a nearly identical motif, which a larger family's many hits outvoted."""
        hits = self.choice.hits
        cosines = hits.measures["cosine"]
        other = hits.targets.site_types[hits.rows[cosines.argmax()]]
        is_closer = cosines.max() >= NEARLY_IDENTICAL and cosines.max() > self.cosine
        return other if is_closer and other and other.is_named else None

    def discounted(self, odds: float) -> Self:
        """The same finding, with its odds of being right multiplied by these."""
        return replace(self, chance=odds * self.chance / (odds * self.chance + 1 - self.chance))

    def site(self, favoured: frozenset[str] = frozenset()) -> Site:
        hits, kind = self.choice.hits, self.choice.kind
        ranked = rank_factors(self.choice, weights_for(hits.query), favoured)
        candidates = tuple(
            Candidate(
                gene,
                share,
                hits.targets.motifs[hits.rows[hit]],
                int(hits.offsets[hit]) - self.start,
                "-" if hits.is_reverse[hit] else "+",
            )
            for gene, share, hit in ranked[:MOST_CANDIDATES]
            if share >= min(_LEAST_SHARE, ranked[0][1])
        )
        overlap = hits.overlaps[ranked[0][2]]
        telling = overlap & (hits.query.information >= _FLANK_BITS)
        columns = np.flatnonzero(telling if telling.any() else overlap) + self.start
        confidence = min(self.chance, MOST_CONFIDENCE) if self.is_calibrated else None
        start, stop = int(columns[0]), int(columns[-1]) + 1
        label, description = kind.label, kind.description
        if not label:
            label, description = f"{candidates[0].gene} site", describe_family(candidates[0].motif)
        others = tuple(gene for gene, _, _ in ranked[len(candidates) :])
        return Site(label, kind.slug, description, confidence, start, stop, candidates, others)


def predict_site(
    query: Motif, targets: PreparedTargets, start: int = 0, stop: int | None = None, wanted: str = ""
) -> SitePrediction:
    part = query if stop is None else query.columns(start, stop)
    weights = weights_for(part)
    choice = vote_on_site_type(find_hits(part, targets), weights.kind, wanted)
    return SitePrediction(choice, start, chance_of_being_right(choice, weights))
