"""The fitted model: from a query's hits to a site type, its factors, and the probability that it is right.

Each of the three steps is linear in a few named features. `scripts/fit_identity.py` writes the weights.
"""

import json
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from comparison.alphabet import Floats
from comparison.interpret.identity.hits import Hits, find_hits, site_types_of, stretched
from comparison.interpret.identity.results import Candidate, Site
from comparison.interpret.identity.site_types import DATA, SiteType
from comparison.interpret.identity.targets import (
    FLANK_BITS,
    Family,
    Ints,
    PreparedTargets,
    describe_family,
    family_of,
    form_of,
    is_typed,
    paper_count,
)
from comparison.library.organisms import DEFAULT_ORGANISM, Organism
from comparison.motif import Motif

# A site is named where it is at least as likely right as wrong.
THRESHOLD = 0.5
LIKELY, VERY_LIKELY = 0.7, 0.9
# Many fungal motifs are so short that chance matches are common. On the fitting half of the labelled
# motifs, one shuffled fungal motif in twenty reaches this.
_FUNGAL_THRESHOLD = LIKELY
# Labelled motifs are too few, and too often mislabelled, to vouch for more.
MOST_CONFIDENCE = 0.99
MOST_CANDIDATES = 10

# No labelled protein motifs were at hand, so these are set, not fitted, and give only a grade.
_PROTEIN_CONFIDENCE = {"constant": -18.5, "cosine": 18, "log odds": 0.8}
# An organism with no labelled motifs uses the weights of the one whose database is most like its own.
STAND_INS = {"nematodes": "insects", "urochordates": "insects", "bacteria": "fungi"}
# What a factor gains, in log odds, where a known dimer's motif names it.
_PARTNER_BONUS = 3
# Chosen from a grid, on the fitting half of the labelled motifs.
_FAMILY_POWER, _LEAST_OF_THE_BEST, _LEAST_POWER = 0.5, 0.8, 0.1
_LEAST_SHARE = 0.001
# No factor stands out below the first share. A family stands for them all if it has the second.
_STANDS_OUT, _FAMILY_SHARE = 0.1, 0.7
# Below this probability, the nearest site is seldom right.
_NEAR = 0.05


class Weights(NamedTuple):
    """The weight of each feature, by its name, in each of the three steps."""

    vote: dict[str, float]
    factor: dict[str, float]
    confidence: dict[str, float]


@cache
def fitted_weights() -> dict[str, Any]:
    """Read the weights: by organism, then by form ("matrix" or "string"), then by step.

    Those under "composite" and "run" judge a pair of sites, and the organism of a run.
    """
    return dict(json.loads((DATA / "weights.json").read_text(encoding="utf-8")))


def weights_for(query: Motif, organism: Organism) -> Weights:
    """Choose the weights for a query. RNA and protein have no labelled motifs, and use the vertebrates'."""
    usual = fitted_weights()[DEFAULT_ORGANISM.name]
    if not query.alphabet.is_nucleotide:
        return Weights(**usual["matrix"])._replace(confidence=_PROTEIN_CONFIDENCE)
    form, name = form_of(query), STAND_INS.get(organism.name, organism.name)
    own = fitted_weights()[name] if query.alphabet.is_double_stranded else usual
    # The rarer letters of a sharp core still tell its factors apart.
    return Weights(**own[form] | {"factor": usual["string" if is_typed(query) else "matrix"]["factor"]})


def weighted(features: Mapping[str, Floats], weights: dict[str, float]) -> Floats:
    return np.array(list(weights.values())) @ np.array([features[name] for name in weights])


def softmax(logits: Floats) -> Floats:
    odds = np.exp(logits - logits.max())
    return odds / odds.sum()


def logistic(features: Mapping[str, float], weights: dict[str, float]) -> float:
    return 0.5 + 0.5 * math.tanh(sum(weight * features[name] for name, weight in weights.items()) / 2)


@dataclass(frozen=True)
class Vote:
    """The site type that the hits voted for.

    `members` index its hits, best first, and `share` is their part of all the votes. `score` is the
    logarithm of their votes, before the votes are scaled to sum to 1.
    """

    hits: Hits
    site_type: SiteType
    members: Ints
    share: float
    score: float


def vote_on_site_type(hits: Hits, weights: dict[str, float]) -> Vote:
    """Give each hit a vote for its site type. A consensus that the query spells exactly wins outright."""
    logits = weighted(hits.features, weights)
    votes = softmax(logits)
    order = np.argsort(-votes, kind="stable")
    types, numbers = site_types_of(hits, order)
    shares = np.bincount(numbers, votes)
    spelt = hits.spelt_pattern()
    best = int(shares.argmax() if spelt is None else numbers[spelt])
    members = order[numbers[order] == best]
    score = float(np.logaddexp.reduce(logits[members]))
    return Vote(hits, types[best], members, float(shares[best]), score)


