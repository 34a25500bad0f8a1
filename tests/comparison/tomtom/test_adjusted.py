"""P values adjusted for the target's composition."""

import json
from dataclasses import replace

import numpy as np
import pytest

from comparison import DNA, PROTEIN, RNA, Database, OptionError, SearchOptions, search
from comparison.tomtom import METRICS, NullModel, adjust_matches, estimate_adjust_seconds, estimate_seconds
from comparison.tomtom.engine import column_scores
from comparison.tomtom.null import model
from tests.comparison.tomtom import oracle
from tests.comparison.tomtom.motifs import CTCF, flat, jaspar, random_motifs, word

WIDTHS = [1, 3, 6, 7, 8, 19, 40]


def assert_equals_the_oracle(query, targets, **keywords):
    database, options = Database(targets), SearchOptions(**keywords)
    scores = np.split(
        column_scores(query, database, options), np.cumsum([t.width for t in targets])[:-1], axis=2
    )
    counts = [len(scores[0]) if target.alphabet.is_double_stranded else 1 for target in targets]
    blocks = [each[s, :, :: -1 if s else 1] for each, n in zip(scores, counts, strict=True) for s in range(n)]
    levels, zero = oracle.lattice(np.hstack(blocks), options.complete)
    blocks = np.split(levels, np.cumsum([block.shape[1] for block in blocks])[:-1], axis=1)
    [result] = search(query, database, threshold=1, adjust=True, **keywords)
    assert len(result.matches) == len(targets)
    for match in result.matches:
        n = targets.index(match.target)
        strands = blocks[sum(counts[:n]) :][: counts[n]]
        expected = oracle.adjusted_p_value(
            levels, zero, strands, "+-".index(match.orientation), match.offset, options
        )
        assert match.adjusted_p_value == pytest.approx(expected, rel=1e-9, abs=0)
        assert match.adjusted_e_value == match.adjusted_p_value * len(targets)


@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize("metric", METRICS)
def test_every_metric_equals_the_plain_method(metric, complete):
    query, *targets = random_motifs(1, [7, *WIDTHS])
    assert_equals_the_oracle(query, [*targets, replace(query, id="itself")], metric=metric, complete=complete)


@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize(
    "options", [{"min_overlap": 4}, {"internal": True}, {"both_strands": False}], ids=str
)
@pytest.mark.parametrize("width", [1, 2, 12])
def test_other_options_equal_the_plain_method(width, options, complete):
    query, *targets = random_motifs(2, [width, *WIDTHS])
    assert_equals_the_oracle(query, targets, complete=complete, **options)


@pytest.mark.parametrize("alphabets", [(PROTEIN, PROTEIN), (DNA, RNA)], ids=["protein", "mixed"])
def test_other_alphabets_equal_the_plain_method(alphabets):
    query, *targets = random_motifs(3, [7, *WIDTHS], alphabets[0])
    assert_equals_the_oracle(query, targets + random_motifs(4, [5, 9], alphabets[1]))


@pytest.mark.parametrize("options", [{}, {"rank_by": "combined"}, {"threshold": 0, "nearest": 3}], ids=str)
def test_adjusting_changes_none_of_tomtoms_numbers_nor_their_order(options):
    [plain], [adjusted] = (search(word("TGACTCA"), jaspar(), adjust=a, **options) for a in (False, True))
    found = [*adjusted.matches, *adjusted.nearest]
    assert found
    assert all(match.adjusted_p_value > 0 for match in found)
    bare = [replace(match, adjusted_p_value=None, adjusted_e_value=None) for match in found]
    assert bare == [*plain.matches, *plain.nearest]


def test_a_match_gets_the_same_value_alone_in_parts_and_from_a_stored_null(monkeypatch):
    [result] = search(jaspar()[CTCF], jaspar(), threshold=20, threshold_type="evalue")
    together = adjust_matches(result, result.matches)
    assert [adjust_matches(result, [match])[0] for match in result.matches] == together
    assert adjust_matches(result, []) == []
    monkeypatch.setattr(model, "_ADJUSTED_AT_ONCE", 4)
    stored = NullModel.from_dict(json.loads(json.dumps(result.null.to_dict())))
    again = stored.adjusted_p_values(result.query, [(m.target, m.offset, m.orientation) for m in together])
    assert again.tolist() == [match.adjusted_p_value for match in together]


@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize("width", [8, 12, 20])
def test_a_flat_query_matches_spacers_only_until_it_is_adjusted(width, complete):
    options = {"threshold": 0.05, "threshold_type": "evalue", "complete": complete, "adjust": True}
    [spacers, real] = search([flat(width), jaspar()[CTCF]], jaspar(), **options)
    assert "CTCF" in [match.target.name for match in spacers.matches]
    assert min(match.adjusted_e_value for match in spacers.matches) > 0.05
    assert max(match.adjusted_e_value for match in real.matches[:3]) < 1e-6


@pytest.mark.parametrize("null", ["iid", "hmm"])
def test_a_sampled_null_is_refused(null):
    with pytest.raises(OptionError, match=f"cannot be adjusted under the sampled null model “{null}”"):
        SearchOptions(null=null, adjust=True)
    [result] = search(word("ACGT"), Database(random_motifs(0, [4, 4])), null=null, threshold=1)
    with pytest.raises(OptionError, match="Choose the null model “independent”"):
        adjust_matches(result, result.matches)


def test_the_estimate_grows_with_the_motifs_and_counts_in_a_search():
    query, narrow, wide = random_motifs(0, [30, 5, 25])
    less, more = estimate_adjust_seconds(query, [narrow, wide], SearchOptions())
    assert 0 < less < more
    plain, adjusted = (estimate_seconds(query, jaspar(), SearchOptions(adjust=a)) for a in (False, True))
    assert adjusted > 2 * plain
