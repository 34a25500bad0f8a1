from dataclasses import replace
from xml.etree import ElementTree

import pytest

from comparison import Database
from motifweb.figures import SUMMARY_ROWS, Alignment, Mark, export
from motifweb.figures.findings import WEAK, Cell, FindingRow

MOTIF = Database.bundled("jaspar2026-core")["MA0139.2"]
FLUSH = Alignment(MOTIF, MOTIF, 0, "+", "", "CTCF", target_note="MA0139.2\nTomtom E = 1e-9")
ROW = FindingRow(1, "CTCF site", "99% confidence", MOTIF, (), [FLUSH], ["P = 1e-90", "45% of targets", "m1"])


def drawn(svg):
    root = ElementTree.fromstring(svg)
    return " ".join(" ".join(root.itertext()).split()), float(root.get("height").removesuffix("pt"))


def test_the_key_explains_the_marks_that_are_used_and_no_others():
    marked = replace(ROW, marks=[Mark(0, 5, "part")], known=[replace(FLUSH, offset=3, orientation="-")])
    plain, full = (drawn(export.findings([row], "svg"))[0] for row in (ROW, marked))
    assert [(each in plain, each in full) for each in ("rc:", "Pale letters:", "Bars:")] == [
        (False, True)
    ] * 3


@pytest.mark.slow
def test_a_full_figure_with_composites_fits_a_journal_page():
    composite = replace(ROW, marks=[Mark(0, 5, "one"), Mark(7, 12, "two")], known=[FLUSH, FLUSH])
    text, height = drawn(export.findings([composite] * SUMMARY_ROWS, "svg", left_out=3))
    assert height <= 680
    assert "3 more findings not shown" in text


def test_any_name_stays_text():
    name = "<b>&\x00" * 90
    row = replace(ROW, site=name, confidence=name, figures=[name] * 3, cells=[Cell(1, "P = 1e-9", "")])
    assert all(
        "<b>&" in drawn(svg)[0] for svg in (export.findings([row], "svg"), export.runs([row], [name], "svg"))
    )


def test_an_empty_figure_says_so():
    assert "There are no findings" in drawn(export.findings([], "svg"))[0]


@pytest.mark.slow
@pytest.mark.parametrize(("count", "key"), [(3, "Weak: reported"), (33, "3 more runs not shown")])
def test_the_figure_of_runs_fits_a_page_however_many_there_are(count, key):
    cells = [Cell(0.5, "P = 1e-9", "9 sites"), Cell(None, WEAK, ""), Cell(None, "not found", "")] * (
        count // 3
    )
    names = [f"run {number}" for number in range(count)]
    text, height = drawn(export.runs([replace(ROW, cells=cells)] * SUMMARY_ROWS, names, "svg"))
    assert height <= 680
    assert key in text
