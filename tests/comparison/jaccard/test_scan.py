from dataclasses import replace

import pytest

from comparison import (
    DNA,
    PROTEIN,
    RNA,
    Database,
    JaccardOptions,
    LimitError,
    MotifError,
    OptionError,
    jaccard_scan,
)
from comparison.jaccard.thresholds import models
from tests.comparison.jaccard.oracles import CTCF, JASPAR, SKEWED, intersections, random_motif


@pytest.mark.slow
@pytest.mark.parametrize("query", [CTCF, JASPAR["MA0004.1"], JASPAR["MA0476.2"]])
def test_a_scan_finds_exactly_the_hits_of_the_unpruned_recursion(query):
    targets = Database([*JASPAR.motifs[::60], *(match.target for match in jaccard_scan(query, JASPAR)[:6])])
    words, *others = (
        each.words(10) for each in models([query, *targets], DNA.background(), JaccardOptions())
    )
    unpruned = {}
    for target, other in zip(targets, others, strict=True):
        shared = max(intersections(words, other, DNA.background()).values())
        unpruned[target.id] = shared / (words.threshold.p_value + other.threshold.p_value - shared)
    for cutoff in (0, 0.005, 0.05, 0.3):
        found = {match.target.id: match.jaccard for match in jaccard_scan(query, targets, cutoff=cutoff)}
        assert found == pytest.approx({id: value for id, value in unpruned.items() if value >= cutoff})


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"p_value": 0.005, "background": SKEWED}, {"p_value": 1e-5}])
def test_a_cut_off_only_shortens_the_full_list_even_at_a_hit_s_own_value(options):
    for query in JASPAR.motifs[::400]:
        everything = jaccard_scan(query, JASPAR, cutoff=0, **options)
        assert len(everything) == len(JASPAR)
        assert [match.jaccard for match in everything] == sorted(
            (match.jaccard for match in everything), reverse=True
        )
        for cutoff in (0.05, everything[20].jaccard, 1):
            expected = [match for match in everything if match.jaccard >= cutoff]
            assert jaccard_scan(query, JASPAR, cutoff=cutoff, **options) == expected


@pytest.mark.slow
def test_results_do_not_depend_on_threads():
    options = {"cutoff": 0, "background": (0.3, 0.2, 0.2, 0.3)}
    assert jaccard_scan(CTCF, JASPAR, threads=3, **options) == jaccard_scan(CTCF, JASPAR, **options)


def test_an_rna_query_searches_one_strand_of_dna():
    assert {match.orientation for match in jaccard_scan(replace(CTCF, alphabet=RNA), JASPAR, cutoff=0)} == {
        "+"
    }


def test_the_query_s_own_background_is_the_default():
    stated = jaccard_scan(replace(CTCF, background=SKEWED), JASPAR)
    assert stated == jaccard_scan(CTCF, JASPAR, background=SKEWED) != jaccard_scan(CTCF, JASPAR)


@pytest.mark.parametrize(
    ("query", "options", "error", "message"),
    [
        (random_motif(0, 5, PROTEIN), {}, MotifError, "targets are DNA"),
        (random_motif(0, 101), {}, LimitError, "101 columns"),
        (CTCF, {"threads": 0}, OptionError, "threads must be .* not 0"),
        (CTCF, {"cutoff": 2}, OptionError, "cut-off must be .* not 2"),
    ],
)
def test_a_scan_that_cannot_be_done_says_why(query, options, error, message):
    with pytest.raises(error, match=message):
        jaccard_scan(query, JASPAR, **options)


def test_an_rna_target_changes_nothing_for_the_dna_targets():
    query, rna = CTCF.reverse_complement(), replace(CTCF, alphabet=RNA)
    mixed = jaccard_scan(query, Database([rna, *JASPAR]), cutoff=0)
    assert [match for match in mixed if match.target is not rna] == jaccard_scan(query, JASPAR, cutoff=0)
    assert (mixed[0].target, mixed[0].orientation) == (CTCF, "-")
    assert [match.orientation for match in mixed if match.target is rna] == ["+"]
