import numpy as np
import pytest

from comparison import DNA, PROTEIN, RNA, parse_motifs

from .samples import (
    COUNTS,
    SITES,
    only,
    refusal,
)


def random_sequences(lengths):
    random = np.random.default_rng(0)
    return ["".join(random.choice(list("ACGT"), length)) for length in lengths]


def fasta(sequences):
    return "".join(f">s{number}\n{sequence}\n" for number, sequence in enumerate(sequences))


def test_an_ambiguity_code_shares_its_position_equally():
    np.testing.assert_allclose(
        only("ASBN").probabilities * 12, [[12, 0, 0, 0], [0, 6, 6, 0], [0, 4, 4, 4], [3] * 4]
    )


@pytest.mark.parametrize(
    "text",
    [
        "tgasnnntca",
        "TGA[CG]N{3}TCA",
        "5′-TGA(C/G)N(3)TCA-3′",
        "TGA SNN NTC A",
        "TGA[^AT]...TCA",
        "TGASn3TCA",
        "TGAS(N3)TCA",
        "TGASN₃TCA",
        "TGA([CG])(N)3TCA",
    ],
)
def test_the_ways_of_writing_a_consensus_agree_and_carry_no_warning(text):
    reading = parse_motifs(text)
    np.testing.assert_array_equal(reading.motifs[0].probabilities, only("TGASNNNTCA").probabilities)
    assert reading.warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        "AP1 TGASTCA\nGATA WGATAR",
        ">AP1\nTGASTCA\n>GATA\nWGATAR",
        "AP1\tTGASTCA\nGATA\tWGATAR",
        "id,motif\nAP1,TGASTCA\nGATA,WGATAR",
    ],
)
def test_strings_take_the_names_beside_them(text):
    assert [(m.id, m.width) for m in parse_motifs(text).motifs] == [("AP1", 7), ("GATA", 6)]


@pytest.mark.parametrize(
    ("text", "alphabet", "is_guess"),
    [
        ("CANNTG", DNA, False),
        ("UGUAHAUA", RNA, False),
        ("WRKY", DNA, True),
        ("CxxC", PROTEIN, True),
        ("R.[RK]R.", PROTEIN, True),
        ("WRKYGQK", PROTEIN, True),
        ("N-{P}-[ST]-{P}.", PROTEIN, True),
    ],
)
def test_the_likeliest_alphabet_is_taken_and_a_guess_is_declared(text, alphabet, is_guess):
    reading = parse_motifs(text)
    assert reading.motifs[0].alphabet == alphabet
    assert (reading.guesses, len(reading.warnings)) == (
        ({"alphabet": alphabet.name}, 1) if is_guess else ({}, 0)
    )


@pytest.mark.parametrize("text", ["GATTACA", "asdfgh"])
def test_protein_can_be_asked_for(text):
    assert only(text, alphabet="protein").consensus == text.upper()
    assert only(text, alphabet="protein").alphabet == PROTEIN


@pytest.mark.parametrize(
    "text",
    [
        "hello world",
        "not a motif",
        "asdfgh",
        "a bad day",
        "banana",
        "Test",
        "this\nthat",
        "42",
        "TGACTCAE",
        "a,b\nc,d",
    ],
)
def test_words_and_slips_are_refused_with_their_line(text):
    assert refusal("\n" + text).line == 2


@pytest.mark.parametrize(
    ("text", "doubt"), [("TGA-TCA", "Dashes"), ("TGACTCA CACGTG", "Spaces"), ("ACGT" * 20, "long")]
)
def test_a_string_that_may_mean_something_else_is_pointed_out(text, doubt):
    assert doubt in parse_motifs(text).warnings[0]


def test_a_choice_of_letters_may_be_repeated():
    np.testing.assert_array_equal(only("CC(A/T)6GG").probabilities, only("CCWWWWWWGG").probabilities)


@pytest.mark.parametrize(
    ("text", "spelling"),
    [("(CA)n", "(CA)5"), ("(A)n", "(A)5"), ("TGAC/GTCA", "(C/G)"), ("TGA(CG)TCA", "[CG]")],
)
def test_a_near_miss_is_given_the_accepted_spelling(text, spelling):
    assert spelling in refusal(text).cause


def test_one_long_string_among_motifs_is_named_with_the_option_that_reads_it():
    text = "AP1 TGASTCA\nloxP ATAACTTCGTATAATGTATGCTATACGAAGTTAT"
    error = refusal(text)
    assert (error.line, "“loxP”" in error.cause, "“lines”" in error.cause) == (2, True, True)
    assert len(parse_motifs(text, lines="motifs").motifs) == 2


