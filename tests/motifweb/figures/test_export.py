import io
import json
import re
import runpy
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

from motifweb.figures import SUMMARY_ROWS, Mark, export, palette
from motifweb.figures.export.sheet import new_sheet

from . import samples
from .samples import words

FIGURES = {
    "logo": lambda name, format: export.logo(samples.word("ACGT"), name, format, marks=[Mark(3, 4, name)]),
    "summary": lambda name, format: export.summary([samples.summary_row(name)], format),
    "alignment": lambda name, format: export.alignment(samples.pair(name), format, caption=name),
    "curves": lambda name, format: export.curves([samples.curve(name)], format, title=name),
    "null": lambda name, format: export.null_distribution(samples.null_plot(name), format),
    "tree": lambda name, format: export.tree(
        replace(samples.small_tree(name), cluster_names=[name, ""]), format
    ),
    "heat map": lambda name, format: export.heat_map(samples.small_tree(name), format),
}
HOSTILE = r'<b>"é$\Ж^$&'


def millimetres(svg):
    return [float(svg.get(side).removesuffix("pt")) * 25.4 / 72 for side in ("width", "height")]


def fits_a_page(svg):
    width, height = millimetres(svg)
    return width <= 180 and height <= 240


def letters(svg, id):
    """Each letter's centre, colour and whether it is dimmed, from left to right."""
    found = []
    for path in ElementTree.fromstring(svg).findall(f".//*[@id='{id}']/{{*}}path"):
        xs = [float(number) for number in re.findall(r"-?[\d.]+", path.get("d"))[::2]]
        colour = re.search(r"#\w+", path.get("style"))[0]
        found.append(((min(xs) + max(xs)) / 2, colour, colour not in palette.NUCLEOTIDES.values()))
    return sorted(found)


def test_aligned_columns_share_their_x_and_overhangs_are_dimmed():
    svg = export.alignment(samples.pair(), "svg")
    query, target = letters(svg, "logo-1"), letters(svg, "logo-2")
    assert [x for x, *_ in query[2:]] == pytest.approx([x for x, *_ in target[:4]], abs=0.3)
    assert [colour for _, colour, _ in target[:4]] == [palette.NUCLEOTIDES[letter] for letter in "GATA"]
    assert [dimmed for *_, dimmed in query] == [True] * 2 + [False] * 4
    assert [dimmed for *_, dimmed in target] == [False] * 4 + [True] * 3


def test_pages_and_downloads_have_the_same_letters():
    script = runpy.run_path(str(Path(__file__).parents[3] / "scripts/build_letter_outlines.py"))
    stored = json.loads(script["DESTINATION"].read_text())
    assert len(stored) == 21
    for letter, data in stored.items():
        fresh = [int(number) for number in re.findall(r"-?\d+", script["path_data"](letter))]
        assert [int(number) for number in re.findall(r"-?\d+", data)] == pytest.approx(fresh, abs=5)


@pytest.mark.filterwarnings("ignore:Glyph .* missing")
@pytest.mark.parametrize("kind", FIGURES)
def test_an_svg_stands_alone_with_names_as_text(kind):
    svg = ElementTree.fromstring(FIGURES[kind](HOSTILE + "\x00转", "svg"))
    assert HOSTILE + " 转" in words(svg)
    links = [value for part in svg.iter() for name, value in part.attrib.items() if name.endswith("href")]
    assert not [link for link in links if not link.startswith(("#", "data:"))]


@pytest.mark.slow
@pytest.mark.parametrize("kind", FIGURES)
def test_a_pdf_embeds_truetype_fonts_with_names_as_text(kind):
    (sheet,) = PdfReader(io.BytesIO(FIGURES[kind](HOSTILE, "pdf"))).pages
    assert HOSTILE in re.sub(r"\s", "", sheet.extract_text())
    fonts = [font["/DescendantFonts"][0] for font in sheet["/Resources"]["/Font"].values()]
    assert {"/FontFile2" in font["/FontDescriptor"] for font in fonts} == {True}


@pytest.mark.parametrize("kind", FIGURES)
def test_a_png_has_print_resolution_and_a_very_long_name_stays_inside_it(kind):
    image = Image.open(io.BytesIO(FIGURES[kind]("W" * 5000, "png")))
    assert image.info["dpi"][0] == pytest.approx(300, abs=0.1)
    left, top, right, bottom = image.convert("L").point(lambda level: 255 - level).getbbox()
    assert min(left, top, image.width - right, image.height - bottom) > 0


