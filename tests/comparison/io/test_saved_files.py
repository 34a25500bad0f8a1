"""However a file was saved, it gives the same motif."""

import bz2
import csv
import gzip
import io
import lzma
import re
import tarfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from comparison import parse_motifs
from comparison.io import as_text

from .samples import (
    BACKGROUND,
    COUNTS,
    MEME_HEAD,
    SAMPLES,
    P,
    assert_is_the_motif,
    jaspar,
    lettered,
    meme_motif,
    numbered,
    only,
    refusal,
    table,
    zipped,
)

TABLES = [name for name in SAMPLES if not re.search("xml|html|json|report|dreme|full|xx", name)]
SAVED = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "double spaced": lambda text: text.replace("\n", "\n\n"),
    "indented": lambda text: "\n  " + text.replace("\n", " \n  "),
    "from a PDF": lambda text: text.replace(" ", "\xa0").replace("-", "−"),
    "in a code block": lambda text: f"```text\n{text}\n```\n",
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "zip": lambda text: zipped({"folder/m.txt": text}),
}


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("saved", SAVED)
def test_every_format_survives(saved):
    for name, (text, format, *_) in SAMPLES.items():
        reading = parse_motifs(SAVED[saved](text))
        assert (name, reading.format, len(reading.motifs)) == (name, format, 1)
        assert_is_the_motif(reading.motifs[0])


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize(("separator", "point"), [("\t", "."), (",", "."), (";", ","), ("\t", ",")])
@pytest.mark.parametrize("cells_end_at", ["\t", "[ \t]+"])
def test_a_file_that_went_through_a_spreadsheet_is_the_same(name, separator, point, cells_end_at):
    text, _, id, *_ = SAMPLES[name]
    rows = [re.split(cells_end_at, line) for line in text.splitlines()]
    rows = [[re.sub(r"^(-?\d+)\.(\d+)$", rf"\1{point}\2", cell) for cell in row] for row in rows]
    buffer, width = io.StringIO(), max(map(len, rows))
    csv.writer(buffer, delimiter=separator).writerows(row + [""] * (width - len(row)) for row in rows)
    motif = only(buffer.getvalue())
    assert_is_the_motif(motif)
    assert motif.id == id


