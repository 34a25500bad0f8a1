from dataclasses import replace

import pytest

from comparison import PROTEIN, MotifError
from comparison.grouping import merge_motifs
from comparison.motif import Discovery

from .words import word


def test_columns_are_weighted_by_sites_among_the_motifs_that_reach_them():
    merged = merge_motifs([word("ACG", sites=30), word("TTG", sites=10)], [(4, "+"), (5, "-")], "both")
    assert (merged.id, merged.sites) == ("both", 40)
    assert merged.probabilities.tolist() == [[1, 0, 0, 0], [0, 1, 0, 0], [0.25, 0, 0.75, 0], [1, 0, 0, 0]]


def test_the_finders_count_of_sites_outweighs_the_matrixs():
    counted = replace(word("A"), discovery=Discovery(sites=180))
    assert merge_motifs([counted, word("C")], [(0, "+")] * 2, "m").probabilities.tolist() == [
        [0.9, 0.1, 0, 0]
    ]


def test_flanks_that_only_a_minor_motif_reaches_are_left_out():
    motifs = [word("GATAA", sites=1000), word("CCGATAACC", sites=10)]
    assert merge_motifs(motifs, [(2, "+"), (0, "+")], "m").consensus == "GATAA"


def test_a_merged_motif_is_never_too_wide_to_search():
    merged = merge_motifs([word("A" * 100), word("C" * 100, sites=40)], [(0, "+"), (30, "+")], "m")
    assert merged.consensus == "C" * 100


def test_a_gap_between_motifs_is_flat():
    merged = merge_motifs([word("A"), word("C")], [(0, "+"), (2, "+")], "m")
    assert merged.information.tolist() == [2, 0, 2]


@pytest.mark.parametrize(
    ("motifs", "placements", "message"),
    [
        ([], [], "placement for each"),
        ([word("A")] * 2, [(0, "+")], "1 for 2"),
        ([word("A")], [(0, "rc")], "orientation"),
        ([word("A"), word("A", PROTEIN)], [(0, "+")] * 2, "protein"),
    ],
)
def test_what_cannot_be_merged_says_why(motifs, placements, message):
    with pytest.raises(MotifError, match=message):
        merge_motifs(motifs, placements, "m")
