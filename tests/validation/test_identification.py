import numpy as np
import pytest

from comparison import parse_motifs
from comparison.interpret.identity.hits import find_hits
from comparison.interpret.identity.model import fitted_weights
from scripts import fit_identity
from validation import identification, labelled


@pytest.mark.parametrize("organism", labelled.CALIBRATED)
def test_no_gene_is_in_both_halves_and_no_query_meets_itself(organism):
    halves = [labelled.real(held_out, organism) for held_out in (False, True)]
    fitting, testing = ({case.genes for case in half} for half in halves)
    assert min(len(fitting), len(testing)) > 50
    assert fitting.isdisjoint(testing)
    ids = {database: {m.id for m in database} for database in {case.database for case in halves[1]}}
    assert not any(case.motif.id in ids[case.database] for case in halves[1])
    assert [sum(case.weight for case in half) for half in halves] == pytest.approx([1, 1])


def test_a_shuffle_that_is_still_the_same_site_is_no_decoy():
    texts = ["A" * 19 + "G", "TGACGTCATCCA"]
    cases = [labelled.Case(parse_motifs(text).motifs[0], ("gene",), "CORE", "whole") for text in texts]
    [decoy] = labelled.decoys(*cases)
    assert (decoy.genes, sorted(decoy.motif.consensus)) == ((), sorted(texts[1]))


def test_no_vertebrate_family_is_in_both_halves():
    fitting, testing = ({labelled.family(c.genes[0]) for c in labelled.real(half)} for half in (False, True))
    assert fitting.isdisjoint(testing)


@pytest.mark.slow
@pytest.mark.parametrize("organism", ["vertebrates", "plants"])
def test_confident_answers_on_held_out_motifs_are_right(organism):
    found = identification.outcomes(labelled.real(True, organism)[::5])
    sure = [each.is_right() for each in found if each.is_sure()]
    assert len(sure) > len(found) / 2
    assert np.mean(sure) > 0.93


@pytest.mark.slow
def test_the_report_fills_its_blocks():
    report = identification.report(step=100)
    assert "hocomoco14-core" in report.blocks["identification"]
    assert "Fungi" in report.blocks["organisms"]
    assert "Random 10-mers" in report.blocks["decoys"]
    assert "Insects" in report.blocks["runs"]
    assert len(report.figures["reliability"].axes) == 6


@pytest.mark.slow
def test_a_refit_on_a_few_cases_has_the_shipped_features_and_favours_a_good_match():
    real = labelled.real(held_out=False)[::6]
    cases = (*real, *map(labelled.shuffled, real))
    found = [(case, find_hits(case.motif, fit_identity.targets_of(case))) for case in cases]
    refitted, shipped = fit_identity.fit_steps(found), fitted_weights()["vertebrates"]["matrix"]
    confidence = refitted["confidence"]
    refitted["confidence"] = {"constant": confidence.pop("vertebrates"), **confidence}
    assert [list(refitted[step]) for step in shipped] == [list(each) for each in shipped.values()]
    assert refitted["confidence"]["score"] > 0
