"""Wrong input is refused with its motif, line and cause."""

import gzip

import numpy as np
import pytest

from comparison import parse_motifs

from .samples import (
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


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("0.5 0.25 0.25", "has 3 numbers"),
        ("0.5", "has 1 number"),
        ("0.5 nan 0.25 0.25", "“nan” is not a number"),
        ("NA NA NA NA", "“NA” is not a number"),
        ("#DIV/0! 0.1 0.1 0.1", "is not a number"),
        ("0.5 inf 0.25 0.25", "infinite"),
        ("0.5 1_0 0.25 0.25", "“1_0” is not a number"),
        ("0.7 -0.2 0.25 0.25", "negative"),
        ("oops", "“oops” is not a number"),
    ],
)
@pytest.mark.parametrize("head", [">m1\n", ">m1\nA C G T\n", "MOTIF m1\nletter-probability matrix:\n"])
def test_a_bad_row_is_named(head, row, cause):
    error = refusal(f"{head}{table(P[:2])}{row}\n{table(P[3:])}")
    assert (error.motif, error.line) == ("m1", head.count("\n") + 3)
    assert cause in error.cause


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "no motif"),
        (
            "".join(f"{row}\t{row[1:]}\n" for row in table(COUNTS.T, lettered("{}\t")).splitlines()),
            "empty column",
        ),
        ("A\t\t9\t\t9\nC\t4\t\t5\nG\t5\t\t4\nT\t1\t1", "empty cell"),
        ("A C G T\n" + table(P, numbered("{} ")) + "# i 5 more rows", "leaves numbers out"),
        ("A C G T\n" + table(P, numbered("{} ")) + "genome 0.3 0.2 0.2 0.3", "“genome” is not a numbered"),
        ("run pos A C G T\n" + table(P, [f"r {n} " for n in "123567"]), "Position 5 follows position 3"),
        ("A C G T\n" + table(COUNTS, numbered("{} "), after=" 20"), "has no heading"),
        ("1 2 x", "“1 2 x” is not a row of a matrix"),
        (MEME_HEAD, "no MOTIF line"),
        (MEME_HEAD + meme_motif(matrix=P[:4]), "says w= 6"),
        (MEME_HEAD + meme_motif(matrix=(P - 0.1) / 50), "contribution scores"),
        (MEME_HEAD.replace("ACGT", "ACGTm") + meme_motif(), "custom alphabet"),
        (
            "MEME version 5\nALPHABET DNA-LIKE\nA ~ T\nC ~ G\nm ~ 1\nEND ALPHABET\n" + meme_motif(),
            "custom alphabet",
        ),
        (MEME_HEAD + meme_motif() + jaspar(), "Another format"),
        (SAMPLES["transfac"][0] + jaspar(), "neither a TRANSFAC line"),
        (SAMPLES["transfac"][0].replace("03  ", "04  "), "Position 4 follows position 2"),
        (SAMPLES["meme xml"][0][:-40], "cut short"),
        (SAMPLES["streme html"][0][:-99], "cut short"),
        (jaspar().rpartition("T  [")[0], "no numbers for T"),
        ("A\tC\tG\tT\n", "no matrix"),
        ("A\tC\tG\tT\n#N/A\t1\t1\t1\n" + table(COUNTS), "not a number"),
        ("Pos\tA\tC\tG\tT\n" + table(P[:, :3], numbered("{}\t")), "too few numbers"),
        ("A,1,,3\nC,,2,3\nG,1,2,\nT,1,,3", "empty cell"),
        ("height,width,depth,mass\n" + table(COUNTS, separator=","), "not a motif"),
        (table(COUNTS, numbered("gene{} ")), "not a motif"),
        ("5.1,3.5,1.4,0.2\n4.9,3.0,1.4,0.2\n6.3,3.3,6,2.5", "not a motif"),
        (">m\n" + table(np.ones((9, 16))), "dinucleotide"),
        (table(np.ones((16, 9)), [f"{a}{b} " for a in "ACGT" for b in "ACGT"]), "dinucleotide"),
        ("A 1 2 ... 4\nC 1 2 ... 4\nG 1 2 ... 4\nT 1 2 ... 4", "leaves numbers out"),
        ("C-x(2,4)-C", "varies in length"),
        ("TGA---TCA", "has a gap"),
        (b"\x89PNG\r\n\x1a\n", "picture"),
        (b"<?xml version='1.0'?>\n<svg></svg>", "picture"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)), "binary"),
        (gzip.compress(b"TGASTCA")[:-6], "cut short"),
        (zipped({"a": jaspar()})[:-30], "cut short"),
        ("<html><body>Not found</body></html>", "holds no motifs"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_the_cause_is_named(data, cause):
    assert cause in str(refusal(data))


def test_a_fault_in_an_archive_names_the_member():
    assert str(refusal(zipped({"a": jaspar(), "d/b.txt": ">b\n1 2 3 4\n1 2"}))).startswith(
        "d/b.txt, motif “b”, line 3"
    )


def test_skipped_motifs_are_all_named_in_a_few_warnings():
    broken = [f"bad{number}x" for number in range(40)]
    text = MEME_HEAD + "".join(meme_motif(id, P[:3]) for id in broken) + meme_motif("good")
    reading = parse_motifs(text, skip_broken=True)
    assert [motif.id for motif in reading.motifs] == ["good"]
    assert len(reading.warnings) == 11
    assert all(id in " ".join(reading.warnings) for id in broken)


def test_skipping_still_raises_when_nothing_is_left():
    assert refusal(MEME_HEAD + meme_motif(matrix=P[:3]), skip_broken=True).motif == "m1"


def test_probabilities_that_do_not_sum_to_one_are_rescaled_with_a_bounded_number_of_warnings():
    reading = parse_motifs(MEME_HEAD + "".join(meme_motif(f"m{number}", P * 0.8) for number in range(50)))
    assert_is_the_motif(reading.motifs[0])
    assert "sums to 0.8" in reading.warnings[0]
    assert len(reading.warnings) == 11


@pytest.mark.parametrize("following", ["", jaspar("next")])
def test_text_after_a_matrix_is_not_dropped_in_silence(following):
    assert "“TGASTCA”, was not read" in parse_motifs(jaspar() + "TGASTCA\n" + following).warnings[0]


def test_entities_are_neither_expanded_nor_fetched(tmp_path):
    target = tmp_path / "value.txt"
    target.write_text("0.05")
    declarations = f'<!ENTITY inner "0.05"><!ENTITY outer SYSTEM "{target.as_uri()}">\n]>'
    text = SAMPLES["meme xml"][0].replace("]>", declarations)
    assert_is_the_motif(only(text))
    for used in (
        text.replace(">0.05<", ">&inner;<"),
        text.replace(">0.05<", ">&outer;<"),
        text.replace("Alpha", "&inner;"),
    ):
        assert "undefined entity" in refusal(used).cause


@pytest.mark.parametrize(
    "broken",
    ["[[null, 0, 0, 1], [1, 0, 0, 0]]", '[["n/a", 0, 0, 1]]', "[null, [1, 0, 0, 0]]", '{"pwm": null}'],
)
def test_json_loses_no_motif_silently(broken):
    reading = parse_motifs(
        f'{{"a": {broken}, "b": [["1", "0", "0", "0"], ["0", "1.0", "0", "0"]]}}', skip_broken=True
    )
    assert [motif.consensus for motif in reading.motifs] == ["AC"]
    assert "motif “a”" in reading.warnings[0]


def test_a_custom_alphabet_under_a_banner_is_named_by_its_letters():
    text = (
        'MEME version 5\n*****\nALPHABET "5mC"\n*****\nA ~ T\nC ~ G\nm "5mC" ~ 1\nN = ACGT\n*****\nMOTIF a\n'
    )
    assert "“1ACGTm”" in str(refusal(text))
