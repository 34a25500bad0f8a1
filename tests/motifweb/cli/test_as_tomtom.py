import csv
import tomllib
from importlib.metadata import EntryPoint
from pathlib import Path
from xml.etree import ElementTree

import pytest

from motifweb.cli import main_as_tomtom

FILES = "queries.jaspar targets.jaspar"
HEAD = "MEME version 4\nALPHABET= ACGT\n\n"
AP1 = "0 0 0 1\n0 0 1 0\n1 0 0 0\n0 .5 .5 0\n0 0 0 1\n0 1 0 0\n1 0 0 0\n"


def meme(id, matrix=AP1, sites=20):
    shape = f"alength= 4 w= {len(matrix.splitlines())} nsites= {sites}"
    return f"MOTIF {id}\nletter-probability matrix: {shape}\n{matrix}\n"


BROKEN = meme("bad", AP1 + "0 1 0\n" + AP1)
ZEROS = meme("bad", AP1 + "0 0 0 0\n" + AP1)
WIDE = meme("bad", "1 0 0 0\n" * 101)


@pytest.fixture
def tomtom(motifweb):
    return lambda line, *words: motifweb(line, *words, main=main_as_tomtom)


def matches(outcome):
    assert outcome.status == 0, outcome.err
    return list(csv.DictReader(outcome.out.splitlines()[:-4], delimiter="\t"))


def queries(outcome):
    return list(dict.fromkeys(row["Query_ID"] for row in matches(outcome)))


def test_the_executable_is_declared():
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text(encoding="utf-8"))
    declared = project["project"]["scripts"]["motifweb-tomtom"]
    assert EntryPoint("motifweb-tomtom", declared, "console_scripts").load() is main_as_tomtom


@pytest.mark.parametrize("flags", ["", "-thresh 1e-300"])
def test_the_table_is_ours_with_a_blank_line_and_three_comments(tomtom, motifweb, flags):
    *table, blank, first, second, third = tomtom(f"-text {flags} {FILES}").out.splitlines()
    assert table == motifweb(f"tomtom -text {flags} {FILES}").out.splitlines()
    assert (blank, first[0], second[0]) == ("", "#", "#")
    assert third.split() == f"# motifweb-tomtom -text {flags} {FILES}".split()


def test_both_ways_of_cutting_the_footer_leave_every_match_whatever_the_command_line(tomtom, motifweb):
    folder = 'a\tb\n "c'
    assert tomtom(f"{FILES} -oc", folder).status == 0
    lines = Path(folder, "tomtom.tsv").read_text().splitlines()
    expected = motifweb(f"tomtom -text {FILES}").rows
    assert list(csv.DictReader(lines[:-4], delimiter="\t")) == expected
    assert list(csv.DictReader(lines, delimiter="\t"))[:-3] == expected


def test_a_repeated_id_is_discarded_within_a_file_and_kept_between_files(tomtom):
    Path("a.meme").write_text(HEAD + meme("m") + meme("m", AP1 + AP1) + meme("n"))
    Path("b.meme").write_text(HEAD + meme("m"))
    outcome = tomtom("-text -verbosity 1 -thresh 1 b.meme a.meme b.meme")
    rows = matches(outcome)
    assert [(row["Target_ID"], len(row["Target_consensus"])) for row in rows] == [
        ("m", 7),
        ("n", 7),
        ("m", 7),
    ]
    assert float(rows[0]["E-value"]) == pytest.approx(3 * float(rows[0]["p-value"]), rel=1e-5)
    assert "Discarding motif “m” of a.meme: an earlier one has the same id." in outcome.err.splitlines()
    assert tomtom("-thresh 1 a.meme a.meme b.meme").status == 0
    root = ElementTree.parse("tomtom_out/tomtom.xml")
    assert [motif.get("length") for motif in root.findall("queries/motif")] == ["7", "7"]
    assert [(db.get("loaded"), db.get("excluded")) for db in root.iter("db")] == [
        ("2", "1"),
        ("2", "1"),
        ("1", "0"),
    ]


def test_the_stand_in_offers_no_adjusted_columns(tomtom):
    assert "There is no flag --adjust" in tomtom(f"-text --adjust {FILES}").err


