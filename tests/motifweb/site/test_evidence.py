"""The page of one motif: the answer's logos, adjusted values, fair curves, and changing the search."""

import re
from dataclasses import replace

import pytest

from comparison import Database, jaccard_curve, parse_motifs, search
from comparison.interpret import identity
from motifweb.models import Result
from tests.motifweb.site.conftest import alert, listed, table, upload, words
from tests.samples import CTCF, FIVE, LONG_CTCF

JASPAR = "jaspar2026-vertebrates"
OCT_SOX = "ATTTGCATAACAATG"
FLAT = ">flat\n" + "0.3 0.2 0.2 0.3\n0.2 0.3 0.25 0.25\n0.22 0.28 0.28 0.22\n" * 4


def part(page, pattern):
    return re.search(pattern, page.text, re.S)[0]


def logos(page):
    return part(page, r'<div class="seen".*?<div class="factors">')


def rows(page):
    return re.findall(r"<tr data-flippable.*?</tr>", page.text, re.S)


def options_of(url):
    return Result.objects.get(id=url.split("/")[2]).summary["options"]


@pytest.mark.slow
def test_a_composite_is_drawn_against_both_parts_with_their_e_values_and_downloads(client, submit):
    url = submit(motifs=OCT_SOX, databases=JASPAR, threshold=1000)
    drawn = logos(client.get(url))
    e_values = {row["rank"]: float(row["e_value"]) for row in table(client.get(url + "matches.csv"))}
    shown = re.findall(rf'href="{url}1/(\d+)/">([^<]*)</a>.*?E = ([\d.e-]+)', drawn)
    assert drawn.count('class="fig-logo"') == 3
    assert [name[:3].upper() for _, name, _ in shown] == ["POU", "SOX"]
    assert [float(e) for *_, e in shown] == pytest.approx([e_values[rank] for rank, *_ in shown], rel=0.06)
    for name in ("answer.svg", "answer-flipped.svg"):
        figure = client.get(f"{url}1/{name}").text
        assert all(label in figure and f"E = {e}" in figure for _, label, e in shown)


@pytest.mark.slow
def test_the_answer_keeps_its_e_value_when_the_threshold_leaves_its_motif_out(client, submit):
    loose, strict = (logos(client.get(submit(motifs=OCT_SOX, threshold=t))) for t in (1000, 1e-30))
    assert re.findall(r"E = [\d.e-]+", strict) == re.findall(r"E = [\d.e-]+", loose) != []


def test_matches_of_the_answers_site_type_are_marked_and_can_be_listed_alone(client, submit):
    url = submit(motifs="TGASTCA", databases=JASPAR, threshold=300)
    page = client.get(url, {"sort": "name"})
    marked = {name for name, row in zip(listed(page), rows(page), strict=True) if "AP-1 site" in row}
    assert "BATF" in marked
    assert set(listed(page)) - marked
    assert all("AP-1 site" in row for row in rows(client.get(url, {"same": 1, "sort": "name"})))


@pytest.mark.slow
def test_the_answer_says_when_the_first_match_is_of_another_site_type(client, submit, monkeypatch):
    [ctcf], identify = (
        identity.identify(parse_motifs(CTCF).motifs, Database.bundled(JASPAR)),
        identity.identify,
    )
    monkeypatch.setattr(identity, "identify", lambda motifs, *_, **__: [ctcf] * len(motifs))
    page = client.get(submit(motifs="TGASTCA", databases=JASPAR))
    assert f"The first match, {listed(page)[0]}, belongs to another site type" in words(page)
    monkeypatch.setattr(identity, "identify", identify)
    assert "The first match" not in words(client.get(submit(motifs=CTCF, databases=JASPAR)))


def test_a_family_is_shown_without_shares(client, submit, monkeypatch):
    [found] = identity.identify(parse_motifs("TGASTCA").motifs, Database.bundled(JASPAR))
    found = replace(found, sites=(replace(found.sites[0], family="bZIP"),))
    monkeypatch.setattr(identity, "identify", lambda motifs, *_, **__: [found] * len(motifs))
    factors = words(part(client.get(submit(motifs="TGASTCA")), r'<div class="factors">.*?</section>'))
    assert f"Any of the bZIP family, such as {found.sites[0].candidates[0].gene}" in factors
    assert "%" not in factors


