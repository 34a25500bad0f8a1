import re
from pathlib import Path

import pytest

from motifweb.cli import report, tomtom_search

FILES = "queries.jaspar targets.jaspar"


def page():
    return Path("tomtom_out/tomtom.html").read_text(encoding="utf-8")


def contents(folder):
    return {path.name: path.read_text(encoding="utf-8") for path in Path(folder).iterdir()}


def test_the_default_folder_holds_the_table_the_xml_and_the_page(motifweb):
    outcome = motifweb(f"tomtom {FILES}")
    assert (outcome.status, outcome.out) == (0, "")
    assert set(contents("tomtom_out")) == {"tomtom.tsv", "tomtom.xml", "tomtom.html"}
    assert contents("tomtom_out")["tomtom.tsv"] == motifweb(f"tomtom -text {FILES}").out
    assert motifweb(f"tomtom -verbosity 1 {FILES}").err == ""


def test_o_makes_a_folder_and_refuses_one_that_exists(motifweb):
    assert motifweb(f"tomtom -o new/out {FILES}").status == 0
    before = contents("new/out")
    assert "use -oc" in motifweb(f"tomtom -o new/out -norc {FILES}").error
    assert contents("new/out") == before


def test_oc_replaces_our_files_and_no_others(motifweb):
    Path("out").mkdir()
    for name in ("tomtom.tsv", "tomtom.xml", "notes.txt"):
        Path("out", name).write_text("old")
    assert motifweb(f"tomtom -oc out {FILES}").status == 0
    assert contents("out")["notes.txt"] == "old"
    assert contents("out")["tomtom.tsv"].startswith("Query_ID")
    assert contents("out")["tomtom.xml"].startswith("<?xml")


@pytest.mark.parametrize(
    "line",
    ["missing targets.jaspar", f"-thresh 2 {FILES}", f"--background 1,2,3 {FILES}", f"-bfile no {FILES}"],
)
def test_an_error_leaves_no_folder(motifweb, line):
    assert motifweb(f"tomtom -o new/out {line}").error
    assert not Path("new").exists()


@pytest.mark.slow
def test_an_interrupted_search_spares_earlier_results(motifweb, monkeypatch):
    motifweb(f"tomtom {FILES}")
    before, outputs = contents("tomtom_out"), tomtom_search.outputs

    def interrupted(*arguments, **options):
        yield next(outputs(*arguments, **options))
        raise KeyboardInterrupt

    monkeypatch.setattr(tomtom_search, "outputs", interrupted)
    assert motifweb(f"tomtom -norc {FILES}").status == 130
    assert contents("tomtom_out") == before


def test_a_place_that_cannot_be_written_is_named(motifweb):
    assert "is a file" in motifweb(f"tomtom -oc queries.jaspar {FILES}").error
    inside_a_file = Path("queries.jaspar", "out")
    assert f"Cannot make the folder {inside_a_file}" in motifweb(f"tomtom -oc {inside_a_file} {FILES}").error
    Path("out/tomtom.html").mkdir(parents=True)
    assert "Cannot write out" in motifweb(f"tomtom -oc out {FILES}").error
    assert [path.name for path in Path("out").iterdir()] == ["tomtom.html"]


def test_the_page_draws_every_match_from_letters_that_it_holds(motifweb):
    motifweb(f"tomtom -thresh 0.01 {FILES}")
    matches = len(motifweb(f"tomtom -text -thresh 0.01 {FILES}").rows)
    assert page().count("<tr data-flippable>") == matches > 3
    used = set(re.findall(r'<use[^>]* href="#([^"]+)"', page()))
    assert used
    assert used <= set(re.findall(r' id="([^"]+)"', page()))
    assert not re.search(r"<script|src=|@import|stylesheet", page())
    assert "shows only" not in page()


def test_the_page_says_where_it_shows_only_the_top_matches(motifweb):
    motifweb(f"tomtom -thresh 1 {FILES}")
    assert page().count("<tr data-flippable>") == 75
    assert page().count("The top 25 of") == 3


@pytest.mark.parametrize(("limit", "value", "shown"), [("MAX_ALIGNMENTS", 2, 2), ("MAX_LETTERS", 100, 1)])
def test_the_page_says_when_it_leaves_out_queries(motifweb, monkeypatch, limit, value, shown):
    monkeypatch.setattr(report, limit, value)
    motifweb(f"tomtom {FILES}")
    assert f"only the first {shown} of 3 queries" in page()
    assert page().count('id="query-') == shown


def test_a_query_with_no_match_shows_the_nearest_as_not_significant(motifweb):
    motifweb("tomtom -thresh 1e-30 - targets.jaspar", stdin="ACGTTG")
    assert "not significant" in page()
    assert page().count("<tr data-flippable>") == 3


def test_names_stay_text_in_the_page(motifweb):
    name = '<i>é$hits&"</i>'
    text = motifweb("convert queries.jaspar").out.replace("MOTIF MA0139.2 CTCF", f"MOTIF {name} {name}")
    Path("a&b.meme").write_text(text + "URL javascript:alert(1)\n", encoding="utf-8")
    assert motifweb("tomtom -thresh 1 a&b.meme a&b.meme").status == 0
    assert "&lt;i&gt;é$hits&amp;&quot;&lt;/i&gt;" in page()
    assert not re.search("<i>|a&b|javascript:", page())


@pytest.mark.slow
def test_png_and_eps_add_a_pair_of_logos_for_each_match(motifweb):
    Path("t.txt").write_text(">../up\nTGACTCAT\n>..:up\nTGACTCAT\n")
    assert motifweb("tomtom -png -eps -thresh 1 --lines motifs - t.txt", stdin=">q\nATGAGTCA").status == 0
    logos = {path.name: path.read_bytes()[:4] for path in Path("tomtom_out").glob("align_*")}
    assert logos == {
        f"align_q_0_-.._up{copy}.{format}": signature
        for copy in ("", "_2")
        for format, signature in (("png", b"\x89PNG"), ("eps", b"%!PS"))
    }
