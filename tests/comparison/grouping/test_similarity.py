from itertools import combinations

import numpy as np
import pytest

from comparison import DNA, PROTEIN, RNA, Database, Motif
from comparison.grouping import LOGO_FLOOR, Logos, screened_pairs
from comparison.grouping.similarity import _is_repetitive

from .words import word

JASPAR = Database.bundled("jaspar2026-vertebrates").motifs


def similarity(*motifs):
    return Logos(motifs).matrix()[0, 1]


def shared_bits(first, second, shift):
    return sum(first[i] @ second[i - shift] for i in range(len(first)) if 0 <= i - shift < len(second))


@pytest.mark.parametrize("alphabet", [DNA, RNA, PROTEIN])
def test_the_alignment_is_the_best_of_every_shift_and_strand(alphabet):
    random, shape = np.random.default_rng(0), [0.3] * len(alphabet)
    widths = (1, 2, 8, 9, 16, 17, 100)
    logos = Logos(Motif.from_probabilities("m", random.dirichlet(shape, width), alphabet) for width in widths)
    for a, b in combinations(range(len(widths)), 2):
        first, second = logos.columns[a], logos.columns[b]
        strands = [second, second[::-1, ::-1]][: 1 + alphabet.is_double_stranded]
        best = max(
            (shared_bits(first, columns, shift), shift, bool(strand))
            for strand, columns in enumerate(strands)
            for shift in range(1 - len(second), len(first))
        )
        found = logos.matches([a, b], [b, a])
        assert (found.shift[0], found.reverse[0]) == best[1:]
        assert found.similarity[0] == pytest.approx(found.similarity[1])


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("TGACTCA", "..TGAGTCA.....", 1),
        ("CACGTG", "CACCTG", ((5 - 1 / 3) / 6) ** 2),
        ("GATAAG", "GATAAGCCT", (6 / 9) ** 0.5),
        ("ACACAC", "TG" * 30, 1),
        ("GGATTA", "CTCCCAAAGTGCTGGGATTACAGG", 0.5),
        ("GCTGGGATTACAGG", "CTCCCAAAGTGCTGGGATTACAGGCGTGAGCCACCGCGCCCGGCC", 1),
        ("....", "GATA", 0),
        ("....", "......", 1),
    ],
)
def test_the_similarity_of_words_follows_the_formula(first, second, expected):
    assert similarity(word(first), word(second)) == pytest.approx(expected)


def test_a_motif_and_its_reverse_complement_reach_exactly_one():
    assert {similarity(motif, motif.reverse_complement()) for motif in JASPAR[::40]} == {1}


def test_the_screen_passes_few_pairs_and_among_them_nearly_all_that_are_alike():
    logos = Logos(JASPAR[::5])
    passed = np.zeros((len(logos.motifs),) * 2, bool)
    passed[screened_pairs(logos)] = True
    alike = np.triu(logos.matrix() >= LOGO_FLOOR, 1)
    assert alike.sum() > 300
    assert passed[alike].mean() > 0.99
    assert passed.sum() < 0.35 * len(passed) ** 2 / 2


def test_a_column_of_half_height_weighs_less_than_its_one_bit():
    half = Motif.from_probabilities("m", [[0.5, 0.5, 0, 0]])
    assert np.square(Logos([half]).columns[0]).sum() == pytest.approx(2 * 1.25 * 0.5**2 / (0.5 + 0.25))


def test_of_equal_alignments_the_forward_and_most_central_is_taken():
    logos = Logos([word("A" * 10), word("AAAA"), word("AAA"), word("CACGTG"), word("TCACGTGA")])
    assert logos.placements(0, [1, 2]) == [(3, "+"), (4, "+")]
    assert logos.placements(4, [3]) == [(1, "+")]


@pytest.mark.parametrize(
    ("unit", "copies", "is_repeat"), [("GGGTTA", 3, True), ("GGGTTAC", 3, False), ("GGGTTA", 2, False)]
)
def test_a_simple_repeat_has_a_short_unit_more_than_twice(unit, copies, is_repeat):
    assert _is_repetitive(Logos([word(unit * copies)]).columns[0]) == is_repeat


def test_an_index_outside_the_set_is_refused():
    for index in (-1, 2):
        with pytest.raises(IndexError):
            Logos([word("GATA")] * 2).matches([0], [index])


def test_the_screen_pairs_a_flat_motif_only_with_another():
    pairs = screened_pairs(Logos([word("..."), word("GATA"), word(".....")]))
    assert np.transpose(pairs).tolist() == [[0, 2]]
