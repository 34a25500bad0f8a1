import math
from dataclasses import replace

import numpy as np
import pytest

from comparison import (
    PROTEIN,
    RNA,
    Database,
    LimitError,
    Motif,
    OptionError,
    SearchOptions,
    jaccard_similarity,
    search,
)
from comparison.tomtom import COMBINED_DEPTH as DEPTH
from comparison.tomtom import (
    METRICS,
    combined_order,
    combined_ranking,
    estimate_combined_seconds,
    estimate_seconds,
)


@pytest.fixture(scope="module")
def jaspar():
    return Database.bundled("jaspar2026-vertebrates")


@pytest.fixture(scope="module")
def query():
    return next(motif for motif in Database.bundled("hocomoco14-core") if motif.name == "ELK1")


def random_motifs(alphabet, count=12):
    random = np.random.default_rng(0)
    return [
        Motif.from_probabilities(f"m{i}", random.dirichlet([0.3] * len(alphabet), 6), alphabet)
        for i in range(count)
    ]


def plain_score(query, match, **options):
    """The rule as docs/experiments.md states it."""
    target = match.target.reverse_complement() if match.orientation == "-" else match.target
    floor = 0.08 / len(query.alphabet)
    cubes = [
        np.corrcoef(np.log(column + floor), np.log(target.probabilities[i + match.offset] + floor))[0, 1] ** 3
        for i, column in enumerate(query.probabilities)
        if 0 <= i + match.offset < target.width
    ]
    jaccard = jaccard_similarity(query, match.target, discretization=2, **options).jaccard
    return math.log(jaccard + 0.001) + 2 * sum(cubes) / math.sqrt(len(cubes))


def assert_follows_the_rule(result, **options):
    scores = [plain_score(result.query, match, **options) for match in result.matches[:DEPTH]]
    assert len(scores) > 5
    assert scores == pytest.approx(sorted(scores, reverse=True))


@pytest.mark.parametrize("options", [{}, {"both_strands": False}, {"background": (0.35, 0.15, 0.15, 0.35)}])
def test_the_order_is_that_of_the_documented_score(jaspar, query, options):
    [result] = search(query, jaspar, rank_by="combined", **options)
    assert_follows_the_rule(result, **options)


@pytest.mark.parametrize("alphabet", [RNA, PROTEIN])
def test_other_alphabets_follow_the_rule_with_fewer_matches_than_the_depth(alphabet):
    motifs = random_motifs(alphabet)
    [result] = search(motifs[3], Database(motifs), threshold=1, rank_by="combined")
    assert result.matches[0].target is motifs[3]
    assert_follows_the_rule(result)


@pytest.mark.parametrize("metric", METRICS)
def test_only_the_order_of_the_first_matches_changes(jaspar, query, metric):
    [plain] = search(query, jaspar, metric=metric, threshold=1)
    [combined] = search(query, jaspar, metric=metric, threshold=1, rank_by="combined")
    assert combined.matches[:DEPTH] != plain.matches[:DEPTH]
    assert set(combined.matches[:DEPTH]) == set(plain.matches[:DEPTH])
    assert combined.matches[DEPTH:] == plain.matches[DEPTH:]
    assert [plain.matches[i] for i in combined_order(plain)] == list(combined.matches)


def test_names_and_ids_play_no_part(jaspar, query):
    anonymous = Database(Motif.from_counts("x", motif.counts) for motif in jaspar)
    [named], [unnamed] = search(query, jaspar), search(replace(query, id="x", name="", family=""), anonymous)
    assert combined_order(unnamed) == combined_order(named)


def test_the_scale_of_a_files_log_odds_plays_no_part(jaspar, query):
    scaled = replace(query, weights=np.log(query.probabilities + 0.01) / 50)
    first, second = search([query, scaled], jaspar, rank_by="combined")
    assert first.matches == second.matches


def test_a_search_without_matches_keeps_its_nearest_targets(jaspar, query):
    [result] = search(query, jaspar, threshold=0, nearest=3, rank_by="combined")
    assert (len(result.matches), len(result.nearest)) == (0, 3)


def test_flat_columns_neither_help_nor_harm():
    core = [[18, 1, 1, 0], [0, 17, 2, 1], [1, 0, 19, 0], [0, 3, 1, 16], [15, 0, 5, 0], [0, 0, 20, 0]]
    flanked = Motif.from_counts("flanked", [[5] * 4, *core, [5] * 4])
    database = Database([Motif.from_counts("flat", [[5] * 4] * 8), Motif.from_counts("core", core)])
    [result] = search(flanked, database, threshold=1, rank_by="combined")
    assert [match.target.id for match in result.matches] == ["core", "flat"]


def test_motifs_too_large_for_jaccard_stay_in_p_order(jaspar, query, monkeypatch):
    def refuse(*arguments):
        raise LimitError("too large")

    monkeypatch.setattr(combined_ranking, "similarities", refuse)
    assert search(query, jaspar, rank_by="combined")[0].matches == search(query, jaspar)[0].matches


def test_an_unknown_ranking_is_refused_with_the_choices(jaspar, query):
    with pytest.raises(OptionError, match="p_value, combined"):
        search(query, jaspar, rank_by="best")


def test_the_estimate_grows_with_the_queries_and_their_width(jaspar, query):
    one = estimate_combined_seconds(query, jaspar)
    assert estimate_combined_seconds([query] * 10, jaspar) == pytest.approx(10 * one)
    assert 0 < estimate_combined_seconds(query.columns(0, 4), jaspar) < one


def test_a_searchs_estimate_counts_the_ranking_only_if_it_is_asked_for(jaspar, query):
    plain, combined = (
        estimate_seconds(iter([query]), jaspar, SearchOptions(rank_by=each))
        for each in ("p_value", "combined")
    )
    assert combined - plain == pytest.approx(estimate_combined_seconds(query, jaspar))


def test_an_rna_target_leaves_the_dna_pairs_on_both_strands(jaspar, query):
    rna = replace(query.reverse_complement(), alphabet=RNA)
    [result] = search(query.reverse_complement(), Database([*jaspar, rna]), rank_by="combined")
    assert {match.orientation for match in result.matches[:DEPTH]} == {"+", "-"}
    assert_follows_the_rule(result)
