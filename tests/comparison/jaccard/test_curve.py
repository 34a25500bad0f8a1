import numpy as np
import pytest

from comparison import Motif, OptionError, jaccard_curve, jaccard_similarity, parse_motifs
from tests.comparison.jaccard.oracles import CTCF, JASPAR, SKEWED, jaccard_by_enumeration, random_motif


@pytest.mark.parametrize("options", [{}, {"background": SKEWED, "boundary": "strong", "discretization": 30}])
def test_each_point_is_the_similarity_at_its_p_value(options):
    target = JASPAR["MA1930.2"]
    curve = jaccard_curve(CTCF, target, **options)
    assert (len(curve.p_values), curve.p_values[0], curve.p_values[-1]) == (13, 1e-6, 0.01)
    assert curve.matches == tuple(
        jaccard_similarity(CTCF, target, p_value=p, **options) for p in curve.p_values
    )
    assert curve.jaccard == tuple(match.jaccard for match in curve.matches)
    assert all(curve.reachable)


def test_a_six_column_motif_cannot_reach_below_one_word_in_4096():
    six = JASPAR["MA0004.1"]
    for pair in ((six, CTCF), (CTCF, six)):
        curve = jaccard_curve(*pair, [1e-5, 2e-4, 1 / 4096, 0.001])
        assert curve.lowest_p_value == 1 / 4096
        assert curve.reachable == (False, False, True, True)


@pytest.mark.parametrize("p_values", [[], [0.1, 0]])
def test_a_curve_needs_valid_p_values(p_values):
    with pytest.raises(OptionError, match="P value"):
        jaccard_curve(CTCF, CTCF, p_values)


def string(text):
    return parse_motifs(text).motifs[0]


@pytest.mark.parametrize("target", ["MA1930.2", "MA0655.1", "MA0476.2", "MA0033.2"])
@pytest.mark.parametrize("options", [{}, {"boundary": "strong"}])
def test_matrices_without_ties_get_the_same_curve_when_it_is_asked_to_be_fair(target, options):
    assert jaccard_curve(CTCF, JASPAR[target], fair=True, **options) == jaccard_curve(
        CTCF, JASPAR[target], **options
    )


def test_a_fair_curve_has_a_point_for_each_number_of_mismatches_of_a_string():
    curve = jaccard_curve(string("ATGASTCAT"), JASPAR["MA0655.1"], fair=True)
    # The words within 0, 1, 2 and 3 mismatches, of all words of nine letters.
    assert [round(p * 4**9) for p in curve.p_values] == [2, 52, 604, 4132]
    assert curve.is_moved
    assert all(curve.reachable)
    assert min(curve.jaccard) > 0.5


@pytest.mark.parametrize("other", [random_motif(1, 4), string("CRCGT")], ids=["matrix", "string"])
def test_each_fair_point_is_the_similarity_of_two_word_sets_of_about_one_size(other):
    query, other = (Motif.from_counts(m.id, m.probabilities * m.sites) for m in (string("CAYGT"), other))
    curve = jaccard_curve(query, other, [0.002, 0.005, 0.02, 0.1], fair=True)
    assert curve.is_moved
    for match, reachable in zip(curve.matches, curve.reachable, strict=True):
        reached = match.query_threshold.p_value, match.target_threshold.p_value
        assert reachable == (max(reached) <= 1.6 * min(reached))
        expected = jaccard_by_enumeration(query, other, np.full(4, 0.25), reached, strands=2)
        assert match.jaccard == pytest.approx(max(expected.values()))
    assert any(curve.reachable)


def test_a_fair_curve_is_the_same_whichever_motif_has_the_ties():
    pair = string("TGASTCA"), JASPAR["MA1101.3"]
    there, back = jaccard_curve(*pair, fair=True), jaccard_curve(*pair[::-1], fair=True)
    assert there.p_values == back.p_values
    assert there.jaccard == pytest.approx(back.jaccard)


def test_two_strings_that_share_no_p_value_get_points_that_say_so():
    curve = jaccard_curve(string("CACGTG"), string("CACGTGA"), fair=True)
    assert curve.reachable == (False, False)
    assert curve.jaccard[0] == pytest.approx(0.25)


def test_a_flat_motif_is_not_made_to_look_identical_at_a_p_value_of_one():
    flat = Motif.from_probabilities("flat", [[0.25] * 4] * 6)
    assert max(jaccard_curve(flat, string("ATGASTCAT"), fair=True).jaccard) < 0.05


@pytest.mark.parametrize("p_values", [[1e-30], [1], [0.5, 1e-3], None])
@pytest.mark.parametrize("options", [{}, {"discretization": 1000}, {"discretization": 1}])
def test_a_string_is_identical_to_itself_at_every_fair_point(p_values, options):
    motif = string("TGASTCA")
    assert set(jaccard_curve(motif, motif, p_values, fair=True, **options).jaccard) == {1}
