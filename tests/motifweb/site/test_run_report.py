import gzip
import html
import io
import json
import re
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from django.core import serializers
from pypdf import PdfReader

from comparison import Database, parse_motifs, report_run, write_motifs
from motifweb.models import Result
from tests.motifweb.site.conftest import alert, table, upload, words
from tests.motifweb.site.forms import resubmit
from tests.motifweb.site.released import FOLDER
from tests.samples import HOSTILE, RUN, homer, renamed

BOTH = ["jaspar2026-vertebrates", "hocomoco14-core"]


@pytest.fixture
def url(submit):
    return submit(motifs=RUN, databases=BOTH)


@pytest.fixture
def two_runs(submit):
    first = homer("ap1", "MA0099.4", -245) + homer("ctcf", "MA0139.2", -60) + homer("cre", "MA0018.5", -5)
    second = homer("cre-again", "MA0018.5", -90) + homer("ctcf-again", "MA0139.2", -30)
    files = [upload("treated.motifs", first), upload("control.motifs", second)]
    return lambda page="/", **fields: submit(page, motifs_files=files, **fields)


def groups(markup):
    return [html.unescape(name) for name in re.findall(r"<h3><a [^>]*>(.*?)</a>", markup)]


def ticks(markup):
    return re.findall(r'name="rows" value="(\d+)"[^>]* checked', markup)


def figure_text(response):
    return " ".join(ElementTree.fromstring(response.content).itertext())


def test_the_report_lists_findings_and_folds_away_the_rest(client, url):
    page = client.get(url)
    assert "8 motifs, 4 findings: 3 known sites, 1 that may be new" in words(page)
    assert "Of the motifs: 5 show the findings 3 are repeats or other artefacts" in words(page)
    shown, folded = page.text.split('<details class="folded">')
    assert groups(shown) == ["AP-1 site", "CTCF site", "CRE site", "May be new"]
    assert groups(folded) == ["(AC)n repeat", "Too flat to identify"]
    assert f'href="{url}4/"' in shown
    assert all(
        each in words(shown) for each in ("HOMER: P = 1e-1200", "45.5% of targets", "Merged", "Tomtom E =")
    )
    assert "Sites in each run" not in page.text
    assert client.get(url + "runs.csv").status_code == 404


@pytest.mark.slow
@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ({"verdict": "repeat"}, ["(AC)n repeat"]),
        ({"q": "creb1"}, ["CRE site"]),
        ({"q": "ap1-again"}, ["AP-1 site"]),
        ({"q": "ap1-again, CTCF"}, ["AP-1 site", "CTCF site"]),
        ({"q": "ap1-again ctcf site"}, ["AP-1 site", "CTCF site"]),
        ({"q": "ctcf site"}, ["CTCF site"]),
        ({"confidence": "50", "sort": "name"}, ["AP-1 site", "CRE site", "CTCF site"]),
        ({"verdict": "known", "sort": "name", "reverse": "1"}, ["CTCF site", "CRE site", "AP-1 site"]),
        ({"q": "zzz", "confidence": "²", "sort": "?", "verdict": "x", "page": "y"}, []),
    ],
)
def test_the_url_holds_the_filter_and_the_figure_follows_it(client, url, asked, expected):
    page = client.get(url, asked)
    assert groups(page.text) == expected
    drawn = figure_text(client.get(url + "summary.svg", asked))
    assert [
        name for name in ("AP-1 site", "CRE site", "CTCF site", "(AC)n repeat") if name in drawn
    ] == sorted(expected)
    if expected:
        link = html.unescape(re.search(r'href="([^"]*summary\.svg[^"]*)"', page.text)[1])
        assert figure_text(client.get(link)) == drawn


@pytest.mark.slow
def test_sorting_by_confidence_puts_the_unknown_last(client, url):
    assert groups(client.get(url, {"sort": "confidence"}).text)[3] == "May be new"


@pytest.mark.slow
def test_the_figure_holds_the_findings_with_their_known_motifs_and_no_noise(client, url):
    drawn, sites = figure_text(client.get(url + "summary.svg")), table(client.get(url + "sites.csv"))
    assert [site["status"] for site in sites] == ["known", "known", "known", "new"]
    assert all(site["label"] in drawn and site["known_id"][:14] in drawn for site in sites)
    assert "45.5% of targets" in drawn
    assert not re.search("repeat|flat|not shown", drawn)


@pytest.mark.slow
@pytest.mark.parametrize("rows", ["1,3", ["0", "1", "3"], "3 1 x 99"])
def test_ticked_rows_choose_the_figure(client, url, rows):
    assert ticks(client.get(url).text) == ["1", "2", "3", "4"]
    page = client.get(url, {"rows": rows})
    assert (ticks(page.text), len(groups(page.text))) == (["1", "3"], 6)
    drawn = figure_text(
        client.get(html.unescape(re.search(r'href="([^"]*summary\.svg[^"]*)"', page.text)[1]))
    )
    assert [name in drawn for name in ("AP-1 site", "CTCF site", "CRE site")] == [True, False, True]
    assert "not shown" not in drawn
    assert re.findall(r"(\d)\s+(AP-1|CRE) site", drawn) == [("1", "AP-1"), ("2", "CRE")]


