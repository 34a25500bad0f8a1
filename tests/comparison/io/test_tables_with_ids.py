"""Tables that hold several motifs read back exactly or are refused. They never give other motifs."""

import csv
import io
import unicodedata

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comparison import FormatError, LimitError, parse_motifs

from .samples import COUNTS, only, refusal, table

AWKWARD = [
    *(
        "FOS::JUN",
        "FOSL2::JUN",
        "CTCF(Zf)",
        "KLF4(Zf)",
        "GATA1 K562",
        "TAL1 K562",
        "a,b",
        "a;b",
        "a|b",
        "x\ty",
    ),
    *(
        '5" end',
        '"q"',
        "it's",
        "#1",
        ">m",
        "1",
        "2",
        "01",
        "1.5",
        "1e5",
        "-3",
        "NA",
        "nan",
        "inf",
        "A",
        "C",
        "T",
    ),
    *("ACGT", "pos", "motif", "total", "background", "MOTIF x", "MEME version 4", "ID x", "XX", "//", "P0"),
    *("a–b", "a-b", "“x”", "Zoe\u0308", "[1]", "{x}", "50%", "x=1", "a 1", "a 2", "\\", "---", "two\nlines"),
]
IDS = st.sampled_from(AWKWARD) | st.text(
    st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=6
)


def as_read(id):
    return " ".join(unicodedata.normalize("NFC", id).split())


def long(motifs):
    return [["motif", *"ACGT"], *([id, *row] for id, matrix in motifs for row in matrix)]


def numbered(motifs):
    rows = ([n, *row[::-1], id] for id, matrix in motifs for n, row in enumerate(matrix))
    return [["position", *"TGCA", "name"], *rows]


def indexed(motifs):
    return [["", *numbered(motifs)[0]], *([n, *row] for n, row in enumerate(numbered(motifs)[1:]))]


def wide(motifs):
    header = ["id", "base", *range(1, max(len(matrix) for _, matrix in motifs) + 1)]
    rows = ([id, letter, *row] for id, matrix in motifs for letter, *row in zip("ACGT", *matrix, strict=True))
    return [header, *(row + [""] * (len(header) - len(row)) for row in rows)]


def melted(motifs):
    rows = (
        [id, n, letter, row[index]]
        for index, letter in enumerate("ACGT")
        for id, matrix in motifs
        for n, row in enumerate(matrix, 1)
    )
    return [["motif_id", "pos", "letter", "value"], *rows]


SHAPES = [long, numbered, indexed, wide, melted]


def written(rows, delimiter=",", quoting=csv.QUOTE_MINIMAL):
    if quoting == csv.QUOTE_NONE:
        return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, quoting=quoting).writerows(rows)
    return buffer.getvalue()


@st.composite
def motif_lists(draw):
    ids = draw(st.lists(IDS, min_size=1, max_size=4, unique_by=as_read))
    random = np.random.default_rng(draw(st.integers(0, 999)))
    counts = [random.multinomial(40, random.dirichlet([0.4] * 4, random.integers(2, 9))) for _ in ids]
    are_counts = draw(st.booleans())
    return [(id, (each if are_counts else each / 40).tolist()) for id, each in zip(ids, counts, strict=True)]


def assert_are_the_motifs(reading, motifs):
    assert [motif.id for motif in reading.motifs] == [as_read(id) for id, _ in motifs]
    for motif, (_, matrix) in zip(reading.motifs, motifs, strict=True):
        np.testing.assert_allclose(motif.probabilities, np.divide(matrix, sum(matrix[0])))


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@settings(derandomize=True, deadline=None, max_examples=80)
@given(
    motifs=motif_lists(),
    delimiter=st.sampled_from(",;\t| "),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
)
def test_a_sound_table_reads_back_exactly(shape, motifs, delimiter, quoting):
    assert_are_the_motifs(parse_motifs(written(shape(motifs), delimiter, quoting)), motifs)


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@settings(derandomize=True, deadline=None, max_examples=80)
@given(motifs=motif_lists(), delimiter=st.sampled_from(",;\t| "))
def test_a_table_without_the_quotes_that_it_needs_reads_back_exactly_or_is_refused(shape, motifs, delimiter):
    # Quotes round a whole cell cannot be told from quoting, nor a delimiter at a row's end from padding.
    motifs = [(id + "z" * id.endswith(('"', delimiter)), matrix) for id, matrix in motifs]
    try:
        reading = parse_motifs(written(shape(motifs), delimiter, csv.QUOTE_NONE))
    except FormatError:
        return
    assert_are_the_motifs(reading, motifs)


