import sys
from itertools import count
from pathlib import Path

import pytest

from comparison import Database, read_motifs, search
from comparison.tomtom import METRICS
from motifweb.cli.tomtom_flags import UNSUPPORTED
from motifweb.cli.tomtom_search import Search
from motifweb.results import tomtom_table

FILES = "queries.jaspar targets.jaspar"
SEARCH = f"tomtom -text {FILES}"


def library_rows(**options):
    results = search(read_motifs("queries.jaspar"), Database(read_motifs("targets.jaspar")), **options)
    return [tomtom_table.row(result.query, match) for result in results for match in result.matches]


def printed_rows(outcome):
    return [list(row.values()) for row in outcome.rows]


def test_ctcf_finds_itself_and_then_its_long_form(motifweb):
    outcome = motifweb("tomtom -text -m MA0139.2 queries.jaspar jaspar2026-vertebrates")
    assert outcome.out.splitlines()[0] == (
        "Query_ID\tTarget_ID\tOptimal_offset\tp-value\tE-value\tq-value\tOverlap\t"
        "Query_consensus\tTarget_consensus\tOrientation"
    )
    found = [(row["Target_ID"], row["Optimal_offset"]) for row in outcome.rows[:2]]
    assert found == [("MA0139.2", "0"), ("MA1930.2", "18")]
    assert outcome.err == ""
    assert not Path("tomtom_out").exists()


def test_a_reverse_strand_target_is_spelled_as_it_aligned(motifweb):
    Path("t.txt").write_text("CCGGTTTAC")
    (row,) = motifweb("tomtom -text -thresh 1 - t.txt", stdin="GTAAAC").rows
    assert (row["Target_consensus"], row["Orientation"], row["Optimal_offset"]) == ("GTAAACCGG", "-", "0")


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("-dist pearson", {"metric": "pearson"}),
        ("-thresh 0.001", {"threshold": 0.001}),
        ("-evalue -thresh 10", {"threshold": 10, "threshold_type": "evalue"}),
        ("--threshold-type pvalue", {"threshold_type": "pvalue"}),
        ("-evalue -q-thresh 0.001", {"threshold": 0.001}),
        ("-min-overlap 6", {"min_overlap": 6}),
        ("-internal", {"internal": True}),
        ("--rank-by combined -thresh 1", {"rank_by": "combined", "threshold": 1}),
        ("-norc", {"both_strands": False}),
        ("-incomplete-scores", {"complete": False}),
        ("-motif-pseudo 2", {"pseudocount": 2}),
        ("--quantile 0.25", {"quantile": 0.25}),
        ("-dist allr --background 3,2,2,3", {"metric": "allr", "background": (3, 2, 2, 3)}),
        ("-dist chisq --max-sites 8", {"metric": "chisq", "max_sites": 8}),
        ("--null iid --seed 7", {"null": "iid", "seed": 7}),
    ],
)
def test_each_flag_sets_its_option(motifweb, flags, options):
    loose = {} if "-thresh" in flags else {"threshold": 1}
    rows = printed_rows(motifweb(f"{SEARCH} {'-thresh 1' if loose else ''} {flags}"))
    assert rows == library_rows(**loose | options)
    assert rows != library_rows(**loose)


def test_the_help_says_when_to_choose_each_metric(motifweb):
    text = "".join(motifweb("tomtom -h").out.split())
    assert all("".join(f"{name}: {metric.advice}".split()) in text for name, metric in METRICS.items())


