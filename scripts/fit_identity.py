"""Fit the weights of the identification model, and write weights.json.

Run `python -m scripts.fit_identity`. It uses the fitting half of the motifs in validation/labelled.py,
their degraded copies, and decoys. `make validate ARGS=identification` then tests on the other half.
"""

import argparse
import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import minimize

from comparison import DNA
from comparison.alphabet import Floats
from comparison.interpret.identity.composites import best_pair
from comparison.interpret.identity.elsewhere import best_cosines
from comparison.interpret.identity.hits import Hits, find_hits, stretched
from comparison.interpret.identity.model import (
    Vote,
    confidence_features,
    factor_features,
    fitted_weights,
    predict_site,
    vote_on_site_type,
)
from comparison.interpret.identity.site_types import DATA
from comparison.interpret.identity.targets import PreparedTargets, form_of, targets_for
from comparison.library.organisms import ORGANISMS
from validation import labelled
from validation.labelled import CALIBRATED, VERTEBRATES, Case

# The features of each step, for every organism and for both matrices and strings.
# A feature with a number has that weight, because labels cannot teach it. They name the protein that was
# pulled down, even if it borrows a partner's site; no labelled motif is a copy of a target; almost any word
# is near some microRNA's seed; and no label gives a strand. A dimer's partners share its vote.
FEATURES = {
    "vote": "agreement, core cosine, log cosine, log odds, tomtom, motif count, from cells, pattern, "
    "copy 8, seed -4, reversed -2",
    "factor": "agreement, log cosine, surprise, motif count, from cells, paper count, "
    "copy 8, borrows -2, partners -1, model species 2",
    "confidence": f"{', '.join(CALIBRATED)}, score, share, surprise, tomtom, named, sharpness, "
    "roughness, flanks, copy 3",
}
# These have few labelled motifs. They are fitted together, and rank their factors as vertebrates do.
# Tomtom's evidence helps them, but adds nothing for vertebrates.
OTHERS = CALIBRATED[1:]
COMPOSITE_FEATURES = "constant, gain, fit, weaker site, stronger site, named, sharpness, vertebrate"
# The total weight of each sort of case, against 1 for the real motifs as they are.
DEGRADED, FLANKED, SHUFFLED, NOISE, ELEMENTS = 1, 0.4, 1.6, 0.1, 0.1
TYPED, TEXTBOOK, RANDOM = 0.25, 0.2, 0.3
DIMERS, JOINED = 0.2, 0.2
# No model can be surer than the labels, so one surprising label costs no more than this chance would.
LEAST_CHANCE = 0.003
RIDGE = 1e-5

# The features of each option, which options are right, and the problem's weight.
Problem = tuple[Mapping[str, Floats], Floats, float]


def fitting_cases(organism: str) -> list[Case]:
    """List an organism's real motifs, their degraded and typed copies, simulated elements and decoys."""
    cases = []
    for i, case in enumerate(labelled.real(False, organism)):
        matrices = labelled.degraded(case)
        # Half of the copies do for the organisms whose evidence from Tomtom takes time.
        cases += [
            case,
            *weighing(matrices[i % 2 :: 2] if organism in OTHERS else matrices, case.weight * DEGRADED),
        ]
        flanked = labelled.flanked_copies(case, 3)
        cases += weighing(flanked, case.weight * FLANKED)
        strings = [*labelled.typed_copies(case, 2), *labelled.typed_copies(flanked[0], 1)]
        cases += weighing(strings, case.weight * TYPED)
        if strings[0].motif.width >= 9:
            cases += weighing(labelled.decoys(strings[0]), case.weight * TYPED / 2)
        cases += weighing(labelled.decoys(case, matrices[i % len(matrices)]), case.weight * SHUFFLED)
    cases += weighing([each for seed in (3, 4) for each in labelled.simulated(organism, seed)], ELEMENTS)
    cases += weighing(labelled.simulated(organism, 5, as_strings=True), TEXTBOOK)
    cases += weighing(labelled.random_words(700, range(7, 15), seed=1), RANDOM)
    cases += weighing(labelled.random_codes(400, range(7, 15), seed=9), NOISE)
    cases += weighing(labelled.noise_motifs(250, seed=2), NOISE)
    cases += weighing(labelled.noise_in_flanks(400, seed=8), NOISE)
    return [replace(case, organism=organism) for case in cases]


def weighing(cases: list[Case], total: float) -> list[Case]:
    """Scale the cases' weights to this total."""
    whole = sum(case.weight for case in cases)
    return [replace(case, weight=case.weight * total / whole) for case in cases]


def targets_of(case: Case) -> PreparedTargets:
    targets = targets_for(DNA, case.database, ORGANISMS[case.organism])
    assert targets
    return targets


def fit_softmax(problems: Sequence[Problem], terms: str) -> dict[str, float]:
    """Find the weights of a softmax over each problem's options that make the right ones likeliest.

    A feature that these problems lack, or that is always 0 in them, gets no weight.
    """
    given = [re.split(r" (?=-?\d)", term) for term in terms.split(", ")]
    names = [
        name for name, *weight in given if not weight and any(np.any(f.get(name, 0)) for f, _, _ in problems)
    ]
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


def yes_or_no(features: Mapping[str, float], is_right: bool, weight: float) -> Problem:
    """Pose a logistic regression as a choice between the features and zero."""
    return (
        {name: np.array([x, 0.0]) for name, x in features.items()},
        np.array([is_right, not is_right]),
        weight,
    )


def vote_problem(case: Case, hits: Hits) -> Problem:
    right = labelled.strictly_right_types(case)
    types = (hits.targets.site_types[row] for row in hits.rows)
    return hits.features, np.array([bool(each and each.slug in right) for each in types]), case.weight


