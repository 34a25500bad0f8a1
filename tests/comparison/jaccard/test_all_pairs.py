from dataclasses import replace

import numpy as np
import pytest

from comparison import RNA, JaccardOptions, jaccard_similarity
from comparison.jaccard import AllPairs
from tests.comparison.jaccard.oracles import CTCF, JASPAR

DNA_MOTIFS = [CTCF, CTCF.reverse_complement(), JASPAR["MA1930.2"], JASPAR["MA0004.1"]]
AS_RNA = replace(CTCF, alphabet=RNA)


@pytest.mark.parametrize("place", [0, 2, 4])
def test_each_pair_has_its_own_strands(place):
    motifs = [*DNA_MOTIFS[:place], AS_RNA, *DNA_MOTIFS[place:]]
    pairs = AllPairs(motifs, JaccardOptions())
    expected = [[jaccard_similarity(query, target) for target in motifs] for query in motifs]
    assert pairs.similarity(threads=2) == pytest.approx(
        np.array([[m.jaccard for m in row] for row in expected])
    )
    assert [pairs.matches(i, range(5)) for i in range(5)] == expected


def test_an_rna_motif_leaves_the_background_of_dna_pairs_alone():
    options = JaccardOptions(background=(4, 1, 2, 3))
    mixed = AllPairs([AS_RNA, *DNA_MOTIFS], options)
    assert mixed.background.tolist() == pytest.approx([0.35, 0.15, 0.15, 0.35])
    assert (mixed.similarity()[1:, 1:] == AllPairs(DNA_MOTIFS, options).similarity()).all()
