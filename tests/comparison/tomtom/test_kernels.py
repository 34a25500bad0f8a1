"""Each compiled step against its plain counterpart."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comparison import DNA, PROTEIN, RNA, Database, SearchOptions, search
from comparison.tomtom import engine
from comparison.tomtom.compilation import compiles_for
from comparison.tomtom.null import convolution, histograms
from comparison.tomtom.null.histograms import count_levels
from comparison.tomtom.scores import integer_scores
from comparison.tomtom.scores.euclidean import DistanceRanks
from comparison.tomtom.scores.lattice import LEVELS, empty_levels, fit_lattices, quantise, row_scalings
from comparison.tomtom.scores.metrics import Columns, make_scorer
from comparison.tomtom.scores.quantiles import summarise_rows
from comparison.tomtom.significance import p_values
from comparison.tomtom.significance.q_values import least_p_values
from tests.comparison.tomtom import oracle
from tests.comparison.tomtom.motifs import CTCF, jaspar, random_motifs, word

seeded = settings(derandomize=True, deadline=None, max_examples=60)

ROWS = {
    "smooth": lambda random, n: random.normal(size=n),
    "few values": lambda random, n: random.integers(-2, 3, n),
    "constant": lambda random, n: np.full(n, -0.25),
    "mostly zero": lambda random, n: random.random(n) * (random.random(n) < 0.3),
    "sorted": lambda random, n: np.arange(n),
    "every magnitude": lambda random, n: random.choice([-1, 1], n) * 10 ** random.uniform(-44, 30, n),
    "neighbouring floats": lambda random, n: 1 + random.integers(0, 3, n) * 2.0**-23,
    "denormal": lambda random, n: random.integers(-2, 3, n) * 1.4e-45,
    "unlike its sample": lambda random, n: (
        random.random(n) + 100 * np.isin(np.arange(n), np.arange(512) * n // 512)
    ),
}


@pytest.mark.parametrize("kind", ROWS)
@pytest.mark.parametrize("columns", [1, 2, 3, 17, 100, 4096, 4097, 20_001])
def test_quantiles_equal_those_of_a_sort(kind, columns):
    random = np.random.default_rng(columns)
    scores = np.array([ROWS[kind](random, columns) for _ in range(3)], dtype=np.float32)
    for quantile in (0, 0.07, 0.5, 0.999, 1):
        expected = [scores.min(axis=1), scores.max(axis=1), oracle.quantiles(scores, quantile)]
        np.testing.assert_array_equal(summarise_rows(scores, quantile), expected)


@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize("spread", [0, 0.3, 7, 5000])
def test_levels_equal_the_plain_lattice(spread, complete):
    scores = (np.random.default_rng(0).normal(size=(4, 1001)) * spread).astype(np.float32)
    [lattice] = fit_lattices(summarise_rows(scores, 0.5 if complete else None), [4], complete)
    levels = np.empty(scores.shape, dtype=np.uint8)
    quantise(scores, row_scalings([lattice]), levels)
    expected, zero = oracle.lattice(scores, complete)
    np.testing.assert_array_equal(levels, expected)
    assert lattice.zero == (zero if complete else 0)


@pytest.mark.parametrize("columns", [1, 63, 64, 65, 1000, 26_624, 26_625, 200_001])
@pytest.mark.parametrize("has_avx512", [False, True])
def test_histograms_equal_a_plain_count(columns, has_avx512, monkeypatch):
    monkeypatch.setattr(histograms, "compiles_for", lambda feature: has_avx512)
    random, levels = np.random.default_rng(columns), empty_levels(4, columns)
    levels[:, :columns] = random.integers([[0], [0], [100], [40]], [[101], [1], [101], [57]], (4, columns))
    expected = [np.bincount(row[:columns], minlength=LEVELS) for row in levels]
    np.testing.assert_array_equal(count_levels(levels), expected)


@pytest.mark.parametrize(("features", "expected"), [("+avx2,+fma", True), ("-avx2", False), ("", False)])
def test_the_features_that_numba_is_told_to_use_count(features, expected, monkeypatch):
    monkeypatch.setattr("numba.config.CPU_FEATURES", features)
    assert compiles_for.__wrapped__("avx2") is expected


COLUMNS = {
    "spread": lambda random, n: random.dirichlet([1] * 4, n),
    "conserved": lambda random, n: random.dirichlet([0.05] * 4, n),
    "few kinds": lambda random, n: random.multinomial(2, [0.25] * 4, n) / 2,
    "all alike": lambda random, n: np.tile([0.1, 0.2, 0.3, 0.4], (n, 1)),
    "not summing to 1": lambda random, n: random.integers(0, 2, (n, 4)),
    "nearly flat": lambda random, n: random.dirichlet([1e11] * 4, n),
}


@pytest.mark.parametrize("kind", COLUMNS)
@pytest.mark.parametrize("count", [1, 2, 31, 32, 33, 1000, 20_001])
def test_boxes_find_the_distances_that_a_sort_does(kind, count):
    random = np.random.default_rng(count)
    targets = COLUMNS[kind](random, count).astype(np.float32)
    query = np.vstack([make(random, 4) for make in COLUMNS.values()]).astype(np.float32)
    a, c, g, t = ((query[:, None] - targets) ** 2).transpose(2, 0, 1)
    rising, boxes = np.sort((a + t) + (c + g)), DistanceRanks(np.ascontiguousarray(targets.T))
    for first in {0, count // 7, count // 2, count - 1}:
        for last in {first, min(first + 1, count - 1)}:
            found = boxes.order_statistics(query, first, last)
            np.testing.assert_array_equal(found, rising[:, [-1, 0, first, last]].T)
    np.testing.assert_array_equal(boxes.order_statistics(query, 1, 0)[:2], rising[:, [-1, 0]].T)


def test_boxes_are_exact_where_their_members_mislead():
    share = np.linspace(0, 1, 3200) ** 2
    targets = np.stack([share, 0 * share, 0 * share, 1 - share]).astype(np.float32)
    query, boxes = np.array([[1, 0, 0, 0]], dtype=np.float32), DistanceRanks(targets)
    expected = boxes.order_statistics(query, 1600, 1601)
    for column in (0, -1):
        boxes._bounds[8:] = targets[:, [column]]
        np.testing.assert_array_equal(boxes.order_statistics(query, 1600, 1601), expected)


@pytest.mark.parametrize("quantile", [None, 0, 0.3, 0.5, 1])
def test_the_default_metrics_own_path_gives_the_levels_of_its_scores(quantile):
    background, given = np.full(4, 0.25), np.concatenate([motif.probabilities for motif in jaspar()])
    targets, query = (Columns.smoothed(each, 20, 0.1, background) for each in (given, given[:25]))
    through_scores = integer_scores._AnyMetric(make_scorer("ed", targets, background, 20), len(targets))
    [(lattices, levels)], [(expected_lattices, expected)] = (
        each.fit(query, [9, 16], quantile)
        for each in (integer_scores.make_integer_scorer("ed", targets, background, 20), through_scores)
    )
    np.testing.assert_equal(lattices, expected_lattices)
    np.testing.assert_array_equal(levels, expected)


def test_levels_stay_on_a_lattice_finer_than_single_precision():
    random, background = np.random.default_rng(0), np.full(4, 0.25)
    targets = Columns.smoothed(random.dirichlet([1e12] * 4, 1000), 20, 0, background)
    query = Columns.smoothed(np.eye(4), 20, 0, background)
    [([lattice], levels)] = integer_scores.make_integer_scorer("ed", targets, background, 20).fit(
        query, [4], 0
    )
    assert lattice.scale > 1e7
    assert levels[:, :1000].max() <= 100


def test_a_tail_keeps_its_precision_to_the_far_end():
    levels = np.random.default_rng(0).binomial(100, 0.4, size=(40, 5000))
    least, tail = convolution.span_tail(np.array(oracle.Null(levels).rows))
    expected = np.cumsum(oracle.Null(levels).chances(0, 40)[::-1])[::-1]
    assert tail[-1] < 1e-130
    np.testing.assert_allclose(tail, expected[least : least + len(tail)], rtol=1e-11)
    assert not expected[least + len(tail) :].any()


def test_a_tail_stops_short_of_denormal_numbers():
    nulls = np.zeros((100, LEVELS))
    nulls[:, 0], nulls[:, 100] = 1 - 1e-5, 1e-5
    assert np.finfo(float).tiny < convolution.span_tail(nulls)[1].min() < 1e-299


@pytest.mark.slow
@seeded
@given(
    st.integers(0, 99), st.sampled_from([1, 100, 101, 3000]), st.floats(0, 1), st.booleans(), st.booleans()
)
def test_q_values_equal_those_of_a_full_sort(seed, count, limit, limit_is_q, tied):
    random = np.random.default_rng(seed)
    p_values = np.maximum(random.random(count) ** random.choice([0.3, 1, 3, 40], count), 1e-300)
    if tied:
        p_values = np.ceil(p_values * 37) / 37
    p_values, limit = p_values / random.choice([1, 1, 1000]), limit**3
    rising = np.sort(p_values)
    expected = oracle.q_values(rising)
    passes = (expected if limit_is_q else rising) <= limit
    [least], [q_values], [passing] = least_p_values(
        p_values[None], *((1.0, limit) if limit_is_q else (limit, 1.0))
    )
    np.testing.assert_array_equal(least[:passing], rising[passes])
    np.testing.assert_allclose(q_values[:passing], expected[passes], rtol=1e-12)


def assert_equals_the_oracle(query, targets, **keywords):
    database, options = Database(targets), SearchOptions(**keywords)
    expected = oracle.search(
        engine.column_scores(query, database, options), [t.width for t in targets], options
    )
    found = {match.target: match for match in search(query, database, threshold=1, **keywords)[0].matches}
    for target, (p_value, q_value, *alignment) in zip(targets, expected, strict=True):
        match = found[target]
        assert (match.p_value, match.q_value) == pytest.approx((p_value, q_value), rel=1e-9, abs=0)
        # Offset P values that are equal on paper may differ in the last digit, so those ties go either way.
        if options.complete or p_value < 0.5:
            assert [match.offset, match.overlap, match.orientation] == alignment


@pytest.mark.slow
@seeded
@given(
    seed=st.integers(0, 999),
    width=st.integers(1, 12),
    widths=st.lists(st.integers(1, 20), min_size=6, max_size=12),
    alphabet=st.sampled_from([DNA, DNA, PROTEIN]),
    options=st.fixed_dictionaries(
        {
            "metric": st.sampled_from(["ed", "pearson", "allr"]),
            "complete": st.booleans(),
            "min_overlap": st.sampled_from([1, 3, 50]),
            "internal": st.booleans(),
            "both_strands": st.booleans(),
            "quantile": st.sampled_from([0.5, 0.1, 0.9]),
        }
    ),
)
def test_a_search_equals_the_plain_method(seed, width, widths, alphabet, options):
    query, *targets = random_motifs(seed, [width, *widths], alphabet)
    assert_equals_the_oracle(query, targets, **options)


@pytest.mark.parametrize("complete", [True, False])
def test_a_very_wide_target_equals_the_plain_method(complete):
    query, *targets = random_motifs(5, [6, 700, 333, 4, 6])
    assert_equals_the_oracle(query, targets, complete=complete)


@pytest.mark.slow
def test_an_offset_may_be_beyond_sixteen_bits():
    [best] = search(word("ACGTTC"), Database([word("A" * 40_000 + "ACGTTC")]), threshold=1)[0].matches
    assert best.offset == 40_000


@pytest.mark.parametrize("complete", [True, False])
def test_ties_go_to_the_forward_strand_and_then_the_smaller_offset(complete):
    targets = [word("ACGTTTACGT"), word("TTTTTTTT"), *random_motifs(0, [7] * 9)]
    assert_equals_the_oracle(word("ACGT"), targets, complete=complete)
    best = search(word("ACGT"), Database(targets), complete=complete, threshold=1)[0].matches[0]
    assert (best.target, best.orientation, best.offset) == (targets[0], "+", 0)


@pytest.mark.parametrize("null", ["independent", "iid"])
def test_working_in_parts_changes_nothing(monkeypatch, null):
    database, query = Database(jaspar().motifs[:3]), jaspar()[CTCF]
    whole = search(query, database, metric="pearson", threshold=1, null=null)
    monkeypatch.setattr(integer_scores, "MATRIX_CELLS", 4 * 2 * sum(motif.width for motif in database))
    monkeypatch.setattr(p_values, "MATRIX_CELLS", 100_000)
    assert search(query, database, metric="pearson", threshold=1, null=null) == whole


@pytest.mark.parametrize("metric", ["ed", "allr"])
@pytest.mark.parametrize("complete", [True, False])
def test_a_querys_result_does_not_depend_on_its_company(metric, complete, monkeypatch):
    monkeypatch.setattr(engine, "_PAIRS_AT_ONCE", 15 * len(jaspar()))
    queries = [*jaspar().motifs[:20], word("A"), *random_motifs(0, [100]), word("ACGU", RNA), word("ACGT")]
    options = {"metric": metric, "complete": complete, "min_overlap": 3, "threshold": 1e-4, "nearest": 2}
    alone = [search(query, jaspar(), **options)[0] for query in queries]
    assert search(queries, jaspar(), **options) == alone
    assert {bool(result.matches) for result in alone} == {True, False}
