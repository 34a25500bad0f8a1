import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comparison import (
    DNA,
    PROTEIN,
    RNA,
    Database,
    JaccardOptions,
    Motif,
    MotifError,
    OptionError,
    jaccard_similarity,
    score_threshold,
)
from comparison.jaccard import similarities
from comparison.jaccard.thresholds import models
from tests.comparison.jaccard.oracles import (
    CTCF,
    JASPAR,
    SKEWED,
    intersections,
    jaccard_by_enumeration,
    random_motif,
)

seeded = settings(derandomize=True, deadline=None, max_examples=60, database=None)
motifs = st.builds(
    random_motif, st.integers(0, 10_000), st.integers(1, 14), sharpness=st.sampled_from([0.05, 0.4, 5])
)
options = st.fixed_dictionaries(
    {
        "p_value": st.sampled_from([1e-6, 0.0005, 0.02, 0.5, 1]),
        "background": st.sampled_from([None, SKEWED]),
        "boundary": st.sampled_from(["weak", "strong"]),
        "discretization": st.sampled_from([1, 10, 25]),
    }
)


def test_values_and_alignments_equal_macro_ape_s():
    motifs = Database.bundled("jaspar2026-core", "hocomoco14-core")
    lines = Path(__file__).with_name("macro_ape.tsv").read_text().splitlines()
    rows = list(csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t"))
    assert len(rows) == 48
    for row in rows:
        match = jaccard_similarity(
            motifs[row["query"]],
            motifs[row["target"]],
            p_value=float(row["p_value"]),
            discretization=float(row["discretization"]),
            background=None if row["background"] == "uniform" else row["background"].split(","),
        )
        assert match.jaccard == pytest.approx(float(row["jaccard"]), rel=1e-8), row
        if match.jaccard > 0.01:
            expected = int(row["offset"]), int(row["overlap"]), row["orientation"]
            assert (match.offset, match.overlap, match.orientation) == expected, row


def test_ctcf_lies_at_the_end_of_its_extended_motif():
    match = jaccard_similarity(CTCF, JASPAR["MA1930.2"])
    assert (round(match.jaccard, 5), match.offset, match.overlap, match.orientation) == (0.14457, 18, 15, "+")
    assert match.query_threshold == score_threshold(CTCF)
    assert match.target_threshold == score_threshold(match.target)
    union = match.query_threshold.p_value + match.target_threshold.p_value - match.intersection
    assert match.jaccard == match.intersection / union


def assert_equals_enumeration(query, target, background, p_values, boundary="weak"):
    strands = 2 if query.alphabet is DNA else 1
    expected = jaccard_by_enumeration(
        query, target, query.alphabet.background(background), p_values, strands, boundary
    )
    match = jaccard_similarity(
        query,
        target,
        p_value=p_values[0],
        target_p_value=p_values[1],
        background=background,
        boundary=boundary,
    )
    assert match.jaccard == pytest.approx(max(expected.values()))
    assert match.jaccard == pytest.approx(expected[match.offset, match.orientation])
    assert match.discretization == 10


@pytest.mark.parametrize("boundary", ["weak", "strong"])
@pytest.mark.parametrize("p_values", [(0.001, 0.001), (0.02, 0.1), (0.6, 0.3), (1, 0.1)])
@pytest.mark.parametrize(
    ("alphabet", "widths", "background"),
    [
        (DNA, (4, 5), None),
        (DNA, (6, 3), SKEWED),
        (DNA, (1, 6), SKEWED),
        (DNA, (1, 1), None),
        (RNA, (5, 4), (1, 2, 3, 4)),
        (PROTEIN, (2, 3), None),
        (PROTEIN, (3, 2), range(1, 21)),
    ],
)
def test_similarity_equals_enumeration_of_all_words(alphabet, widths, background, p_values, boundary):
    query, target = (
        random_motif(seed + width, width, alphabet) for seed, width in zip((0, 50), widths, strict=True)
    )
    assert_equals_enumeration(query, target, background, p_values, boundary)


@pytest.mark.parametrize("extreme", [-3, -10000, -1e9, 1e9])
@pytest.mark.parametrize("p_value", [0.01, 0.3])
def test_log_odds_are_used_as_given_however_extreme(extreme, p_value):
    weights = np.random.default_rng(1).normal(size=(2, 4, 4))
    weights[0, :3, :2] = weights[1, 1:, 1:3] = extreme
    query, target = (Motif.from_weights("m", each) for each in weights)
    assert_equals_enumeration(query, target, SKEWED, (p_value, p_value))


@pytest.mark.slow
@seeded
@given(motifs, motifs, options)
def test_similarity_is_symmetric_and_blind_to_strand(first, second, options):
    match = jaccard_similarity(first, second, **options)
    assert 0 <= match.jaccard <= 1
    assert 0 < match.query_threshold.p_value <= 1
    for pair in ((second, first), (first.reverse_complement(), second), (first, second.reverse_complement())):
        assert jaccard_similarity(*pair, **options).jaccard == pytest.approx(match.jaccard, rel=1e-10)


@seeded
@given(motifs, options)
def test_a_motif_is_exactly_like_itself_and_its_reverse_complement(motif, options):
    match = jaccard_similarity(motif, motif, **options)
    assert (match.jaccard, match.offset, match.overlap, match.orientation) == (1, 0, motif.width, "+")
    assert jaccard_similarity(motif, motif.reverse_complement(), **options).jaccard == 1


@pytest.mark.slow
@seeded
@given(motifs, st.integers(0, 10_000), options)
def test_distances_between_related_motifs_obey_the_triangle_inequality(motif, seed, options):
    noise = np.random.default_rng(seed).integers(0, 6, (3, motif.width, 4))
    a, b, c = (Motif.from_counts("m", motif.counts + each) for each in noise)
    ab, bc, ac = (1 - jaccard_similarity(*pair, **options).jaccard for pair in ((a, b), (b, c), (a, c)))
    assert ac <= ab + bc + 1e-12


def test_offsets_refer_to_the_target_as_oriented():
    match = jaccard_similarity(CTCF.columns(2, 12), CTCF.reverse_complement())
    assert (match.offset, match.overlap, match.orientation) == (2, 10, "-")


def test_rna_is_compared_on_one_strand_as_is_dna_on_request():
    flipped, rna = CTCF.reverse_complement(), replace(CTCF, alphabet=RNA)
    one_strand = jaccard_similarity(CTCF, flipped, both_strands=False)
    assert (one_strand.orientation, one_strand.jaccard < 0.1) == ("+", True)
    assert jaccard_similarity(rna, flipped) == one_strand


def test_motifs_that_share_no_word_have_similarity_zero():
    a, c = (Motif.from_counts("m", [column]) for column in ([9, 0, 0, 0], [0, 9, 0, 0]))
    match = jaccard_similarity(a, c)
    assert (match.jaccard, match.offset, match.overlap, match.orientation) == (0, 0, 1, "+")


def test_a_flat_motif_contains_every_other():
    match = jaccard_similarity(Motif.from_counts("flat", np.ones((6, 4))), CTCF)
    assert match.jaccard == pytest.approx(match.target_threshold.p_value)


def test_explicit_scores_select_the_words_that_their_p_values_do():
    target = JASPAR["MA1930.2"]
    match = jaccard_similarity(CTCF, target, p_value=1e-4, target_p_value=1e-3)
    scores = {"query_score": match.query_threshold.score, "target_score": match.target_threshold.score}
    assert jaccard_similarity(CTCF, target, **scores) == match


def test_a_score_below_every_word_admits_them_all():
    match = jaccard_similarity(CTCF, CTCF, query_score=-1e9)
    assert match.query_threshold.p_value == 1
    assert match.jaccard == pytest.approx(match.target_threshold.p_value)


def test_a_score_above_every_word_is_refused_with_the_best_score():
    best = score_threshold(CTCF, p_value=1e-100).score
    with pytest.raises(OptionError, match=f"threshold 99 of “MA0139.2”: its best score is {best}"):
        jaccard_similarity(CTCF, CTCF, target_score=99)


def test_protein_and_dna_cannot_be_compared():
    with pytest.raises(MotifError, match="is DNA, but “random0” is protein"):
        jaccard_similarity(CTCF, random_motif(0, 5, PROTEIN))


def test_a_batch_gives_each_target_s_own_match_in_order():
    targets = JASPAR.motifs[:300]
    assert similarities(CTCF, targets, JaccardOptions()) == [
        jaccard_similarity(CTCF, each) for each in targets
    ]
    assert similarities(CTCF, [], JaccardOptions()) == []


def test_a_fixed_alignment_gives_that_alignment_s_own_similarity():
    query, target = JASPAR["MA0004.1"], JASPAR["MA0099.4"]
    words = [each.words(10) for each in models([query, target], DNA.background(), JaccardOptions())]
    expected = intersections(*words, DNA.background())
    assert len(expected) == 2 * (query.width + target.width - 1)
    for (offset, orientation), shared in expected.items():
        match = jaccard_similarity(query, target, offset=offset, orientation=orientation)
        assert (match.offset, match.orientation) == (offset, orientation)
        assert match.intersection == pytest.approx(shared, abs=1e-18)


@pytest.mark.parametrize("offset", [-15, 15, 99])
def test_motifs_fixed_apart_are_independent(offset):
    match = jaccard_similarity(CTCF, CTCF, offset=offset)
    assert (match.overlap, match.intersection) == (0, match.query_threshold.p_value**2)


def test_a_reverse_alignment_needs_an_offset_and_a_second_strand():
    with pytest.raises(OptionError, match="together with an offset"):
        jaccard_similarity(CTCF, CTCF, orientation="-")
    with pytest.raises(OptionError, match="one strand"):
        jaccard_similarity(CTCF, replace(CTCF, alphabet=RNA), offset=0, orientation="-")
