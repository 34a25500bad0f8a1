import inspect
import pickle
import warnings
from dataclasses import fields, replace

import pytest

import comparison
from comparison import ComparisonWarning, Database, Motif, parse_motifs, search, search_cautions
from comparison.interpret.cautions import is_flat

FLAT = Motif.from_probabilities("flat", [[0.27, 0.23, 0.25, 0.25]] * 15)
FAINT = Motif.from_probabilities("faint", [[0.45, 0.19, 0.18, 0.18]] * 30)
(AP1,) = parse_motifs("TGASTCA").motifs
(RBFOX,) = parse_motifs("UGCAUG").motifs


@pytest.fixture(scope="module")
def jaspar():
    return Database.bundled("jaspar2026-vertebrates")


@pytest.mark.parametrize(
    ("query", "words"), [(FLAT, "nearly flat"), (FAINT, "nearly flat"), (RBFOX, "U as T")]
)
def test_every_comparison_in_python_warns_as_the_site_does(jaspar, query, words):
    for call in (
        lambda: search(iter([query]), jaspar),
        lambda: comparison.identify(iter([query]), jaspar),
        lambda: comparison.report_run(iter([query]), jaspar),
        lambda: comparison.jaccard_scan(query, database=Database([AP1])),
        lambda: comparison.jaccard_similarity(AP1, target=query),
        lambda: comparison.jaccard_curve(query, AP1),
        lambda: comparison.cluster(iter([AP1, query])),
    ):
        with pytest.warns(ComparisonWarning, match=words) as caught:
            call()
        assert caught[0].filename == __file__


def test_a_sound_search_is_silent(jaspar):
    with warnings.catch_warnings(action="error"):
        search(AP1, jaspar)
        comparison.identify([AP1, RBFOX])
        comparison.report_run(AP1)
        search(RBFOX, jaspar, both_strands=False)
    assert not any(map(is_flat, Database.bundled("jaspar2026-core", "hocomoco14-core")))


@pytest.mark.parametrize("metric", ["blic1", "blic5", "llr1", "llr5"])
def test_blic_and_llr_warn_of_deep_motifs_on_either_side(jaspar, metric):
    options = comparison.SearchOptions(metric=metric)
    shallow = Database([motif for motif in jaspar if motif.sites <= 50] * 2)
    assert search_cautions([AP1], shallow, options) == []
    assert "targets would be scored" in search_cautions([AP1], jaspar, options)[0]
    assert "1 query would be scored" in search_cautions([jaspar["MA0139.2"]], shallow, options)[0]


def test_few_targets_are_warned_of():
    with pytest.warns(ComparisonWarning, match="With only 1 target,"):
        search(AP1, Database([AP1]))


def test_the_public_functions_can_be_sent_to_another_process():
    for name in comparison.__all__:
        if callable(value := getattr(comparison, name)):
            assert pickle.loads(pickle.dumps(value)) is value


@pytest.mark.slow
@pytest.mark.parametrize("function", [comparison.identify, comparison.report_run])
def test_a_run_of_another_organism_is_warned_of_with_the_argument_to_pass(function):
    plants = Database.bundled("jaspar2026-plants").motifs[::80]
    with pytest.warns(ComparisonWarning, match='pass organism="plants"'):
        function(plants)
    with warnings.catch_warnings(action="error"):
        function(plants, organism="arabidopsis")


def test_advice_on_a_flat_motif_fits_where_it_came_from(jaspar):
    found = replace(FLAT, discovery=comparison.Discovery("HOMER"))
    assert "contribution scores" in search_cautions([FLAT], jaspar)[0]
    assert "contribution scores" not in search_cautions([found], jaspar)[0]


@pytest.mark.parametrize(
    ("function", "options", "unused"),
    [
        (search, comparison.SearchOptions, ""),
        (comparison.jaccard_scan, comparison.JaccardOptions, ""),
        (comparison.jaccard_similarity, comparison.JaccardOptions, "cutoff"),
        (comparison.jaccard_curve, comparison.JaccardOptions, "cutoff p_value"),
        (comparison.cluster, comparison.JaccardOptions, "cutoff"),
    ],
)
def test_help_shows_every_option_with_its_default(function, options, unused):
    shown = {name: each.default for name, each in inspect.signature(function).parameters.items()}
    defaults = {each.name: each.default for each in fields(options) if each.name not in unused.split()}
    assert defaults.items() <= shown.items()
