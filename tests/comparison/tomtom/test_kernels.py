"""Each compiled step against its plain counterpart."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comparison import DNA, PROTEIN, Database, SearchOptions, search
from comparison.tomtom import engine, tails
from comparison.tomtom.lattice import LEVELS, Lattice
from comparison.tomtom.q_values import least_p_values
from comparison.tomtom.selection import summarise_rows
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
def test_levels_and_histograms_equal_the_plain_lattice(spread, complete):
    scores = (np.random.default_rng(0).normal(size=(4, 1001)) * spread).astype(np.float32)
    lattice = Lattice.spanning(summarise_rows(scores, 0.5 if complete else None), complete)
    histograms = np.zeros((4, LEVELS), dtype=np.int64)
    levels = lattice.levels(scores, slice(0, 4), histograms)
    expected, zero = oracle.lattice(scores, complete)
    np.testing.assert_array_equal(levels, expected)
    np.testing.assert_array_equal(histograms, [np.bincount(row, minlength=LEVELS) for row in expected])
    assert lattice.zero == (zero if complete else 0)


def test_a_tail_keeps_its_precision_to_the_far_end():
    levels = np.random.default_rng(0).binomial(100, 0.4, size=(40, 5000))
    least, tail = tails.span_tail(np.array([np.bincount(row, minlength=LEVELS) for row in levels]))
    expected = np.cumsum(oracle.Null(levels).chances(0, 40)[::-1])[::-1]
    assert tail[-1] < 1e-130
    np.testing.assert_allclose(tail, expected[least : least + len(tail)], rtol=1e-11)
    assert not expected[least + len(tail) :].any()


def test_a_tail_stops_short_of_denormal_numbers():
    histograms = np.zeros((100, LEVELS), dtype=np.int64)
    histograms[:, 0], histograms[:, 100] = 10**5, 1
    assert np.finfo(float).tiny < tails.span_tail(histograms)[1].min() < 1e-299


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
    passing, q_values = least_p_values(p_values, *((1.0, limit) if limit_is_q else (limit, 1.0)))
    np.testing.assert_array_equal(passing, rising[passes])
    np.testing.assert_allclose(q_values, expected[passes], rtol=1e-12)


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


@pytest.mark.parametrize("complete", [True, False])
def test_ties_go_to_the_forward_strand_and_then_the_smaller_offset(complete):
    targets = [word("ACGTTTACGT"), word("TTTTTTTT"), *random_motifs(0, [7] * 9)]
    assert_equals_the_oracle(word("ACGT"), targets, complete=complete)
    best = search(word("ACGT"), Database(targets), complete=complete, threshold=1)[0].matches[0]
    assert (best.target, best.orientation, best.offset) == (targets[0], "+", 0)


@pytest.mark.parametrize("null", ["independent", "iid"])
def test_scoring_in_blocks_changes_nothing(monkeypatch, null):
    database, query = Database(jaspar().motifs[:3]), jaspar()[CTCF]
    whole = search(query, database, threshold=1, null=null)
    monkeypatch.setattr(engine, "BLOCK_CELLS", 4 * 2 * sum(motif.width for motif in database))
    assert search(query, database, threshold=1, null=null) == whole
