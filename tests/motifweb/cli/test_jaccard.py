from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from comparison import (
    DNA,
    Database,
    cluster,
    jaccard_curve,
    jaccard_scan,
    jaccard_similarity,
    read_motifs,
    score_threshold,
)
from comparison.jaccard.weights import log_odds
from motifweb.cli.commands import jaccard
from tests.comparison.jaccard.oracles import all_words

CTCF = "jaccard queries.jaspar targets.jaspar"


def long_ctcf(outcome):
    return next(r for r in outcome.rows if (r["query_id"], r["target_id"]) == ("MA0139.2", "MA1930.2"))


def test_ctcf_and_its_long_form_have_macro_apes_similarity(motifweb):
    outcome = motifweb(CTCF)
    assert outcome.out.startswith("query_id\ttarget_id\tjaccard\toffset\toverlap\torientation\t")
    assert float(long_ctcf(outcome)["jaccard"]) == pytest.approx(0.14457, abs=5e-6)
    assert outcome.err == ""


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--pvalue 0.002", {"p_value": 0.002}),
        ("--cutoff 0.01", {"cutoff": 0.01}),
        ("--discretization 3", {"discretization": 3}),
        ("--background 0.3,0.2,0.2,0.3", {"background": (0.3, 0.2, 0.2, 0.3)}),
        ("--boundary strong", {"boundary": "strong"}),
        ("--norc --cutoff 0 --threads 2", {"both_strands": False, "cutoff": 0}),
    ],
)
def test_each_flag_sets_its_option(motifweb, flags, options):
    database = Database(read_motifs("targets.jaspar"))
    matches = [m for query in read_motifs("queries.jaspar") for m in jaccard_scan(query, database, **options)]
    rows = motifweb(f"{CTCF} {flags}").rows
    assert [(r["target_id"], int(r["offset"])) for r in rows] == [(m.target.id, m.offset) for m in matches]
    assert [float(row["jaccard"]) for row in rows] == pytest.approx([m.jaccard for m in matches], rel=1e-9)


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--query-score 5 --target-score -1e0", {"query_score": 5, "target_score": -1}),
        ("--pvalue 1e-4 --target-pvalue 1e-3", {"p_value": 1e-4, "target_p_value": 1e-3}),
    ],
)
def test_each_side_can_have_its_own_threshold(motifweb, jaspar, flags, options):
    expected = jaccard_similarity(jaspar["MA0139.2"], jaspar["MA1930.2"], **options)
    row = long_ctcf(motifweb(f"{CTCF} --cutoff 0 {flags}"))
    assert float(row["jaccard"]) == pytest.approx(expected.jaccard)
    assert float(row["target_p_value"]) == pytest.approx(expected.target_threshold.p_value)


def test_the_curve_leaves_out_p_values_that_a_short_motif_cannot_reach(motifweb, jaspar):
    outcome = motifweb(f"{CTCF} --curve")
    expected = jaccard_curve(jaspar["MA0139.2"], jaspar["MA1930.2"]).jaccard
    assert [float(value) for value in list(long_ctcf(outcome).values())[-13:]] == pytest.approx(expected)
    arnt = next(row for row in outcome.rows if row["query_id"] == row["target_id"] == "MA0004.1")
    assert (arnt["jaccard_1e-06"], arnt["jaccard_1e-02"]) == ("NA", "1")


def test_a_lowered_discretization_gets_a_warning(motifweb, monkeypatch):
    def lowered(*arguments, **options):
        return [replace(match, discretization=4) for match in jaccard_scan(*arguments, **options)]

    monkeypatch.setattr(jaccard, "jaccard_scan", lowered)
    outcome = motifweb(CTCF)
    assert "lowered from 10 to 4" in outcome.err
    assert long_ctcf(outcome)["discretization"] == "4"


@pytest.mark.parametrize(
    "flags",
    [
        *("--pvalue 2", "--pvalue 0.1,2", "--cutoff -1", "--background 1,2", "--curve --query-score 1"),
        *("--orientation -", "--offset 1.5", "--offset 0 --curve", "--offset 0 --orientation - --norc"),
        *("--matrix --cutoff 0", "--matrix --pvalue 0.1,0.2", "--matrix --offset 0"),
    ],
)
def test_a_bad_option_is_refused_before_any_output(motifweb, flags):
    assert motifweb(f"{CTCF} {flags}").error


def test_threshold_goes_from_p_value_to_score_and_back(motifweb, jaspar):
    row = motifweb("threshold queries.jaspar --pvalue 1e-4 --boundary strong").rows[0]
    expected = score_threshold(jaspar["MA0139.2"], p_value=1e-4, boundary="strong", discretization=10_000)
    assert (float(row["score"]), float(row["p_value"])) == pytest.approx((expected.score, expected.p_value))
    assert motifweb(f"threshold queries.jaspar --score {row['score']}").rows[0] == row | {
        "asked": row["score"]
    }


def test_threshold_needs_exactly_one_of_p_value_and_score(motifweb):
    assert "required" in motifweb("threshold queries.jaspar").error
    assert "not allowed" in motifweb("threshold queries.jaspar --score 1 --pvalue 0.1").error


