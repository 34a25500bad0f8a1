"""A small version of each experiment, which must show its paper's finding."""

import pytest

from comparison import Database, SearchOptions
from validation import (
    calibration,
    complete_scores,
    depth_bias,
    medians,
    naming,
    retrieval,
    roc,
    same_factor,
)
from validation.factors import family_group, is_held_out, jaspar, shared_queries
from validation.stand_ins import early_jaspar, flanked


@pytest.fixture(scope="module")
def shallow():
    return early_jaspar(40)


@pytest.mark.slow
def test_small_p_values_of_shuffled_motifs_are_too_many_until_they_are_adjusted():
    found = calibration.null_p_values(jaspar(), calibration.within_motifs, SearchOptions(), 150_000)
    [(tomtom, adjusted)] = found.excess([1e-3])
    assert 0.7 < adjusted < 1.4 < tomtom < 2.5


@pytest.mark.slow
def test_p_values_are_uniform_where_the_null_model_is_true():
    found = calibration.null_p_values(jaspar(), calibration.across_motifs, SearchOptions(), 90_000)
    assert found.excess([0.01])[0, 0] == pytest.approx(1, abs=0.15)


def test_adjusting_costs_few_real_matches():
    tomtom, adjusted = calibration.shares_with_a_match(shared_queries()[::16])
    assert 0.85 * tomtom < adjusted <= tomtom


@pytest.mark.slow
def test_the_p_value_retrieves_better_than_the_sum_and_the_means(shallow):
    *others, by_p_value, _ = roc.mean_areas(shallow, "ed", copies=4)
    assert 0.7 < min(others) <= max(others) < by_p_value > 0.9


def test_more_sites_retrieve_more_and_ten_are_enough(shallow):
    few, ten = (retrieval.outcomes(shallow, sites, copies=3)[:, 0].mean() for sites in (2, 10))
    assert few < ten > 0.95


@pytest.mark.parametrize("metric", medians.PAPER)
def test_a_flat_column_has_the_highest_null_median(metric):
    *informative, flat = medians.null_medians(jaspar(), metric)
    assert flat > max(informative)


@pytest.mark.slow
def test_complete_scores_end_uninformative_alignments_and_retrieve_as_well():
    database = Database(flanked(100))
    before, after = (
        complete_scores.uninformative_share(database.motifs, database, complete=c) for c in (0, 1)
    )
    assert before > 0.1
    assert after < 0.001
    queries = complete_scores.noisy_queries(database, templates=4)
    assert complete_scores.mean_area(queries, database) > 0.99
    assert complete_scores.mean_area(queries[::21], database, null="hmm") > 0.97


def test_blic_prefers_deep_targets_whatever_the_query():
    queries = jaspar().motifs[::100]
    (ed_first, ed_sites), (blic_first, blic_sites) = (
        depth_bias.bias(queries, jaspar(), metric) for metric in ("ed", "blic1")
    )
    assert (ed_first, blic_first) == (1, 0)
    assert blic_sites > 10 * ed_sites


def test_models_of_one_factor_share_far_more_sites_than_any_two_motifs():
    pairs = same_factor.same_factor_pairs(40)
    same, other = (
        same_factor.curves(each, [5e-4]).jaccard.mean() for each in (pairs, same_factor.any_pairs(pairs, 100))
    )
    assert 0.2 < same < 0.5
    assert other < 0.05


@pytest.mark.slow
def test_the_naming_rates_are_tomtoms():
    assert len(shared_queries()) == 512
    assert naming.by_tomtom(shared_queries()).mean(axis=0)[:3] == pytest.approx(
        [0.293, 0.598, 0.768], abs=0.005
    )


def test_no_family_is_in_both_halves():
    halves = [{family_group(q) for q in shared_queries() if is_held_out(q) == side} for side in (True, False)]
    assert min(map(len, halves)) > 30
    assert not halves[0] & halves[1]


@pytest.mark.slow
def test_the_combined_ranking_beats_the_p_value_on_held_out_families():
    queries = list(filter(is_held_out, shared_queries()))
    gains = (naming.by_tomtom(queries, rank_by="combined") - naming.by_tomtom(queries)).mean(axis=0)
    assert (gains > 0).all()
    assert gains[1] > 0.04
