import pytest

from motifweb.jobs.inputs import read_inputs
from motifweb.jobs.requests import SearchRequest
from motifweb.rejection import Rejection

NARROW, WIDE = ">narrow\n" + "7 0 0 1\n" * 6, ">wide\n" + "7 0 0 1\n" * 101


@pytest.mark.parametrize("trim", [False, True])
def test_one_wide_motif_is_left_out_of_its_run_but_refused_alone(db, trim):
    given = read_inputs(SearchRequest(motifs=WIDE + NARROW, trim=trim), {})["motifs"]
    assert [motif.id for motif in (*given.motifs, *given.originals)] == ["narrow", "narrow"]
    assert "“wide”" in given.warnings[0]
    with pytest.raises(Rejection, match="101 columns") as caught:
        read_inputs(SearchRequest(motifs=WIDE, trim=trim), {})
    assert caught.value.status == 413
