"""Fit the weights of the identification model, and write weights.json.

Run `python -m scripts.fit_identity`. It uses the fitting half of the motifs in validation/labelled.py,
their degraded copies, and decoys. `make validate ARGS=identification` then tests on the other half.
"""

import csv
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from comparison import DNA, parse_motifs
from comparison.alphabet import Floats
from comparison.interpret.identity.hits import Hits, find_hits
from comparison.interpret.identity.model import (
    Vote,
    Weights,
    confidence_features,
    factor_features,
    logistic,
    may_be_flanked,
    vote_on_site_type,
)
from comparison.interpret.identity.site_types import DATA, site_types
from comparison.interpret.identity.targets import default_database, is_typed, paper_count, targets_for
from validation import labelled
from validation.labelled import Case

# A feature with a number has that weight, because labels cannot teach it. They name the protein that was
# pulled down, even if it borrows a partner's site; no labelled motif is a copy of a target; and almost any
# word is near some microRNA's seed. A dimer's partners share its vote.
FEATURES = {
    "matrix": {
        "kind": "agreement, core cosine, log cosine, log odds, motif count, from cells, copy 8, seed -4",
        "factor": "log cosine, agreement, closeness, motif count, from cells, paper count, "
        "copy 8, borrows -2, partners -1",
        "confidence": "constant, score, share, surprise, sharpness, length, copy 3",
        "flanked": "constant, share, similar share, surprise, containment, sharpness",
    },
    "string": {
        "kind": "agreement, core cosine, surprise, motif count, from cells, seed -4",
        "factor": "surprise, closeness, from cells, paper count, borrows -2, partners -1",
        "confidence": "constant, score, share, explained, clash, textbook, seed 0.6",
    },
}
# The total weight of each sort of case, against 1 for the real motifs as they are.
DEGRADED, SHUFFLED, NOISE = 0.85, 1, 0.08
TYPED, PATTERNS, RANDOM = 0.25, 0.2, 0.2
# No model can be surer than the labels, so one surprising label costs no more than this chance would.
LEAST_CHANCE = 0.003
RIDGE = 1e-5

Options = tuple[Mapping[str, Floats], Floats, float]


def fitting_cases() -> list[Case]:
    cases, real = [], labelled.real(held_out=False)
    for i, case in enumerate(real):
        matrices = labelled.degraded(case)
        cases += [case, *_weighing(matrices, case.weight * DEGRADED)]
        strings = labelled.typed_copies(case, 3)
        cases += _weighing(strings, case.weight * TYPED)
        if strings[0].motif.width >= 9:
            cases += _weighing([labelled.shuffled(strings[0])], case.weight * TYPED / 2)
        decoys = [labelled.shuffled(source) for source in (case, matrices[i % len(matrices)])]
        cases += _weighing(decoys, case.weight * SHUFFLED)
    return [
        *cases,
        *_weighing(patterns({labelled.family(case.genes[0]) for case in real}), PATTERNS),
        *_weighing(labelled.random_words(1500, range(7, 15), seed=1), RANDOM),
        *_weighing(labelled.noise_motifs(600, seed=2), NOISE),
    ]


def _weighing(cases: list[Case], total: float) -> list[Case]:
    return [replace(case, weight=total / len(cases)) for case in cases]


def patterns(families: set[str]) -> list[Case]:
    """These families' patterns in site_types.tsv, as examples of the strings that people type."""
    with (DATA / "site_types.tsv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["group"] == "vertebrates"]
    return [
        Case(parse_motifs(text).motifs[0], (gene,), row["slug"], "pattern")
        for row in rows
        if labelled.family(gene := max(sorted(site_types()[row["slug"]].binders), key=paper_count))
        in families
        for text in row["patterns"].split()
    ]


def fit_choice(problems: Sequence[Options], terms: str) -> dict[str, float]:
    """Weights for a softmax over each problem's options that make its right ones likeliest."""
    given = [re.split(r" (?=-?\d)", term) for term in terms.split(", ")]
    names = [term[0] for term in given if len(term) == 1]
    fixed = {term[0]: float(term[1]) for term in given if len(term) == 2}
    problems = [problem for problem in problems if problem[1].any()]
    features = np.concatenate([np.array([each[name] for name in names]).T for each, _, _ in problems])
    offsets = np.concatenate(
        [sum((w * f[name] for name, w in fixed.items()), 0.0 * y) for f, y, _ in problems]
    )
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
    right = {case.source} if case.form == "pattern" else labelled.right_site_types(case.genes[0])
    kinds = (hits.targets.site_types[row] for row in hits.rows)
    return hits.measures, np.array([bool(kind and kind.slug in right) for kind in kinds]), case.weight


def factor_problem(case: Case, choice: Vote) -> Options:
    genes, _, features = factor_features(choice)
    return features, np.array([gene in case.genes for gene in genes]), case.weight


def confidence_problem(case: Case, choice: Vote) -> Options:
    """A logistic regression is a choice between the features and zero."""
    is_right = bool(case.genes) and choice.kind.slug in labelled.kindred_site_types(case.genes[0])
    features = {name: np.array([value, 0.0]) for name, value in confidence_features(choice).items()}
    return features, np.array([is_right, not is_right]), case.weight


def fit(found: Sequence[tuple[Case, Hits]], terms: dict[str, str]) -> Weights:
    kind = fit_choice([kind_problem(case, hits) for case, hits in found if case.genes], terms["kind"])
    chosen = [(case, vote_on_site_type(hits, kind)) for case, hits in found]
    factor = fit_choice([factor_problem(*each) for each in chosen], terms["factor"])
    confidence = fit_choice([confidence_problem(*each) for each in chosen], terms["confidence"])
    if "flanked" not in terms:
        return Weights(kind, factor, confidence, {})
    doubtful = [
        confidence_problem(case, choice)
        for case, choice in chosen
        if may_be_flanked(features := confidence_features(choice), logistic(features, confidence))
    ]
    return Weights(kind, factor, confidence, fit_choice(doubtful, terms["flanked"]))


def main() -> None:
    targets = targets_for(DNA, default_database())
    assert targets
    found: dict[str, list[tuple[Case, Hits]]] = {"matrix": [], "string": []}
    for case in fitting_cases():
        found["string" if is_typed(case.motif) else "matrix"].append((case, find_hits(case.motif, targets)))
    text = json.dumps({name: fit(found[name], FEATURES[name])._asdict() for name in FEATURES}, indent=1)
    Path(str(DATA / "weights.json")).write_text(f"{text}\n", encoding="utf-8")
    print(text)


if __name__ == "__main__":
    main()
