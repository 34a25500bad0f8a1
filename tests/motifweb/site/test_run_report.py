import html
import io
import re
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

from comparison import parse_motifs, report_run
from tests.motifweb.site.conftest import table, upload, words
from tests.samples import HOSTILE, RUN, homer, renamed

BOTH = ["jaspar2026-vertebrates", "hocomoco14-core"]


@pytest.fixture
def url(submit):
    return submit(motifs=RUN, databases=BOTH)


def groups(markup):
    return [html.unescape(name) for name in re.findall(r"<h3><a [^>]*>(.*?)</a>", markup)]


def figure_text(response):
    return " ".join(ElementTree.fromstring(response.content).itertext())


def test_the_report_sums_up_groups_and_folds_away(client, url):
    page = client.get(url)
    assert "8 motifs: 3 kinds of known site, 2 repeats, 1 too flat to identify, 1 that may be new" in words(
        page
    )
    shown, folded = page.text.split('<details class="folded">')
    assert groups(shown) == ["AP-1 site", "CTCF site", "CRE site", "No convincing match"]
    assert groups(folded) == ["(AC)n repeat", "Too flat to identify"]
    assert "2 motifs in this group" in words(shown)
    assert f'href="{url}4/"' in shown
    assert all(figure in words(shown) for figure in ("P = 1e-1200", "45.5% of targets", "Merged", "central"))


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ({"verdict": "repeat"}, ["(AC)n repeat"]),
        ({"q": "fos"}, ["AP-1 site"]),
        ({"q": "ap1-again"}, ["AP-1 site"]),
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


def test_sorting_by_confidence_puts_the_unknown_last(client, url):
    assert groups(client.get(url, {"sort": "confidence"}).text)[3] == "No convincing match"


def test_the_figure_counts_what_it_leaves_out(client, url):
    assert re.search(r"\b3 (more )?motifs", figure_text(client.get(url + "summary.svg")))


def test_the_table_is_the_one_that_python_gives(client, url):
    rows, expected = table(client.get(url + "motifs.csv")), report_run(parse_motifs(RUN).motifs).rows()
    assert list(rows[0])[:6] == ["motif_id", "verdict", "label", "confidence", "factors", "group"]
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


def test_the_zip_holds_the_report_s_files_and_the_figure_s_legend(client, submit):
    url = submit(motifs="TGASTCA\nCACGTG", threshold=1e-30)
    archive = ZipFile(io.BytesIO(client.get(url + "result.zip").content))
    assert {"motifs.csv", "named.meme", "merged.meme", "summary.svg"} <= set(archive.namelist())
    assert "Summary figure: Each row" in archive.read("methods.txt").decode()


def test_a_motif_that_its_finder_doubts_is_not_called_new(client, submit):
    run = homer("strong", "ACGTAGCTAGGA", -30) + homer("weak", "GCTTAGTCGAAC", -9)
    url = submit(motifs_files=upload("my run.motifs", run), databases=BOTH)
    assert "Report on my run.motifs 2 motifs: 1 that may be new, 1 unmatched and not significant" in words(
        client.get(url)
    )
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
    assert "(n.s.)" in figure_text(client.get(url + "summary.svg", {"verdict": "noise"}))
