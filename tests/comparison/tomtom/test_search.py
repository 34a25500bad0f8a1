import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import islice, repeat

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comparison import (
    PROTEIN,
    RNA,
    Database,
    LimitError,
    Motif,
    MotifError,
    OptionError,
    SearchOptions,
    search,
)
from comparison.tomtom import METRICS, estimate_seconds, iter_search
from comparison.tomtom.engine import p_values
from tests.comparison.tomtom.motifs import CTCF, flat, jaspar, random_motifs, word

seeded = settings(derandomize=True, deadline=None, max_examples=40)
seeds, widths = st.integers(0, 999), st.lists(st.integers(1, 25), min_size=2, max_size=30)


@seeded
@given(seeds, widths, st.sampled_from(list(METRICS)), st.booleans())
def test_every_target_is_reported_once_in_order_with_sound_values(seed, widths, metric, complete):
    query, *targets = random_motifs(seed, widths)
    [result] = search(query, Database(targets), metric=metric, complete=complete, threshold=1)
    assert sorted(match.target.id for match in result.matches) == sorted(target.id for target in targets)
    for field in ("p_value", "q_value"):
        values = [getattr(match, field) for match in result.matches]
        assert 0 < values[0] <= values[-1] <= 1
        assert values == sorted(values)
    for m in result.matches:
        assert m.overlap == min(m.target.width, m.offset + query.width) - max(m.offset, 0) >= 1


@pytest.mark.slow
@seeded
@given(seeds, widths, st.booleans())
def test_p_values_ignore_the_strand_and_order_that_motifs_are_given_in(seed, widths, complete):
    query, *targets = random_motifs(seed, widths)
    options = SearchOptions(complete=complete)
    expected = p_values(query, Database(targets), options)
    turned = Database(target.reverse_complement() for target in reversed(targets))
    np.testing.assert_array_equal(p_values(query, turned, options)[::-1], expected)
    np.testing.assert_allclose(
        p_values(query.reverse_complement(), Database(targets), options), expected, rtol=1e-9
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "field"), [("qvalue", "q_value"), ("evalue", "e_value"), ("pvalue", "p_value")]
)
def test_a_threshold_keeps_exactly_the_matches_at_or_under_it(kind, field):
    query = jaspar()["MA0099.4"]
    everything = search(query, jaspar(), threshold=1)[0].matches
    for limit in [0, *(getattr(match, field) for match in everything[::37])]:
        [result] = search(query, jaspar(), threshold=limit, threshold_type=kind)
        assert result.matches == tuple(match for match in everything if getattr(match, field) <= limit)


def test_the_nearest_targets_are_given_only_when_nothing_passes():
    query = jaspar()[CTCF]
    [passing] = search(query, jaspar(), nearest=3)
    [failing] = search(query, jaspar(), nearest=3, threshold=0)
    assert (passing.nearest, failing.matches, failing.nearest) == ((), (), passing.matches[:3])
    assert len(search(query, Database([query]), nearest=3, threshold=0)[0].nearest) == 1


def test_the_widest_query_neither_overflows_nor_underflows():
    query, *others = random_motifs(0, [100] * 30)
    near_copy = replace(query, id="copy", sites=2)
    for complete in (True, False):
        best = search(query, Database([near_copy, query, *others]), complete=complete, quantile=0)[0].matches
        assert [(match.target, match.overlap) for match in best[:2]] == [(query, 100), (near_copy, 100)]
        assert best[0].p_value >= 1e-300


def test_p_values_stop_at_the_floor_and_are_then_ordered_by_score():
    query, *others = random_motifs(0, [100] * 40, PROTEIN)
    near_copy = replace(query, id="copy", sites=8)
    first, second = search(query, Database([near_copy, query, *others]))[0].matches[:2]
    assert (first.target, first.p_value, second.p_value) == (query, 1e-300, 1e-300)


@pytest.mark.parametrize("null", ["independent", "hmm", "iid"])
@pytest.mark.parametrize("metric", ["ed", "pearson", "fisher"])
def test_a_flat_column_against_itself_is_no_evidence(metric, null):
    for complete in (True, False):
        [result] = search(
            flat(1), Database([flat(1)]), metric=metric, null=null, complete=complete, threshold=1
        )
        assert [(match.p_value, match.offset, match.overlap) for match in result.matches] == [(1, 0, 1)]


def test_an_rna_query_searches_one_strand_of_a_dna_database():
    as_rna = replace(jaspar()[CTCF], alphabet=RNA)
    assert (
        search(as_rna, jaspar())[0].matches == search(jaspar()[CTCF], jaspar(), both_strands=False)[0].matches
    )


def test_the_background_is_the_users_else_the_querys_else_uniform():
    plain = word("ACGT")
    stated = replace(plain, background=(0.4, 0.1, 0.1, 0.4))
    results = search([plain, stated], jaspar()) + search(stated, jaspar(), background=[1, 4, 2, 3])
    expected = [[0.25] * 4, [0.4, 0.1, 0.1, 0.4], [0.2, 0.3, 0.3, 0.2]]
    np.testing.assert_allclose([result.background for result in results], expected)


@pytest.mark.parametrize("threads", [1, 3])
def test_no_queries_give_no_results(threads):
    assert search([], jaspar(), threads=threads) == []


