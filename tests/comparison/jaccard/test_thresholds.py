import gc
import weakref
from dataclasses import replace

import numpy as np
import pytest

from comparison import (
    DNA,
    PROTEIN,
    RNA,
    JaccardOptions,
    LimitError,
    Motif,
    OptionError,
    Threshold,
    score_threshold,
)
from comparison.jaccard.thresholds import models
from tests.comparison.jaccard.oracles import (
    CTCF,
    JASPAR,
    SKEWED,
    all_words,
    random_motif,
    threshold_by_enumeration,
    whole_scores,
)


@pytest.mark.parametrize("boundary", ["weak", "strong"])
@pytest.mark.parametrize("discretization", [0.5, 10, 1000])
@pytest.mark.parametrize(
    ("alphabet", "width", "background"),
    [(DNA, 5, None), (DNA, 5, SKEWED), (RNA, 4, (1, 2, 3, 4)), (PROTEIN, 2, range(1, 21)), (DNA, 1, None)],
)
def test_thresholds_equal_enumeration_of_all_words(alphabet, width, background, discretization, boundary):
    motif, frequencies = random_motif(width, width, alphabet), alphabet.background(background)
    scores = whole_scores(motif, frequencies, discretization)
    for p_value in (1e-9, 1 / 256, 0.01, 0.25, 0.9, 1):
        score, reached = threshold_by_enumeration(scores, frequencies, p_value, boundary)
        found = score_threshold(
            motif, p_value=p_value, background=background, discretization=discretization, boundary=boundary
        )
        assert (found.score, found.p_value) == pytest.approx((score / discretization, reached))
        assert 0 < found.p_value <= 1


@pytest.mark.parametrize("discretization", [0.7, 3, 10, 1000])
def test_a_reported_score_or_p_value_selects_the_same_words_when_given_back(discretization):
    options = {"discretization": discretization, "background": SKEWED}
    for motif in JASPAR.motifs[::40]:
        found = score_threshold(motif, **options)
        assert score_threshold(motif, score=found.score, **options) == found
        assert score_threshold(motif, p_value=found.p_value, **options) == found
        assert score_threshold(motif, p_value=found.p_value, boundary="strong", **options) == found


def test_scores_beyond_either_end_admit_no_word_or_every_word():
    assert score_threshold(CTCF, score=1000) == Threshold(1000, 0)
    assert score_threshold(CTCF, score=-1e18) == Threshold(-1e18, 1)


def test_a_flat_motif_admits_every_word_on_any_background():
    flat = Motif.from_probabilities("flat", [SKEWED] * 8)
    assert score_threshold(flat, background=SKEWED) == Threshold(0, 1)


@pytest.mark.parametrize("forbidden", [-100, -10000, -1e9])
def test_weights_that_forbid_letters_give_exact_thresholds(forbidden):
    weights = np.random.default_rng(0).normal(size=(5, 4))
    weights[:4, :2] = forbidden
    motif, uniform = Motif.from_weights("m", weights), DNA.background()
    scores = whole_scores(motif, uniform)
    totals, chances = all_words(scores, uniform)
    for p_value in (0.01, 0.1, 0.5, 0.99, 1):
        score, reached = threshold_by_enumeration(scores, uniform, p_value)
        assert score_threshold(motif, p_value=p_value) == Threshold(score / 10, reached)
        assert score_threshold(motif, score=score / 10).p_value == reached
    for score in (forbidden / 2, forbidden * 1.5):
        assert score_threshold(motif, score=score).p_value == chances[totals >= score * 10].sum()


def test_the_background_is_the_option_or_else_the_file_s():
    stated = replace(CTCF, background=SKEWED)
    assert score_threshold(stated) == score_threshold(CTCF, background=SKEWED) != score_threshold(CTCF)
    assert score_threshold(stated, background=[1, 1, 1, 1]) == score_threshold(CTCF)


def test_probabilities_count_as_their_number_of_sites():
    counts = np.array([[30, 5, 5, 0], [10, 10, 10, 10], [1, 2, 3, 34]])
    from_probabilities = Motif.from_probabilities("p", counts / 40, sites=40)
    assert score_threshold(from_probabilities, p_value=0.1) == score_threshold(
        Motif.from_counts("c", counts), p_value=0.1
    )


def test_too_fine_a_discretisation_is_refused_with_advice():
    with pytest.raises(LimitError, match="lower discretisation"):
        score_threshold(CTCF, discretization=1e6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"p_value": 0}, "P value must be .* not 0"),
        ({"p_value": 1.5}, "P value must be .* not 1.5"),
        ({"p_value": float("nan")}, "P value must be .* not nan"),
        ({"p_value": "0.1"}, "must be a number"),
        ({"score": float("inf")}, "score threshold must be .* not inf"),
        ({"p_value": 0.1, "score": 1}, "not both"),
        ({"discretization": 0}, "discretisation must be .* not 0"),
        ({"discretization": 1e30}, "discretisation"),
        ({"boundary": "upper"}, "Choose from weak, strong"),
        ({"background": "ACGT"}, "one frequency above 0 for each letter"),
        ({"background": [0.05] * 20}, "20 frequencies"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(OptionError, match=message):
        score_threshold(CTCF, **options)


@pytest.mark.slow
def test_a_motif_keeps_only_its_last_few_models_and_only_while_it_lives():
    motif, uniform = Motif.from_weights("m", np.eye(4)), DNA.background()
    kept = [weakref.ref(models([motif], uniform, JaccardOptions(p_value=1 / n))[0]) for n in range(1, 10)]
    assert kept[0]() is None
    assert kept[-1]() is models([motif], uniform, JaccardOptions(p_value=1 / 9))[0]
    del motif
    gc.collect()
    assert kept[-1]() is None
