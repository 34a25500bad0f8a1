import io
import json
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from Bio import Phylo
from scipy.cluster import hierarchy

from comparison import (
    PROTEIN,
    RNA,
    Cluster,
    JaccardOptions,
    MotifError,
    OptionError,
    cluster,
    jaccard_similarity,
)
from comparison.clustering import CUTOFFS, estimate_seconds, member_rows
from tests.comparison.grouping.words import word
from tests.comparison.jaccard.oracles import CTCF, JASPAR, SKEWED, random_motif

MOTIFS = JASPAR.motifs[::16]


@pytest.fixture(scope="module")
def result():
    return cluster(MOTIFS)


@pytest.mark.slow
def test_the_matrix_holds_each_pair_s_similarity(result):
    assert (result.similarity == result.similarity.T).all()
    assert (result.similarity.diagonal() == 1).all()
    for i, j in combinations(range(0, len(MOTIFS), 4), 2):
        assert result.similarity[i, j] == jaccard_similarity(MOTIFS[i], MOTIFS[j]).jaccard


def test_each_join_is_at_the_mean_distance_between_its_sides(result):
    _, nodes = hierarchy.to_tree(result.linkage, rd=True)
    for node in nodes[len(MOTIFS) :]:
        between = result.similarity[np.ix_(node.left.pre_order(), node.right.pre_order())]
        assert node.dist == pytest.approx(1 - between.mean())
    assert list(result.order) == hierarchy.leaves_list(result.linkage).tolist()


@pytest.mark.parametrize("cutoff", [0, 0.01, 0.05, 0.3, 1])
def test_clusters_are_the_largest_subtrees_whose_pairs_all_reach_the_cut_off(cutoff):
    result = cluster(MOTIFS, cutoff=cutoff)

    def split(node):
        leaves = node.pre_order()
        if result.similarity[np.ix_(leaves, leaves)].min() >= cutoff:
            return [tuple(leaves)]
        return split(node.left) + split(node.right)

    assert [each.members for each in result.clusters] == split(hierarchy.to_tree(result.linkage))


def test_each_representative_is_its_cluster_s_medoid(result):
    assert max(len(each.members) for each in result.clusters) > 2
    for each, motif in zip(result.clusters, result.representatives, strict=True):
        totals = {i: result.similarity[i, list(each.members)].sum() for i in each.members}
        assert totals[each.representative] == pytest.approx(max(totals.values()))
        assert motif is MOTIFS[each.representative]


def test_placements_put_pieces_of_one_motif_back_where_they_came_from():
    pieces = [
        CTCF.columns(2, 14),
        CTCF.columns(0, 13).reverse_complement(),
        CTCF.columns(1, 14),
        CTCF.columns(3, 15),
    ]
    result = cluster(pieces)
    assert len(result.clusters) == 1
    assert result.placements == ((2, "+"), (0, "-"), (1, "+"), (3, "+"))


def test_one_motif_is_its_own_cluster():
    result = cluster([CTCF])
    assert (result.clusters, result.order, result.placements) == ((Cluster((0,), 0),), (0,), ((0, "+"),))
    assert (result.linkage.shape, result.newick()) == ((0, 4), "MA0139.2;")


def test_two_copies_of_a_motif_join_at_distance_zero():
    result = cluster([CTCF, CTCF])
    assert (result.clusters, result.newick()) == ((Cluster((0, 1), 0),), "(MA0139.2:0,MA0139.2:0);")


def test_biopython_reads_awkward_names_and_distances_back_from_the_newick_tree():
    ids = ["a b", "x:(1,2);", "it's", "under_score", "[é]"]
    result = cluster(replace(motif, id=id) for motif, id in zip(MOTIFS, ids, strict=False))
    tree = Phylo.read(io.StringIO(result.newick()), "newick")
    leaves = tree.get_terminals()
    assert [leaf.name for leaf in leaves] == [ids[i] for i in result.order]
    assert tree.distance(leaves[0], leaves[-1]) == pytest.approx(result.linkage[-1, 2], rel=1e-5)


def test_results_do_not_depend_on_threads(result):
    threaded = cluster(MOTIFS, threads=3)
    assert (threaded.similarity == result.similarity).all()
    assert (threaded.clusters, threaded.placements) == (result.clusters, result.placements)


def test_the_files_background_is_used_only_if_all_motifs_state_it():
    plain = MOTIFS[:3]
    stated = [replace(motif, background=SKEWED) for motif in plain]
    assert (cluster(stated).similarity == cluster(plain, background=SKEWED).similarity).all()
    assert (cluster([stated[0], *plain[1:]]).similarity == cluster(plain).similarity).all()


