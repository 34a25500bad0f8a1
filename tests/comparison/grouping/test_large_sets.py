"""The methods for more than `MAX_SMALL_SET` motifs, tried on few by lowering that limit."""

import pickle
from itertools import combinations

import numpy as np
import pytest
from scipy.cluster import hierarchy

from comparison import PROTEIN, RNA, Database, cluster
from comparison.clustering import estimate_bytes
from comparison.grouping import (
    LOGO_CUTOFF,
    LOGO_FLOOR,
    CondensedMatrix,
    Logos,
    group_motifs,
    groups,
    linkage,
    neighbours,
    sparse_linkage,
    upgma,
)
from validation.grouping import degraded

from .words import word

JASPAR = Database.bundled("jaspar2026-vertebrates").motifs


@pytest.fixture(scope="module")
def redrawn():
    """Ten noisy copies each of 30 motifs. The source of motif i is i % 30."""
    random = np.random.default_rng(0)
    return [degraded(motif, random) for motif in JASPAR[::34] * 10]


@pytest.fixture
def as_large(monkeypatch):
    for module in (groups, linkage):
        monkeypatch.setattr(module, "MAX_SMALL_SET", 0)
    monkeypatch.setattr(neighbours, "_MAX_CELL", 40)
    monkeypatch.setattr(sparse_linkage, "_PAIRS_AT_ONCE", 20)


def members(motifs, **options):
    return [group.members for group in group_motifs(motifs, **options)]


def pairs_of(found):
    return {pair for each in found for pair in combinations(each, 2)}


@pytest.mark.slow
def test_sparse_groups_are_nearly_the_exact_ones(redrawn, request):
    exact = pairs_of(members(redrawn))
    request.getfixturevalue("as_large")
    sparse = pairs_of(members(redrawn))
    assert len(exact & sparse) > 0.9 * max(len(exact), len(sparse))


@pytest.mark.slow
def test_sparse_groups_hold_each_motif_once_and_keep_the_cut_off_floor_and_centre(redrawn, as_large):
    found, similarity = group_motifs(redrawn), Logos(redrawn).matrix()
    assert sorted(i for group in found for i in group.members) == list(range(len(redrawn)))
    for group in found:
        within = similarity[np.ix_(group.members, group.members)]
        assert list(group.members) == sorted(group.members)
        assert within.min() >= LOGO_FLOOR
        assert within.mean() >= LOGO_CUTOFF
        assert group.centre == group.members[within.sum(axis=1).round(9).argmax()]


def test_sparse_groups_need_the_mean_as_well_as_the_floor(as_large):
    site = "TGCTGACTCAGCATTG"
    motifs = [word(site[0:12]), word(site[0:13]), word(site[6:15])]
    first, second = Logos(motifs).matrix()[2, :2]
    assert LOGO_FLOOR < first < (first + second) / 2 < LOGO_CUTOFF < second
    assert members(motifs) == [(0, 1), (2,)]


def test_more_copies_than_a_cell_holds_become_one_group(as_large):
    assert members([word("AGATAAG")] * 130) == [tuple(range(130))]


def test_a_motif_of_no_site_type_does_not_bridge_two_types(as_large):
    types = [None, None, None, "a", "b"] * 4
    found = members([word("AGATAAG")] * len(types), site_types=types)
    assert sorted("".join({types[i] or "" for i in each}) for each in found) == ["a", "b"]


def test_sparse_groups_take_rna_protein_and_flat_motifs(as_large):
    assert members([word("UGCAUGCC", RNA), word("GGCAUGCA", RNA)]) == [(0,), (1,)]
    assert members([word("..."), word("GATA"), word("....."), word("TATC")]) == [(0, 2), (1, 3)]
    assert members(word(each, PROTEIN) for each in ("..RR.S.", "P.SP", "RR.S")) == [(0, 2), (1,)]
    assert members([word("A")]) == [(0,)]


def test_the_index_gives_few_pairs_and_among_them_a_copy_of_nearly_every_motif(redrawn, as_large):
    count = len(redrawn)
    index = neighbours.NeighbourIndex(Logos(redrawn))
    first, second = index.near_pairs(np.arange(count), np.zeros(count, int))
    copies = (first - second) % 30 == 0
    assert (first < second).all()
    assert len(first) < 15 * count
    assert len({*first[copies], *second[copies]}) > 0.98 * count


def test_the_index_pairs_no_motifs_of_different_site_types():
    index = neighbours.NeighbourIndex(Logos([word("GATA")] * 3))
    assert np.transpose(index.near_pairs(np.arange(3), np.array([1, 2, 0]))).tolist() == [[0, 2], [1, 2]]


@pytest.mark.parametrize("count", [2, 3, 150])
def test_the_tree_made_without_a_copy_is_scipys(count, as_large):
    values = np.random.default_rng(count).random(count * (count - 1) // 2, np.float32)
    expected = hierarchy.linkage(1 - values.astype(float), "average")
    assert upgma(CondensedMatrix(count, values)) == pytest.approx(expected)


@pytest.mark.parametrize("levels", [[0], [1], [0, 0.1, 0.7]])
def test_that_tree_is_sound_where_similarities_tie(levels, as_large):
    similarity = CondensedMatrix(80, np.random.default_rng(0).choice(np.float32(levels), 80 * 79 // 2))
    square, (_, nodes) = similarity.square(), hierarchy.to_tree(upgma(similarity), rd=True)
    for node in nodes[80:]:
        between = square[np.ix_(node.left.pre_order(), node.right.pre_order())]
        assert node.dist == pytest.approx(1 - between.mean(), abs=1e-6)


@pytest.mark.parametrize("measure", ["jaccard", "logo"])
def test_a_large_clustering_is_the_same_in_single_precision(measure, request):
    exact = cluster(JASPAR[::25], measure=measure)
    request.getfixturevalue("as_large")
    single = cluster(JASPAR[::25], measure=measure)
    assert {frozenset(each.members) for each in single.clusters} == {
        frozenset(each.members) for each in exact.clusters
    }
    assert (single.similarity.dtype, exact.similarity.dtype) == (np.float32, np.float64)
    assert single.similarity == pytest.approx(exact.similarity, abs=1e-7)


def test_the_square_matrix_is_built_only_when_it_is_read():
    result = cluster(JASPAR[:5], measure="logo")
    result.rows(), result.newick(), repr(result)
    assert "similarity" not in vars(result)
    assert (pickle.loads(pickle.dumps(result)).similarity == result.similarity).all()
    assert not result.similarity.flags.writeable
    assert not hasattr(result, "distance")


def test_a_pair_takes_four_bytes_in_a_large_set():
    assert (estimate_bytes(1_000), estimate_bytes(10_000)) == (8 * 499_500, 4 * 49_995_000)