@pytest.mark.parametrize(
    "matrix", [COUNTS, P, np.tile(COUNTS, (6, 1)) / 20.0001], ids=["counts", "p", "wide"]
)
@pytest.mark.parametrize("letters", [list("ACGT"), list("acgt"), None])
@pytest.mark.parametrize("turned", [False, True])
def test_what_pandas_and_numpy_write_and_print_is_read(matrix, letters, turned):
    frame = pd.DataFrame(matrix, columns=letters)
    frame = frame.T if turned else frame
    options = [{}, {"sep": ";", "decimal": ","}, {"decimal": ","}, {"quoting": csv.QUOTE_ALL}, {"sep": " "}]
    options += [{"index": False}, {"header": False}, {"index_label": "pos"}, {"index_label": False}]
    texts = [frame.to_csv(**each) for each in options] + [frame.to_string(line_width=80)]
    for text in (*texts, str(frame.values), repr(frame.values), str(frame.values.tolist())):
        np.testing.assert_allclose(only(text).probabilities, matrix / matrix.sum(1)[:, None], atol=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        "     [,1] [,2] [,3] [,4]\n" + table(P, numbered("[{},] "), " "),
        "  [,1] [,2] [,3] [,4] [,5]\n"
        + table(P.T[:, :5], lettered("{} "))
        + "  [,6]\n"
        + table(P.T[:, 5:], lettered("{} ")),
        '"","A","C","G","T"\n' + table(P, numbered('"{}",'), ","),
        '"V1" "V2" "V3" "V4" "V5" "V6"\n' + table(P.T, lettered('"{}" '), " "),
        "My motif, from run 3\n\n\nPosition\tT\tG\tC\tA\n" + table(P[:, ::-1], numbered("{}\t", -3)),
        "sep=;\nA;C;G;T\n" + table(P * 100, separator="%;", after="%"),
        "\tA\tC\tG\tT\tTotal\n" + table(COUNTS, numbered("pos{}\t"), after="\t20"),
        table(COUNTS.T, lettered("{}\t")) + "Sum" + "\t20" * 6,
        "| A | C | G | T |\n|---|---|---|---|\n" + table(P, ["| "] * 6, " | ", " |"),
        "\t-3\t-2\t-1\t+1\t+2\t+3\n" + table(P.T, lettered("{}\t")),
        "Pos 1 2 3 4 5 6 Total\n" + table(np.c_[COUNTS.T, COUNTS.sum(axis=0)], lettered("{} ")),
        "Exported 2026-01-02 12:30:45\nA,C,G,T\n" + table(P, separator=","),
        '"","base","V1","V2","V3","V4","V5","V6"\n'
        + table(P.T, ['"1","A",', '"2","C",', '"3","G",', '"4","T",'], ","),
        "# A C G T\n" + table(P, separator=" "),
        "A C G T pos\n" + table(P, separator=" "),
        pd.DataFrame(P, columns=list("ACGT")).rename_axis("pos").to_string(),
        "# A tibble: 6 × 4\n  A C G T\n  <dbl> <dbl> <dbl> <dbl>\n" + table(P, numbered("{} "), " "),
        "  A C G T\n  <num> <num> <num> <num>\n" + table(P, numbered("{}: "), " "),
        table(COUNTS.T, lettered("{} "), " ") + "other" + " 0" * 6,
        "\tA\tC\tG\tT\n" + table(P, numbered("{}\t")) + "Mean\t0.2\t0.3\t0.2\t0.3",
        "T_count,G_count,C_count,A_count\n" + table(COUNTS[:, ::-1], separator=","),
        "P(T)\tP(G)\tP(C)\tP(A)\n" + table(P[:, ::-1]),
        repr(dict(zip("ACGT", COUNTS.T.tolist(), strict=True))),
        ">AP1_known1 AP1\n" + table(P, lettered("{} ", "TGASTC"), " "),
        "//\nNA  AP1\nP0\tA\tC\tG\tT\tcons\tinf\n"
        + table(COUNTS, numbered("0{}\t"), after="\tN\t0.6")
        + "//",
        *(pd.DataFrame(P, columns=list("ACGT")).to_json(orient=way) for way in ("columns", "records")),
        "A\tC\tG\tT\n" + table(-np.log(P + 0.0001)),
    ],
)
def test_tables_from_r_and_by_hand_are_read(text):
    assert_is_the_motif(only(text))


@pytest.mark.parametrize(
    ("header", "before", "after"),
    [
        ("motif_name,pos,A,C,G,T", "{id},{n},", ""),
        ("gene,A,C,G,T", "{id},", ""),
        (",A,C,G,T", "{id},", ""),
        ("pos,A,C,G,T,motif", "{n},", ",{id}"),
    ],
)
def test_a_column_of_ids_divides_a_table_into_motifs(header, before, after):
    rows = table(COUNTS, separator=",").splitlines()
    lines = [(before + row + after).format(id=id, n=n) for id in ("JUN", "FOS") for n, row in enumerate(rows)]
    motifs = parse_motifs("\n".join([header, *lines])).motifs
    assert [motif.id for motif in motifs] == ["JUN", "FOS"]
    for motif in motifs:
        assert_is_the_motif(motif)


@pytest.mark.parametrize("ids", [["JUN", "background"], ["other", "JUN"]])
def test_a_motif_may_be_named_as_a_summary_row_is(ids):
    titled = "".join(f"{id}\n{table(COUNTS)}" for id in ids)
    long = "motif\tA\tC\tG\tT\n" + "".join(table(COUNTS, [f"{id}\t"] * 6) for id in ids)
    for text in (titled, long):
        assert [(motif.id, motif.width) for motif in parse_motifs(text).motifs] == [(id, 6) for id in ids]


def test_a_column_of_remarks_does_not_divide_a_table():
    remarks = ["flank,"] * 2 + ["core,"] * 2 + ["flank,"] * 2
    assert_is_the_motif(only("part,A,C,G,T\n" + table(P, remarks, ",")))