def test_all_pairs_share_the_discretisation_that_the_widest_allow():
    wide = random_motif(1, 100)
    result = cluster([*MOTIFS[:2], wide, wide])
    assert result.discretization == jaccard_similarity(wide, wide).discretization < 10
    assert (
        result.similarity[0, 1]
        == jaccard_similarity(*MOTIFS[:2], discretization=result.discretization).jaccard
    )


def test_protein_motifs_cluster_on_one_strand():
    a, b = random_motif(1, 6, PROTEIN), random_motif(2, 6, PROTEIN)
    result = cluster([a, b, a.columns(1, 6)])
    assert sorted(each.members for each in result.clusters) == [(0, 2), (1,)]
    assert result.placements == ((0, "+"), (0, "+"), (1, "+"))


@pytest.mark.parametrize(
    ("motifs", "message"), [([], "no motifs"), ([CTCF, random_motif(0, 5, PROTEIN)], "is protein")]
)
def test_a_set_that_cannot_be_clustered_says_why(motifs, message):
    with pytest.raises(MotifError, match=message):
        cluster(motifs)


def test_the_estimate_grows_with_the_number_of_pairs():
    few, many = (estimate_seconds(MOTIFS * copies, JaccardOptions()) for copies in (4, 8))
    assert many == pytest.approx(4 * few, rel=0.1)


def test_the_logo_measure_joins_repeats_that_share_few_words():
    motifs = [word("AC" * 15), word("GATAAG"), word("TG" * 5)]
    assert len(cluster(motifs).clusters) == 3
    result = cluster(motifs, measure="logo")
    assert sorted(each.members for each in result.clusters) == [(0, 2), (1,)]
    assert sorted(motif.consensus for motif in result.merged) == ["AC" * 15, "GATAAG"]
    assert "logo_similarity" in result.rows()[0]


@pytest.mark.parametrize("measure", CUTOFFS)
def test_each_measure_has_its_own_cut_off_unless_one_is_given(measure):
    used = [
        cluster([CTCF], measure=measure, **given).cutoff for given in ({}, {"cutoff": None}, {"cutoff": 0})
    ]
    assert used == [CUTOFFS[measure], CUTOFFS[measure], 0]


@pytest.mark.parametrize("measure", CUTOFFS)
def test_a_clusters_merged_motif_is_put_together_from_its_pieces(measure):
    pieces = [CTCF.columns(1, 14), CTCF.columns(0, 13).reverse_complement(), CTCF.columns(2, 15)]
    (merged,) = cluster(pieces, measure=measure).merged
    assert merged.probabilities == pytest.approx(CTCF.probabilities)


def test_a_clustering_says_which_background_it_really_used():
    stated = [replace(motif, background=(0.3, 0.2, 0.2, 0.3)) for motif in MOTIFS[:2]]
    assert cluster(stated).background == pytest.approx((0.3, 0.2, 0.2, 0.3))
    assert cluster([stated[0], MOTIFS[1]]).background == (0.25,) * 4
    assert cluster(stated, measure="logo").background is None


@pytest.mark.parametrize("measure", CUTOFFS)
def test_strands_are_decided_for_each_pair(measure):
    dna, rna = [word("AGATAAGG"), word("CCTTATCT")], [word("UGCAUGCC", RNA), word("GGCAUGCA", RNA)]
    mixed = cluster(dna + rna, measure=measure, cutoff=0)
    assert mixed.similarity[0, 1] == pytest.approx(1)
    assert mixed.similarity[2, 3] < 0.9
    assert [orientation for _, orientation in mixed.placements[2:]] == ["+", "+"]
    said = [cluster(each, measure=measure).strands for each in (dna, dna + rna, dna[:1] + rna, rna)]
    assert said == ["both", "mixed", "given", "given"]
    assert cluster(dna, measure=measure, both_strands=False).strands == "given"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"measur": "logo"}, "Did you mean “measure”"),
        ({"measure": "pearson"}, "jaccard, logo"),
        ({"measure": ["logo"]}, "jaccard, logo"),
        ({"measure": "logo", "both_strands": "no"}, "True or False"),
        ({"cutoff": "0.5"}, "must be a number"),
        ({"threads": 1.5}, "whole number"),
    ],
)
def test_a_wrong_option_is_named(options, message):
    with pytest.raises(OptionError, match=message):
        cluster([CTCF], **options)


def test_the_table_is_the_same_from_stored_values(result):
    clusters = [(each.members, each.representative) for each in result.clusters]
    stored = json.loads(json.dumps([clusters, result.placements, result.similarity.tolist()]))
    rows = member_rows(result.motifs, *stored)
    assert rows == result.rows()
    assert [row["motif_id"] for row in rows] == [MOTIFS[i].id for i in result.order]
    assert " ".join(rows[0]) == "cluster motif_id motif_name representative_id jaccard offset orientation run"