def test_fragments_are_lined_up_under_their_parent_and_its_known_motif(client, submit):
    page = client.get(
        submit(motifs=homer("whole", "CCACCAGGGGGC", -300) + homer("piece", "TGCTGCCCCC"), databases=BOTH)
    )
    assert groups(page.text) == ["CTCF site"]
    assert re.search("2 motifs, with 1 fragment.*known motif.*whole.*piecercfragment", words(page))


@pytest.mark.slow
def test_a_warning_is_on_the_page_of_its_own_motif_only(client, url):
    assert ["nearly flat" in client.get(f"{url}{number}/").text for number in (1, 8)] == [False, True]


@pytest.mark.slow
def test_the_api_gives_statuses_and_findings(api):
    answer = api("searches", motifs=RUN, databases=BOTH).json()
    assert [(each["status"], each["finding"]) for each in answer["results"][:2]] == [
        ("known", 1),
        ("artefact", None),
    ]
    assert answer["report"]["sites"] == report_run(parse_motifs(RUN).motifs).site_rows()


def test_a_stored_report_does_not_change_with_the_rules(client, url, monkeypatch):
    before = [client.get(url + name).content for name in ("motifs.csv", "sites.csv")]
    monkeypatch.setattr("comparison.interpret.strength._FEWEST_SITES", 10**6)
    monkeypatch.setattr("comparison.interpret.run.partition", None)
    assert [client.get(url + name).content for name in ("motifs.csv", "sites.csv")] == before


@pytest.mark.slow
def test_two_files_are_two_runs(client, two_runs):
    url = two_runs()
    text = words(client.get(url))
    assert "5 motifs in 2 runs, 3 findings" in text
    assert "Only in treatedAP-1 siteOnly in controlCRE siteSharedCTCF site" in text
    assert text.count("may still be in its sequences") == 1
    rows = table(client.get(url + "runs.csv"))
    assert [(row["label"], row["treated: presence"], row["control: presence"]) for row in rows] == [
        ("AP-1 site", "found", "absent"),
        ("CRE site", "weak", "found"),
        ("CTCF site", "found", "found"),
    ]
    assert [row["run"] for row in table(client.get(url + "motifs.csv"))] == ["treated"] * 3 + ["control"] * 2
    assert all(
        each in figure_text(client.get(url + "runs.svg")) for each in ("treated", "P = 1e-245", "not found")
    )
    assert "Figure of runs" in client.get(url + "methods.txt").text


@pytest.mark.slow
def test_runs_are_renamed_on_the_form_and_their_names_stay_text(client, two_runs):
    form = client.get(two_runs() + "edit/")
    assert re.findall(r'name="run_names" value="(.*?)"', form.text) == ["treated", "control"]
    url = resubmit(client, form, run_names=[HOSTILE, " "]).url
    page = client.get(url)
    assert f"Only in {HOSTILE}" in words(page)
    assert "<img/src" not in page.text
    assert {row["run"] for row in table(client.get(url + "motifs.csv"))} == {"'" + HOSTILE, "control"}
    assert HOSTILE[:12] in figure_text(client.get(url + "runs.svg"))
    assert f"Only in {HOSTILE}" in words(client.get(resubmit(client, client.get(url + "edit/")).url))
    refused = resubmit(client, form, run_names=["x" * 81, "kept"])
    assert "1 to 80 characters" in alert(refused)
    assert 'name="run_names" value="kept"' in refused.text


def test_the_api_takes_runs_by_name(api):
    runs = {"a/b.txt": "TGASTCA\nTTGCATAACAATG", "control": "CACGTG"}
    answer = api("searches", motifs="", runs=runs, run_names={"control": "mock"}).json()
    assert [each["run"] for each in answer["results"]] == ["a/b.txt", "a/b.txt", "mock"]
    assert answer["report"]["runs"] == ["a/b.txt", "mock"]
    assert api("searches", motifs="", runs={" ": "TGASTCA"}).status_code == 422


def test_cluster_and_compare_name_the_runs(client, submit, two_runs):
    url = two_runs("/cluster/", run_names_of="control", run_names="mock")
    assert all(each in words(client.get(url)) for each in ("mock: ctcf-again", "In treated and mock"))
    assert {row["run"] for row in table(client.get(url + "clusters.csv"))} == {"treated", "mock"}
    first, second = (upload(f"{run}.motifs", homer("top", "MA0099.4")) for run in ("wt", "ko"))
    url = submit("/compare/", first_files=first, second_files=second)
    assert "wt: top and ko: top" in words(client.get(url))
    assert table(client.get(url + "comparison.csv"))[0]["second_run"] == "ko"


