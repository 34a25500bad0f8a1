import numpy as np
import pytest

from comparison import DNA, PROTEIN, JaccardOptions
from comparison.jaccard import chernoff, kernels
from comparison.jaccard.similarity import PackedTargets, align
from comparison.jaccard.thresholds import models
from tests.comparison.jaccard import oracles
from tests.comparison.jaccard.oracles import CTCF, JASPAR, SKEWED, random_motif

PAIRS = {
    "similar": (CTCF, JASPAR["MA1929.2"], SKEWED, 0.0005),
    "short and long": (JASPAR["MA0004.1"], CTCF, None, 0.0005),
    "long and short": (CTCF, JASPAR["MA0004.1"], None, 0.01),
    "unrelated": (random_motif(1, 14), random_motif(2, 17), SKEWED, 0.001),
    "weak": (random_motif(3, 16, sharpness=5), random_motif(4, 16, sharpness=5), None, 0.3),
    "protein": (random_motif(5, 5, PROTEIN), random_motif(6, 7, PROTEIN), range(1, 21), 0.001),
}


class Pair:
    def __init__(self, query, target, frequencies, p_value):
        self.background = query.alphabet.background(frequencies)
        self.strands = 2 if query.alphabet is DNA else 1
        prepared = models([query, target], self.background, JaccardOptions(p_value=p_value))
        self.first, self.second = (model.words(10) for model in prepared)
        self.targets = PackedTargets([self.second], self.strands)
        self.exact = oracles.intersections(self.first, self.second, self.background, self.strands)
        self.budget = self.first.budget + self.second.budget
        self.scratch = np.zeros(4 * (self.budget + kernels.BLOCK))


@pytest.fixture(scope="module", params=PAIRS)
def pair(request):
    return Pair(*PAIRS[request.param])


def test_adding_columns_gives_the_plain_recursion_s_distribution(pair):
    penalties, budget = pair.first.penalties, pair.first.budget
    found = kernels.add_columns(np.ones(1), penalties, 0, budget, pair.scratch, pair.background)
    np.testing.assert_allclose(found, oracles.tail(penalties, budget, pair.background))


@pytest.mark.parametrize("other_width", [1, 6, 15, 40])
def test_overhangs_are_the_distributions_of_the_columns_left_out(pair, other_width):
    penalties, budget = pair.first.penalties, pair.first.budget
    table = kernels.overhangs(penalties, budget, other_width, pair.scratch, pair.background)
    assert len(table) == len(penalties) + other_width - 1
    for place, row in enumerate(table):
        outside = np.delete(penalties, np.s_[max(place + 1 - other_width, 0) : place + 1], axis=0)
        np.testing.assert_allclose(row, oracles.tail(outside, budget, pair.background))


def test_chernoff_s_ceilings_equal_their_formula_and_bound_every_alignment(pair):
    first, second, targets = pair.first, pair.second, pair.targets
    found = np.empty(len(pair.exact))
    chernoff.ceilings(
        first.penalties,
        first.budget,
        first.slope,
        targets.columns,
        targets.rows,
        targets.slopes,
        pair.background,
        found,
    )
    expected = [
        np.prod(
            (np.exp(-first.slope * a - second.slope * b) * (np.maximum(a, b) < kernels.BARRED))
            @ pair.background
        )
        * np.exp(first.slope * first.budget + second.slope * second.budget)
        for _, a, b in oracles.alignments(first.penalties, second.penalties, pair.strands)
    ]
    np.testing.assert_allclose(found, expected)
    assert (found >= np.array(list(pair.exact.values())) * (1 - 1e-12)).all()


def test_each_alignment_alone_survives_all_bounds_and_equals_the_plain_recursion(pair):
    first, targets = pair.first, pair.targets
    for number, exact in enumerate(pair.exact.values()):
        only_this, shared = np.eye(len(pair.exact))[number], np.array([exact])
        kernels.best_alignments(
            first.penalties,
            first.budget,
            targets.columns,
            targets.rows,
            only_this,
            pair.background,
            shared,
            np.empty(1, np.int64),
        )
        assert shared[0] == pytest.approx(exact, rel=1e-12, abs=0)


def test_the_search_finds_the_best_of_all_alignments(pair):
    found = align(pair.first, pair.targets, pair.background)
    best = pytest.approx(max(pair.exact.values()), rel=1e-10, abs=0)
    assert found.intersection[0] == best
    assert pair.exact[found.offset[0], "+-"[found.reverse[0]]] == best