def test_an_element_is_drawn_against_its_consensus_and_lists_no_factors(client, submit):
    url = submit(motifs="AATAAA")
    page = client.get(url)
    answer = words(part(page, r'<header class="verdict">.*?</header>'))
    assert "Poly(A) signal consensus sequence" in words(logos(page))
    assert f"The first match, {listed(page)[0]}, only looks like this element" in answer
    assert "Likeliest factors" not in answer
    assert "consensus sequence" in client.get(url + "1/answer.svg").text


@pytest.mark.parametrize(("text", "has_sites"), [("TGASTCA", False), (CTCF, True)], ids=["string", "counts"])
def test_only_counted_sites_are_reported(client, submit, text, has_sites):
    assert ("Sites" in part(client.get(submit(motifs=text)), r'id="query">.*?</section>')) == has_sites


def test_the_site_stores_the_adjusted_values_that_python_gives(api, client):
    body = api("searches", motifs=CTCF, databases=[JASPAR]).json()
    options = {"threshold": 10, "threshold_type": "evalue", "min_overlap": 5, "adjust": True}
    [expected] = search(parse_motifs(CTCF).motifs, Database.bundled(JASPAR), **options)
    for found in (body["results"][0]["matches"], table(client.get(body["url"] + "matches.csv"))):
        assert list(found[0])[-2:] == ["adjusted_p_value", "adjusted_e_value"]
        assert [float(row["adjusted_e_value"]) for row in found] == pytest.approx(
            [match.adjusted_e_value for match in expected.matches], rel=1e-5, abs=0
        )
    assert "Adjusted P and E values were computed" in body["methods"]


@pytest.mark.slow
def test_a_match_that_rests_on_composition_is_marked_and_a_true_one_is_not(client, submit):
    url = submit(motifs=FLAT, databases=JASPAR)
    marked = [rank for rank, row in enumerate(rows(client.get(url)), 1) if "through composition" in row]
    assert "significant only through its composition" in words(client.get(f"{url}1/{marked[0]}/"))
    assert "through composition" not in rows(client.get(submit(motifs=CTCF)))[0]


def test_a_sampled_null_has_no_adjusted_values(api, client):
    body = api("searches", motifs="TGASTCA", targets=FIVE, null="iid").json()
    assert {match["adjusted_e_value"] for match in body["results"][0]["matches"]} == {None}
    assert "djusted" not in words(client.get(body["url"]))


def test_a_large_run_adjusts_the_first_page_of_each_query_and_says_so(api):
    motifs = "".join(f">m{i}\nTGASTCA\n" for i in range(11))
    body = api("searches", motifs=motifs, lines="motifs", threshold=100).json()
    adjusted = [match["adjusted_e_value"] is not None for match in body["results"][10]["matches"]]
    assert adjusted[24:26] == [True, False]
    assert "Adjusted P and E values of the best 275 of" in body["methods"]


def test_a_string_gets_the_fair_curve_while_macro_apes_numbers_keep_their_columns(client, submit):
    url = submit(motifs="ATGASTCAT", databases=JASPAR)
    points = table(client.get(url + "1/1/jaccard.csv"))
    pair = parse_motifs("ATGASTCAT").motifs[0], Database.bundled(JASPAR)[points[0]["target_id"]]
    assert [float(row["jaccard"]) for row in points] == pytest.approx(jaccard_curve(*pair).jaccard)
    fair = jaccard_curve(*pair, fair=True)
    assert list(dict.fromkeys(float(row["fair_jaccard"]) for row in points)) == pytest.approx(fair.jaccard)
    for page in (client.get(url), client.get(url + "1/1/")):
        assert page.text.count('class="fig-stop"') == len(fair.p_values)
        assert "is MACRO-APE's number" in words(page)
        assert 'class="notice' not in page.text


