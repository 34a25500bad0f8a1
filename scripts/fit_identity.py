"""Fit the weights of the identification model, and write weights.json.

Run `python -m scripts.fit_identity`. It uses the fitting half of the labelled motifs (validation/labelled.py),
their degraded copies, and decoys. `make validate ARGS=identification` then tests on the other half.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from comparison import DNA
from comparison.alphabet import Floats
from comparison.interpret.identity.hits import Hits, find_hits
from comparison.interpret.identity.model import (
    Choice,
    Weights,
    choose_kind,
    confidence_features,
    factor_features,
)
from comparison.interpret.identity.typology import DATA
from comparison.interpret.identity.targets import default_database, targets_for
from validation import labelled
from validation.labelled import Case

KIND = ("agreement", "core cosine", "log cosine", "log odds", "crowding", "from cells")
FACTOR = ("log cosine", "agreement", "closeness", "crowding", "from cells", "fame")
CONFIDENCE = (
    "constant",
    "share",
    "core cosine",
    "lead log cosine",
    "width",
    "lead target covered",
    "lead from cells",
)
# Labels cannot teach these. They name the protein that was pulled down, even if it borrows a partner's site,
# and no labelled motif is a copy of a target. A dimer's partners share its vote.
SET_BY_HAND = Weights(
    kind={"copy": 8}, factor={"copy": 8, "borrows": -2.5, "partners": -1}, confidence={"copy": 4}
)
# The total weight of each sort of case, against 1 for the real motifs as they are.
DEGRADED, SHUFFLED, RANDOM = 1, 0.6, 0.4
# No model can be surer than the labels, so one surprising label costs no more than this chance would.
LEAST_CHANCE = 0.003
RIDGE = 1e-4

Options = tuple[Mapping[str, Floats], Floats, float]


def fitting_cases() -> list[Case]:
    cases = []
    for i, case in enumerate(labelled.real(held_out=False)):
        copies = labelled.degraded(case)
        cases += [case, *(replace(c, weight=c.weight * DEGRADED / len(copies)) for c in copies)]
        for source in (case, copies[i % len(copies)]):
            cases.append(replace(labelled.shuffled(source), weight=case.weight * SHUFFLED / 2))
    words = labelled.random_words(1500, range(7, 15), seed=1)
    return cases + [replace(word, weight=word.weight * RANDOM) for word in words]


def fit_choice(
    problems: Sequence[Options], names: Sequence[str], fixed: dict[str, float]
) -> dict[str, float]:
    """Weights for a softmax over each problem's options that make its right ones likeliest."""
    problems = [problem for problem in problems if problem[1].any()]
    features = np.concatenate([np.array([each[name] for name in names]).T for each, _, _ in problems])
    offsets = np.concatenate([sum(w * each[name] for name, w in fixed.items()) for each, _, _ in problems])
    is_right = np.concatenate([right for _, right, _ in problems])
    sizes = np.array([len(right) for _, right, _ in problems])
    starts, owner = sizes.cumsum() - sizes, np.repeat(np.arange(len(sizes)), sizes)
    importance = np.array([weight for _, _, weight in problems])
    importance /= importance.sum()
    scales = features.std(axis=0)
    features /= scales

    def loss(weights: Floats) -> tuple[float, Floats]:
        logits = features @ weights + offsets
        odds = np.exp(logits - np.maximum.reduceat(logits, starts)[owner])
        shares = odds / np.add.reduceat(odds, starts)[owner]
        chance = np.add.reduceat(shares * is_right, starts)
        slopes = shares * (chance[owner] - is_right) * (importance / (chance + LEAST_CHANCE))[owner]
        penalty = RIDGE * weights @ weights
        return penalty - importance @ np.log(chance + LEAST_CHANCE), slopes @ features + 2 * RIDGE * weights

    best = minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B")
    return dict(zip(names, (best.x / scales).round(3).tolist(), strict=True)) | fixed


def kind_problem(case: Case, hits: Hits) -> Options:
    right = labelled.right_site_types(case.genes[0])
    kinds = (hits.targets.site_types[row] for row in hits.rows)
    return hits.measures, np.array([bool(kind and kind.slug in right) for kind in kinds]), case.weight


def factor_problem(case: Case, choice: Choice) -> Options:
    genes, _, features = factor_features(choice)
    return features, np.array([gene in case.genes for gene in genes]), case.weight


def confidence_problem(case: Case, choice: Choice) -> Options:
    """A logistic regression is a choice between the features and zero."""
    is_right = bool(case.genes) and choice.kind.slug in labelled.right_site_types(case.genes[0])
    features = {name: np.array([value, 0.0]) for name, value in confidence_features(choice).items()}
    return features, np.array([is_right, not is_right]), case.weight


def fit(cases: Sequence[Case]) -> Weights:
    targets = targets_for(DNA, default_database())
    assert targets
    found = [(case, find_hits(case.motif, targets)) for case in cases]
    kind = fit_choice(
        [kind_problem(case, hits) for case, hits in found if case.genes], KIND, SET_BY_HAND.kind
    )
    chosen = [(case, choose_kind(hits, Weights(kind, {}, {}))) for case, hits in found]
    return Weights(
        kind,
        fit_choice([factor_problem(*each) for each in chosen], FACTOR, SET_BY_HAND.factor),
        fit_choice([confidence_problem(*each) for each in chosen], CONFIDENCE, SET_BY_HAND.confidence),
    )


if __name__ == "__main__":
    text = json.dumps(fit(fitting_cases())._asdict(), indent=1)
    Path(str(DATA / "weights.json")).write_text(f"{text}\n", encoding="utf-8")
    print(text)
