import pytest

from comparison import OptionError, jaccard_curve, jaccard_similarity
from tests.comparison.jaccard.oracles import CTCF, JASPAR, SKEWED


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