@pytest.mark.slow
def test_limits_hold_for_each_motif_and_not_for_the_table():
    motifs = [(f"m{number}", COUNTS.tolist()) for number in range(1700)]
    assert len(parse_motifs(written(long(motifs)), max_width=6).motifs) == 1700
    assert len(parse_motifs("\n".join([table(COUNTS)] * 1700), max_width=6).motifs) == 1700
    with pytest.raises(LimitError, match="“m0” is 6 columns"):
        parse_motifs(written(long(motifs)), max_width=5)


def test_positions_put_shuffled_rows_in_order():
    motifs = [("a", COUNTS.tolist()), ("b", COUNTS[::-1].tolist())]
    header, *rows = numbered(motifs)
    assert_are_the_motifs(parse_motifs(written([header, *sorted(rows, key=lambda row: -row[0])])), motifs)


def test_a_fence_round_the_table_and_a_row_of_totals_are_passed_over():
    motifs = [("a", COUNTS.tolist()), ("b", COUNTS.tolist())]
    text = written([*long(motifs), ["Total", *2 * COUNTS.sum(axis=0)]])
    assert_are_the_motifs(parse_motifs(f"```csv\n{text}```\n"), motifs)


def test_a_column_of_measurements_does_not_divide_a_table():
    rows = [[*row, depth] for row, depth in zip(COUNTS, [20, 20, 20, 20, 21, 21], strict=True)]
    assert [motif.width for motif in parse_motifs(written([[*"ACGT", "depth"], *rows])).motifs] == [6]


def test_an_empty_id_repeats_the_one_above():
    rows = [[id if n == 0 else "", *row] for id in "xy" for n, row in enumerate(COUNTS.tolist())]
    assert [motif.width for motif in parse_motifs(written([["motif", *"ACGT"], *rows])).motifs] == [6, 6]


@pytest.mark.parametrize("has_positions", [False, True])
def test_motifs_that_share_an_id_are_not_fused(has_positions):
    rows = [
        ["JUN", cell, *row, *[n] * has_positions] for cell in ("K562", "HeLa") for n, row in enumerate(COUNTS)
    ]
    reading = parse_motifs(written([["tf", "cell", *"ACGT", *["pos"] * has_positions], *rows]))
    assert [(motif.id, motif.width) for motif in reading.motifs] == [("JUN", 6), ("JUN_2", 6)]


@pytest.mark.parametrize(("row", "cause"), [(3, "comes back"), (6, "only one position")])
def test_a_misspelt_id_is_refused(row, cause):
    rows = long([("JUN", COUNTS.tolist())])
    rows[row][0] = "JNU"
    assert cause in str(refusal(written(rows)))


def test_corner_cells_name_matrices_that_stand_one_below_another():
    ids = ["FOS::JUN", "GATA1 K562"]
    rows = [row for id in ids for row in ([id, *range(1, 7)], *zip("ACGT", *COUNTS, strict=True))]
    assert_are_the_motifs(parse_motifs(written(rows)), [(id, COUNTS.tolist()) for id in ids])


@pytest.mark.parametrize(
    ("above", "after", "id", "name"),
    [
        ("CTCF\n", "", "CTCF", ""),
        ("Results of June,,,\n", "", "file", "Results of June"),
        ("# Exported: 2020-01-20\n", "", "file", ""),
        ("Values,,,\n", "", "file", ""),
        ("", ",checked", "file", ""),
    ],
)
def test_a_title_or_remark_is_no_id(above, after, id, name):
    text = f"{above}A,C,G,T{after and ',Remarks'}\n" + table(COUNTS, separator=",", after=after)
    motif = only([("file.csv", text)])
    assert (motif.id, motif.name) == (id, name)


def test_positions_may_have_exponents():
    rows = "".join(f"m,{number:.1E},1,0,0,0\n" for number in range(1, 13))
    assert only(f"motif,pos,A,C,G,T\n{rows}").width == 12
