import gzip
import tracemalloc

import pytest

from comparison import LimitError, parse_motifs

from .samples import (
    COUNTS,
    SAMPLES,
    SITES,
    assert_is_the_motif,
    jaspar,
    only,
    sheet,
    zipped,
)

LIMIT = 1_000_000
SWOLLEN = b"A" * 30 * LIMIT


@pytest.mark.parametrize(
    "make",
    [
        lambda: "é" * (LIMIT // 2 + 1),
        lambda: gzip.compress(SWOLLEN),
        lambda: gzip.compress(gzip.compress(SWOLLEN)),
        lambda: zipped({"a.zip": zipped({"a": SWOLLEN})}),
        lambda: zipped({str(number): gzip.compress(SWOLLEN[:300_000]) for number in range(100)}),
        lambda: [("a", SWOLLEN[:600_000]), ("b", SWOLLEN[:600_000])],
        lambda: sheet(" " * 30 * LIMIT),
        lambda: sheet('<row><c r="XFD1"><v>1</v></c></row>' * 2000),
    ],
    ids=["text", "gzip", "gzip twice", "nested zip", "members", "files", "xlsx", "sparse xlsx"],
)
def test_input_past_the_byte_limit_is_refused_in_little_memory(make):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match="limit of 1 MB"):
            parse_motifs(data, max_bytes=LIMIT, skip_broken=True)
        assert tracemalloc.get_traced_memory()[1] < 8 * LIMIT
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "pack", [str.encode, lambda t: gzip.compress(t.encode()), lambda t: zipped({"a": t})]
)
def test_input_at_the_byte_limit_is_read(pack):
    text = jaspar() + "\n" * 500
    assert_is_the_motif(only(pack(text), max_bytes=len(text)))
    with pytest.raises(LimitError):
        parse_motifs(pack(text), max_bytes=len(text) - 1)


def test_a_zip_of_one_small_file_may_itself_be_larger_than_the_file():
    assert only(zipped({"a": "TGASTCA"}), max_bytes=1000).width == 7


def test_a_huge_declared_range_costs_nothing():
    cells = ("".join(f"<c><v>{count}</v></c>" for count in row) for row in COUNTS)
    assert_is_the_motif(only(sheet("".join(f"<row>{row}</row>" for row in cells)), max_bytes=2000))


@pytest.mark.parametrize("name", [name for name in SAMPLES if "sites" not in name])
def test_one_motif_too_many_is_refused(name):
    text = SAMPLES[name][0] + "\n"
    for three, four in ((text * 3, text * 4), ([("a", text)] * 3, [("a", text)] * 4)):
        assert len(parse_motifs(three, max_motifs=3).motifs) == 3
        with pytest.raises(LimitError, match="limit of 3 motifs"):
            parse_motifs(four, max_motifs=3)


def test_too_many_motifs_are_refused_before_any_is_read():
    with pytest.raises(LimitError):
        parse_motifs(">broken\n" + jaspar() * 4, max_motifs=3)


@pytest.mark.parametrize(
    "text", [jaspar(), SAMPLES["meme"][0], SAMPLES["meme xml"][0], "TGASTC", "\n".join(SITES)]
)
def test_a_motif_past_the_width_limit_is_refused(text):
    assert only(text, max_width=6).width == 6
    with pytest.raises(LimitError, match="limit is 5 columns"):
        parse_motifs(text, max_width=5, skip_broken=True)


@pytest.mark.parametrize(
    "text",
    ["N{999999999}", "A" * 600_000, "1 2 3 5\n" * 20_000, ("1 " * 20_000 + "\n") * 4, "A\nCC\n" * 100_000],
    ids=["repeat", "line", "rows", "columns", "lines"],
)
def test_input_that_no_motif_could_need_is_refused(text):
    with pytest.raises(LimitError, match="limit of"):
        parse_motifs(text, max_bytes=LIMIT)