def confidence_features(vote: Vote) -> dict[str, float]:
    """Take each feature at its best among the winning hits, and add those of the vote and of the query."""
    query, features = vote.hits.query, vote.hits.features
    best = {name: float(values[vote.members].max()) for name, values in features.items()}
    # How much better the site fits once the columns beside it are left out.
    flanks = max(0.0, best["containment"] - float(stretched(np.array(best["cosine"]))))
    return best | {
        "constant": 1,
        "score": vote.score,
        "share": vote.share,
        "named": vote.site_type.is_named,
        "flanks": flanks**2 * vote.site_type.is_named,
        "sharpness": sharpness(query),
        "roughness": roughness(query),
    }


def sharpness(motif: Motif) -> float:
    """Average the top probability of a motif's informative columns. Flat flanks change nothing."""
    is_telling = motif.information >= min(FLANK_BITS, motif.information.max())
    return float(motif.probabilities[is_telling].max(axis=1).mean())


def roughness(motif: Motif) -> float:
    """Measure how much the height of a logo jumps between columns, from 0 to 4. Flat flanks change nothing.

    The informative columns of a real site tend to lie together.
    """
    steps = np.diff(motif.information, prepend=0, append=0)
    return float(steps @ steps / (motif.information @ motif.information + 1e-12))


def factor_features(vote: Vote) -> tuple[list[str], Ints, dict[str, Floats]]:
    """Make a row for each factor of each winning hit. Returns the rows' genes, hits and features."""
    targets, binders = vote.hits.targets, vote.site_type.binders
    pairs = [(gene, hit) for hit in vote.members.tolist() for gene in targets.genes[vote.hits.rows[hit]]]
    genes, hits = [gene for gene, _ in pairs], np.array([hit for _, hit in pairs], dtype=np.int64)
    features = {name: values[hits] for name, values in vote.hits.features.items()}
    features["motif count"] = np.log([targets.motif_counts[gene] for gene in genes])
    features["partners"] = np.log(np.bincount(hits)[hits])
    # Only human genes have counts, and a plant's TCP1 is not the human gene of that name.
    is_human = targets.organism == DEFAULT_ORGANISM
    features["paper count"] = np.log1p([paper_count(gene) * is_human for gene in genes])
    features["borrows"] = np.array([gene not in binders for gene in genes], dtype=np.float64)
    return genes, hits, features


class RankedFactor(NamedTuple):
    gene: str
    share: float
    hit: int
    family: Family


def rank_factors(vote: Vote, weights: dict[str, float], partners: frozenset[str]) -> list[RankedFactor]:
    """Share the evidence among the factors of the winning hits, likeliest first. `partners` are favoured."""
    genes, hits, features = factor_features(vote)
    if not genes:
        return []
    votes = softmax(weighted(features, weights) + _PARTNER_BONUS * np.array([g in partners for g in genes]))
    shares: dict[str, float] = {}
    best: dict[str, int] = {}
    for i in np.argsort(-votes, kind="stable").tolist():
        shares[genes[i]] = shares.get(genes[i], 0) + float(votes[i])
        best.setdefault(genes[i], int(hits[i]))
    families = {gene: family_of(gene, vote.hits.motif(hit)) for gene, hit in best.items()}
    shares = balanced_by_family(shares, families, vote.site_type.binders)
    order = sorted(shares, key=lambda gene: -shares[gene])
    return [RankedFactor(gene, shares[gene], best[gene], families[gene]) for gene in order]


def balanced_by_family(
    shares: dict[str, float], families: dict[str, Family], binders: frozenset[str]
) -> dict[str, float]:
    """Raise the share of a factor whose relatives fit too, and keep a least share for each binding family.

    Without that least share, one large family would hide the other families that bind the site.
    """
    relatives: dict[Family | str, list[str]] = {}
    for gene in sorted(shares, key=lambda gene: -shares[gene]):
        relatives.setdefault(families[gene] if any(families[gene]) else gene, []).append(gene)
    totals = [(genes, sum(shares[gene] for gene in genes)) for genes in relatives.values()]
    odds = {gene: shares[gene] * total**_FAMILY_POWER for genes, total in totals for gene in genes}
    least = _LEAST_OF_THE_BEST * max(odds.values())
    for genes, total in totals:
        if best := next((gene for gene in genes if gene in binders), None):
            odds[best] = max(odds[best], least * total**_LEAST_POWER)
    whole = sum(odds.values())
    return {gene: each / whole for gene, each in odds.items()}