def test_compare_gives_a_string_both_numbers_and_two_matrices_one(client, submit):
    text = words(client.get(submit("/compare/", first="ATGASTCAT", second="MA0655.1")))
    assert re.search(r"Jaccard \(MACRO-APE\)0\.21\d+ Jaccard with both at P = 0\.00020\.6", text)
    assert "with both at" not in words(client.get(submit("/compare/", first=CTCF, second=LONG_CTCF)))


@pytest.mark.slow
def test_changing_the_options_keeps_everything_else_and_gives_a_new_link(client, submit):
    url = submit(
        motifs_files=upload("q.txt", FIVE),
        targets_files=upload("mine.txt", LONG_CTCF),
        min_overlap=4,
        trim=True,
    )
    changed = {"metric": "pearson", "threshold_type": "qvalue", "threshold": "0,2"}
    new = client.post(url + "again/", changed | {"options_of": 2}).url
    assert new.endswith("/2/")
    assert not new.startswith(url)
    assert options_of(new) == options_of(url) | changed | {"threshold": 0.2, "complete": False}
    page = client.get(new)
    assert "your database" in words(page)
    assert '<option value="pearson" selected>' in page.text
    assert "Use mine.txt again" in words(client.get(new.removesuffix("2/") + "edit/"))


@pytest.mark.parametrize(
    "typed",
    [
        {"threshold": "ten"},
        {"threshold": "-1"},
        {"threshold": "10", "threshold_type": "qvalue"},
        {"metric": "x"},
    ],
)
def test_a_bad_option_brings_the_whole_form_back(client, submit, typed):
    response = client.post(submit(motifs="TGASTCA") + "again/", typed | {"options_of": 1})
    assert response.status_code in (400, 422)
    assert re.search("threshold|metric", alert(response), re.I)
    assert "TGASTCA</textarea>" in response.text
    assert Result.objects.count() == 1


def test_changing_the_options_counts_against_the_rate_limit(client, settings, submit):
    settings.RATE_LIMIT = 1
    assert client.post(submit(motifs="TGASTCA") + "again/", {"options_of": 1}).status_code == 429


@pytest.mark.slow
@pytest.mark.parametrize("own", [{}, {"targets": FIVE}], ids=["alone", "beside one's own database"])
def test_the_pointer_to_another_organism_searches_there_in_one_click(client, submit, monkeypatch, own):
    [found] = identity.identify(parse_motifs("TGASTCA").motifs)
    pointer = identity.Elsewhere(
        "jaspar2026-fungi", "JASPAR fungi", "GCN4", "MA0303.3", "Like GCN4.", "fungi"
    )
    with monkeypatch.context() as patch:
        patch.setattr(
            identity, "identify", lambda motifs, *_, **__: [replace(found, elsewhere=pointer)] * len(motifs)
        )
        url = submit(motifs="TGASTCA", databases=JASPAR, **own)
    form = part(client.get(url), r"Like GCN4.*?</form>")
    assert "Search in fungi" in form
    new = client.post(url + "again/", dict(re.findall(r'name="(\w+)" value="([^"]*)"', form))).url
    assert "Organism: fungi" in words(client.get(new))
    searched = {row["database"] for row in table(client.get(new + "matches.csv"))}
    assert searched == {"jaspar2026-fungi", *(["uploaded"] if own else [])}


@pytest.mark.slow
def test_changing_the_options_keeps_the_organism_and_the_gene_list(client, submit):
    url = submit(motifs="GCCACGTGGC", organism="plants", databases="jaspar2026-plants", genes="HY5\nPIF4")
    before, after = (
        client.get(url),
        client.post(url + "again/", {"options_of": 1, "metric": "allr"}, follow=True),
    )
    assert "Organism: plants" in words(after)
    assert 'class="unlisted"' in after.text
    factors = r'<div class="factors">.*?</header>'
    assert words(part(after, factors)) == words(part(before, factors))
