from dataclasses import replace

import pytest

from comparison import parse_motifs
from comparison.alphabet import DNA
from comparison.database import default_database
from comparison.interpret.likeness import likeness

SAME, NONE = "As alike as two models of one factor", "Little or no likeness"


def motif(text):
    return default_database([DNA])[text] if "." in text else parse_motifs(text).motifs[0]


@pytest.mark.parametrize(
    ("first", "second", "label"),
    [
        ("MA0035.5", "GATA1.H14CORE.1.PSM.A", SAME),
        ("MA0035.5", "MA0139.2", NONE),
        ("MA0139.2", "MA0139.2", "Practically identical"),
        ("WGATAR", "MA0035.5", SAME),
        ("TGASTCA", "ATGACTCAT", SAME),
        ("TGACTCA", "CACGTG", NONE),
        ("NNNNNN", "CACGTG", "Too flat to compare"),
    ],
)
def test_a_pair_gets_the_same_verdict_in_either_order(first, second, label):
    assert likeness(motif(first), motif(second)).label == likeness(motif(second), motif(first)).label == label


def test_two_models_of_one_factor_fall_among_their_like_and_above_unrelated_pairs():
    found = likeness(motif("MA0035.5"), motif("GATA1.H14CORE.1.PSM.A"))
    assert 0.1 < found.above_same_factor < 0.9 < 0.99 < found.above_unrelated
    assert f"{found.jaccard:.0%}" in found.explanation


def test_one_strand_is_judged_on_one_strand():
    ctcf = motif("MA0139.2")
    assert likeness(ctcf, ctcf.reverse_complement()).label == "Practically identical"
    assert likeness(ctcf, ctcf.reverse_complement(), both_strands=False).label == NONE


def test_a_files_background_does_not_move_the_verdict():
    first, second = motif("MA0035.5"), motif("WGATAR")
    assert likeness(replace(first, background=(0.4, 0.1, 0.1, 0.4)), second) == likeness(first, second)


def test_rna_gets_words_but_no_shares():
    first = motif("UGUAAAUA")
    found = likeness(first, motif("UGUANAUA"))
    assert (found.label, found.above_same_factor, found.above_unrelated) == ("Much alike", None, None)
