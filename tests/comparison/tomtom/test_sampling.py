from collections import Counter
from itertools import product

import numpy as np
import pytest

from comparison import Database, Motif, SearchOptions, search
from comparison.tomtom.engine import column_scores
from comparison.tomtom.null.random_motifs import (
    DRAWS,
    HIGH,
    LEADING,
    LOW,
    SILENT,
    TRAILING,
    HiddenMarkovModel,
    label_states,
)
from tests.comparison.tomtom import oracle
from tests.comparison.tomtom.motifs import CTCF, jaspar


def patterned(pattern):
    """H is an informative column, and l one that is not. No two columns of a motif are the same."""
    columns = [
        np.roll([40 + n, 1, 2, 1] if kind == "H" else [5 + n, 4, 3, 4], n) for n, kind in enumerate(pattern)
    ]
    return Motif.from_counts(pattern, columns)


MOTIFS = [patterned(pattern) for pattern in ("lHlHl", "HH", "llH", "ll", "Hll")]


def path_chances(model, width):
    """The exact chance of each path, given its length."""
    chances = {
        path: np.prod(model.transitions[(SILENT, *path), (*path, SILENT)])
        for path in product(range(4), repeat=width)
    }
    return {path: chance / sum(chances.values()) for path, chance in chances.items() if chance}


def test_states_follow_from_information_content():
    assert label_states(MOTIFS[0]).tolist() == [LEADING, HIGH, LOW, HIGH, TRAILING]
    assert label_states(MOTIFS[3]).tolist() == [LEADING, LEADING]


def test_transitions_are_the_observed_frequencies():
    expected = [
        # leading, high, low, trailing, end
        [2 / 5, 2 / 5, 0, 0, 1 / 5],
        [0, 1 / 6, 1 / 6, 2 / 6, 2 / 6],
        [0, 1, 0, 0, 0],
        [0, 0, 0, 1 / 3, 2 / 3],
        [3 / 5, 2 / 5, 0, 0, 0],  # from the start
    ]
    np.testing.assert_allclose(HiddenMarkovModel(MOTIFS).transitions, expected)


@pytest.mark.parametrize("width", [1, 2, 5])
def test_paths_of_a_given_width_are_drawn_with_their_exact_chances(width):
    model, draws = HiddenMarkovModel(MOTIFS), 40_000
    states = np.concatenate([label_states(motif) for motif in MOTIFS])
    drawn = Counter(map(tuple, states[model.draw(width, draws, np.random.default_rng(0))].T.tolist()))
    exact = path_chances(model, width)
    assert set(drawn) == set(exact)
    for path, chance in exact.items():
        assert drawn[path] / draws == pytest.approx(chance, abs=4 * np.sqrt(chance / draws))


def test_a_very_wide_path_does_not_underflow():
    states = HiddenMarkovModel([patterned("lHl"), patterned("HHl")]).draw_states(
        3000, 5, np.random.default_rng(0)
    )
    assert (states[1:-1] == HIGH).all()
    assert (states[-1] == TRAILING).all()


@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize("null", ["iid", "hmm"])
def test_a_sampled_p_value_is_near_the_one_from_every_possible_target(null, complete):
    query, database = jaspar()[CTCF].columns(3, 6), Database(MOTIFS)
    options = SearchOptions(complete=complete)
    levels, zero = oracle.lattice(np.hstack(column_scores(query, database, options)), complete)
    forward, reverse = np.split(levels, 2, axis=1)
    independent = oracle.Null(levels)
    states = np.concatenate([label_states(motif) for motif in MOTIFS])
    paths = path_chances(HiddenMarkovModel(MOTIFS), 2)

    def merit(columns):
        strands = forward[:, columns], reverse[:, columns[::-1]]
        return max(oracle.best_alignment(strand, zero, independent, 2, options)[1] for strand in strands)

    def chance(columns):
        if null == "iid":
            return len(states) ** -2
        return paths.get(tuple(states[columns]), 0) / np.bincount(states)[states[columns]].prod()

    pairs = [list(pair) for pair in product(range(len(states)), repeat=2)]
    [result] = search(query, database, null=null, complete=complete, threshold=1)
    found = {match.target.id: match.p_value for match in result.matches}
    for name, columns in (("HH", [5, 6]), ("ll", [10, 11])):
        exact = sum(chance(pair) for pair in pairs if merit(pair) >= merit(columns) - 1e-12)
        assert found[name] == pytest.approx(exact, abs=0.02)


@pytest.mark.parametrize("null", ["iid", "hmm"])
def test_sampled_p_values_are_seeded_and_their_ties_ordered_by_score(null):
    query = jaspar()[CTCF]
    database = Database([*(m for m in jaspar() if m.width in (8, 33)), query])
    first, again, other = (search(query, database, null=null, seed=seed)[0].matches for seed in (0, 0, 1))
    assert first == again
    assert first != other
    assert [(match.target.id, match.p_value) for match in first[:2]] == [
        (CTCF, 1 / (DRAWS + 1)),
        ("MA1930.2", 1 / (DRAWS + 1)),
    ]