@pytest.mark.parametrize(
    "line",
    [
        f"--text --dist=allr --thresh 1 {FILES}",
        f"{FILES} -text -dist allr -thresh=1",
        "-dist allr queries.jaspar -thresh 1 targets.jaspar -text",
        f"-no-ssc -verbosity 1 -threads 2 -text -dist allr -thresh 1 -- {FILES}",
    ],
)
def test_flags_take_one_dash_or_two_and_stand_anywhere(motifweb, line):
    assert printed_rows(motifweb(f"tomtom {line}")) == library_rows(metric="allr", threshold=1)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-thr 1", "no flag -thr. Did you mean -thresh?"),
        ("-overlap 5", "no flag -overlap. Did you mean -min-overlap?"),
        ("-mx", "no flag -mx"),
        ("-thresh", "-thresh needs a value"),
        ("-oc -norc", "-oc needs a value"),
        ("-norc=0", "-norc takes no value"),
        ("-thresh nan", "“nan” is not a number"),
        ("-dist cosine", "invalid choice"),
        ("-mi 0", "whole number of 1 or more"),
        ("-o a -oc b", "not allowed with"),
    ],
)
def test_a_command_line_that_could_be_misread_is_refused(motifweb, flags, message):
    outcome = motifweb(f"tomtom {FILES} {flags}")
    assert message in outcome.error
    assert outcome.status == 2


@pytest.mark.parametrize("flag", UNSUPPORTED)
def test_a_flag_of_tomtom_that_we_lack_is_explained(motifweb, flag):
    assert f"Tomtom's {flag} is not supported. " in motifweb(f"{SEARCH} {flag} 10").error


def test_queries_are_chosen_by_id_name_or_place_and_keep_their_order(motifweb):
    def queries(flags):
        return list(dict.fromkeys(row["Query_ID"] for row in motifweb(f"{SEARCH} {flags}").rows))

    assert queries("-mi 3 -m MA0139.2 -mi 1") == ["MA0139.2", "MA0099.4"]
    assert queries("-m Arnt -m CTCF") == ["MA0139.2", "MA0004.1"]


def test_choosing_a_query_that_is_not_there_is_an_error(motifweb):
    assert "“MA0139”. Did you mean MA0139.2?" in motifweb(f"{SEARCH} -m Arnt -m MA0139").error
    assert "has only 3 motifs" in motifweb(f"{SEARCH} -mi 4").error


def test_a_background_file_may_hold_comments_and_higher_orders(motifweb):
    Path("bg").write_text("# order 0\nT 3.0e-01\na 0.3 # rich\n\nC .2\nG .2\n# order 1\nAA 0.1\nAC 0\n")
    expected = library_rows(metric="allr", background=(0.3, 0.2, 0.2, 0.3))
    assert printed_rows(motifweb(f"{SEARCH} -dist allr -bfile bg")) == expected


def test_background_keywords_choose_between_uniform_and_the_query_files_own(motifweb):
    meme = motifweb("convert queries.jaspar").out
    head = "MEME version 4\nALPHABET= ACGT\nBackground letter frequencies\nA 0.4 C 0.1 G 0.1 T 0.4\n\n"
    Path("skewed.meme").write_text(head + meme[meme.index("MOTIF") :])

    def rows(flags):
        return motifweb(f"tomtom -text -dist allr {flags} skewed.meme targets.jaspar").rows

    assert rows("-bfile --motif--") == rows("") == rows("--background 4,1,1,4")
    assert rows("-bfile --uniform--") == rows("--background 1,1,1,1") != rows("")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A 0.5\nC 0.5\n", "no frequency for G, T"),
        ("A 0.5\nC much\n", "bg, line 2: expected a letter and its frequency"),
        ("A 0.5\nC\n", "bg, line 2: expected a letter and its frequency"),
        ("A 0.5\nE 0.5\n", "line 2: “E” is not a letter of DNA"),
        ("A 0.5\nA 0.5\n", "line 2: a second frequency for A"),
        ("A 0\n", "line 1: the frequency of A must be above 0"),
    ],
)
def test_a_bad_background_file_is_refused_with_its_line(motifweb, text, message):
    Path("bg").write_text(text)
    assert message in motifweb(f"{SEARCH} -bfile bg").error


def test_overlapping_databases_count_each_motif_once(motifweb):
    line = "tomtom -text -mi 1 queries.jaspar jaspar2026-core"
    assert motifweb(f"{line} jaspar2026-plants jaspar2026-core").rows == motifweb(line).rows


