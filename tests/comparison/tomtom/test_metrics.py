from collections import Counter
from fractions import Fraction
from math import comb

import numpy as np
import pytest
from scipy import stats

from comparison import DNA, PROTEIN, Database, OptionError, SearchOptions
from comparison.tomtom import METRICS, search
from comparison.tomtom.engine import column_scores
from comparison.tomtom.scores import fisher_exact
from comparison.tomtom.scores.contingency import fisher_p_values, whole_counts
from tests.comparison.tomtom import oracle
from tests.comparison.tomtom.motifs import CTCF, flat, jaspar, random_motifs, word

FORMULAS = [
    (metric, alphabet)
    for metric, info in METRICS.items()
    for alphabet in (DNA, PROTEIN)
    if metric != "fisher" and (alphabet is DNA or not info.nucleotides_only)
]


@pytest.mark.parametrize(("metric", "alphabet"), FORMULAS, ids=lambda value: getattr(value, "name", value))
def test_column_scores_follow_their_formulas(metric, alphabet):
    background = alphabet.background(np.arange(len(alphabet)) ** 2 + 3)
    [query] = random_motifs(1, [3], alphabet, sites=12)
    targets = random_motifs(2, [5, 2], alphabet, sites=7) + random_motifs(3, [5], alphabet, sites=900)
    scores = column_scores(query, Database(targets), SearchOptions(metric=metric, background=background))
    columns = [(y, t.sites) for t in targets for y in t.smoothed(0.1, background).probabilities]
    expected = [
        [
            [
                oracle.column_score(metric, x, y[::step], query.sites, sites, background)
                for y, sites in columns
            ]
            for x in query.smoothed(0.1, background).probabilities
        ]
        for step in ((1, -1) if alphabet is DNA else (1,))
    ]
    np.testing.assert_allclose(scores, expected, rtol=1e-5, atol=0 if metric == "chisq" else 1e-6)


@pytest.mark.parametrize("metric", METRICS)
def test_a_score_does_not_depend_on_where_its_column_lies(metric):
    query, options = jaspar()[CTCF].columns(0, 2), SearchOptions(metric=metric)
    last = jaspar().motifs[-1]
    among_all = column_scores(query, jaspar(), options)[:, :, -last.width :]
    np.testing.assert_allclose(among_all, column_scores(query, Database([last]), options), rtol=1e-6)


def test_a_flat_column_correlates_with_nothing():
    assert not column_scores(flat(2), jaspar(), SearchOptions(metric="pearson")).any()


def exact_fisher(x, y):
    """Counts the tables of each weight in whole numbers."""
    tables = Counter({(0, 1): 1})
    observed = 1
    for a, b in zip(x.tolist(), y.tolist(), strict=True):
        observed *= comb(a + b, a)
        earlier, tables = tables, Counter()
        for (taken, weight), count in earlier.items():
            for more in range(a + b + 1):
                tables[taken + more, weight * comb(a + b, more)] += count
    sites = int(x.sum())
    mass = sum(w * count for (taken, w), count in tables.items() if taken == sites and w <= observed)
    return Fraction(mass, comb(sites + int(y.sum()), sites))


@pytest.mark.parametrize(("letters", "sites"), [(4, 1), (4, 6), (4, 20), (20, 2), (20, 8), (20, 20)])
def test_fishers_test_equals_enumeration_in_exact_fractions(letters, sites):
    random = np.random.default_rng(sites)
    first, second = (
        np.array([random.multinomial(n, random.dirichlet([0.6] * letters)) for n in totals], dtype=np.uint8)
        for totals in ([sites, sites, 1], [sites, sites, sites // 2 + 1, 3])
    )
    expected = [[float(exact_fisher(x, y)) for y in second] for x in first]
    np.testing.assert_allclose(fisher_p_values(first, second), expected, rtol=1e-10)


def test_fishers_test_holds_where_its_lists_outgrow_their_first_room(monkeypatch):
    monkeypatch.setattr(fisher_exact, "FIRST_CAPACITY", 21)
    x, y = np.array([[[9, 2, 5, 4]], [[3, 8, 4, 5]]], dtype=np.uint8)
    assert fisher_p_values(x, y)[0, 0] == pytest.approx(float(exact_fisher(x[0], y[0])))


@pytest.mark.parametrize("table", [[[8, 2], [1, 5]], [[100, 0], [0, 100]], [[60, 40], [45, 55]]])
def test_fishers_test_on_two_letters_equals_scipys(table):
    x, y = (np.array([[*row, 0, 0]], dtype=np.uint8) for row in table)
    assert fisher_p_values(x, y)[0, 0] == pytest.approx(stats.fisher_exact(table).pvalue, rel=1e-9, abs=0)


def test_fisher_scores_columns_capped_at_twenty_sites():
    scores = column_scores(
        word("A", sites=5000), Database([word("AC", sites=6)]), SearchOptions(metric="fisher")
    )
    assert scores[0, 0] == pytest.approx([1, 1 / comb(26, 6)])


def test_whole_counts_keep_the_total():
    counts = np.array([[6.6, 6.7, 6.7, 0], [0.1, 0.05, 0.05, 0], [2.5, 2.5, 2.5, 2.5]])
    assert whole_counts(counts).tolist() == [[6, 7, 7, 0], [1, 0, 0, 0], [3, 3, 2, 2]]


@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize("metric", METRICS)
def test_every_metric_tells_jaspar_motifs_apart(metric, complete):
    [result] = search(jaspar()[CTCF], jaspar(), metric=metric, complete=complete, threshold=1)
    p_values = [match.p_value for match in result.matches]
    assert len(p_values) == len(jaspar())
    assert all(0 < p <= 1 for p in p_values)
    assert len(set(p_values)) > 10
    if not metric.startswith("blic"):
        assert CTCF in [match.target.id for match in result.matches if match.q_value < 0.05]


@pytest.mark.parametrize("metric", METRICS)
def test_a_pseudocount_of_zero_gives_sound_values_or_a_clear_error(metric):
    database = Database([word("ACGT"), word("AAGTC"), *random_motifs(0, [5] * 20)])
    if metric in ("kullback", "allr"):
        with pytest.raises(OptionError, match="pseudocount above 0"):
            search(word("ACGT"), database, metric=metric, pseudocount=0)
    else:
        assert np.isfinite(
            column_scores(word("ACGT"), database, SearchOptions(metric=metric, pseudocount=0))
        ).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("metric", METRICS)
def test_site_counts_of_any_size_give_sound_values(metric):
    sizes = (1e-30, 1, 1e6, 1e15)
    motifs = [word("ACGTT", sites=n) for n in sizes] + [random_motifs(4, [6], sites=n)[0] for n in sizes]
    for targets in (motifs, motifs[:1], motifs[3:4], motifs[7:]):
        for complete in (True, False):
            options = {
                "metric": metric,
                "complete": complete,
                "max_sites": 20 if metric == "fisher" else 10**15,
            }
            for result in search(motifs, Database(targets), threshold=1, **options):
                assert len(result.matches) == len(targets)
                assert all(0 < m.p_value <= 1 and np.isfinite(m.score) for m in result.matches)