@pytest.mark.slow
def test_results_do_not_depend_on_threads():
    queries = jaspar().motifs[:150]
    assert search(queries, jaspar(), threads=3) == search(queries, jaspar())


@pytest.mark.slow
def test_many_threads_can_share_a_database_with_different_options():
    database = Database(jaspar().motifs[:200])

    def run(n):
        return search(database.motifs[n], database, pseudocount=0.1 + n % 12, complete=n % 2 == 0)

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(run, range(60))) == [run(n) for n in range(60)]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_stream_of_queries_is_read_only_a_little_ahead(threads):
    read = []
    endless = (read.append(motif) or motif for motif in repeat(word("ACGT")))
    results = iter_search(endless, Database([word("ACGA")]), SearchOptions(), threads=threads)
    assert not read
    assert len(list(islice(results, 500))) == 500
    assert len(read) < 700


@pytest.mark.parametrize("threads", [1, 2])
def test_the_queries_before_an_unfit_one_get_their_results(threads):
    results = iter_search([word("ACGT")] * 30 + [flat(101)], jaspar(), SearchOptions(), threads=threads)
    assert len(list(islice(results, 30))) == 30
    with pytest.raises(LimitError):
        next(results)


def test_matches_behave_as_a_tuple():
    [result] = search(jaspar()[CTCF], jaspar())
    matches, plain = result.matches, tuple(result.matches)
    assert matches == plain
    assert hash(matches) == hash(plain)
    assert (matches[-1], matches[1:6:2], matches.index(plain[2])) == (plain[-1], plain[1:6:2], 2)
    assert matches + result.nearest == plain[:1] + matches[1:] == plain
    with pytest.raises(IndexError):
        matches[len(plain)]


def test_a_result_pickles_without_its_database():
    [result] = search(jaspar()[CTCF], jaspar(), threshold=1e-6)
    data = pickle.dumps(result)
    copy = pickle.loads(data)
    assert [(m.target.id, m.p_value) for m in copy.matches] == [
        (m.target.id, m.p_value) for m in result.matches
    ]
    assert copy.null == result.null
    assert len(data) < 30_000


@pytest.mark.parametrize(
    ("query", "error", "words"),
    [
        (flat(101), LimitError, "101 columns wide"),
        (word("MKV", PROTEIN), MotifError, "is protein, but the targets are DNA"),
        ("TGACTCA", MotifError, "must be a Motif, not str"),
    ],
)
def test_an_unfit_query_is_named_before_any_work(query, error, words):
    for call in (search, lambda *arguments: estimate_seconds(*arguments, SearchOptions())):
        with pytest.raises(error, match=words):
            call([word("ACGT"), query], jaspar())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"metrc": "ed"}, "Did you mean “metric”"),
        ({"colour": 1}, "The options are metric, complete"),
        ({"metric": "euclid"}, "no metric named “euclid”"),
        ({"null": None}, "no null model"),
        ({"threshold": 10}, "q value threshold must be a number, from 0 to 1"),
        ({"threshold": float("nan"), "threshold_type": "evalue"}, "E value threshold"),
        ({"pseudocount": -1}, "pseudocount"),
        ({"quantile": "0.5"}, "quantile"),
        ({"min_overlap": 0}, "minimum overlap"),
        ({"min_overlap": 2.5}, "minimum overlap"),
        ({"seed": -1}, "seed"),
        ({"complete": "no"}, "True or False"),
        ({"background": [0.5, 0.5, 0, 0]}, "above 0"),
        ({"background": [0.25] * 4}, "protein has 20 letters"),
        ({"threads": 0}, "number of threads"),
        ({"nearest": -1}, "nearest"),
        ({"metric": "blic5"}, "DNA and RNA only"),
        ({"metric": "fisher", "max_sites": 101}, "at most 100 sites"),
        ({"metric": "fisher", "max_sites": 31}, "at most 30 sites for protein"),
    ],
)
def test_a_bad_option_is_named(options, words):
    motif = word("MKV", PROTEIN)
    with pytest.raises(OptionError, match=words):
        search(motif, Database([motif]), **options)


@pytest.mark.parametrize("value", [np.nan, np.inf, -0.5, 25])
def test_an_unchecked_matrix_is_refused(value):
    odd = replace(flat(1), probabilities=np.array([[value, 0, 0, 0.5]]))
    for query, target in ((odd, flat(2)), (flat(2), odd)):
        with pytest.raises(MotifError, match="not a probability"):
            search(query, Database([target]))


def test_a_list_of_targets_is_refused_with_advice():
    with pytest.raises(TypeError, match=r"Database\(motifs\)"):
        search(word("ACGT"), [word("ACGT")])


def test_the_estimate_grows_with_the_work():
    def estimate(queries: list[Motif], **options):
        return estimate_seconds(queries, jaspar(), SearchOptions(**options))

    one = [jaspar()[CTCF]]
    assert estimate([]) == 0 < estimate(one) < estimate(one, metric="blic5") < estimate(one, null="hmm")
    assert estimate(one * 1000) > 20 * estimate(one)
    assert estimate([flat(100)]) > estimate(one)


def test_importing_the_package_leaves_numba_unloaded():
    code = "import sys; from comparison.tomtom import *; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
