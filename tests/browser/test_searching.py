import re

import pytest
from playwright.sync_api import expect

from comparison import write_motifs
from tests.browser.conftest import assert_usable, download, follow, press, search
from tests.samples import CTCF, FIVE, HOSTILE, proteins, renamed


@pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without JavaScript"])
def test_paste_search_share_and_download(visit, scripts):
    page = search(visit, CTCF, java_script_enabled=scripts)
    colleague = visit(page.url, java_script_enabled=scripts)
    for each in (page, colleague):
        expect(each.get_by_role("heading", level=1)).to_contain_text("CTCF site")
        expect(each.locator(".hits tbody tr").nth(1).get_by_role("img")).to_be_visible()
        expect(each.locator(".fig-curves .fig-legend li")).to_have_count(5)
    assert b"MA0139.2,MA1930.2,CTCF" in download(colleague, "Matches (CSV)")
    follow(colleague, "CTCFL")
    assert b"<svg" in download(colleague, "Alignment as SVG")


def test_an_uploaded_file_of_many_motifs_gives_a_report(visit, tmp_path):
    (tmp_path / "run.txt").write_text(FIVE, encoding="utf-16")
    page = visit()
    page.get_by_label("Your motif: files to upload").set_input_files(tmp_path / "run.txt")
    expect(page.locator("#preview")).to_contain_text("Read 5 DNA motifs (JASPAR format)")
    assert_usable(page)
    press(page, "Search")
    expect(page.get_by_role("heading", level=1)).to_contain_text("5 motifs, 3 findings: 3 known sites")
    assert_usable(page)
    follow(page, "MA0139.2")
    expect(page.get_by_role("heading", level=1)).to_contain_text("CTCF site")


def test_a_dropped_file_is_read(visit):
    page = visit()
    files = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'a.txt')); return d }", CTCF
    )
    page.locator("#id_motifs").dispatch_event("drop", {"dataTransfer": files})
    expect(page.locator("#preview")).to_contain_text("CTCF (MA0139.2)")
    press(page, "Remove")
    expect(page.locator("#preview")).to_contain_text("will appear here")


def test_an_example_is_previewed_and_its_reading_can_be_switched(visit):
    page = visit()
    follow(page, "Aligned sites")
    expect(page.locator("#preview")).to_contain_text("Read 1 DNA motif")
    press(page, "Read as separate motifs")
    expect(page.locator("#preview")).to_contain_text("Read 8 DNA motifs")
    assert_usable(page)


def test_garbled_input_comes_back_as_it_was_typed(visit):
    text = "\n>m\nA [1 2 3 4 5]\nC [1 2 3 4]\nG [1 2 3 4 5]\nT [1 2 3 4 5]"
    page = visit()
    page.locator("#id_motifs").fill(text)
    press(page, "Search")
    expect(page.get_by_role("alert")).to_contain_text("line 4")
    expect(page.locator("#id_motifs")).to_have_value(text)
    assert_usable(page)


def test_long_work_shows_its_estimate_and_cannot_be_sent_twice(visit):
    page = visit(permissions=["clipboard-read", "clipboard-write"])
    # Pasted, because Playwright takes seconds to fill in this many lines.
    page.evaluate("text => navigator.clipboard.writeText(text)", FIVE * 40)
    page.locator("#id_motifs").press("ControlOrMeta+v")
    page.locator(".databases > summary").click()
    page.get_by_label("JASPAR 2026 CORE").check()
    expect(page.locator("#preview")).to_contain_text(re.compile(r"should take about \d+ second"))
    # Counts the submissions that would have left, and holds them back as a slow server would.
    page.evaluate(
        """() => { window.sent = 0;
        addEventListener("submit", event => { sent += !event.defaultPrevented; event.preventDefault() }) }"""
    )
    page.get_by_role("button", name="Search", exact=True).dblclick()
    page.locator("#id_motifs").press("Control+Enter")
    expect(page.locator("#progress")).to_contain_text(
        re.compile(r"Working… This should take about \d+ second")
    )
    expect(page.get_by_role("button", name="Search", exact=True)).to_be_disabled()
    assert page.evaluate("sent") == 1


def test_a_search_by_shared_sites(visit):
    page = visit("/?example=ctcf")
    page.get_by_label("Find matches by").select_option("jaccard")
    page.get_by_label("Least Jaccard similarity").fill("0.1")
    press(page, "Search")
    expect(page.get_by_role("heading", name=re.compile("matches at Jaccard ≥ 0.1"))).to_be_visible()


def test_a_protein_search_of_an_uploaded_database_can_be_edited_and_run_again(visit, tmp_path):
    (tmp_path / "domains.meme").write_text(write_motifs(proteins(60)))
    page = visit()
    page.locator("#id_motifs").fill(write_motifs(proteins(1)))
    page.locator(".databases > summary").click()
    page.get_by_text("Add your own database").click()
    page.get_by_label("Your own database: files to upload").set_input_files(tmp_path / "domains.meme")
    press(page, "Search")
    follow(page, "Edit and search again")
    page.get_by_label("Column metric").select_option("pearson")
    press(page, "Search")
    expect(page.locator(".hits tbody tr").first).to_contain_text("domain0")
    expect(page.locator("main")).to_contain_text("60 motifs in your database, using Pearson correlation")


def test_a_hostile_and_very_long_name_is_shown_as_text(visit):
    page = search(visit, renamed("MA1930.2", HOSTILE + "x" * 300))
    expect(page.locator(".verdict")).to_contain_text(HOSTILE)
    assert_usable(page)
    follow(page, "CTCFL")
    assert_usable(page)


def test_an_override_can_be_undone_and_does_not_outlast_an_example(visit):
    page = visit()
    preview = page.locator("#preview")
    page.locator("#id_motifs").fill("GATAAG\nGATAAC")
    for undo in (page.get_by_text("Detect it instead"), page.get_by_text("Aligned sites", exact=True)):
        press(page, "Read as separate motifs")
        expect(preview).to_contain_text("Read 2 DNA motifs")
        undo.click()
        expect(preview).to_contain_text("Read 1 DNA motif")


def test_a_threshold_stays_in_range_when_its_kind_changes(visit):
    page = visit("/?example=ctcf")
    page.get_by_label("Kind of cut-off").select_option("qvalue")
    press(page, "Search")
    expect(page.locator("#hits h2")).to_contain_text("q ≤ 0.5")


@pytest.mark.parametrize(
    ("organism", "motif", "answer", "database"),
    [
        ("Plants", "GCCACGTGGC", "G-box", "JASPAR 2026 plants"),
        ("Insects", "CAGGTAG", "Zelda", "JASPAR 2026 insects"),
        ("Fungi", "CGGAGGACTGTCCTCCG", "Gal4", "JASPAR 2026 fungi"),
    ],
)
def test_choosing_an_organism_ticks_its_database_and_gives_its_name_for_a_site(
    visit, organism, motif, answer, database
):
    page = visit()
    page.get_by_role("radio", name=organism).check()
    expect(page.locator("[data-ticked-titles]")).to_have_text(database)
    page.locator("#id_motifs").fill(motif)
    press(page, "Search")
    expect(page.get_by_role("heading", level=1)).to_contain_text(answer)
    page.go_back()
    page.reload()
    expect(page.get_by_role("radio", name=organism)).to_be_checked()