@pytest.mark.parametrize("bad", [BROKEN, ZEROS, WIDE], ids=["broken", "zeros", "wide"])
def test_a_broken_or_wide_query_is_skipped_and_keeps_its_place(tomtom, bad):
    Path("q.meme").write_text(HEAD + meme("first") + bad + meme("third") + meme("fourth"))
    outcome = tomtom("-text -thresh 1 q.meme targets.jaspar")
    assert queries(outcome) == ["first", "third", "fourth"]
    (warning,) = outcome.err.splitlines()
    assert warning.startswith("Warning: ")
    assert "“bad”" in warning
    assert queries(tomtom("-text -mi 3 q.meme targets.jaspar")) == ["third"]
    assert queries(tomtom("-text -thresh 1 -mi 2 q.meme targets.jaspar")) == []


@pytest.mark.parametrize("content", [BROKEN, BROKEN + meme("sound")])
def test_a_broken_target_is_skipped(tomtom, content):
    Path("t.meme").write_text(HEAD + content)
    outcome = tomtom(f"-text {FILES} t.meme")
    assert len(queries(outcome)) == 3
    assert outcome.err.startswith("Warning: ")


def test_an_absent_query_is_skipped(tomtom):
    outcome = tomtom(f"-text -m nope -m Arnt -mi 9 {FILES}")
    assert queries(outcome) == ["MA0004.1"]
    assert [line[:9] for line in outcome.err.splitlines()] == ["Warning: "] * 2


@pytest.mark.parametrize(("content", "flags"), [(BROKEN, ""), (WIDE, ""), (meme("m"), "-m nope")])
def test_with_no_query_left_the_files_are_whole_and_empty(tomtom, content, flags):
    Path("q.meme").write_text(HEAD + content)
    assert matches(tomtom(f"-text -thresh 1 {flags} q.meme targets.jaspar")) == []
    assert tomtom(f"{flags} q.meme targets.jaspar").status == 0
    assert len(Path("tomtom_out/tomtom.tsv").read_text().splitlines()) == 5
    assert ElementTree.parse("tomtom_out/tomtom.xml").findall("matches/*") == []
    assert Path("tomtom_out/tomtom.html").exists()


@pytest.mark.parametrize(
    ("short", "full"),
    [
        ("-th 1", "-thresh 1"),
        ("--thre=1 -ev", "-thresh 1 -evalue"),
        ("-d pearson -min 5 -inc -verb 1", "-dist pearson -min-overlap 5 -incomplete-scores"),
        ("-q 0.01 -nor", "-thresh 0.01 -norc"),
        ("--quant 0.2", "--quantile 0.2"),
    ],
)
def test_flags_may_be_abbreviated(tomtom, motifweb, short, full):
    assert matches(tomtom(f"-te {short} {FILES}")) == motifweb(f"tomtom -text {full} {FILES}").rows


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"-t {FILES}", "-t could mean -text or -time or -thresh"),
        (f"-overlap 5 {FILES}", "There is no flag -overlap"),
        ("CTCF targets.jaspar", "There is no file or database “CTCF”"),
        (f"-o . {FILES}", "exists already"),
    ],
)
def test_what_cannot_be_done_is_still_an_error(tomtom, line, message):
    outcome = tomtom(line)
    assert (outcome.status, outcome.out) == (1, "")
    assert outcome.err.startswith("Error: ")
    assert message in outcome.err


def test_the_last_of_o_and_oc_wins(tomtom):
    assert tomtom(f"-o . -oc a {FILES}").status == tomtom(f"-oc b -o c {FILES}").status == 0
    assert [path.parent.name for path in sorted(Path().rglob("tomtom.tsv"))] == ["a", "c"]
    assert tomtom(f"-oc d -o a {FILES}").status == 1


def test_the_line_that_modisco_runs_is_silent_and_takes_one_site_as_stated(tomtom):
    soft = ".1 .1 .1 .7\n.1 .1 .7 .1\n.7 .1 .1 .1\n.1 .4 .4 .1\n.1 .1 .1 .7\n.1 .7 .1 .1\n.7 .1 .1 .1\n"
    Path("q.meme").write_text(HEAD + meme("1 TEMP", soft, sites=1))
    flags = "-no-ssc -oc . --verbosity 1 -text -min-overlap 5 -mi 1 -dist pearson -evalue -thresh 10.0"
    outcome = tomtom(f"{flags} q.meme targets.jaspar")
    assert (queries(outcome), outcome.err) == (["1"], "")
    assert not Path("tomtom.tsv").exists()
    tomtom("q.meme targets.jaspar")
    assert ElementTree.parse("tomtom_out/tomtom.xml").find("queries/motif").get("nsites") == "1"


def test_without_arguments_the_flags_are_listed_on_standard_error(tomtom):
    outcome = tomtom("")
    assert (outcome.status, outcome.out) == (1, "")
    assert "-min-overlap" in outcome.err
