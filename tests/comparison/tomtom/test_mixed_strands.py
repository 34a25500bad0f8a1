"""RNA among DNA targets: each pair has two strands if both of its motifs are DNA, and else one."""

import json
from dataclasses import replace

import numpy as np
import pytest

from comparison import DNA, RNA, Database, SearchOptions, search
from comparison.tomtom import NullModel, engine
from tests.comparison.tomtom import oracle
from tests.comparison.tomtom.motifs import CTCF, jaspar, random_motifs, word

QUERY, *_DNA = random_motifs(1, [7, *[4, 7, 9] * 20])
MIXED = Database(replace(m, alphabet=RNA) if n % 4 == 0 else m for n, m in enumerate(_DNA))


def test_an_rna_target_does_not_hide_a_match_on_the_reverse_strand():
    query, database = word("GCGCCCCCTGGTGGC"), Database([*jaspar(), word("UGACUCA", RNA)])
    alone, mixed = (search(query, each)[0].matches[0] for each in (jaspar(), database))
    assert (mixed.target.id, mixed.orientation, mixed.offset) == (CTCF, "-", alone.offset)
    assert mixed.p_value == pytest.approx(alone.p_value, rel=0.1)
    assert (database.alphabet, database.strands(query), database.strands(word("ACGU", RNA))) == (DNA, 2, 1)


@pytest.mark.parametrize("complete", [True, False])
def test_a_mixed_search_equals_the_plain_method(complete):
    options = SearchOptions(complete=complete)
    strands = [2 if target.alphabet is DNA else 1 for target in MIXED]
    scores = engine.column_scores(QUERY, MIXED, options)
    expected = oracle.search(scores, [target.width for target in MIXED], options, strands)
    found = {match.target: match for match in search(QUERY, MIXED, complete=complete, threshold=1)[0].matches}
    for target, (p_value, q_value, *alignment) in zip(MIXED, expected, strict=True):
        match = found[target]
        assert (match.p_value, match.q_value) == pytest.approx((p_value, q_value), rel=1e-9, abs=0)
        if complete or p_value < 0.5:
            assert [match.offset, match.overlap, match.orientation] == alignment


@pytest.mark.parametrize("null", ["independent", "iid", "hmm"])
def test_a_stored_null_explains_each_target_on_its_own_strands(null):
    [result] = search(QUERY, MIXED, null=null, threshold=1)
    stored = NullModel.from_dict(json.loads(json.dumps(result.null.to_dict())))
    for match in result.matches:
        why = stored.explain(QUERY, match.target, match.offset, match.orientation)
        beyond = why.probabilities[why.scores >= why.observed - 1e-9].sum()
        assert beyond == pytest.approx(match.p_value, abs=1e-9 if null == "independent" else 1.1e-4)


@pytest.mark.parametrize("null", ["independent", "iid", "hmm"])
def test_the_same_alignment_is_about_half_as_likely_on_one_strand(null):
    dna = word(QUERY.consensus[2:5])
    rna = replace(dna, alphabet=RNA)
    [result] = search(QUERY, Database([*MIXED, dna, rna]), null=null, threshold=1)
    p_values = {match.target: match.p_value for match in result.matches}
    assert 1.4 < p_values[dna] / p_values[rna] < 2.6


def test_one_strand_treats_rna_and_dna_alike():
    options = SearchOptions(both_strands=False)
    np.testing.assert_array_equal(
        engine.p_values(QUERY, MIXED, options), engine.p_values(QUERY, Database(_DNA), options)
    )
