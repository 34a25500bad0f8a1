"""Every line of numbers or letters is used or owned up to, and a file not understood gives no motifs."""

import pytest

from comparison import LimitError, parse_motifs

from .samples import COUNTS, MEME_HEAD, P, jaspar, meme_motif, numbered, only, refusal, table, zipped


@pytest.mark.parametrize(
    "text",
    [
        "Some aligner, version 2\n\nsite1 GATTACA\nsite2 GATTACA\nsite3 GATCACA\n      *** ***\n",
        "site1 GATTACA\nsite2 GATTACA\n//\n",
        "Motif\tFactor\tEvidence\nM_1.0\tARNT\tChIP-seq\nM_2.0\tSOX2\tChIP-seq\nM_3.0\tSP1\tSELEX\n",
        "#frequencies\n0.3 0.2 0.2 0.3\n\n#transitions\n" + table(P),
    ],
)
def test_skipping_does_not_make_motifs_of_a_file_that_was_not_understood(text):
    assert refusal(text, skip_broken=True).line
    reading = parse_motifs([("odd", text), ("sound", jaspar())], skip_broken=True)
    assert [motif.id for motif in reading.motifs] == ["MA9001.1"]


def test_a_slip_in_a_list_of_motifs_is_skipped():
    reading = parse_motifs("TGASTCA\nCACGTQ\nWGATAR", skip_broken=True)
    assert (len(reading.motifs), reading.places) == (2, (1, 3))


def test_any_number_of_motifs_may_be_skipped_with_warnings_of_bounded_length():
    reading = parse_motifs(">bad\n1 2 3\n" * 2500 + jaspar(), skip_broken=True)
    assert (len(reading.motifs), reading.places) == (1, (2501,))
    assert reading.warnings[-1].endswith("and 2,290 more.")


def test_a_motif_past_the_width_limit_is_skipped_only_when_asked():
    text = jaspar("wide") + jaspar("narrow", COUNTS[:5])
    assert only(text, max_width=5, skip_wide=True).id == "narrow"
    with pytest.raises(LimitError):
        parse_motifs(text, max_width=5, skip_broken=True)


def test_repeated_ids_can_be_kept():
    reading = parse_motifs(jaspar("a") * 2, keep_ids=True)
    assert ([motif.id for motif in reading.motifs], reading.warnings) == (["a", "a"], ())


@pytest.mark.parametrize(
    "text",
    [
        MEME_HEAD + meme_motif() + "another one\n" + table(P),
        MEME_HEAD + meme_motif() + "URL https://example.org\n" + table(P),
        MEME_HEAD + table(P) + meme_motif(),
        "TGACTCA\nTGAGTCA\n" + jaspar(),
        "TGACTCA\nID m\nP0 A C G T\n" + table(COUNTS, numbered("{} ")),
    ],
)
def test_data_outside_any_motif_is_owned_up_to(text):
    reading = parse_motifs(text)
    assert len(reading.motifs) == 1
    assert "was not read" in reading.warnings[0]


def test_a_name_in_a_comment_does_not_fuse_two_matrices():
    assert [motif.id for motif in parse_motifs(f">a\n{table(P)}# b\n{table(P)}").motifs] == ["a", "b"]


def test_a_background_is_not_a_motif():
    reading = parse_motifs("Background\nA C G T\n0.3 0.2 0.2 0.3\n\nAlpha\nA C G T\n" + table(P))
    assert [motif.id for motif in reading.motifs] == ["Alpha"]
    assert "background on line 3" in reading.warnings[0]


def test_an_interleaved_alignment_without_a_heading_is_joined():
    assert (
        only("\n".join(f"s{n} {part}" for part in ("GATT", "ACAC") for n in range(4))).consensus == "GATTACAC"
    )


def test_named_strings_are_motifs_and_numbered_ones_are_sites():
    assert len(parse_motifs("Alpha GATTACA\nBeta CACGTGA\nGamma TGACTCA").motifs) == 3
    assert only("site1 GATTACA\nsite2 GATTACA\nsite3 GATCACA").sites == 3


@pytest.mark.parametrize(
    ("text", "name", "advice"),
    [
        ("GLAM2: Gapped Local Alignment of Motifs\nVersion 1\n\n a c g t\n 1 2 3 4", "GLAM2", "glam2.meme"),
        ("AlignACE 4.0\n\nMotif 1\nTGACTCA\t0\t1\t1\nMAP Score: 9.1", "AlignACE", "sites"),
        ('<?xml version="1.0"?>\n<motifset><motif/></motifset>', "XMS", "JASPAR"),
        (">m\n" + table([[1] * 16] * 9), "dinucleotide", "mononucleotide"),
        (MEME_HEAD.replace("ACGT", "ACGTm") + meme_motif(), "custom alphabet", "plain ones"),
        ("A C G T M\n" + table([[1] * 5] * 6), "custom alphabet", "plain ones"),
        ("2 7\ns1 GATTACA\ns2 GATTACA\n", "PHYLIP", "FASTA"),
        ("@r1\nGATTACA\n+\nIIIIIII\n", "FASTQ", "motif finder"),
        ("chr1\t100\t200\t5\t6\t7\n" * 4, "BED", "motif finder"),
        ("Query_ID\tTarget_ID\tOptimal_offset\na\tb\t0\n", "Tomtom", "run on"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_name_with_advice(text, name, advice):
    message = str(refusal(text, skip_broken=True))
    assert name in message
    assert advice in message


def test_the_reports_of_one_run_are_read_once():
    report = MEME_HEAD + meme_motif("m1 STREME-1")
    assert len(parse_motifs(zipped({"a/streme.txt": report, "a/streme.meme": report})).motifs) == 1
    assert len(parse_motifs(zipped({"a/streme.txt": report, "b/streme.txt": report})).motifs) == 2
