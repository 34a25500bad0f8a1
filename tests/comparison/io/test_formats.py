import io
import warnings

import numpy as np
import pytest
from Bio import motifs as biopython

from comparison import DNA, PROTEIN, RNA, FormatError, OptionError, parse_motifs, read_motifs

from .samples import (
    BACKGROUND,
    COUNTS,
    LOG_ODDS,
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
)


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_gives_the_motif_its_labels_and_no_warning(name):
    text, *expected = SAMPLES[name]
    reading = parse_motifs(text)
    (motif,) = reading.motifs
    assert_is_the_motif(motif)
    assert [reading.format, motif.id, motif.name, motif.sites] == expected
    assert (motif.alphabet, reading.warnings) == (DNA, ())


@pytest.mark.parametrize("name", [name for name in SAMPLES if name not in ("fasta sites", "jaspar sites")])
def test_a_file_joined_to_itself_gives_both_motifs(name):
    motifs = parse_motifs((SAMPLES[name][0] + "\n") * 2).motifs
    assert len({motif.id for motif in motifs}) == 2
    assert_is_the_motif(motifs[1])


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("jaspar", "jaspar"),
        ("four bare rows", "pfm"),
        ("jaspar sites", "sites"),
        ("cisbp", "pfm-four-columns"),
    ],
)
def test_biopython_reads_the_same_matrix(name, format):
    text = SAMPLES[name][0]
    theirs = biopython.read(io.StringIO(text[max(text.find("Pos"), 0) :]), format)
    np.testing.assert_allclose(only(text).probabilities.T, [theirs.pwm[letter] for letter in "ACGT"])


@pytest.mark.parametrize("name", ["meme", "meme report", "meme xml", "dreme xml", "streme html"])
def test_the_stated_background_is_kept(name):
    assert only(SAMPLES[name][0]).background == BACKGROUND


def test_a_background_with_a_zero_is_dropped_with_a_warning():
    reading = parse_motifs(MEME_HEAD.replace("C 0.2", "C 0") + meme_motif())
    assert reading.motifs[0].background is None
    assert "background" in reading.warnings[0]


@pytest.mark.parametrize(
    ("url", "kept"), [("https://example.org/m?a=1", True), ("javascript:alert(1)", False)]
)
def test_only_web_addresses_are_kept(url, kept):
    assert only(f"{MEME_HEAD}{meme_motif()}URL {url}").url == (url if kept else "")


def test_families_and_species_are_kept():
    motif = only(SAMPLES["cisbp"][0])
    assert (motif.family, motif.species) == ("bZIP", "Mus musculus")
    assert only(SAMPLES["homer known"][0]).family == "bZIP"


def test_counts_stay_counts_and_weights_stay_weights():
    np.testing.assert_array_equal(only(jaspar()).counts, COUNTS)
    np.testing.assert_allclose(only(table(LOG_ODDS)).weights, LOG_ODDS, rtol=1e-5)
    assert only(table(P)).counts is only(table(P)).weights is None


@pytest.mark.parametrize(
    "weights",
    [
        LOG_ODDS / np.log(2),
        LOG_ODDS / np.log(10),
        LOG_ODDS + np.log(0.25),
        np.where(P > 0, LOG_ODDS, -np.inf),
    ],
)
def test_log_odds_in_any_base_and_log_probabilities_give_the_probabilities(weights):
    assert_is_the_motif(only(table(weights)))


def test_a_meme_file_with_only_log_odds_is_read_from_them():
    rows = table((100 * LOG_ODDS / np.log(2)).round())
    assert_is_the_motif(only(f"MEME version 4\nMOTIF m\nlog-odds matrix: alength= 4 w= 6\n{rows}"))


def test_protein_letters_may_come_in_any_order():
    letters = "ARNDCQEGHILKMFPSTWYV"
    counts = np.eye(20)[[letters.index(letter) for letter in "WRKYG"]] * 9
    for text in (" ".join(letters) + "\n" + table(counts), table(counts.T, lettered("{} ", letters))):
        assert (only(text).alphabet, only(text).consensus) == (PROTEIN, "WRKYG")


def test_a_table_with_a_column_of_ids_holds_several_motifs():
    text = "motif,pos,A,C,G,T\n" + "".join(table(P, numbered(id + ",{},"), ",") for id in "xy")
    assert [motif.id for motif in parse_motifs(text).motifs] == ["x", "y"]


def test_blank_lines_divide_bare_matrices_but_not_a_named_one():
    assert len(parse_motifs(table(P) + "\n" + table(P)).motifs) == 2
    assert only(">m\n" + table(P) + "\n" + table(P)).width == 12


def test_a_square_matrix_lies_the_way_that_makes_its_totals_even_and_says_so():
    for layout, square in (("rows", COUNTS[:4]), ("columns", COUNTS[:4].T)):
        reading = parse_motifs(table(square))
        assert (reading.motifs[0].consensus, reading.guesses["layout"]) == ("TGAC", layout)
        assert "either way round" in reading.warnings[0]


def test_the_layout_of_a_square_matrix_can_be_chosen():
    reading = parse_motifs(table(COUNTS[:4]), layout="columns", alphabet="dna")
    np.testing.assert_array_equal(reading.motifs[0].counts, COUNTS[:4].T)
    assert reading.guesses == {}


def test_counts_that_happen_to_count_up_are_not_an_index():
    counts = np.array([[1, 2, 3, 4], [2, 8, 0, 0], [3, 0, 7, 0], [4, 0, 0, 6], [5, 5, 0, 0]])
    for text in (table(counts), table(counts.T)):
        np.testing.assert_array_equal(only(text).counts, counts)


def test_a_matrix_without_letters_is_dna_unless_told_otherwise():
    assert parse_motifs(table(P)).guesses == {"alphabet": "dna"}
    assert only(table(P), alphabet="rna").alphabet == only(jaspar(), alphabet="rna").alphabet == RNA
    assert "cannot be read as protein" in str(refusal(jaspar(), alphabet="protein"))


def test_repeated_ids_are_numbered_without_taking_another_motifs_id():
    reading = parse_motifs(jaspar("a") + jaspar("a") + jaspar("a_2"))
    assert [motif.id for motif in reading.motifs] == ["a", "a_3", "a_2"]
    assert "“a” became “a_3”" in reading.warnings[0]


def test_labels_are_short_and_printable():
    motif = only(jaspar("a\x07\ud800b " + "n" * 999))
    assert (motif.id, len(motif.name)) == ("a b", 200)


def test_a_path_or_an_open_file_is_read_and_names_the_motif(tmp_path):
    path = tmp_path / "alpha.v2.pfm"
    path.write_text(table(P.T))
    with warnings.catch_warnings(action="error"), path.open() as text, path.open("rb") as binary:
        motifs = [read_motifs(source, sites=7)[0] for source in (path, str(path), text, binary)]
    assert {(motif.id, motif.sites) for motif in motifs} == {("alpha.v2", 7)}


def test_read_motifs_warns_of_guesses_and_raises_for_any_broken_motif():
    with pytest.warns(UserWarning, match="aligned sites"):
        read_motifs(io.StringIO("ACGT\nACGA"))
    with pytest.raises(FormatError, match="empty"):
        read_motifs(io.StringIO(jaspar() + ">empty\n"))


@pytest.mark.parametrize("option", [{"alphabet": "x"}, {"layout": "x"}, {"lines": "x"}, {"sites": 0}])
def test_a_wrong_option_is_refused(option):
    with pytest.raises(OptionError):
        parse_motifs("ACGT", **option)
