"""Our numbers beside those that Tomtom 5.4.1 printed.

reference.json.gz holds the motifs, and each query's five best matches with a few lesser ones. The nucleotide
motifs come from JASPAR 2026 (Ovek Baydar et al. 2026, CC BY 4.0) and HOCOMOCO 14 (Vorontsov et al. 2024,
WTFPL), some with fewer sites or read as RNA. The protein motifs are synthetic.
"""

import gzip
import json
from pathlib import Path

import pytest

from comparison import Database, Motif, search
from tests.comparison.tomtom.motifs import CTCF, jaspar

REFERENCE = json.loads(gzip.decompress(Path(__file__).with_name("reference.json.gz").read_bytes()))


@pytest.mark.parametrize("name", REFERENCE["cases"])
def test_the_numbers_are_tomtoms(name):
    case = REFERENCE["cases"][name]
    queries, targets = (
        map(Motif.from_dict, REFERENCE["motifs"][case[side]]) for side in ("queries", "targets")
    )
    results = search(queries, Database(targets), threshold=1, **case["options"])
    found = {(result.query.id, match.target.id): match for result in results for match in result.matches}
    same_alignment = []
    for query, target, p_value, q_value, *alignment in case["matches"]:
        match = found[query, target]
        assert match.p_value == pytest.approx(p_value, rel=0.01, abs=0)
        assert match.q_value == pytest.approx(
            q_value, rel=0.15, abs=0
        )  # Tomtom's come from a random bootstrap.
        same_alignment.append([match.offset, match.overlap, match.orientation] == alignment)
    assert sum(same_alignment) >= 0.9 * len(same_alignment)  # Tomtom breaks some ties the other way.


def test_ctcf_finds_itself_and_then_its_extended_form():
    [result] = search(jaspar()[CTCF], jaspar())
    itself, extended = result.matches[:2]
    assert (itself.target.id, itself.offset, itself.overlap, itself.orientation) == (CTCF, 0, 15, "+")
    assert (extended.target.id, extended.offset) == ("MA1930.2", 18)
    assert 0 < itself.p_value < extended.p_value < 1e-10
    assert itself.e_value == itself.p_value * len(jaspar())
