import pytest

from comparison.interpret.identity import DEFAULT_NAMES
from comparison.interpret.identity.hits import find_hits
from comparison.interpret.identity.model import weights_for
from comparison.interpret.identity.targets import default_database, targets_for
from scripts import fit_identity
from validation import identification, labelled


def test_no_family_is_in_both_halves_and_no_query_is_a_target():
    halves = [labelled.real(held_out) for held_out in (False, True)]
    fitting, testing = ({labelled.family(case.genes[0]) for case in half} for half in halves)
    assert min(len(fitting), len(testing)) > 50
    assert fitting.isdisjoint(testing)
    assert {case.motif.id for half in halves for case in half}.isdisjoint(m.id for m in default_database())
    assert [sum(case.weight for case in half) for half in halves] == pytest.approx([1, 1])


def test_confident_answers_on_held_out_families_are_right():
    found = identification.outcomes(labelled.real(held_out=True)[::4])
    sure = [each.has_kind() for each in found if (each.identity.confidence or 0) >= 0.9]
    assert len(sure) > len(found) / 2
    assert sum(sure) / len(sure) > 0.93


def test_the_report_fills_its_blocks():
    report = identification.report(step=50)
    assert all(name in report.blocks["identification"] for name in DEFAULT_NAMES)
    assert "Random 10-mers" in report.blocks["decoys"]
    assert len(report.figures["reliability"].axes) == 3


def test_a_refit_on_a_few_cases_has_the_shipped_features_and_favours_a_good_match():
    real = labelled.real(held_out=False)[::6]
    targets = targets_for(real[0].motif.alphabet, default_database())
    found = [(case, find_hits(case.motif, targets)) for case in (*real, *map(labelled.shuffled, real))]
    terms = {step: text for step, text in fit_identity.FEATURES["matrix"].items() if step != "flanked"}
    refitted, shipped = fit_identity.fit(found, terms), weights_for(real[0].motif)
    assert [list(step) for step in refitted[:3]] == [list(step) for step in shipped[:3]]
    assert refitted.confidence["score"] > 0