def test_equally_long_lines_are_sites_unless_told_otherwise():
    reading = parse_motifs("\n".join(SITES))
    np.testing.assert_array_equal(reading.motifs[0].counts, COUNTS)
    assert reading.guesses == {"lines": "sites"}
    assert "aligned sites" in reading.warnings[0]
    assert len(parse_motifs("\n".join(SITES), lines="motifs").motifs) == 20
    assert parse_motifs("\n".join(SITES), lines="sites").warnings == ()


def test_equally_long_lines_of_ambiguity_codes_are_separate_motifs():
    reading = parse_motifs("TGASTCA\nCACGTGR")
    assert (len(reading.motifs), reading.guesses) == (2, {"lines": "motifs"})


def test_peptides_spelt_with_ambiguity_codes_are_still_sites():
    motif = only("RRASV\nRRGSV\nKRASV\nRKATV")
    assert (motif.alphabet.name, motif.consensus, motif.sites) == ("protein", "RRASV", 4)


@pytest.mark.parametrize(
    ("text", "id", "width"),
    [
        ("Myc CACGTG", "Myc", 6),
        ("SRY AACAAT", "SRY", 6),
        ("RRR CATG", "RRRCATG", 7),
        ("AGG(N)3T", "AGG(N)3T", 7),
    ],
)
def test_a_gene_symbol_is_not_read_as_ambiguity_codes(text, id, width):
    assert (only(text).id, only(text).width) == (id, width)


def test_one_short_site_is_pointed_out():
    text = "ACGTAC\nACGTAA\nACGTA\nACGTAG"
    assert "line 3" in parse_motifs(text).warnings[0]
    assert refusal(text, lines="sites").line == 3


@pytest.mark.parametrize("write", ["\n".join, fasta])
def test_a_long_list_of_sites_is_counted_exactly(write):
    np.testing.assert_array_equal(only(write(SITES * 100)).counts, COUNTS * 100)


def test_gaps_are_not_counted_and_n_is_shared():
    assert only("AC-T\nAN-.\nAC-T").counts.tolist() == [[3, 0, 0, 0], [0.25, 2.25, 0.25, 0.25], [0, 0, 0, 2]]


def test_a_gapped_protein_alignment_keeps_every_column():
    motif = only(fasta(["LTM.-RQE", "LPMtlRQE", "LPM.-RQD"]))
    assert (motif.alphabet, motif.consensus) == (PROTEIN, "LPMTLRQE")


@pytest.mark.parametrize("lengths", [[200, 150, 180], [35, 60, 48], [100] * 50, [60] * 3])
def test_unaligned_sequences_get_advice_to_run_a_motif_finder(lengths):
    message = str(refusal(fasta(random_sequences(lengths)), max_width=50, skip_broken=True))
    assert "not aligned" in message
    assert "run a motif finder" in message


def test_sites_with_long_flanks_are_still_sites():
    sites = [flanks[:30] + "TGACGTCA" + flanks[30:] for flanks in random_sequences([60] * 30)]
    assert only(fasta(sites)).consensus[30:38] == "TGACGTCA"


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        ("RxRxxpS", "RxRxxS"),
        ("R-x-x-pThr", "RxxT"),
        ("pYVNV", "YVNV"),
        ("pSQ", "SQ"),
        *((f"Rxx{site}P", "Rxx[ST]P") for site in ("pS/pT", "pS/T", "(pS/pT)", "[pS/pT]", "p[ST]", "[ST]*")),
        *((f"RRAS{mark}LA", "RRASLA") for mark in ("*", "#", "(p)", "(ph)", "[+80]", "(Phospho (STY))")),
        ("RRAsLA", "RRASLA"),
        ("AKT\tRxRxxpS", "RxRxxS"),
        ("RRApSVA\nRKRpTVA", "RRASVA\nRKRTVA"),
    ],
)
def test_a_phosphorylated_residue_is_one_position(marked, plain):
    reading = parse_motifs(marked)
    expected = only(plain, alphabet="protein").probabilities
    np.testing.assert_array_equal(reading.motifs[0].probabilities, expected)
    assert "Phosphorylated" in reading.warnings[0]


def test_a_capital_p_is_proline_and_a_star_in_dna_is_no_phosphate():
    assert only("RxRxxPS").width == 7
    assert "varies in length" in str(refusal("TGAS*"))


@pytest.mark.parametrize(("text", "advice"), [("SQ", "“alphabet” to “protein”"), ("lpetg", "in capitals")])
def test_the_advice_fits_the_string(text, advice):
    assert advice in str(refusal(text))


def test_brackets_without_a_letter_are_refused():
    assert "is not a motif" in str(refusal("RRxS[/]"))
