import csv
import re
from pathlib import Path

import pytest

from comparison import Database, write_motifs
from tests.samples import HOSTILE, RUN, homer, renamed


@pytest.mark.slow
def test_the_table_has_a_row_for_each_motif_and_the_summary_goes_aside(motifweb):
    outcome = motifweb("identify -", stdin=RUN)
    assert outcome.out.startswith("motif_id\tverdict\tlabel\tconfidence\tfactors\tgroup\t")
    assert [row["verdict"] for row in outcome.rows] == [
        *("known", "repeat", "known", "known", "known", "repeat", "unknown", "uninformative")
    ]
    assert "8 motifs, 4 findings: 3 known sites" in outcome.err
    assert "“flat” is nearly flat" in outcome.err
    assert motifweb("identify - --threads 2", stdin=RUN).out == outcome.out


def test_it_points_to_a_database_that_can_then_be_named(motifweb):
    assert "add --organism insects" in motifweb("identify MA1456.2").err
    [row] = motifweb("identify MA1456.2 jaspar2026-insects").rows
    assert (row["verdict"], row["factors"].split(",")[0]) == ("known", "Dref")


def test_rna_is_never_given_a_dna_binding_factor(motifweb):
    [row] = motifweb("identify - jaspar2026-vertebrates", stdin="UGACUCA").rows
    assert row["verdict"] == "unknown"
    dna_binders = {gene for motif in Database.bundled("jaspar2026-vertebrates") for gene in motif.genes}
    assert dna_binders.isdisjoint(row["factors"].split(","))


def test_protein_without_a_database_is_told_how_to_get_one(motifweb):
    assert "motifweb databases add kinases" in motifweb("identify - --alphabet protein", stdin="RRxS").error


@pytest.mark.slow
def test_the_folder_holds_the_site_s_files_and_a_page_that_stands_alone(motifweb):
    Path("run.txt").write_text(renamed("MA0139.2", HOSTILE) + renamed("MA0099.4", "ap1"), encoding="utf-8")
    outcome = motifweb("identify run.txt -o new/out")
    folder = Path("new/out")
    assert {path.name for path in folder.iterdir()} == {
        *("report.html", "motifs.csv", "named.meme", "merged.meme", "methods.txt", "sites.csv"),
        *("summary.svg", "summary.pdf", "summary.png"),
    }
    with (folder / "motifs.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.reader(file)) == list(outcome.rows[0])
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "AP-1 site" in page
    assert "JASPAR 2026 vertebrates and HOCOMOCO" in page
    assert not re.search(r'<script|<img|@import|stylesheet|href="(/|http)', page)
    assert all((folder / link).exists() for link in re.findall(r'<a [^>]*href="([^"#]+)"', page))
    assert (folder / "summary.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("line", ["missing.txt", "queries.jaspar no-such-database"])
def test_an_error_leaves_no_folder(motifweb, line):
    assert motifweb(f"identify {line} -o out").error
    assert not Path("out").exists()


def test_a_reader_s_warning_reaches_the_row_of_its_motif(motifweb):
    text = renamed("MA0139.2", "twice") + renamed("MA0099.4", "twice") + renamed("MA0004.1", "once")
    assert ["share an id" in row["warning"] for row in motifweb("identify -", stdin=text).rows] == [
        True,
        True,
        False,
    ]


def test_further_files_are_said_to_be_the_database(motifweb):
    assert (
        "“targets.jaspar” served as the known motifs"
        in motifweb("identify queries.jaspar targets.jaspar").err
    )


def test_names_may_be_piped(motifweb):
    outcome = motifweb("identify -", stdin="CTCF\nREST\nGATA1\n")
    assert [row["label"] for row in outcome.rows] == ["CTCF site", "RE1 (NRSE, REST site)", "GATA site"]
    assert "“REST” was taken as" in outcome.err
    assert "ALPHABET= ACDEF" in motifweb("convert -", stdin="REST").out


@pytest.mark.slow
def test_unmatched_rna_is_told_what_is_not_installed(motifweb):
    outcome = motifweb("identify -", stdin="CGAUUCGCGUAACG")
    assert "databases add attract" in outcome.err
    assert "databases add attract" in outcome.rows[0]["warning"]


def test_a_plant_s_site_is_not_named_after_a_zinc_finger_or_called_new(motifweb):
    outcome = motifweb("identify -", stdin="GGNCCCAC")
    assert outcome.rows[0]["verdict"] == "unknown"
    assert "1 motif, 1 finding: 1 known in another database" in outcome.err


def test_a_larger_family_does_not_outvote_an_exact_match_in_silence(motifweb):
    [row] = motifweb("identify TGTCGG jaspar2026-plants").rows
    assert row["label"].startswith("Auxin response element") or row["grade"] == "possible"


def test_few_targets_are_warned_of_as_on_the_site(motifweb):
    assert "With only 3 targets" in motifweb("identify TGASTCA queries.jaspar").err


@pytest.mark.slow
def test_also_adds_a_run_and_its_name_stays_text(motifweb):
    Path("a.motifs").write_text(homer("ap1", "MA0099.4") + homer("ctcf", "MA0139.2"))
    Path("b.motifs").write_text(homer("ap1", "MA0476.2"))
    outcome = motifweb("identify a.motifs --also b.motifs --run-name =<b>x -o out")
    assert [(row["run"], row["status"]) for row in outcome.rows] == [
        *[("=<b>x", "known")] * 2,
        ("b", "known"),
    ]
    assert "Only in =<b>x: CTCF site." in outcome.err
    assert "'=<b>x: presence" in Path("out/runs.csv").read_text()
    assert "=&lt;b&gt;x" in Path("out/runs.svg").read_text(encoding="utf-8")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "Only in =&lt;b&gt;x" in page
    assert "<b>x" not in page


def test_more_names_than_runs_are_refused(motifweb):
    assert "holds 1 run" in motifweb("identify queries.jaspar --run-name a --run-name b").error


@pytest.mark.slow
def test_a_run_of_another_organism_is_told_which_flag_to_add(motifweb):
    run = write_motifs(Database.bundled("jaspar2026-plants").motifs[::80])
    assert motifweb("identify -", stdin=run).err.count("add --organism plants") == 1
    assert "--organism" not in motifweb("identify - --organism arabidopsis", stdin=run).err
    assert "Did you mean yeast?" in motifweb("identify TGASTCA --organism yeest").error


@pytest.mark.slow
def test_a_table_of_genes_orders_the_factors(motifweb):
    Path("rna.csv").write_text("gene,TPM\nBatf3,40\nFOS,2\n")
    done = motifweb("identify - --genes rna.csv --min-expression 5 -o out", stdin="TGASTCA")
    [row] = done.rows
    assert (row["factors"].split(",")[0], row["listed_factors"]) == ("BATF3", "BATF3")
    assert "1 reaches 5 in “TPM”" in done.err
    assert "1 reaches 5 in “TPM”" in Path("out/report.html").read_text(encoding="utf-8")
    assert "list of genes" in Path("out/methods.txt").read_text(encoding="utf-8")


def test_genes_that_cannot_be_used_stop_the_command(motifweb):
    Path("fruit.txt").write_text("apple\npear\n")
    for flags, cause in (
        ("--genes fruit.txt", "fruit.txt: Your list has 2 names"),
        ("--genes absent.txt", "Cannot read absent.txt"),
        ("--min-expression 2", "--genes"),
    ):
        assert cause in motifweb(f"identify - {flags}", stdin="ATGACTCAT").error
