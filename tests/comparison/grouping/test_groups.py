from itertools import permutations

import numpy as np
import pytest

from comparison import PROTEIN, RNA, Database, Motif, OptionError
from comparison.grouping import estimate_seconds, group_motifs, methods
from validation import grouping as trial

from .words import word

JASPAR = Database.bundled("jaspar2026-vertebrates")


def members(motifs, **options):
    return [group.members for group in group_motifs(motifs, **options)]


@pytest.mark.slow
def test_degraded_copies_of_a_motif_group_together_and_different_site_types_do_not():
    rates = trial.rates(members, trial.runs(trial.MEASURED_ON, 5))
    assert rates.together > 0.97
    assert rates.apart > 0.995
    assert rates.unmixed > 0.9


@pytest.mark.parametrize(
    "pair",
    [
        ("AC" * 12, "TG" * 5),
        ("A" * 7, "T" * 40),
        ("CAG" * 3, "GCT" * 20),
        ("GTGAGTCAGAGG", "TGACTCA"),
        ("CTCCCAAAGTGCTGGGATTAC", "GTGCTGGGATTACAGGCGTGAGCC"),
    ],
)
def test_repeats_and_long_shifted_or_nested_motifs_share_a_group(pair):
    assert members(map(word, pair)) == [(0, 1)]


def test_a_faint_or_uneven_repeat_is_still_that_repeat():
    faint, uneven = (
        Motif.from_probabilities("m", [[share, *[(1 - share) / 3] * 3] for share in shares])
        for shares in ([0.65] * 25, [1, 0.7, 0.7, 1, 0.4, 1, 1, 0.9])
    )
    assert members([faint, uneven, word("T" * 30)]) == [(0, 1, 2)]


@pytest.mark.parametrize(
    "pair",
    [
        ("ATGACTCAT", "ATGACGTCAT"),
        ("CACGTG", "CACCTG"),
        ("AGGTCA...AGGTCA", "AGGTCA....AGGTCA"),
        ("AC" * 10, "AG" * 10),
        ("TATAAA", "A" * 12),
        ("GGATTA", "CTCCCAAAGTGCTGGGATTACAGG"),
    ],
)
def test_different_sites_stay_apart(pair):
    assert members(map(word, pair)) == [(0,), (1,)]


def test_no_bundled_ap1_motif_shares_a_group_with_a_cre_motif():
    ap1, cre = (
        [motif for motif in JASPAR if motif.width <= 12 and any(each in motif.consensus for each in words)]
        for words in (("TGACTCA", "TGAGTCA"), ("TGACGTCA",))
    )
    assert min(len(ap1), len(cre)) > 10
    assert all(max(each) < len(ap1) or min(each) >= len(ap1) for each in members(ap1 + cre))


@pytest.mark.parametrize(
    ("first", "second", "bridge"),
    [("ATTTGCAT", "AACAATG", "ATTTGCATAACAATG"), ("AGGTCA...AGGTCA", "AGGTCA....AGGTCA", "AGGTCA")],
)
def test_a_motif_like_two_others_does_not_chain_them_together(first, second, bridge):
    for order in permutations([[first], [second], [bridge] * 6]):
        words = [each for part in order for each in part]
        assert not any({first, second} <= {words[i] for i in each} for each in members(map(word, words)))


def test_motifs_known_to_differ_stay_apart():
    motifs = [word("ATTTGCATAACAATG"), word("ATTTGCAT"), word("ATTTGCAT"), word("ATGCAAAT")]
    assert members(motifs) == [(0, 1, 2, 3)]
    assert members(motifs, site_types=["oct-sox", "octamer", None, "octamer"]) == [(0,), (1, 2, 3)]


def test_a_group_lies_on_its_first_members_strand_in_its_merged_motifs_frame():
    ctcf = JASPAR["MA0139.2"]
    motifs = [
        ctcf.columns(3, 15),
        word("CACGTG"),
        ctcf.columns(1, 14).reverse_complement(),
        ctcf.columns(0, 12).reverse_complement(),
    ]
    group, lone = group_motifs(motifs)
    assert (group.members, group.centre, group.placements) == ((0, 2, 3), 2, ((3, "+"), (1, "-"), (0, "-")))
    assert group.merged.probabilities == pytest.approx(ctcf.probabilities)
    assert (lone.members, lone.centre, lone.placements, lone.merged) == ((1,), 1, ((0, "+"),), motifs[1])


def test_a_member_starts_before_a_merged_motif_that_leaves_out_its_flank():
    (group,) = group_motifs([word("CCAGATAAG", sites=10), word("AGATAAG", sites=900)])
    assert (group.merged.consensus, group.placements) == ("AGATAAG", ((-2, "+"), (0, "+")))
    assert group.merged.id == "CCAGATAAG"


def test_rna_is_never_flipped_though_dna_beside_it_is():
    assert members([word("UGCAUGCC", RNA), word("GGCAUGCA", RNA)]) == [(0,), (1,)]
    motifs = [
        word("AGATAAGG"),
        word("CCTTATCT"),
        word("UGUAAAUA", RNA),
        word("TATTTACA"),
        word("UGUAAAU", RNA),
    ]
    assert members(motifs) == [(0, 1), (2, 4), (3,)]
    assert members(motifs, both_strands=False) == [(0,), (1,), (2, 4), (3,)]


def test_protein_motifs_group_by_more_than_a_shared_residue():
    words = ["...RR.S......", "......SP.....", "RR.S", "....P.SP.....", "C..........C", ".C..........C"]
    assert members(word(each, PROTEIN) for each in words) == [(0, 2), (1, 3), (4, 5)]


def test_groups_depend_neither_on_threads_nor_on_the_order_given():
    motifs = JASPAR.motifs[::4]
    order = np.random.default_rng(0).permutation(len(motifs))
    shuffled = members([motifs[i] for i in order], threads=3)
    assert sorted(tuple(sorted(order[list(each)])) for each in shuffled) == members(motifs)


def test_no_motifs_and_flat_motifs_need_no_special_care():
    assert (group_motifs([]), estimate_seconds([])) == ((), 0)
    assert members([word("A")]) == [(0,)]
    assert members([word("..."), word("GATA"), word(".....")]) == [(0, 2), (1,)]


@pytest.mark.parametrize("options", [{"both_strands": "no"}, {"threads": 0}, {"site_types": ["a", "b"]}])
def test_a_wrong_option_is_refused(options):
    with pytest.raises(OptionError):
        group_motifs([word("GATA")], **options)


@pytest.mark.slow
def test_the_estimate_counts_the_pairs_that_will_be_aligned():
    assert estimate_seconds([JASPAR["MA1930.2"]] * 300) > 1.2 * estimate_seconds(JASPAR.motifs[:300])


def test_the_methods_paragraph_names_the_shortcut_only_for_a_large_run():
    assert ["near neighbours" in methods(count) for count in (3_000, 3_001)] == [False, True]