def factor_problem(case: Case, vote: Vote) -> Problem:
    genes, _, features = factor_features(vote)
    return features, np.array([gene in case.genes for gene in genes]), case.weight


def confidence_problem(case: Case, vote: Vote) -> Problem:
    features = confidence_features(vote) | {name: float(case.organism == name) for name in CALIBRATED}
    return yes_or_no(features, vote.site_type.slug in labelled.right_types(case), case.weight)


def fit_steps(found: Sequence[tuple[Case, Hits]]) -> dict[str, dict[str, float]]:
    """Fit the vote, and then the steps that use its result."""
    vote = fit_softmax([vote_problem(*each) for each in found], FEATURES["vote"])
    voted = [(case, vote_on_site_type(hits, vote)) for case, hits in found]
    confidence = fit_softmax([confidence_problem(*each) for each in voted], FEATURES["confidence"])
    steps = {"vote": vote, "confidence": confidence}
    if found[0][0].organism == VERTEBRATES:
        ranked = [each for each in voted if each[0].form == "typed" or form_of(each[0].motif) == "matrix"]
        terms = FEATURES["factor"]
        if form_of(found[0][0].motif) == "string":
            # Whoever types a consensus expects its best known factors first, and those have many motifs.
            terms = terms.replace("paper count", "paper count 1").replace("motif count", "motif count 0")
        steps["factor"] = fit_softmax([factor_problem(*each) for each in ranked], terms)
    return steps


def fit_organisms(organisms: Sequence[str]) -> dict[str, Any]:
    """Fit these organisms together, for matrices and for strings. Each keeps a constant of its own."""
    found = [
        (case, find_hits(case.motif, targets_of(case), with_tomtom=organism in OTHERS))
        for organism in organisms
        for case in fitting_cases(organism)
    ]
    fitted: dict[str, Any] = {organism: {} for organism in organisms}
    for form in ("matrix", "string"):
        steps = fit_steps([(case, hits) for case, hits in found if form_of(case.motif) == form])
        constants = {organism: steps["confidence"].pop(organism) for organism in organisms}
        for organism, constant in constants.items():
            fitted[organism][form] = steps | {"confidence": {"constant": constant, **steps["confidence"]}}
    return fitted


def composite_problems(organism: str) -> list[Problem]:
    """Pose the choice of whether a pair of sites is right, for true pairs, single sites and decoys."""
    joined = labelled.composites(labelled.real(False, organism), 250, seed=6, gaps=range(-3, 6))
    # JASPAR has measured dimers of vertebrates alone.
    measured = weighing(labelled.dimers(held_out=False), DIMERS) if organism == VERTEBRATES else []
    pairs = [*measured, *weighing(joined, JOINED)]
    total = sum(case.weight for case in pairs)
    strings = [copy for case in pairs for copy in labelled.typed_copies(case, 1)]
    words = [replace(case, organism=organism) for case in labelled.random_words(500, range(11, 21), seed=7)]
    singles = fitting_cases(organism)[::3]
    problems = []
    for case in (
        *pairs,
        *weighing(strings, TYPED * total),
        *weighing(labelled.decoys(*pairs[::3]), total / 2),
        *weighing(words, RANDOM),
        *weighing(singles, 3 * sum(case.weight for case in singles)),
    ):
        if found := best_pair(predict_site(case.motif, targets_of(case))):
            slugs = [part.site_type.slug for part in found.parts]
            right = [labelled.right_types(replace(case, genes=(gene,))) for gene in case.genes]
            is_right = len(right) == 2 and any(
                a in right[0] and b in right[1] for a, b in (slugs, slugs[::-1])
            )
            problems.append(yes_or_no(found.features, is_right, case.weight))
    return problems


def fit_composite() -> dict[str, Any]:
    """Fit the probability that a pair of sites is right. Vertebrates weigh as much as the others together."""
    problems = [
        (features, is_right, weight / len(OTHERS) if organism in OTHERS else weight)
        for organism in CALIBRATED
        for features, is_right, weight in composite_problems(organism)
    ]
    return {"composite": fit_softmax(problems, COMPOSITE_FEATURES)}


def fit_run() -> dict[str, Any]:
    """Fit how a motif's best cosine in each organism's databases points to its own organism."""
    columns = [list(ORGANISMS).index(name) for name in CALIBRATED]
    offsets = dict(zip(CALIBRATED, np.eye(len(CALIBRATED)), strict=True))
    problems = [
        (
            offsets | {"closeness": stretched(best_cosines(case.motif)[0][columns])},
            offsets[organism],
            case.weight,
        )
        for organism in CALIBRATED
        for real in [[case for case in labelled.real(False, organism) if case.source != "CORE"]]
        for case in weighing(
            [copy for case in real[:150] for copy in (case, *labelled.degraded(case)[:2])], 1
        )
    ]
    return {"run": fit_softmax(problems, f"closeness, {', '.join(OTHERS)}, {VERTEBRATES} 0")}


STAGES: dict[str, Callable[[], dict[str, Any]]] = {
    "vertebrates": partial(fit_organisms, [VERTEBRATES]),
    "others": partial(fit_organisms, OTHERS),
    "composite": fit_composite,
    "run": fit_run,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.fit_identity", description=__doc__)
    parser.add_argument("--only", choices=STAGES, nargs="+", default=list(STAGES), help="the stages to refit")
    for stage in parser.parse_args().only:
        fitted = STAGES[stage]()
        fitted_weights.cache_clear()
        text = json.dumps(fitted_weights() | fitted, indent=1)
        Path(str(DATA / "weights.json")).write_text(f"{text}\n", encoding="utf-8")
        # A later stage uses the weights of an earlier one.
        fitted_weights.cache_clear()
        print(stage, json.dumps(fitted), flush=True)


if __name__ == "__main__":
    main()
