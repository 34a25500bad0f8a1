import re

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PHONE, assert_usable, download, follow, press, search
from tests.samples import CTCF, FIVE, LONG_CTCF


@pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without JavaScript"])
def test_a_sorted_filtered_grouped_view_is_shared_by_its_link(visit, scripts):
    page = search(visit, "TGASTCA", java_script_enabled=scripts)
    follow(page, "Jaccard")
    page.get_by_role("searchbox").fill("jun")
    page.get_by_label("Group by family").check()
    if not scripts:
        press(page, "Apply")
    expect(page).to_have_url(re.compile(r"q=jun.*sort=jaccard.*group=1"))
    expect(page.locator("tr.group").first).to_be_visible()
    assert (
        visit(page.url, java_script_enabled=scripts).locator("#listed").inner_text()
        == page.locator("#listed").inner_text()
    )


@pytest.mark.parametrize(
    "text",
    ["ATGASTCAT", "ATTTGCATAACAATG", LONG_CTCF, "9 1 0 0\n0 9 1 0\n0 0 9 1\n1 0 0 9\n" * 2],
    ids=["string", "composite", "wide", "with a warning"],
)
def test_the_answer_and_the_first_match_fit_one_desktop_screen_and_two_of_a_phone(visit, text):
    page = search(visit, text, viewport=PHONE)
    for part in (".identity h1", ".seen > :first-child"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    for viewport, bottom in (({"width": 390, "height": 800}, 1600), ({"width": 1280, "height": 800}, 800)):
        page.set_viewport_size(viewport)
        for part in (".hits td.picture svg", ".hits td[data-label=E]"):
            box = page.locator(part).first.bounding_box()
            assert box["y"] + box["height"] <= bottom
    assert_usable(page)


def test_the_metric_and_threshold_change_from_the_result_without_javascript(visit):
    page = search(visit, "TGASTCA", java_script_enabled=False)
    first = page.url
    page.get_by_label("Column metric").select_option("pearson")
    page.get_by_label("Threshold", exact=True).fill("0.5")
    page.get_by_label("Complete scores").uncheck()
    press(page, "Search again")
    expect(page.locator("#hits h2")).to_contain_text("at E ≤ 0.5")
    expect(page.locator("#query")).to_contain_text("Pearson correlation and incomplete scores")
    assert page.url != first


def test_long_lists_are_paged(visit):
    page = search(visit, "TGASTCA")
    follow(page, "Next")
    expect(page.locator(".hits td.rank").first).to_have_text("26")


def test_a_curve_shows_its_values_on_hover_and_on_focus(visit):
    page = search(visit, CTCF)
    stops = page.locator(".fig-stop")
    shown = page.locator(".fig-readout").locator("visible=true")
    expect(shown).to_have_count(0)
    stops.nth(3).hover()
    expect(shown).to_contain_text("1.00")
    page.mouse.move(0, 0)
    page.locator(".fig-stop[tabindex='0']").first.focus()
    expect(shown).to_contain_text("1.00")


def test_logos_flip_to_the_other_strand(visit):
    page = search(visit, "AGATAAGC")
    logo = page.locator(".hits tbody tr").first.get_by_role("img")
    expect(logo).to_have_accessible_name(re.compile("AGATAAGC"))
    press(page, "Flip the strand of match 1")
    expect(logo).to_have_accessible_name(re.compile("GCTTATCT"))
    press(page, "Flip strand")
    with page.expect_download() as saved:
        page.get_by_label("These logos as SVG").click()
    assert saved.value.suggested_filename.endswith("answer-flipped.svg")
    page.locator(".hits a.name").first.click()
    follow(page, "Flip strand")
    expect(page.locator("#alignment").get_by_role("img").first).to_have_accessible_name(
        re.compile("GCTTATCT")
    )
    assert_usable(page)


def test_copy_link_find_again_and_delete(visit):
    page = search(visit, "TGASTCA", permissions=["clipboard-read", "clipboard-write"])
    url = page.url
    press(page, "Copy link")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == url
    expect(visit(url).get_by_role("link", name="Delete this result")).to_have_count(0)
    follow(page, "Recent")
    assert_usable(page)
    follow(page, "TGASTCA")
    follow(page, "Delete this result")
    press(page, "Delete for good")
    expect(page.get_by_role("status")).to_contain_text("deleted")
    expect(visit(url).get_by_role("heading", level=1)).to_have_text("There is nothing here")


def test_compare_share_and_download(visit):
    page = visit("/compare/")
    page.locator("#id_first").fill(CTCF)
    page.locator("#id_second").fill(LONG_CTCF)
    expect(page.locator("#preview")).to_contain_text("Second motif: Read 1 DNA motif")
    assert_usable(page)
    press(page, "Compare")
    page.wait_for_url("**/results/*/")
    colleague = visit(page.url)
    expect(colleague.locator(".facts")).to_contain_text("0.14457")
    assert_usable(colleague)
    assert download(colleague, "Alignment as PDF").startswith(b"%PDF")
    assert download(colleague, "Curve as CSV").count(b"\n") == 14


def test_cluster_share_and_download(visit):
    page = visit("/cluster/")
    page.locator("#id_motifs").fill(FIVE)
    press(page, "Cluster")
    page.wait_for_url("**/results/*/")
    colleague = visit(page.url)
    expect(colleague.locator(".answer")).to_have_text("They fall into 3 clusters.")
    assert_usable(colleague)
    assert download(colleague, "Representatives (MEME)").count(b"MOTIF") == 3
    assert download(colleague, "Tree (Newick)").rstrip().endswith(b";")
    assert download(colleague, "Heat map as PNG").startswith(b"\x89PNG")


def test_hits_can_be_clustered(visit):
    page = search(visit, CTCF)
    press(page, "Cluster these matches")
    expect(page.locator(".fig-tree")).to_contain_text("CTCFL")


def test_a_known_motif_can_be_found_and_searched_with(visit):
    page = visit("/databases/")
    page.get_by_role("searchbox").fill("MA0139")
    expect(page.locator(".rows tbody tr")).to_have_count(1)
    follow(page, "Search with this")
    press(page, "Search")
    expect(page.locator(".identity h1")).to_contain_text("CTCF")


@pytest.mark.parametrize("path", ["/", "/cluster/", "/databases/", "/help/", "/api/v1/docs/", "/nowhere/"])
def test_pages_are_usable(visit, path):
    assert_usable(visit(path))


def test_the_usability_check_notices_one_faint_text_among_its_like(visit):
    page = visit("/nowhere/")
    page.locator("nav a").last.evaluate("link => { link.style.color = '#ddd' }")
    with pytest.raises(AssertionError, match="color-contrast"):
        assert_usable(page)