@pytest.mark.slow
def test_cluster_writes_the_table_the_tree_and_the_representatives(motifweb):
    rows = motifweb("cluster targets.jaspar --cutoff 0.1 --newick tree.nwk --representatives few.meme").rows
    expected = cluster(read_motifs("targets.jaspar"), cutoff=0.1)
    by_id = {row["motif_id"]: row for row in rows}
    assert len(by_id) == len(rows) == len(expected.motifs)
    assert by_id["MA0139.2"]["cluster"] == by_id["MA1930.2"]["cluster"] != by_id["MA0004.1"]["cluster"]
    assert Path("tree.nwk").read_text().strip() == expected.newick().strip()
    representatives = list(dict.fromkeys(row["representative_id"] for row in rows))
    assert [motif.id for motif in read_motifs("few.meme")] == representatives
    assert representatives == [motif.id for motif in expected.representatives]


def test_cluster_writes_nothing_if_one_file_cannot_be_written(motifweb):
    assert (
        "Cannot write" in motifweb("cluster queries.jaspar --newick t.nwk --representatives no/r.meme").error
    )
    assert not list(Path().glob("t.nwk*"))
    assert "same file" in motifweb("cluster queries.jaspar --newick out --representatives ./out").error


def test_a_threshold_holds_in_a_scanner_that_does_not_round(motifweb, jaspar):
    scores, chances = all_words(log_odds(jaspar["MA0099.4"], DNA.background()), DNA.background())
    for flag in ("--score 5", "--pvalue 0.0005"):
        (row,) = motifweb(f"threshold MA0099.4 {flag}").rows
        assert row["discretization"] == "10000"
        assert float(row["p_value"]) == pytest.approx(chances[scores >= float(row["score"])].sum(), rel=0.01)


@pytest.mark.slow
def test_a_threshold_is_as_fine_as_the_work_limit_allows_unless_the_user_chose(motifweb):
    wide = ">wide\n" + "900 1 1 1\n" * 100
    outcome = motifweb("threshold - --pvalue 0.001", stdin=wide)
    used = outcome.rows[0]["discretization"]
    assert 1000 <= float(used) < 10_000
    assert f"lowered to {used}" in outcome.err
    assert "too many steps" in motifweb("threshold - --pvalue 0.001 --discretization 10000", stdin=wide).error


@pytest.mark.parametrize("flag", ["--pvalue", "--score"])
def test_threshold_takes_several_values(motifweb, flag):
    alone = [motifweb(f"threshold MA0139.2 {flag} {value}").rows[0] for value in (0.1, 0.001, 0.5)]
    assert motifweb(f"threshold MA0139.2 {flag} 0.1 {flag} 0.001,0.5").rows == alone
    assert [row["asked"] for row in alone] == ["0.1", "0.001", "0.5"]


def test_jaccard_takes_several_p_values(motifweb):
    rows = motifweb(f"{CTCF} --pvalue 0.001 --pvalue 0.0001").rows
    for p_value in ("0.001", "0.0001"):
        alone = [row | {"asked_p_value": p_value} for row in motifweb(f"{CTCF} --pvalue {p_value}").rows]
        assert [row for row in rows if row["asked_p_value"] == p_value] == alone != []


@pytest.mark.slow
def test_a_fixed_alignment_is_reported_however_poor(motifweb):
    assert long_ctcf(motifweb(f"{CTCF} --offset 18")) == long_ctcf(motifweb(CTCF))
    poor = long_ctcf(motifweb(f"{CTCF} --offset -2 --orientation -"))
    assert (poor["offset"], poor["orientation"], poor["overlap"]) == ("-2", "-", "13")
    assert float(poor["jaccard"]) < 0.01


def test_the_matrix_holds_the_distance_of_every_pair(motifweb, jaspar):
    rows = motifweb("jaccard --matrix --pvalue 0.001 queries.jaspar MA1930.2").rows
    ids = [row["motif_id"] for row in rows]
    assert (list(rows[0])[1:], len(ids)) == (ids, 4)
    expected = [
        [1 - jaccard_similarity(jaspar[a], jaspar[b], p_value=0.001).jaccard for b in ids] for a in ids
    ]
    assert [[float(row[id]) for id in ids] for row in rows] == pytest.approx(np.array(expected))


def test_without_matrix_targets_are_needed(motifweb):
    outcome = motifweb("jaccard queries.jaspar")
    assert (outcome.status, "Name the targets" in outcome.error) == (2, True)


def test_cluster_by_logos_joins_repeats_that_share_few_words(motifweb):
    repeats = f">ac\n{'AC' * 15}\n>tg\n{'TG' * 5}\n>ap1\nTGACTCA\n"
    rows = motifweb("cluster - --lines motifs --measure logo --merged merged.meme", stdin=repeats).rows
    numbers = {row["motif_id"]: row["cluster"] for row in rows}
    assert numbers["ac"] == numbers["tg"] != numbers["ap1"]
    assert "logo_similarity" in rows[0]
    assert len(read_motifs("merged.meme")) == 2
    assert "--measure jaccard" in motifweb("cluster queries.jaspar --measure logo --pvalue 0.01").error


@pytest.mark.slow
def test_cluster_says_how_much_memory_many_pairs_take(motifweb):
    command = "cluster - --lines motifs --measure logo"
    words = [f">m{number}\n{''.join(word)}\n" for number, word in enumerate(product("ACGT", repeat=5))]
    assert "memory" not in motifweb(command, stdin="".join(words[:20])).err
    said = motifweb(command, stdin="".join(words[:510])).err
    assert "129,795 pairs of 510 motifs. Their similarities take 1 MB of memory." in said
