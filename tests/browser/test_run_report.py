import re

import pytest
from playwright.sync_api import expect

from comparison import parse_motifs, write_motifs
from tests.browser.conftest import assert_usable, download, press
from tests.samples import RUN, homer

MEME = write_motifs(parse_motifs(RUN).motifs)
STREME = re.sub(r"E= *\S+", "P= 1.0e-020 E= 8.0e-020", MEME)


def report_on(visit, text, **options):
    page = visit(**options)
    file = {"name": "run.txt", "mimeType": "text/plain", "buffer": text.encode()}
    page.locator("input[name=motifs_files]").set_input_files(file)
    press(page, "Search")
    page.wait_for_url("**/results/*/")
    return page


@pytest.mark.parametrize("text", [STREME, RUN], ids=["STREME", "HOMER"])
def test_from_an_upload_to_the_table_the_named_file_and_the_figure(visit, text):
    page = report_on(visit, text)
    expect(page.get_by_role("heading", level=1)).to_contain_text("8 motifs, 4 findings: 3 known sites")
    assert (
        download(page, "All motifs (CSV)").decode("utf-8-sig").startswith("motif_id,verdict,label,confidence")
    )
    assert download(page, "Your motifs, renamed after their sites").count(b"AP-1_site") == 2
    assert b"AP-1 site" in download(page, "Summary figure as SVG")


@pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without JavaScript"])
def test_a_filter_goes_into_the_link_and_the_figure(visit, scripts):
    page = report_on(visit, RUN, java_script_enabled=scripts)
    expect(page.get_by_role("link", name="(AC)n repeat")).to_be_hidden()
    page.get_by_label("Verdict").first.select_option("repeat")
    if not scripts:
        press(page, "Apply")
    expect(page).to_have_url(re.compile("verdict=repeat"))
    expect(page.get_by_role("link", name="(AC)n repeat")).to_be_visible()
    assert b"AP-1 site" not in download(page, "Summary figure as SVG")


@pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without JavaScript"])
def test_ticks_go_into_the_link_and_the_figure(visit, scripts):
    page = report_on(visit, RUN, java_script_enabled=scripts)
    page.get_by_label("Show AP-1 site").uncheck()
    if not scripts:
        press(page, "Use these ticks")
    expect(page).to_have_url(re.compile("rows=.*2.*3.*4"))
    figure = download(page, "Summary figure as SVG")
    assert (b"AP-1 site" in figure, b"CTCF site" in figure) == (False, True)


def test_a_report_is_usable_with_its_groups_open(visit):
    page = report_on(visit, RUN)
    page.get_by_text("2 motifs", exact=True).first.click()
    expect(page.get_by_text("Merged", exact=True).first).to_be_visible()
    page.locator(".folded > summary").click()
    assert_usable(page)
    page.get_by_role("link", name="AP-1 site").click()
    assert_usable(page)


def test_runs_are_named_in_the_preview_and_compared_in_the_report(visit):
    page = visit()
    texts = {"a.motifs": homer("ap1", "MA0099.4"), "b.motifs": homer("ctcf", "MA0139.2")}
    files = [
        {"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in texts.items()
    ]
    page.locator("input[name=motifs_files]").set_input_files(files)
    page.locator("input[name=run_names]").first.fill("treated")
    assert_usable(page)
    press(page, "Search")
    expect(page.locator(".sharing")).to_contain_text("Only in treatedAP-1 site")
    assert_usable(page)