def _shared_family(ranked: list[RankedFactor]) -> str:
    """Name the family, or else the class, that holds most of the evidence, if no one factor stands out."""
    if not ranked or ranked[0].share >= _STANDS_OUT:
        return ""
    for level in ("name", "tf_class"):
        totals: Counter[str] = Counter()
        for factor in ranked:
            totals.update({getattr(factor.family, level): factor.share})
        [(name, share)] = totals.most_common(1)
        if name and share >= _FAMILY_SHARE:
            return name
    return ""


@dataclass(frozen=True)
class SitePrediction:
    """The likeliest site in the query's columns from `start` on, and the probability that it is right."""

    vote: Vote
    start: int
    probability: float

    @property
    def site_type(self) -> SiteType:
        return self.vote.site_type

    @property
    def threshold(self) -> float:
        """The least probability at which the site is named."""
        return _FUNGAL_THRESHOLD if self.vote.hits.targets.organism.name == "fungi" else THRESHOLD

    @property
    def is_accepted(self) -> bool:
        return self.probability >= self.threshold

    @property
    def cosine(self) -> float:
        return float(self.vote.hits.features["cosine"][self.vote.members].max())

    @property
    def is_calibrated(self) -> bool:
        hits = self.vote.hits
        return (
            hits.query.alphabet.is_double_stranded
            and hits.targets.organism.name not in STAND_INS
            and bool(hits.targets.is_calibrated[hits.rows[self.vote.members[0]]])
        )

    def site(self, partners: frozenset[str] = frozenset()) -> Site:
        """Rank the site's factors, and describe it as `identify` returns it."""
        vote = self.vote
        targets, site_type = vote.hits.targets, self.site_type
        weights = weights_for(vote.hits.query, targets.organism)
        measured = targets.rows_by_slug.get(site_type.slug, np.empty(0, dtype=np.int64))
        if len(measured) and targets.is_pattern[vote.hits.rows[vote.members]].all():
            vote = vote_on_site_type(hits_for(vote.hits.query, targets, weights, measured), weights.vote)
        ranked = rank_factors(vote, weights.factor, partners)
        candidates = tuple(
            self._candidate(vote.hits, gene, share, hit)
            for gene, share, hit, _ in ranked[:MOST_CANDIDATES]
            if share >= min(_LEAST_SHARE, ranked[0].share)
        )
        genes = [*(each.gene for each in ranked), *(gene for row in measured for gene in targets.genes[row])]

        best = ranked[0].hit if ranked else int(vote.members[0])
        telling = vote.hits.overlaps[best] & (vote.hits.query.information >= FLANK_BITS)
        columns = np.flatnonzero(telling if telling.any() else vote.hits.overlaps[best]) + self.start
        return Site(
            site_type.label or f"{candidates[0].gene} site",
            site_type.slug,
            site_type.description if site_type.label else describe_family(candidates[0].motif),
            min(self.probability, MOST_CONFIDENCE) if self.is_calibrated else None,
            int(columns[0]),
            int(columns[-1]) + 1,
            candidates,
            other_genes=tuple(dict.fromkeys(genes))[len(candidates) :],
            family=_shared_family(ranked),
            is_near=self.probability >= _NEAR,
            consensus=None if ranked else self._candidate(vote.hits, "", 1, best),
        )

    def _candidate(self, hits: Hits, gene: str, share: float, hit: int) -> Candidate:
        offset = int(hits.offsets[hit]) - self.start
        return Candidate(gene, share, hits.motif(hit), offset, "-" if hits.is_reverse[hit] else "+")

    def with_probability(self, probability: float) -> "SitePrediction":
        return replace(self, probability=probability)


def hits_for(query: Motif, targets: PreparedTargets, weights: Weights, among: Ints | None = None) -> Hits:
    """Find a query's hits, with Tomtom's evidence if these weights use it."""
    return find_hits(query, targets, among, with_tomtom=any("tomtom" in step for step in weights))


def predict_site(
    query: Motif, targets: PreparedTargets, start: int = 0, stop: int | None = None, among: Ints | None = None
) -> SitePrediction:
    """Predict the site in a query, or in its columns `start <= i < stop`. `among` limits the targets."""
    part = query if stop is None else query.columns(start, stop)
    weights = weights_for(part, targets.organism)
    vote = vote_on_site_type(hits_for(part, targets, weights, among), weights.vote)
    probability = logistic(confidence_features(vote), weights.confidence)
    if vote.hits.spelt_pattern() is not None:
        probability = max(probability, LIKELY)
    return SitePrediction(vote, start, probability)
