"""A chosen or dropped folder, of which the browser uploads only the files that are read."""

from playwright.sync_api import expect

from tests.browser.conftest import assert_usable, press
from tests.comparison.io.finder_files import homer_folder, written


def choose(page, folder):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Add a folder to Your motif").click()
    chooser.value.set_files(folder)


def drop(page, folder):
    """Only the browser itself can put a folder in a drag."""
    session, box = page.context.new_cdp_session(page), page.locator("#id_motifs").bounding_box()
    drag = {"x": box["x"] + 9, "y": box["y"] + 9}
    drag["data"] = {"items": [], "files": [str(folder)], "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": step, **drag})


def test_folders_far_past_the_limit_are_read_from_their_few_needed_files(visit, tmp_path):
    large = written(tmp_path / "größer", homer_folder(2) | {"targets.fa": b"A" * 70_000_000})
    page = visit()
    choose(page, large)
    expect(page.locator("#preview")).to_contain_text("“größer” is a result folder of HOMER")
    drop(page, written(tmp_path / "other", homer_folder(3)))
    expect(page.locator("#preview")).to_contain_text("Read 5 DNA motifs")
    expect(page.locator("[data-folder-notes]").first).to_contain_text("“größer”: 2 of its 15 files")
    assert_usable(page)
    press(page, "Remove")
    expect(page.locator("[data-folder-notes]").first).to_be_empty()


def test_a_needed_file_past_the_limit_is_named(visit, tmp_path):
    page = visit()
    choose(page, written(tmp_path / "mine", {"peaks.fa": b"A" * 21_000_000}))
    expect(page.locator("#preview")).to_contain_text("With peaks.fa, its files pass the limit of 20 MB")
