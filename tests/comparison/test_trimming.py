import pytest

from comparison import OptionError, parse_motifs
from comparison.trimming import informative_span


@pytest.mark.parametrize(
    ("consensus", "min_bits", "span"),
    [
        ("NNTGANTCAN", 0.3, (2, 9)),
        ("TGA", 0.3, (0, 3)),
        ("NNNN", 0.3, (0, 4)),
        ("BSTGAS", 1, (1, 6)),
        ("NA", 0, (0, 2)),
    ],
)
def test_only_weak_flanks_are_cut(consensus, min_bits, span):
    assert informative_span(parse_motifs(consensus).motifs[0], min_bits) == span


def test_a_negative_threshold_is_refused():
    with pytest.raises(OptionError):
        informative_span(parse_motifs("TGA").motifs[0], -1)
