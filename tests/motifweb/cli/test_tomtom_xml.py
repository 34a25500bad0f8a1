import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from comparison import parse_motifs, write_motifs
from motifweb.cli import inputs

FILES = "queries.jaspar targets.jaspar"


@pytest.fixture
def xml(motifweb):
    def run(line, **given):
        outcome = motifweb(f"tomtom {line}", **given)
        assert outcome.status == 0, outcome.err
        return ElementTree.parse("tomtom_out/tomtom.xml").getroot()

    return run


def joined(root):
    """Each match with its query, target and target's database, found by their places as R's memes does."""
    queries, targets, databases = map(root.findall, ("queries/motif", "targets/motif", "target_dbs/db"))
    for query in root.findall("matches/query"):
        for match in query:
            target = targets[int(match.get("idx"))]
            yield queries[int(query.get("idx"))], target, databases[int(target.get("db"))], match


def matrix(motif, letters="ACGT"):
    return np.array([[float(pos.get(letter)) for letter in letters] for pos in motif])


def test_the_matches_are_those_of_the_table(xml, motifweb):
    line = f"-thresh 0.1 {FILES} jaspar2026-nematodes"
    strands = {"n": "+", "y": "-"}
    found = [
        [
            query.get("id"),
            target.get("id"),
            *map(match.get, ("off", "pv", "ev", "qv")),
            strands[match.get("rc")],
        ]
        for query, target, _, match in joined(xml(line))
    ]
    rows = [list(row.values()) for row in motifweb(f"tomtom -text {line}").rows]
    assert found == [[*row[:6], row[-1]] for row in rows]
    assert {row[-1] for row in found} == {"+", "-"}


def test_each_target_is_listed_once_under_the_argument_that_held_it(xml, jaspar):
    Path("one.jaspar").write_text(write_motifs(replace(jaspar["MA0004.1"], id="mine"), "jaspar"))
    root = xml("-m Arnt -thresh 1 queries.jaspar one.jaspar jaspar2026-nematodes queries.jaspar")
    sizes = {db.get("name"): int(db.get("loaded")) for db in root.find("target_dbs")}
    assert list(sizes) == ["one", "jaspar2026-nematodes", "queries"]
    homes = {target.get("id"): db.get("name") for _, target, db, _ in joined(root)}
    assert (homes["mine"], homes["MA0139.2"]) == ("one", "queries")
    assert {name: list(homes.values()).count(name) for name in sizes} == sizes
    assert len(root.find("targets")) == len(homes)


def test_matrices_are_those_that_were_scored_each_on_its_own_strand(xml, jaspar):
    root = xml(f"-motif-pseudo 5 --background 3,2,2,3 {FILES}")
    background = np.array([0.3, 0.2, 0.2, 0.3])
    assert root.find("model/background").attrib.keys() == {"from", *"ACGT"}
    assert matrix([root.find("model/background")])[0] == pytest.approx(background)
    for motif in root.iter("motif"):
        known = jaspar[motif.get("id")]
        expected = (known.probabilities * known.sites + 5 * background) / (known.sites + 5)
        assert matrix(motif) == pytest.approx(expected, rel=1e-5)
        assert (motif.get("alt"), int(motif.get("length"))) == (known.name, known.width)
        assert int(motif.get("nsites")) == known.sites


def test_a_query_without_a_match_is_listed_but_has_no_matches(xml):
    root = xml("-thresh 1e-4 --lines motifs - targets.jaspar", stdin=">none\nACGTTGCAT\n>ap1\nATGAGTCAT\n")
    assert [motif.get("id") for motif in root.find("queries")] == ["none", "ap1"]
    assert [query.get("idx") for query in root.find("matches")] == ["1"]


@pytest.mark.parametrize(
    ("text", "flags", "letters", "strands"),
    [
        ("TGACTCA", "", "ACGT", "both"),
        ("TGACTCA", "-norc", "ACGT", "forward"),
        ("UGCAUG", "", "ACGU", "none"),
        ("MKLLPEFIQ", "", "ACDEFGHIKLMNPQRSTVWY", "none"),
    ],
)
def test_the_alphabet_and_strands_are_stated(xml, text, flags, letters, strands):
    root = xml(f"-thresh 1 {flags} - -", stdin=f">m\n{text}")
    core = [letter.get("symbol") for letter in root.iter("letter") if "equals" not in letter.attrib]
    assert ("".join(core), root.findtext("model/strands")) == (letters, strands)
    assert "".join(letters[i] for i in matrix(root.find("targets/motif"), letters).argmax(axis=1)) == text


def test_users_text_stays_text(xml, monkeypatch):
    wild = '<a b="c">&amp;\'é\x00\uffff]]>'

    def with_wild_names(*arguments, **options):
        reading = parse_motifs(*arguments, **options)
        return replace(
            reading, motifs=(replace(reading.motifs[0], id=wild, name=wild, url=wild),), places=(1,)
        )

    monkeypatch.setattr(inputs, "parse_motifs", with_wild_names)
    Path("a&b.txt").write_text("TGACTCA")
    root = xml("-thresh 1 a&b.txt a&b.txt")
    ((query, target, database, _),) = joined(root)
    assert {query.get("id"), target.get("alt"), target.get("url")} == {'<a b="c">&amp;\'é  ]]>'}
    assert database.get("source") == "a&b.txt"
    assert root.findtext("model/command_line") == "motifweb tomtom -thresh 1 a&b.txt a&b.txt"


@pytest.mark.parametrize(
    ("given", "written"), [("4.1e-009", "4.1e-9"), ("2.5e-1234", "2.5e-1234"), ("0", None)]
)
def test_a_motif_has_its_finders_e_value_where_it_has_one(xml, given, written):
    matrix = f"letter-probability matrix: w= 2 nsites= 9 E= {given}\n1 0 0 0\n0 1 0 0\n"
    Path("m.meme").write_text(f"MEME version 4\nALPHABET= ACGT\nMOTIF m\n{matrix}")
    assert [motif.get("evalue") for motif in xml("-thresh 1 m.meme m.meme").iter("motif")] == [written] * 2


@pytest.mark.parametrize(
    ("text", "not_last"), [("TGACTCA", "Not T"), ("UGCAUG", "Not U"), ("MKLLPEFIQ", "Valine")]
)
def test_every_letter_has_a_name_and_the_core_ones_a_colour(xml, text, not_last):
    letters = {
        letter.get("symbol"): letter.attrib for letter in xml("- -", stdin=f">m\n{text}").iter("letter")
    }
    assert letters["V"]["name"] == not_last
    for letter in letters.values():
        assert letter["name"]
        assert "equals" in letter or re.fullmatch("[0-9A-F]{6}", letter["colour"])


def test_queries_that_were_not_chosen_count_as_excluded(xml):
    database = xml(f"-m Arnt {FILES}").find("query_dbs/db")
    assert (database.get("loaded"), database.get("excluded")) == ("1", "2")


def test_each_match_has_an_anchor_by_its_places_and_one_by_its_ids(xml):
    root = xml(f"-thresh 0.1 {FILES}")
    rows = Path("tomtom_out/tomtom.html").read_text().split("<tr")
    queries, checked = list(root.find("queries")), 0
    for query, target, _, match in joined(root):
        [row] = [row for row in rows if f'id="match_{queries.index(query)}_{match.get("idx")}"' in row]
        assert f'id="match_{query.get("id")}_{target.get("id")}"' in row
        assert target.get("alt") in row
        checked += 1
    assert checked > 3