def test_a_character_that_no_font_has_is_spelled_out_in_a_pdf():
    pdf = export.logo(samples.word("ACGT"), "a\U00013000", "pdf")
    assert "a[U+13000]" in re.sub(r"\s", "", PdfReader(io.BytesIO(pdf)).pages[0].extract_text())


@pytest.mark.slow
def test_a_large_figure_gives_up_resolution_to_bound_its_memory():
    with new_sheet("png") as sheet:
        sheet.resize(500, 5000)
        image = Image.open(io.BytesIO(sheet.content()))
    assert 15e6 < image.width * image.height <= 20e6


@pytest.mark.slow
@pytest.mark.parametrize(
    ("figure", "count"), [("tree", 67), ("tree", 91), ("heat_map", 67), ("heat_map", 125)]
)
def test_a_clustering_fits_a_journals_page_with_every_motif_named(figure, count):
    tree = samples.random_tree(count, width=3)
    svg = ElementTree.fromstring(getattr(export, figure)(tree, "svg"))
    assert fits_a_page(svg)
    assert set(tree.labels) <= set(svg.itertext())


@pytest.mark.slow
@pytest.mark.parametrize("figure", ["tree", "heat_map"])
def test_a_larger_clustering_grows_only_in_height(figure):
    tree = samples.random_tree(130, width=1)
    svg = ElementTree.fromstring(getattr(export, figure)(tree, "svg"))
    width, height = millimetres(svg)
    assert width <= 180 < 240 < height
    assert set(tree.labels) <= set(svg.itertext())


def test_the_fullest_summary_fits_a_page_and_counts_what_it_leaves_out():
    marks = [Mark(0, 3, "a"), Mark(2, 5, "b")]
    rows = [replace(samples.summary_row(f"m{i}"), marks=marks, members=2) for i in range(SUMMARY_ROWS + 3)]
    svg = ElementTree.fromstring(export.summary(rows, "svg", left_out=10))
    texts = set(svg.itertext())
    assert fits_a_page(svg)
    assert {f"m{SUMMARY_ROWS - 1}", "16 more motifs not shown"} <= texts
    assert f"m{SUMMARY_ROWS}" not in texts


def test_a_summary_lines_each_motif_up_with_its_match():
    svg = export.summary([replace(samples.summary_row("m"), marks=())], "svg")
    places = [x for x, *_ in letters(svg, "logos")]
    # CCGATA over GATAAGT: two columns alone, four shared, three alone.
    assert [len(list(run)) for _, run in groupby(np.rint((np.array(places) - places[0]) / 11))] == [
        1,
        1,
        2,
        2,
        2,
        2,
        1,
        1,
        1,
    ]
    assert "not shown" not in words(ElementTree.fromstring(svg))


def test_a_summary_of_nothing_still_says_what_it_leaves_out():
    assert "7 motifs not shown" in words(ElementTree.fromstring(export.summary([], "svg", left_out=7)))


def test_an_eps_needs_no_transparency_and_keeps_a_name_from_running_as_code(caplog):
    eps = export.alignment(samples.pair(") quit ("), "eps")
    assert eps.startswith(b"%!PS-Adobe-3.0 EPSF")
    assert b") quit (" not in eps
    assert "transparency" not in caplog.text


@pytest.mark.slow
def test_a_wide_protein_pair_shows_every_score():
    assert words(ElementTree.fromstring(export.alignment(samples.protein_pair(), "svg"))).count("0.50") == 97


@pytest.mark.slow
def test_threads_get_the_same_files_and_leave_matplotlibs_settings_alone():
    def draw(kind):
        return FIGURES[kind]("name", "svg")

    before = matplotlib.rcParams["svg.fonttype"]
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(draw, FIGURES))
    assert together == [draw(kind) for kind in FIGURES]
    assert matplotlib.rcParams["svg.fonttype"] == before


def test_an_unknown_format_is_refused():
    with pytest.raises(ValueError, match="svg, pdf, png"):
        export.logo(samples.word("A"), "m", "gif")
