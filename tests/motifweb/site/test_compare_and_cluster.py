import io

import pytest
from Bio import Phylo

from comparison import parse_motifs, write_motifs
from tests.motifweb.site.conftest import alert, box, table, words
from tests.samples import CTCF, FIVE, LONG_CTCF, proteins


def test_two_motifs_are_compared_without_a_database(client, submit):
    url = submit("/compare/", first=CTCF, second=LONG_CTCF)
    (row,) = table(client.get(url + "comparison.csv"))
    assert (float(row["jaccard"]), row["offset"]) == (pytest.approx(0.14457, abs=5e-6), "18")
    assert "Jaccard0.14457" in words(client.get(url))
    assert len(table(client.get(url + "jaccard.csv"))) == 13


def test_each_side_takes_a_p_value_or_a_score(client, submit):
    def compare(**thresholds):
        return table(
            client.get(submit("/compare/", first=CTCF, second=CTCF, **thresholds) + "comparison.csv")
        )[0]

    by_p = compare(first_p_value="1e-5", second_p_value="0.001")
    # The stricter side's sites are all among the looser side's.
    assert float(by_p["first_shared"]) == pytest.approx(1)
    assert float(by_p["jaccard"]) == pytest.approx(0.01, rel=0.1)
    assert compare(first_score=by_p["first_score"], second_score=by_p["second_score"]) == by_p
    assert compare(first_score=by_p["first_score"], second_p_value="0.001") == by_p


def test_log_odds_are_used_as_given(client, submit):
    weights = "\n".join(["2 -1 -1 -1"] * 6)
    url = submit("/compare/", first=weights, second=weights, first_score="9")
    # Six As score 12, and the 18 words with one other letter score 9.
    assert float(table(client.get(url + "comparison.csv"))[0]["first_p_value"]) == pytest.approx(19 / 4**6)


@pytest.mark.parametrize(
    ("page", "fields", "cause"),
    [
        ("/compare/", {"first": CTCF, "second": ""}, "Second motif: The input is empty"),
        ("/compare/", {"first": FIVE, "second": CTCF}, "5 motifs"),
        ("/compare/", {"first": CTCF, "second": write_motifs(proteins(1))}, "the second is protein"),
        ("/cluster/", {"motifs": CTCF}, "at least two"),
    ],
)
def test_what_cannot_be_done_is_explained_with_the_text_kept(client, page, fields, cause):
    response = client.post(page, fields)
    assert cause in alert(response)
    assert {name: box(response, name) for name in fields} == fields


def test_clustering_groups_relatives_and_offers_one_of_each(client, submit):
    url = submit("/cluster/", motifs=FIVE)
    clusters = {row["motif_id"]: row["cluster"] for row in table(client.get(url + "clusters.csv"))}
    assert clusters["MA0099.4"] == clusters["MA0476.2"] != clusters["MA0058.4"] == clusters["MA0147.4"]
    assert "fall into 3 clusters" in words(client.get(url))
    kept = parse_motifs(client.get(url + "representatives.meme").content).motifs
    assert sorted(clusters[motif.id] for motif in kept) == ["1", "2", "3"]
    tree = Phylo.read(io.StringIO(client.get(url + "tree.nwk").text), "newick")
    assert {leaf.name for leaf in tree.get_terminals()} == set(clusters)


def test_the_hits_that_a_filter_leaves_can_be_clustered(client, submit):
    search = submit(motifs="TGASTCA")
    hits = {
        row["target_id"]
        for row in table(client.get(search + "matches.csv"))
        if "Jun-related" in row["family"]
    }
    url = submit(search + "1/cluster/?family=Jun-related")
    assert {row["motif_id"] for row in table(client.get(url + "clusters.csv"))} == hits
    assert {motif.id for motif in parse_motifs(box(client.get(url + "edit/"))).motifs} == hits


def test_too_many_hits_to_cluster_arrive_in_the_form(client, settings, submit):
    settings.MAX_CLUSTER_MOTIFS = 3
    response = client.post(submit(motifs=CTCF) + "1/cluster/")
    assert response.status_code == 413
    assert "limit for clustering is 3" in alert(response)
    assert box(response).startswith(CTCF)


def test_two_models_of_one_factor_are_said_to_be_alike(client, api):
    body = api("comparisons", first=CTCF, second=LONG_CTCF).json()
    assert body["likeness"]["above_unrelated"] > 0.99 > body["likeness"]["above_same_factor"] > 0
    page = words(client.get(body["url"]))
    assert body["likeness"]["label"] in page
    assert "models of one factor" in page
    assert "No score threshold gives" not in page


def test_ties_are_explained_beside_the_curve(client, submit):
    page = words(client.get(submit("/compare/", first="TGASTCA", second=CTCF)))
    assert page.count("No score threshold gives") == 1
    assert "No score threshold gives “TGASTCA” a P value of 0.0005" in page


def test_clusters_are_named_and_merged(client, submit):
    url = submit("/cluster/", motifs=FIVE)
    labels = {row["motif_id"]: row["label"] for row in table(client.get(url + "clusters.csv"))}
    assert labels["MA0099.4"] == labels["MA0476.2"] == "AP-1 site"
    assert labels["MA0058.4"].startswith("E-box")
    assert "AP-1 site" in client.get(url + "tree.svg").text
    assert (
        sorted(motif.name for motif in parse_motifs(client.get(url + "merged.meme").text).motifs)[0]
        == "AP-1_site"
    )


def test_the_logo_measure_joins_a_repeat_s_two_strands(client, api):
    repeats = "ACACACACACACACACACACACACA\nTGTGTGTGTGTG\nTGACTCA"
    body = api("clusterings", motifs=repeats, lines="motifs", measure="logo").json()
    assert len(body["representatives"]) == 2
    assert {row["jaccard"] for row in body["members"]} == {None}
    assert "logo similarity" in body["methods"]
    assert "MACRO-APE" not in body["methods"]
    assert "logo similarity of at least" in words(client.get(body["url"]))
