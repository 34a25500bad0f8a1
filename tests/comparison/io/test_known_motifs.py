"""Lists of ids and names, and the tables of enrichment tools."""

import math

import pytest

from comparison import Discovery, LimitError, parse_motifs, write_motifs

from .samples import ENRICHMENT_TABLES, only, refusal


def ids(reading):
    return [motif.id for motif in reading.motifs]


@pytest.mark.parametrize("tool", ENRICHMENT_TABLES)
def test_each_tools_table_gives_the_known_motif_with_its_p_value(tool):
    motif = only(ENRICHMENT_TABLES[tool])
    found = motif.discovery
    assert (motif.id, motif.database, found.finder, found.is_enrichment) == ("MA0139.2", "", tool, True)
    assert (found.log10_p_value, found.is_depleted) == (pytest.approx(-40), False)
    assert found.log10_q_value == (None if tool == "TOBIAS" else pytest.approx(-37))


@pytest.mark.parametrize("tool", ["Signac", "AME", "SEA"])
def test_counts_and_shares_are_kept_and_survive_being_written(tool):
    motif = only(ENRICHMENT_TABLES[tool])
    found = motif.discovery
    assert (found.sites, found.target_share, found.background_share) == (300, 0.3, 0.1)
    assert only(write_motifs(motif)).discovery == found


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("0,0,2", Discovery("Signac", None, -308, log10_q_value=-308, is_enrichment=True)),
        ("1,1,0.5", Discovery("Signac", None, 0, log10_q_value=0, is_enrichment=True, is_depleted=True)),
        ("NA,NA,NA", Discovery("Signac", is_enrichment=True)),
    ],
)
def test_zeros_depletion_and_missing_values(row, expected):
    assert only(f"motif,pvalue,p.adjust,fold.enrichment\nMA0139.2,{row}\n").discovery == expected


def test_homers_rounded_q_value_is_a_bound():
    text = "Motif Name\tConsensus\tP-value\tLog P-value\tq-value (Benjamini)\na\tTGASTCA\t1e-9\t-21\t0.0000\n"
    assert only(text).discovery.log10_q_value == pytest.approx(math.log10(5e-5))


@pytest.mark.parametrize(
    "text",
    [
        "MA0139.2\nMA0476.2\n",
        "MA0139.2, MA0476.2",
        '"","x"\n"1","CTCF_MA0139.2"\n"2","MA0476.2_FOS"\n',
        "MA0139.2\tCTCF\nMA0476.2\tFOS\n",
        "# from the paper\nTF\nCtcf\nFos\n",
        "name,p_value\nENSG00000102974_LINE747_CTCF_D_N67,0.1\nFOS_137,0.1\n",
    ],
)
def test_a_list_gives_its_motifs_in_order(text):
    assert [motif.name for motif in parse_motifs(text).motifs] == ["CTCF", "FOS"]


def test_an_older_version_and_an_unknown_id_are_named():
    reading = parse_motifs("STAT1_MA0137.3\nMA9999.1\nMA0139.2\n")
    assert ids(reading) == ["MA0137.4", "MA0139.2"]
    assert "“MA9999.1”" in reading.warnings[0]
    assert "MA0137.4 for STAT1_MA0137.3" in reading.warnings[1]


def test_a_motif_of_the_users_own_keeps_its_consensus_though_its_name_is_a_factors():
    reading = parse_motifs(ENRICHMENT_TABLES["SEA"].replace("MA0139.1", "mine"))
    assert (ids(reading), reading.motifs[0].consensus) == (["mine"], "CCACCAGG")
    assert reading.motifs[0].discovery.log10_p_value == -40


def test_each_cell_type_of_a_table_is_a_run():
    rows = '"MA0139.2",1e-9,2,"B","MA0139.2"\n"MA0139.21",1e-3,-1,"T","MA0139.2"\n'
    motifs = parse_motifs([("markers.csv", f'"p_val","avg_diff","cluster","gene"\n{rows}')]).motifs
    assert [(m.run, m.discovery.is_depleted) for m in motifs] == [("markers: B", False), ("markers: T", True)]


def test_of_several_p_values_the_smallest_is_taken_and_that_is_said():
    reading = parse_motifs("motif.id,negLog10P.low,negLog10P.high\nMA0139.2,0.5,12\n")
    assert reading.motifs[0].discovery.log10_p_value == -12
    assert "its smallest" in reading.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "Values,,\nmotif,pvalue,padj\nMA0139.2,1e-9,1e-3\n",
        "pvalue,padj,\n1e-9,1e-3,MA0139.2\n",
        "pvalue,padj\nMA0139.2,1e-9,1e-3\n",
        "motif,pvalue,padj,\nMA0139.2,1e-9,1e-3,checked\n",
    ],
    ids=["title", "last heading empty", "row names", "remark"],
)
def test_each_figure_stays_under_its_heading(text):
    found = only(text).discovery
    assert (found.log10_p_value, found.log10_q_value) == (-9, -3)


def test_an_empty_table_says_so():
    assert "no rows" in str(refusal(ENRICHMENT_TABLES["AME"].partition("\n")[0]))


def test_a_table_of_all_genes_is_no_list_of_motifs():
    text = "gene,pvalue\nSOX2,0.01\n" + "".join(f"LINC{number}X,0.5\n" for number in range(9))
    assert "“LINC0X”" in str(refusal(text))


def test_a_row_with_a_cell_too_many_would_give_a_wrong_p_value():
    rows = "MA0139.2,CTCF,0.1\n" * 30 + "MA0476.2,FOS,JUN,0.1\n"
    assert refusal(f"motif,name,pvalue\n{rows}").line == 32


@pytest.mark.parametrize("text", ["REST", "MYC", "MA0139.2\tTGASTCA\nMA0476.2\tCACGTG", "AC-T\nAN-T\nAC-T"])
def test_strings_stay_strings(text):
    assert "list" not in parse_motifs(text).format


def test_a_list_counts_against_the_limit_on_motifs():
    with pytest.raises(LimitError):
        parse_motifs("MA0139.2\nMA0476.2\n", max_motifs=1)
