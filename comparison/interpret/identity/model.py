"""The fitted model: from hits to a kind of site, its factors, and the chance that it is right.

Each of the three steps is linear in a few named features. `scripts/fit_identity.py` writes the weights.
"""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from comparison.alphabet import Floats
from comparison.interpret.identity.hits import Hits
from comparison.interpret.identity.kinds import Kind, kinds_of
from comparison.interpret.identity.profiles import Ints
from comparison.interpret.identity.typology import DATA

_FAVOUR = 3


class Weights(NamedTuple):
    """The weight of each feature, by its name, in each step."""

    kind: dict[str, float]
    factor: dict[str, float]
    confidence: dict[str, float]


@cache
def fitted_weights() -> Weights:
    return Weights(**json.loads((DATA / "weights.json").read_text(encoding="utf-8")))


@dataclass(frozen=True)
class Choice:
    """The likeliest kind of site. `members` index its hits, best first, and `share` is their part of all."""

    hits: Hits
    kind: Kind
    members: Ints
    share: float


def weighted(features: Mapping[str, Floats], weights: dict[str, float]) -> Floats:
    return np.array(list(weights.values())) @ np.array([features[name] for name in weights])


def softmax(logits: Floats) -> Floats:
    odds = np.exp(logits - logits.max())
    return odds / odds.sum()


def choose_kind(hits: Hits, weights: Weights, wanted: str = "") -> Choice:
    """Each hit votes for its kind. The kind whose slug is `wanted` wins if it has any vote."""
    votes = softmax(weighted(hits.measures, weights.kind))
    order = np.argsort(-votes, kind="stable")
    kinds, numbers = kinds_of(hits, order)
    shares = np.bincount(numbers, votes)
    best = next((i for i, kind in enumerate(kinds) if wanted and kind.slug == wanted), int(shares.argmax()))
    return Choice(hits, kinds[best], order[numbers[order] == best], float(shares[best]))


def factor_features(choice: Choice) -> tuple[list[str], Ints, dict[str, Floats]]:
    """A row for each factor of each of the kind's hits: its gene, its hit, and its features."""
    targets, binders = choice.hits.targets, choice.kind.binders
    pairs = [(gene, hit) for hit in choice.members.tolist() for gene in targets.genes[choice.hits.rows[hit]]]
    genes, hits = [gene for gene, _ in pairs], np.array([hit for _, hit in pairs])
    features = {name: values[hits] for name, values in choice.hits.measures.items()}
    features["crowding"] = np.log([targets.motif_counts[gene] for gene in genes])
    features["partners"] = np.log(np.bincount(hits)[hits])
    features["fame"] = np.array([targets.fame[gene] for gene in genes])
    features["borrows"] = np.array([gene not in binders for gene in genes], dtype=np.float64)
    return genes, hits, features


def rank_factors(choice: Choice, weights: Weights, favoured: frozenset[str]) -> list[tuple[str, float, int]]:
    """Each gene with its share and its best hit, likeliest first. Other evidence speaks for the `favoured`."""
    genes, hits, features = factor_features(choice)
    votes = softmax(weighted(features, weights.factor) + _FAVOUR * np.array([g in favoured for g in genes]))
    shares: dict[str, float] = {}
    best: dict[str, int] = {}
    for i in np.argsort(-votes, kind="stable").tolist():
        shares[genes[i]] = shares.get(genes[i], 0) + float(votes[i])
        best.setdefault(genes[i], int(hits[i]))
    return [(gene, shares[gene], best[gene]) for gene in sorted(shares, key=lambda gene: -shares[gene])]


def confidence_features(choice: Choice) -> dict[str, float]:
    measures, members, query = choice.hits.measures, choice.members, choice.hits.query
    features = {name: float(values[members].max()) for name, values in measures.items()}
    features |= {f"lead {name}": float(values[members[0]]) for name, values in measures.items()}
    bits = query.information
    return features | {
        "constant": 1,
        "share": choice.share,
        "log share": -math.log(1.01 - choice.share),
        "bits": math.log1p(bits.sum()),
        "sharpness": float(bits @ bits / (bits.sum() + 1e-9)),
        "textbook": choice.kind.is_named,
        "support": math.log(len(members)),
        "fame": max(
            choice.hits.targets.fame[g] for g in choice.hits.targets.genes[choice.hits.rows[members[0]]]
        ),
        "width": math.log(query.width),
        "d cosine": -math.log(1.02 - features["cosine"]),
        "d core": -math.log(1.02 - features["core cosine"]),
        "d log": -math.log(1.02 - features["log cosine"]),
        "log log odds": math.log(max(features["log odds"], 1)),
        "odds share": features["log odds"] / (bits.sum() + 1e-9),
    }


def chance_of_being_right(choice: Choice, weights: Weights) -> float:
    features = confidence_features(choice)
    logit = sum(weight * features[name] for name, weight in weights.confidence.items())
    return 0.5 + 0.5 * math.tanh(logit / 2)
