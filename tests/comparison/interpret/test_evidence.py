from dataclasses import replace

import pytest

from comparison import Database
from comparison.interpret.evidence import first_match_caution, rests_on_composition
from comparison.interpret.identity import Candidate, Identity, Site

FOS = Candidate("FOS", 1, Database.bundled("jaspar2026-vertebrates")["MA0099.4"], 0, "+")
SITE = Site("AP-1 site", "ap-1", "", 0.9, 0, 7, (FOS,))
KNOWN = Identity(verdict="known", label="AP-1 site", explanation="", sites=(SITE,))
ELEMENT = replace(KNOWN, sites=(replace(SITE, candidates=(), consensus=FOS),))
UNKNOWN = replace(KNOWN, verdict="unknown")


@pytest.mark.parametrize(
    ("e_value", "adjusted", "threshold", "expected"),
    [
        (0.005, 0.06, 10, True),
        (0.002, 0.04, 10, False),
        (0.01, 0.07, 10, False),
        (3e-5, 0.01, 10, True),
        (3e-4, 0.01, 10, False),
        (0.5, 8, 10, False),
        (1, 12, 10, True),
        (1e-9, 1e-5, 1e-6, True),
    ],
)
def test_a_match_rests_on_composition_if_a_large_rise_crosses_a_cut(e_value, adjusted, threshold, expected):
    assert rests_on_composition(e_value, adjusted, threshold) == expected


@pytest.mark.parametrize(
    ("identity", "e_value", "agreeing_rank", "said"),
    [
        (KNOWN, 1e-9, 3, "while match 3 supports"),
        (KNOWN, 1e-9, None, "as all the listed matches do"),
        (ELEMENT, 1e-9, None, "only looks like this element"),
        (UNKNOWN, 1e-9, None, "not enough like it"),
    ],
)
def test_a_first_match_that_disagrees_gets_one_sentence(identity, e_value, agreeing_rank, said):
    sentence = first_match_caution(identity, "MAFK", e_value, agreeing_rank)
    assert sentence.startswith("The first match, MAFK,")
    assert said in sentence


@pytest.mark.parametrize(
    ("identity", "e_value", "agreeing_rank"),
    [(KNOWN, 1e-9, 1), (UNKNOWN, 0.01, None), (replace(KNOWN, verdict="repeat"), 1e-9, None)],
)
def test_otherwise_there_is_nothing_to_say(identity, e_value, agreeing_rank):
    assert first_match_caution(identity, "MAFK", e_value, agreeing_rank) == ""
