import json

import numpy as np
import pytest

from comparison import Database, FormatError, MotifError, OptionError, search
from comparison.tomtom import METRICS, NullModel
from tests.comparison.tomtom.motifs import CTCF, jaspar, word

DATABASE = Database([jaspar()[CTCF], *[motif for motif in jaspar() if motif.width in (6, 15, 33)][::3]])


def explained(**options):
    """Some matches, each with its explanation from a null model that has been stored."""
    [result] = search(jaspar()[CTCF], DATABASE, threshold=1, **options)
    null = NullModel.from_dict(json.loads(json.dumps(result.null.to_dict(), allow_nan=False)))
    assert null == result.null
    return [(m, null.explain(result.query, m.target, m.offset, m.orientation)) for m in result.matches[::5]]


def tail(explanation):
    return explanation.probabilities[explanation.scores >= explanation.observed - 1e-9].sum()


@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize("metric", METRICS)
def test_column_scores_add_up_to_the_matchs_score(metric, complete):
    for match, explanation in explained(metric=metric, complete=complete):
        aligned = [i for i, score in enumerate(explanation.column_scores) if score is not None]
        assert aligned == [i for i in range(15) if 0 <= i + match.offset < match.target.width]
        assert sum(explanation.column_scores[i] for i in aligned) == pytest.approx(match.score, abs=1e-6)
        assert explanation.observed == pytest.approx(match.score)
        assert explanation.probabilities.sum() == pytest.approx(1)


@pytest.mark.parametrize("null", ["independent", "iid", "hmm"])
def test_the_area_beyond_the_observed_score_is_the_p_value(null):
    for match, explanation in explained(null=null):
        assert tail(explanation) == pytest.approx(
            match.p_value, abs=1e-9 if null == "independent" else 1.1e-4
        )


def test_with_incomplete_scores_the_area_is_the_offset_p_value():
    for match, explanation in explained(complete=False):
        offsets = 2 * (15 + match.target.width - 1)
        assert 1 - (1 - tail(explanation)) ** offsets == pytest.approx(match.p_value, abs=1e-8)


def test_sampled_incomplete_scores_are_shown_as_offset_p_values():
    for match, explanation in explained(complete=False, null="iid"):
        beyond = explanation.probabilities[explanation.scores > explanation.observed + 1e-9].sum()
        assert beyond - 2e-4 <= match.p_value <= tail(explanation) + 2e-4
        assert "offset P value" in explanation.axis_label


def test_the_first_stored_format_still_opens():
    stored = {
        "format": 1,
        "metric": "ed",
        "complete": True,
        "pseudocount": 0.0,
        "max_sites": 20,
        "strands": 1,
        "low": -1.0,
        "scale": 50.0,
        "background": [0.25, 0.25, 0.25, 0.25],
        "centres": [-1.0],
        "histograms": [[98, [3, 0, 1]]],
        "tallies": [],
    }
    explanation = NullModel.from_dict(stored).explain(word("A"), word("CA"), 1, "+")
    assert explanation.column_scores == (1.0,)
    np.testing.assert_allclose(explanation.scores, [0.96, 0.98, 1])
    np.testing.assert_allclose(explanation.probabilities, [9 / 16, 0, 7 / 16])
    with pytest.raises(FormatError, match="newer version"):
        NullModel.from_dict(stored | {"format": 2})


def test_a_target_beyond_all_that_were_searched_scores_at_the_lattices_end():
    query = word("A")
    null = search(query, Database([word("CG")]), quantile=0, both_strands=False)[0].null
    assert null.explain(query, query, 0, "+").column_scores == (0,)


def test_an_alignment_that_cannot_be_is_refused():
    query = word("ACGT")
    null = search(query, DATABASE)[0].null
    with pytest.raises(OptionError, match="do not overlap"):
        null.explain(query, query, 4, "+")
    with pytest.raises(OptionError, match="orientation"):
        null.explain(query, query, 0, "forward")
    with pytest.raises(MotifError, match="does not come from"):
        null.explain(word("ACG"), query, 0, "+")