@pytest.mark.slow
def test_a_run_of_another_organism_is_told_so_once(client, submit):
    plants = Database.bundled("jaspar2026-plants").motifs[::80]
    page = client.get(submit(motifs=write_motifs(plants), databases=BOTH))
    assert words(page).count("look like those of plants") == 1
    assert "which was not searched" not in words(page).partition("FindingsHow")[0]
    again = client.get(client.post(page.request["PATH_INFO"] + "again/", {"organism": "plants"}).url)
    assert "compared with JASPAR 2026 plants" in words(again)
    assert "look like those of" not in words(again)


@pytest.mark.slow
def test_the_table_is_the_one_that_python_gives(client, url):
    rows, expected = table(client.get(url + "motifs.csv")), report_run(parse_motifs(RUN).motifs).rows()
    assert list(rows[0])[:6] == ["motif_id", "verdict", "label", "confidence", "factors", "group"]
    assert [row["finding"] for row in rows] == ["1", "", "2", "1", "3", "", "4", ""]
    assert [row["group"] for row in rows] == ["1", "2", "3", "1", "4", "2", "5", "6"]
    assert (rows[0]["finder_p_value"], rows[0]["finder_target_share"]) == ("1e-1200", "0.455")
    assert "nearly flat" in rows[7]["warning"]
    assert rows == [
        {key: "" if value is None else str(value) for key, value in row.items()} for row in expected
    ]


def test_the_motif_files_carry_the_identities(client, url):
    named, merged = (
        parse_motifs(client.get(url + name).text).motifs for name in ("named.meme", "merged.meme")
    )
    assert [motif.id for motif in named] == [motif.id for motif in parse_motifs(RUN).motifs]
    assert (
        [motif.name for motif in named[:2]]
        == [motif.name for motif in merged[:2]]
        == ["AP-1_site", "(AC)n_repeat"]
    )
    assert len(merged) == 6
    assert merged[0].sites == named[0].sites + named[3].sites


@pytest.mark.slow
def test_a_name_stays_text_in_the_page_and_every_file(client, submit):
    url = submit(motifs=renamed("MA0139.2", HOSTILE) + renamed("MA1929.2", "other"))
    assert "<img/src" not in client.get(url).text
    assert HOSTILE in words(client.get(url))
    assert table(client.get(url + "motifs.csv"))[0]["motif_id"] == "'" + HOSTILE
    assert len(parse_motifs(client.get(url + "named.meme").text).motifs) == 2
    assert HOSTILE[:12] in figure_text(client.get(url + "summary.svg"))
    assert (
        HOSTILE[:12] in PdfReader(io.BytesIO(client.get(url + "summary.pdf").content)).pages[0].extract_text()
    )


@pytest.mark.slow
@pytest.mark.usefixtures("few_figures")
def test_the_zip_holds_the_report_s_files_and_the_figure_s_legend(client, submit):
    url = submit(motifs="TGASTCA\nCACGTG", threshold=1e-30)
    archive = ZipFile(io.BytesIO(client.get(url + "result.zip").content))
    assert {"motifs.csv", "named.meme", "merged.meme", "summary.svg", "sites.csv"} <= set(archive.namelist())
    assert "Summary figure: Each row" in archive.read("methods.txt").decode()


def test_a_motif_that_its_finder_doubts_is_not_called_new(client, submit):
    run = homer("strong", "ACGTAGCTAGGA", -30) + homer("weak", "GCTTAGTCGAAC", -9)
    url = submit(motifs_files=upload("my run.motifs", run), databases=BOTH)
    assert "Report on my run 2 motifs, 1 finding: 1 that may be new" in words(client.get(url))
    assert ["may be noise" in row["warning"] for row in table(client.get(url + "motifs.csv"))] == [
        False,
        True,
    ]
    assert len(groups(client.get(url).text.split('<details class="folded">')[1])) == 1
    assert [len(groups(client.get(url, {"verdict": each}).text)) for each in ("new", "noise", "unknown")] == [
        1,
        1,
        2,
    ]
    assert "too weak to count" in figure_text(client.get(url + "summary.svg", {"verdict": "noise"}))


def test_a_report_of_format_2_keeps_its_headline_rows_and_files(client):
    fixture = json.loads(gzip.decompress((FOLDER / "format-2.json.gz").read_bytes()))
    for row in serializers.deserialize("json", fixture["rows"]):
        row.save()
    url = Result.objects.get(summary__query_count=10).get_absolute_url()
    page = client.get(url)
    assert (
        "10 motifs: 3 kinds of known site, 1 composite, 2 repeats, 1 too flat to identify, "
        "1 known in another database, 1 that may be new"
    ) in words(page)
    assert groups(page.text)[2:5] == ["CRE site", "No convincing match", "Octamer + SOX site"]
    assert list(table(client.get(url + "motifs.csv"))[0])[-1] == "motif_name"
    assert "3 more motifs not shown" in figure_text(client.get(url + "summary.svg"))
    assert client.get(url + "sites.csv").status_code == 404