def test_no_match_leaves_the_header_alone(motifweb):
    outcome = motifweb("tomtom -text -thresh 1e-30 - targets.jaspar", stdin="ACGTTG")
    assert (outcome.status, outcome.out) == (0, "\t".join(tomtom_table.COLUMNS) + "\n")


def test_few_targets_get_a_warning(motifweb):
    assert "only 3 targets" in motifweb("tomtom -text queries.jaspar queries.jaspar").err


@pytest.mark.parametrize(("flags", "shown"), [("", True), ("-verbosity 1", False)])
def test_a_terminal_gets_a_progress_bar(motifweb, monkeypatch, flags, shown):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    outcome = motifweb(f"{SEARCH} {flags}")
    assert ("0/3" in outcome.err) == shown
    assert printed_rows(outcome) == library_rows()


@pytest.mark.parametrize("flags", ["-min-overlap 0", "-time 0", "-time 3600", "-xalph"])
def test_flags_that_ask_for_nothing_new_change_nothing(motifweb, flags):
    outcome = motifweb(f"{SEARCH} {flags}")
    assert (printed_rows(outcome), outcome.err) == (library_rows(), "")


def test_time_stops_between_queries_and_says_which_are_left(motifweb, monkeypatch):
    clock = count(10, 10)
    monkeypatch.setattr(Search, "seconds", property(lambda _: next(clock)))
    outcome = motifweb(f"tomtom -time 15 {FILES}")
    assert "stopped after 2 of 3 queries. “MA0099.4” and those after it" in outcome.err
    assert Path("tomtom_out/tomtom.tsv").read_text() == motifweb(f"{SEARCH} -mi 1 -mi 2").out
    assert Path("tomtom_out/tomtom.xml").read_text().count("<query idx") == 2


def test_xalph_reads_the_targets_in_the_queries_alphabet(motifweb):
    def best(flags, query, target):
        Path("t.txt").write_text(target)
        (row,) = motifweb(f"tomtom -text -thresh 1 {flags} - t.txt", stdin=query).rows
        return row["Target_consensus"], row["Orientation"]

    assert best("-xalph", "GTAAAC", "CCGGUUUAC") == ("GTAAACCGG", "-")
    assert best("", "GTAAAC", "CCGGUUUAC") == ("CCGGUUUAC", "+")
    assert best("-xalph", "GUUUAC", "CCGGTTTAC") == ("CCGGUUUAC", "+")
    assert "protein" in motifweb("tomtom -text -xalph - targets.jaspar", stdin=">p\nMKLLPEFIQ").error


def test_a_flag_that_is_given_two_values_says_which_it_took(motifweb):
    outcome = motifweb(f"{SEARCH} -thresh 1 --thresh 0.01 -m Arnt -m CTCF -dist ed -dist ed")
    assert outcome.err == "motifweb: warning: -thresh takes one value here, so only the last is used: 0.01.\n"


def test_blic_on_deep_motifs_gets_a_warning(motifweb):
    assert motifweb(f"{SEARCH} -dist blic1").err.count("suits only motifs of few sites") == 1


def test_adjusted_values_are_two_last_columns_and_change_no_other(motifweb):
    plain, adjusted = motifweb(SEARCH), motifweb(f"{SEARCH} --adjust")
    assert [line.rsplit("\t", 2)[0] for line in adjusted.out.splitlines()] == plain.out.splitlines()
    results = search(read_motifs("queries.jaspar"), Database(read_motifs("targets.jaspar")), adjust=True)
    assert [(row["Adjusted_p-value"], row["Adjusted_E-value"]) for row in adjusted.rows] == [
        (f"{m.adjusted_p_value:g}", f"{m.adjusted_e_value:g}") for result in results for m in result.matches
    ]
    assert motifweb(f"tomtom --adjust -oc out {FILES}").status == 0
    assert Path("out/tomtom.tsv").read_text() == adjusted.out


def test_a_sampled_null_cannot_be_adjusted(motifweb):
    outcome = motifweb(f"{SEARCH} --adjust --null hmm")
    assert (outcome.status, outcome.out) == (1, "")
    assert "cannot be adjusted under the sampled null model “hmm”" in outcome.err
