import numpy as np
import pytest

from comparison import (
    DNA,
    PROTEIN,
    Database,
    JaccardOptions,
    LimitError,
    Motif,
    jaccard_curve,
    jaccard_scan,
    jaccard_similarity,
)
from comparison.jaccard import estimate_pair_seconds, estimate_scan_seconds, estimate_similarities_seconds
from comparison.jaccard.options import CURVE_P_VALUES
from comparison.jaccard.thresholds import Scorer, ThresholdRule
from comparison.jaccard.work import allowed_discretizations
from tests.comparison.jaccard.oracles import CTCF, JASPAR, random_motif

TOO_WIDE = random_motif(0, 5000)


@pytest.mark.slow
@pytest.mark.parametrize("alphabet", [DNA, PROTEIN])
def test_two_100_column_motifs_finish_at_one_lower_discretisation_either_way_round(alphabet):
    first, second = random_motif(1, 100, alphabet), random_motif(2, 100, alphabet)
    match, back = jaccard_similarity(first, second), jaccard_similarity(second, first)
    assert match.discretization == back.discretization < 10
    assert 0 < match.jaccard == pytest.approx(back.jaccard)
    assert match == jaccard_similarity(first, second, discretization=match.discretization)


def test_a_curve_is_lowered_as_a_whole():
    wide = random_motif(1, 100)
    curve = jaccard_curve(wide, wide)
    assert {match.discretization for match in curve.matches} == {curve.discretization} != {10}
    assert set(curve.jaccard) == {1}


def test_a_scan_lowers_only_the_pairs_that_need_it():
    query = random_motif(1, 100)
    found = jaccard_scan(query, Database([JASPAR["MA0004.1"], query]), cutoff=0)
    assert [(match.target.width, match.discretization < 10) for match in found] == [(100, True), (6, False)]


@pytest.mark.slow
def test_no_pair_of_bundled_motifs_meets_the_limit_on_the_default_curve():
    motifs = Database.bundled("jaspar2026-core", "hocomoco14-core")
    scorers = (Scorer(motif, DNA.background()) for motif in motifs)
    sizes = np.array(
        [[scorer.size(ThresholdRule(p, None, "weak")) for p in CURVE_P_VALUES] for scorer in scorers]
    )
    # A motif as wide, as lax and as spread as the worst of each would cost more than any real one.
    worst = sizes.max(axis=0)
    assert (allowed_discretizations(worst, worst, 4, 10, together=True) == 10).all()


def test_an_absurd_discretisation_is_lowered():
    match = jaccard_similarity(CTCF, JASPAR["MA1930.2"], discretization=1e6)
    assert 10 < match.discretization < 1000
    assert match.jaccard == pytest.approx(0.145, abs=0.005)


def test_weights_on_a_large_scale_are_lowered_to_match():
    weights = np.random.default_rng(0).normal(size=(2, 12, 4))
    match = jaccard_similarity(*(Motif.from_weights("m", each * 1e6) for each in weights))
    same = jaccard_similarity(*(Motif.from_weights("m", each) for each in weights), discretization=100)
    assert match.discretization < 0.001
    assert match.jaccard == pytest.approx(same.jaccard, rel=0.05)


def test_the_scale_is_never_lowered_so_far_that_ordinary_weights_vanish():
    weights = np.random.default_rng(0).normal(size=(100, 4))
    forbidding, vast = (
        Motif.from_weights("f", np.where(weights < -1, -1e9, weights)),
        Motif.from_weights("v", weights * 1e9),
    )
    for pair in ((forbidding, forbidding), (CTCF, vast)):
        with pytest.raises(LimitError, match="extreme log-odds weights"):
            jaccard_similarity(*pair, p_value=0.9)


def test_a_target_too_wide_for_any_useful_scale_is_refused_by_name():
    for compare in (
        jaccard_similarity,
        jaccard_curve,
        lambda *pair: estimate_pair_seconds(*pair, JaccardOptions()),
    ):
        with pytest.raises(LimitError, match=r"“MA0139\.2” and “random0”"):
            compare(CTCF, TOO_WIDE)
    assert np.isinf(estimate_similarities_seconds(CTCF, [CTCF, TOO_WIDE], JaccardOptions())).tolist() == [
        False,
        True,
    ]


@pytest.mark.parametrize("dearer", [{"p_value": 0.05}, {"discretization": 100}, {"cutoff": 0}])
def test_the_estimate_of_a_scan_grows_with_its_work(dearer):
    usual = estimate_scan_seconds([CTCF] * 10, JASPAR, JaccardOptions())
    assert estimate_scan_seconds([CTCF] * 10, JASPAR, JaccardOptions(**dearer)) > 2 * usual


def test_pooling_sizes_hardly_changes_the_estimate():
    queries, options = JASPAR.motifs[::20], JaccardOptions(cutoff=0)
    pair_by_pair = sum(
        estimate_similarities_seconds(query, JASPAR.motifs, options).sum() for query in queries
    )
    assert estimate_scan_seconds(queries, JASPAR, options) == pytest.approx(pair_by_pair, rel=0.1)