def test_totals_tell_consensus_letters_from_labels_in_a_square_matrix():
    acgt = COUNTS[[2, 5, 1, 0]]
    for text in (
        ">m\n" + table(acgt, lettered("{} ")),
        ">m\n" + table(acgt.T, lettered("{} ")),
        "A C G T\n" + table(acgt.T, lettered("{} ")),
    ):
        np.testing.assert_array_equal(only(text).counts, acgt)


@pytest.mark.parametrize("mark", [",", ".", " "])
def test_thousands_are_not_taken_for_decimals(mark):
    text = "".join("\t".join(f"{n:,}".replace(",", mark) for n in row) + "\n" for row in (COUNTS * 101).T)
    np.testing.assert_array_equal(only(text).counts, COUNTS * 101)


def test_a_consensus_above_the_positions_is_not_a_header():
    motif = only("Motif name: m1\nConsensus: TGAC\n\n  T G A C\n" + table(P[:4].T, lettered("{} ")))
    assert motif.id == "m1"
    np.testing.assert_allclose(motif.probabilities, P[:4])


def test_windows_letters_are_read_even_beside_utf8():
    data = jaspar("a Café").encode("cp1252") + jaspar("b Zoë").encode()
    assert [motif.name for motif in parse_motifs(data).motifs] == ["Café", "Zoë"]


def test_each_sheet_of_a_workbook_is_read_and_names_its_motif():
    rows = [[], [None, *"ACGT"], *([None, *row] for row in P.tolist())]
    reading = parse_motifs(workbook(first=rows, notes=[["made on Monday"]], second=COUNTS.T.tolist()))
    assert [motif.id for motif in reading.motifs] == ["first", "second"]
    assert_is_the_motif(reading.motifs[0])
    assert reading.warnings == ("No motifs were found in sheet notes.",)


def test_a_fault_in_a_workbook_is_placed_by_its_row():
    assert refusal(workbook(only=[[], [], list("ACGT"), [1, 2, 3, 4], [1, "two", 3, 4]])).line == 5


def test_an_archive_passes_over_what_is_not_motifs():
    clutter = {"__MACOSX/._a": b"\0\5", "README.md": "Hello", ".DS_Store": b"\0", "logo.png": b"\x89PNG"}
    members = {"d/a.pfm.gz": gzip.compress(table(P.T).encode()), "more.zip": zipped({"b": jaspar("b")})}
    reading = parse_motifs(zipped(clutter | members))
    assert [motif.id for motif in reading.motifs] == ["a", "b"]
    assert reading.warnings == ("No motifs were found in logo.png.",)


def test_a_compressed_tar_is_read():
    buffer, member = io.BytesIO(), tarfile.TarInfo("a.txt")
    member.size = len(jaspar())
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(jaspar().encode()))
    assert_is_the_motif(only(buffer.getvalue()))


def test_several_files_are_read_in_order_each_in_its_own_format():
    reading = parse_motifs([("x.txt", jaspar().encode()), ("", "TGASTCA")])
    assert ([m.id for m in reading.motifs], reading.format) == (["MA9001.1", "TGASTCA"], "JASPAR, IUPAC")


def test_a_mix_of_alphabets_names_the_files():
    assert re.search(
        "a.txt is DNA.*b.txt is protein", str(refusal([("a.txt", "TGACGT"), ("b.txt", "LxxLL")]))
    )
    assert "mix DNA and RNA" in parse_motifs([("a", "TGACGT"), ("b", "UGUAAA")]).warnings[0]


def test_only_text_files_have_text():
    assert as_text(gzip.compress("é\r\n".encode("utf-16")), 100) == "é\n"
    assert as_text(zipped({"a": "ACGT"})) is as_text(b"\x89PNG") is None


def test_a_meme_file_with_commas_in_its_numbers_keeps_its_background_and_sites():
    motif = only(re.sub(r"0\.", "0,", MEME_HEAD + meme_motif(settings="nsites= 1,234")))
    assert_is_the_motif(motif)
    assert (motif.background, motif.sites) == (BACKGROUND, 1234)


def test_a_background_may_have_decimal_commas_and_exponents():
    head = "MEME version 5\nBackground letter frequencies\nA\t3,0e-1\tC\t2,0e-1\tG\t2,0e-1\tT\t3,0e-1\n"
    assert only(head + meme_motif()).background == BACKGROUND
