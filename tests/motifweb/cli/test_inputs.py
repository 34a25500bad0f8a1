import gzip
from dataclasses import replace
from pathlib import Path

import pytest

from comparison import parse_motifs, read_motifs, write_motifs
from motifweb.cli import inputs

READERS = [
    "convert {}",
    "threshold --pvalue 0.01 {}",
    "cluster {}",
    "tomtom -text -thresh 1 {} targets.jaspar",
    "jaccard --cutoff 0 {} targets.jaspar",
]
SQUARE = "7 1 1 1\n7 1 1 1\n1 7 1 1\n1 1 1 7\n"
ONE_BROKEN = "".join(
    f">{id}\nA [9 0 {last}]\nC [0 9 0]\nG [0 0 0]\nT [0 0 0]\n"
    for id, last in [("m1", 9), ("m2", "x"), ("m3", 9)]
)


def converted(outcome):
    assert outcome.status == 0, outcome.err
    return parse_motifs(outcome.out).motifs


@pytest.mark.parametrize("format", ["meme", "jaspar", "transfac", "homer", "cluster-buster"])
def test_convert_writes_each_format_unsmoothed(motifweb, jaspar, format):
    outcome = motifweb(f"convert queries.jaspar --to {format}")
    assert outcome.out == write_motifs(read_motifs("queries.jaspar"), format)
    assert converted(outcome)[1].probabilities == pytest.approx(jaspar["MA0004.1"].probabilities, abs=1e-5)


def test_motifs_come_from_files_standard_input_and_databases(motifweb):
    Path("q.gz").write_bytes(gzip.compress(b">zipped\nCACGTG"))
    motifs = converted(motifweb("convert q.gz - jaspar2026-nematodes", stdin=">piped\nTGACTCA"))
    assert [motif.id for motif in motifs[:2]] == ["zipped", "piped"]
    assert len(motifs) == 2 + len(converted(motifweb("convert jaspar2026-nematodes")))


def test_standard_input_can_be_both_queries_and_targets(motifweb):
    assert len(motifweb("jaccard --cutoff 0 - -", stdin=Path("queries.jaspar").read_text()).rows) == 9


def test_a_file_wins_over_a_database_of_the_same_name(motifweb):
    Path("jaspar2026-core").write_text("CACGTG")
    assert len(converted(motifweb("convert jaspar2026-core"))) == 1


@pytest.mark.parametrize("command", READERS)
def test_every_command_names_the_flag_that_overrides_a_guess(motifweb, command):
    lines = "CACGTGAC\nTGACTCAT\n"
    guessed = motifweb(command.format("-"), stdin=lines)
    told = motifweb(command.format("- --lines motifs"), stdin=lines)
    assert "--lines motifs" in guessed.err
    assert "--lines" not in told.err
    assert told.status == 0
    assert told.out != guessed.out


@pytest.mark.slow
@pytest.mark.parametrize("command", READERS)
def test_a_broken_motif_stops_every_command_unless_it_is_skipped(motifweb, command):
    Path("three.txt").write_text(ONE_BROKEN)
    error = motifweb(command.format("three.txt")).error
    assert all(part in error for part in ("three.txt", "m2", "--skip-broken"))
    skipped = motifweb(command.format("three.txt --skip-broken"))
    assert "m2" in skipped.err
    assert "m3" in skipped.out


@pytest.mark.parametrize("command", READERS)
def test_tabs_and_line_ends_in_ids_never_break_the_output(motifweb, monkeypatch, command):
    def with_wild_ids(*arguments, **options):
        reading = parse_motifs(*arguments, **options)
        wild = [replace(m, id=f"a\tb\r\n{m.id}", name="c\td\u2028e") for m in reading.motifs]
        return replace(reading, motifs=tuple(wild))

    def shape(outcome):
        return [line.count("\t") for line in outcome.out.splitlines()]

    tame = motifweb(command.format("queries.jaspar"))
    monkeypatch.setattr(inputs, "parse_motifs", with_wild_ids)
    assert shape(motifweb(command.format("queries.jaspar"))) == shape(tame) != []


def test_the_layout_alphabet_and_sites_can_be_set(motifweb):
    assert "--layout" in motifweb("convert -", stdin=SQUARE).err
    assert converted(motifweb("convert - --layout rows", stdin=SQUARE))[0].consensus == "AACT"
    assert converted(motifweb("convert - --layout columns", stdin=SQUARE))[0].consensus == "AGAT"
    assert converted(motifweb("convert - --alphabet rna", stdin="TGTAAATA"))[0].consensus == "UGUAAAUA"
    assert converted(motifweb("convert - --sites 77", stdin="0.7 0.1 0.1 0.1\n" * 5))[0].sites == 77


def test_trimming_says_what_was_cut(motifweb):
    outcome = motifweb("convert - --trim", stdin=">ap1\nNNTGASTCAN")
    assert converted(outcome)[0].width == 7
    assert "Trimmed “ap1” to columns 3 to 9 of 10." in outcome.err


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("missing.meme", "no file, database, motif or factor “missing.meme”"),
        ("JASPAR2026-plant", "Did you mean jaspar2026-plants?"),
        ("x1" * 5000, "There is no file"),
        ("data", "There is no file “data”. For the string, write DATA."),
        ("cisbp", "motifweb databases add cisbp"),
        ("-", "stdin"),
    ],
)
def test_an_argument_that_holds_no_motifs_is_named(motifweb, source, message):
    assert message in motifweb("convert", source).error


