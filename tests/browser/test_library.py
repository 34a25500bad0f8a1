import pytest
from playwright.sync_api import expect

from comparison import parse_motifs
from tests.browser.conftest import assert_usable, follow, press


def assert_compared(page, *ids):
    page.wait_for_url("**/results/*/")
    for id in ids:
        expect(page.locator("main")).to_contain_text(id)
    expect(page.get_by_role("link", name="Edit and compare again")).to_be_visible()


def test_three_steps_lead_from_oct4_to_a_comparison_of_two_of_its_motifs(visit):
    page = visit()
    page.locator("#id_motifs").press_sequentially("oct4")
    expect(page.locator("#preview")).to_contain_text("“oct4” was taken as POU5F1")
    follow(page, "About POU5F1")
    expect(page.get_by_role("heading", level=1)).to_have_text("POU5F1")
    press(page, "Compare MA1115.2 with PO5F1.H14CORE.0.P.B")
    assert_compared(page, "MA1115.2", "PO5F1.H14CORE.0.P.B")


@pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without JavaScript"])
def test_any_two_motifs_of_a_factor_can_be_found_ticked_and_compared(visit, scripts):
    page = visit("/databases/", java_script_enabled=scripts)
    page.get_by_role("searchbox").fill("oct4")
    page.get_by_role("searchbox").press("Enter")
    page.locator(".leads").get_by_role("link", name="POU5F1").click()
    page.get_by_label("Tick MA1115.2").check()
    page.get_by_label("Tick MA0142.1").check()
    press(page, "Compare")
    assert_compared(page, "MA1115.2", "MA0142.1")


def test_ticks_outlast_a_new_search_of_the_databases(visit):
    page = visit("/databases/?q=MA0139.2")
    expect(page.get_by_role("button", name="Cluster")).to_be_disabled()
    page.get_by_label("Tick MA0139.2").check()
    page.get_by_role("searchbox").fill("MA0035, MA0036")
    expect(page.locator(".known tbody tr")).to_have_count(2)
    page.get_by_label("Tick all on this page").check()
    expect(page.locator(".tray")).to_contain_text("3 ticked: CTCF, GATA1, GATA2")
    assert_usable(page)
    with page.expect_download() as started:
        press(page, "Download")
    motifs = parse_motifs(started.value.path().read_bytes()).motifs
    assert [motif.id[:6] for motif in motifs] == ["MA0139", "MA0035", "MA0036"]
    press(page, "Clear")
    expect(page.locator(".known :checked")).to_have_count(0)


def test_a_string_that_is_also_a_name_offers_the_factor(visit):
    page = visit()
    page.locator("#id_motifs").fill("MYC")
    press(page, "Use MYC")
    expect(page.locator("#preview")).to_contain_text("(MYC) from JASPAR")
    assert_usable(page)


def test_the_ticks_follow_the_molecule_and_come_back(visit):
    page = visit()
    plants, seeds = page.get_by_label("JASPAR 2026 plants"), page.get_by_label("miRBase 22")
    page.locator("summary", has_text="Databases").click()
    plants.check()
    page.get_by_label("JASPAR 2026 vertebrates").uncheck()
    page.get_by_label("HOCOMOCO 14").uncheck()
    page.locator("#id_motifs").fill("CACGTG")
    press(page, "Search")
    page.wait_for_url("**/results/*/")
    follow(page, "Search")
    expect(plants).to_be_checked()
    page.locator("#id_motifs").fill("UGCAUG")
    expect(seeds).to_be_checked()
    expect(plants).not_to_be_checked()
    expect(page.locator("#preview")).to_contain_text("motifweb databases add attract")
    assert_usable(page)
    page.locator("#id_motifs").fill("CACGTG")
    expect(plants).to_be_checked()
    expect(seeds).not_to_be_checked()


@pytest.mark.parametrize(
    "path",
    [
        "/motifs/MA0139.2/",
        "/factors/POU5F1/",
        "/families/POU domain factors/",
        "/site-types/?organism=fungi",
        "/site-types/kozak/",
    ],
)
def test_the_librarys_pages_are_usable(visit, path):
    assert_usable(visit(path))


def test_the_theme_follows_the_system_but_print_stays_light(visit):
    page = visit("/motifs/MA0139.2/", color_scheme="dark")
    card = page.locator(".card").first
    expect(card).to_have_css("background-color", "rgb(24, 32, 39)")
    page.emulate_media(media="print")
    expect(card).to_have_css("background-color", "rgb(255, 255, 255)")
