import re

import pytest
from django.test import Client

from comparison import Motif
from motifweb.models import Result, ResultPart
from tests.motifweb.site.conftest import box, listed, table, upload, words
from tests.samples import CTCF, FIVE, HOSTILE, renamed


def ranks(page):
    return [int(rank) for rank in re.findall(r'<td class="rank">(\d+)', page.text)]


def test_a_family_takes_in_its_other_spelling_and_its_dimers(client, submit):
    url = submit(motifs="CACGTG", databases=["jaspar2026-vertebrates", "hocomoco14-core"])
    rows = [row for row in table(client.get(url + "matches.csv")) if "PAS" in row["family"]]
    assert {"PAS", "PAS domain factors"} <= {row["family"] for row in rows}
    assert ranks(client.get(url, {"family": "PAS domain factors"})) == [int(row["rank"]) for row in rows]
    assert "GATA1::TAL1" in listed(client.get(submit(motifs="WGATAAGR"), {"family": "C4-GATA-related"}))


@pytest.mark.slow
@pytest.mark.usefixtures("few_figures")
def test_with_no_hit_the_three_nearest_are_set_apart(client, submit):
    url = submit(motifs="ACGTAGCTAGGA", threshold="1e-30")
    page = client.get(url)
    assert "No motif matches at E ≤ 1e-30" in words(page)
    assert "Nearest targets, not significant" in words(page)
    assert len(listed(page)) == 3
    assert table(client.get(url + "matches.csv")) == []
    assert "not significant" in words(client.get(url + "1/3/"))
    assert client.get(url + "result.zip").status_code == 200


@pytest.mark.parametrize(
    ("sort", "column", "kind"),
    [
        ("name", "target_genes", str.casefold),
        ("database", "database", str),
        ("e_value", "e_value", float),
        ("q_value", "q_value", float),
        ("jaccard", "jaccard", lambda value: -float(value)),
        ("overlap", "overlap", lambda value: -int(value)),
        ("offset", "offset", int),
        ("orientation", "orientation", str),
    ],
)
def test_hits_sort_by_a_column_either_way_across_pages(client, submit, sort, column, kind):
    url = submit(motifs="TGASTCA", databases=["jaspar2026-vertebrates", "hocomoco14-core"])
    values = [kind(row[column]) for row in table(client.get(url + "matches.csv"))]
    second_page = ranks(client.get(url, {"sort": sort, "page": 2}))
    reversed_page = ranks(client.get(url, {"sort": sort, "reverse": 1}))
    assert [values[rank - 1] for rank in second_page] == sorted(values)[25:50]
    assert [values[rank - 1] for rank in reversed_page] == sorted(values, reverse=True)[:25]


def test_hits_filter_by_text_database_and_family(client, submit):
    url = submit(motifs="TGASTCA", databases=["jaspar2026-vertebrates", "hocomoco14-core"])
    rows = table(client.get(url + "matches.csv"))
    asked = {"q": "JUN", "database": "hocomoco14-core", "family": "Jun-related"}
    fitting = [
        int(r["rank"]) for r in rows if r["database"] == "hocomoco14-core" and "Jun-related" in r["family"]
    ]
    assert ranks(client.get(url, asked)) == fitting != []
    assert set(listed(client.get(url, {"q": "bach1"}))) == {"BACH1", "BACH1::MAFK"}
    assert "No match fits" in words(client.get(url, {"q": "zzz", "sort": "nonsense", "page": "x"}))


def test_grouping_keeps_each_family_together(client, submit):
    url = submit(motifs="TGASTCA")
    families = [row["family"] for row in table(client.get(url + "matches.csv"))]
    shown = [families[rank - 1] for rank in ranks(client.get(url, {"group": 1}))]
    assert shown == sorted(shown, key=families.index) != families[:25]


def test_the_curves_of_one_query_among_many_are_kept_once_seen(client, submit):
    client.get(submit(motifs=FIVE) + "5/")
    assert ResultPart.objects.filter(name__startswith="curve/5/").count() == 5