@pytest.mark.parametrize("command", ["tomtom -text", "jaccard"])
def test_a_query_that_cannot_be_searched_is_found_before_any_output(motifweb, command):
    late = ">wide\n" + "7 1 1 1\n" * 101
    assert "101 columns" in motifweb(f"{command} - targets.jaspar", stdin=late).error
    assert "--alphabet" in motifweb(f"{command} - targets.jaspar", stdin=">p\nMKLLPEFIQ").error


@pytest.mark.parametrize("command", ["jaccard", "tomtom -text"])
def test_one_wide_query_does_not_stop_the_others(motifweb, command):
    queries = ">narrow\n" + "7 1 1 1\n" * 6 + ">wide\n" + "7 1 1 1\n" * 101
    outcome = motifweb(f"{command} - targets.jaspar", stdin=queries)
    assert (outcome.status, "“wide” (101)" in outcome.err) == (0, True)


def test_advice_names_the_flag(motifweb):
    scores = "MEME version 5\nMOTIF m\nletter-probability matrix:\n" + "0.3 -0.01 0 0\n0 0 0.2 -0.01\n" * 3
    assert "add --values contributions" in motifweb("convert -", stdin=scores).error


def test_a_peptide_that_is_also_a_factor_says_so(motifweb):
    assert "For the known motif of VDR" in motifweb("convert -", stdin="VDR\n").err


def test_a_phosphopeptide_may_be_an_argument(motifweb):
    assert "RxRxxpS\tRxRxxS" in motifweb("convert RxRxxpS --to consensus").out


def test_skipping_is_not_suggested_where_nothing_would_be_left(motifweb):
    assert (
        "--skip-broken" not in motifweb("convert -", stdin=">m\nA [9 x]\nC [0 0]\nG [0 0]\nT [0 0]\n").error
    )


def test_targets_of_one_id_in_two_files_are_told_apart(motifweb):
    Path("a.txt").write_text(">m1\nTGACTCA")
    Path("b.txt").write_text(">m1\nTGACTCC")
    outcome = motifweb("tomtom -text -thresh 1 a.txt a.txt b.txt")
    assert [row["Target_ID"] for row in outcome.rows] == ["m1", "m1_2"]
    assert "“m1” became “m1_2”" in outcome.err


COMPARERS = [
    "tomtom -text {} targets.jaspar",
    "jaccard {} targets.jaspar",
    "jaccard --matrix {} CTCF",
    "cluster {} CTCF",
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("command", COMPARERS)
@pytest.mark.parametrize(
    ("text", "caution"), [("0.26 0.24 0.25 0.25\n" * 12, "nearly flat"), ("UGACUCA", "reading U as T")]
)
def test_the_site_s_warnings_are_given_once(motifweb, command, text, caution):
    outcome = motifweb(command.format("-"), stdin=text)
    assert (outcome.status, outcome.err.count(caution)) == (0, 1)


@pytest.mark.parametrize("command", ["tomtom -text", "jaccard"])
def test_an_rna_target_does_not_hide_a_reversed_dna_one(motifweb, command):
    Path("rna.txt").write_text("UGACUCA")
    best = motifweb(f"{command} GCGCCCCCTGGTGGC jaspar2026-vertebrates rna.txt").rows[0]
    assert {"MA0139.2", "-"} <= set(best.values())


@pytest.mark.parametrize(
    ("text", "id", "said"),
    [
        ("MA0139.2", "MA0139.2", "taken as MA0139.2 (CTCF)"),
        ("oct4", "MA1115.2", "taken as POU5F1"),
        ("TGASTCA", "TGASTCA", "taken as a string of DNA."),
        ("TGA[CG]TCA", "TGA[CG]TCA", "taken as a string of DNA."),
        ("gata", "GATA", "taken as a string of DNA."),
        ("MYC", "MYC", "taken as a string of DNA. For the known motif of MYC, give MA"),
    ],
)
def test_an_id_a_factor_or_a_string_is_taken_and_said_to_be(motifweb, text, id, said):
    outcome = motifweb(f"tomtom -text -verbosity 1 -thresh 1 {text} targets.jaspar")
    assert {row["Query_ID"].upper() for row in outcome.rows} == {id}
    assert outcome.err.count(said) == 1


def test_two_known_motifs_are_compared_by_their_ids(motifweb):
    (row,) = motifweb("jaccard MA0139.2 MA1930.2").rows
    assert float(row["jaccard"]) == pytest.approx(0.14457, abs=5e-6)


@pytest.mark.parametrize("name", ["CTCF", "GATA", "MA0139.2"])
def test_a_file_wins_over_a_name_or_a_string(motifweb, name):
    Path(name).write_text(">mine\nCACGTG")
    outcome = motifweb(f"convert {name}")
    assert ([motif.id for motif in converted(outcome)], outcome.err) == (["mine"], "")


def test_a_folder_is_read_whole_but_does_not_hide_a_database(motifweb):
    for folder in map(Path, ("run", "jaspar2026-nematodes")):
        folder.mkdir()
        (folder / "a.txt").write_text(">a\nCACGTG")
        (folder / "b.txt").write_text(">b\nTGACTCA")
    outcome = motifweb("convert run")
    assert [motif.id for motif in converted(outcome)] == ["a", "b"]
    assert "run: read 2 motifs" in outcome.err
    assert len(converted(motifweb("convert jaspar2026-nematodes"))) > 50


def test_the_kind_of_numbers_can_be_set(motifweb):
    energies = "0 2 3 1\n4 0 2 5\n1 1 0 3\n6 2 2 0\n0 3 1 1\n"
    assert converted(motifweb("convert - --values energies", stdin=energies))[0].consensus == "ACGTA"
    assert converted(motifweb("convert - --values counts", stdin=energies))[0].consensus == "GTTAC"