@pytest.mark.slow
def test_a_page_loads_only_the_targets_that_it_shows(client, submit, monkeypatch):
    url, built = submit(motifs="TGASTCA", threshold_type="pvalue", threshold=1), []
    from_dict = Motif.from_dict
    monkeypatch.setattr(Motif, "from_dict", lambda data: built.append(data) or from_dict(data))
    for asked in ({"sort": "name", "page": 30}, {"q": "zinc", "group": 1}):
        built.clear()
        assert len(ranks(client.get(url, asked))) == 25
        assert len(built) < 50


@pytest.mark.slow
def test_a_jaccard_search_is_ordered_by_similarity_and_shows_e_values(client, submit):
    url = submit(motifs=CTCF, method="jaccard", cutoff="0.02")
    rows = table(client.get(url + "matches.csv"))
    tomtom = {
        row["target_id"]: row["e_value"] for row in table(client.get(submit(motifs=CTCF) + "matches.csv"))
    }
    similarities = [float(row["jaccard"]) for row in rows]
    assert similarities == sorted(similarities, reverse=True)
    assert similarities[-1] >= 0.02
    assert [row["e_value"] for row in rows[:3]] == [tomtom[row["target_id"]] for row in rows[:3]]
    assert ranks(client.get(url))[:3] == [1, 2, 3]
    assert client.get(f"{url}1/{len(rows)}/").status_code == 200


def test_a_match_page_shows_its_numbers_and_three_charts(client, submit):
    text = words(client.get(submit(motifs=CTCF) + "1/2/"))
    for expected in ("CTCF (MA1930.2)", "0.14457", "Offset18", "against chance", "Sites in common"):
        assert expected in text


@pytest.mark.parametrize("path", ["0/", "2/", "1/0/", "1/9999/", "nothing.csv", "1/1/tree.svg", f"{10**70}/"])
def test_what_a_result_lacks_is_a_helpful_404(client, submit, path):
    response = client.get(submit(motifs="TGASTCA", databases="jaspar2026-fungi") + path)
    assert response.status_code == 404
    assert "Check that you copied the whole link" in words(response)


@pytest.mark.slow
def test_a_hostile_name_stays_text_on_every_page(client, submit):
    text = renamed("MA0139.2", HOSTILE)
    url = submit(motifs=text + CTCF, targets=text)
    others = [
        submit("/compare/", first=text, second=text),
        submit("/cluster/", motifs=text + CTCF),
        "/recent/",
    ]
    for path in [url, url + "1/", url + "1/1/", url + "edit/", url + "delete/", *others]:
        page = client.get(path)
        assert "<img/src" not in page.text
        assert HOSTILE in words(page)


def test_edit_brings_back_the_input_and_options(client, submit):
    url = submit(
        motifs_files=upload("q.txt", CTCF), targets_files=upload("mine.txt", FIVE), metric="pearson", sites=7
    )
    page = client.get(url + "edit/")
    assert box(page) == CTCF
    assert '<option value="pearson" selected>' in page.text
    assert 'name="sites" value="7"' in page.text
    assert "Use mine.txt again" in words(page)
    assert 'value="jaspar2026-vertebrates" checked' in page.text


def test_a_guess_can_be_switched_from_the_result(client, submit):
    url = submit(motifs="CACGTG\nCACATG")
    assert f'href="{url}edit/?lines=motifs"' in client.get(url).text
    assert '<option value="motifs" selected>' in client.get(url + "edit/?lines=motifs").text


def test_only_the_maker_sees_a_result_listed_and_can_delete_it(client, submit):
    url, stranger = submit(motifs="TGASTCA"), Client()
    stranger.get("/")
    assert url in client.get("/recent/").text
    assert url not in stranger.get("/recent/").text
    assert "Delete this result" not in stranger.get(url).text
    assert stranger.post(url + "delete/").status_code == Client().post(url + "delete/").status_code == 403
    assert client.get(url + "delete/").status_code == 200
    assert Result.objects.exists()
    assert client.post(url + "delete/").status_code == 302
    assert client.get(url).status_code == 404
    assert not ResultPart.objects.exists()


def test_search_engines_are_asked_to_stay_away(client, submit):
    url = submit(motifs="TGASTCA")
    assert all("noindex" in client.get(url + name)["X-Robots-Tag"] for name in ("", "matches.csv"))
