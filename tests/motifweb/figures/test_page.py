import base64
import io
import subprocess
import sys
from dataclasses import replace

import pytest
from django.utils.safestring import SafeString
from PIL import Image

from comparison import PROTEIN, RNA
from motifweb.figures import Alignment, Curve, Mark, StackedMotif, legends, page, palette

from . import samples
from .samples import parsed, words

FIGURES = {
    "logo": lambda name: page.logo(samples.word("ACGT"), name),
    "large logo": lambda name: page.logo(samples.word("ACGT"), name, size="large"),
    "alignment": lambda name: page.alignment(samples.pair(name)),
    "large alignment": lambda name: page.alignment(samples.pair(name), size="large"),
    "curves": lambda name: page.curves([samples.curve(name)]),
    "null": lambda name: page.null_distribution(samples.null_plot(name)),
    "shared": lambda name: page.shared_sites(1e-9, 0.2, 0.4, "query", name),
    "tree": lambda name: page.tree(samples.small_tree(name)),
    "heat map": lambda name: page.heat_map(samples.small_tree(name)),
}


def letters(element):
    return {int(use.get("x")): use.get("href")[-1] for use in element.iter("use")}


def test_drawing_for_a_page_needs_neither_matplotlib_nor_settings():
    code = (
        "import sys; from motifweb.figures import page; page.letter_definitions();"
        "print([name for name in ('matplotlib', 'pandas', 'django.conf') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("size", ["small", "large"])
def test_aligned_columns_share_their_x_and_overhangs_are_dimmed(size):
    figure = parsed(page.alignment(samples.pair(), size=size))
    query, target = figure.findall(".//g[@data-letters]")
    assert letters(query) == dict(enumerate("CCGATA"))
    assert letters(target) == dict(enumerate("GATAAGT", 2))
    assert list(letters(query.find("g[@opacity]"))) == [0, 1]
    assert list(letters(target.find("g[@opacity]"))) == [6, 7, 8]


def test_a_large_alignment_writes_each_score_under_its_column():
    values = parsed(page.alignment(samples.pair(), size="large")).find(".//*[@class='fig-cells fig-values']")
    assert [words(cell) for cell in values] == ["", "", "1.50", "−0.25", "0.50", "1.00", "", "", ""]


def test_trimmed_flanks_are_dimmed_and_the_text_says_so():
    figure = parsed(page.logo(samples.word("ACGTAC"), "m", kept=(1, 4)))
    assert list(letters(figure.find(".//g[@opacity]"))) == [0, 4, 5]
    assert figure.get("aria-label") == "Logo of m, ACGTAC; 3 of 6 columns kept"


def test_the_text_alternative_reads_the_strand_that_is_drawn():
    assert parsed(page.alignment(samples.pair())).get("aria-label") == (
        "Logo of query, CCGATA, aligned over 4 columns with target (reverse complement), GATAAGT"
    )


@pytest.mark.parametrize("alphabet", [samples.DNA, RNA, PROTEIN])
def test_every_letter_is_defined(alphabet):
    defined = {"#" + shape.get("id") for shape in parsed(page.letter_definitions()).findall(".//*[@id]")}
    logo = parsed(page.logo(samples.word(alphabet.letters, alphabet), "m"))
    assert len({use.get("href") for use in logo.iter("use")} & defined) == len(alphabet)


def test_25_wide_pairs_are_light():
    motifs = [samples.random_motif(30, seed=seed) for seed in range(26)]
    pairs = [page.alignment(Alignment(motifs[0], target, 4, "-", "query", "target")) for target in motifs[1:]]
    assert sum(map(len, pairs)) < 150_000


@pytest.mark.parametrize("name", samples.NAMES)
@pytest.mark.parametrize("kind", FIGURES)
def test_a_name_stays_text(kind, name):
    markup = FIGURES[kind](name)
    figure, usual = parsed(markup), parsed(FIGURES[kind]("an ordinary long name"))
    assert isinstance(markup, SafeString)
    assert name in words(figure) + figure.get("aria-label", "")
    assert [part.tag for part in figure.iter()] == [part.tag for part in usual.iter()]
    assert not {"style", "id", "onload"} & {attribute for part in figure.iter() for attribute in part.attrib}


@pytest.mark.parametrize("kind", FIGURES)
def test_a_very_long_name_is_shortened(kind):
    assert len(FIGURES[kind]("x" * 100_000)) < len(FIGURES[kind]("x")) + 1000


def test_curves_have_one_tab_stop_for_each_p_value():
    figure = parsed(page.curves([samples.curve("a"), samples.curve("b", 0.1)]))
    stops = [stop.get("aria-label") for stop in figure.findall(".//*[@tabindex]")]
    assert len(stops) == len(samples.P_VALUES)
    assert stops[0] == "P = 1e-06: a 0.100 (not reached); b 0.200 (not reached)"
    assert stops[3] == "P = 0.0005: a 0.350; b 0.450"


def test_shared_sites_are_a_share_of_each_motif_and_of_their_union():
    figure = parsed(page.shared_sites(0.1, 0.2, 0.4, "a", "b"))
    assert [share.text for share in figure.iter("b")] == ["50%", "25%"]
    assert [bar.get("width") for bar in figure.iter("rect")] == ["40%", "20%", "80%", "20%"]


def test_motifs_with_no_sites_share_none():
    assert [share.text for share in parsed(page.shared_sites(0, 0, 0, "a", "b")).iter("b")] == ["0%", "0%"]


def test_the_heat_map_has_a_pixel_for_each_pair_in_tree_order():
    source = parsed(page.heat_map(samples.small_tree())).find(".//img").get("src")
    image = Image.open(io.BytesIO(base64.b64decode(source.partition(",")[2]))).convert("RGB")
    expected = [tuple(palette.heat_colours()[level]) for level in (0, 255, 205)]
    assert [image.getpixel((x, 1)) for x in range(image.width)] == expected


@pytest.mark.slow
def test_500_motifs_make_a_whole_tree_and_a_light_heat_map():
    tree = samples.random_tree(500)
    assert len(parsed(page.tree(tree)).findall(".//ul/li/svg")) == 500
    heat_map = page.heat_map(tree)
    assert len(heat_map) < 150_000
    assert [row.get("title") for row in parsed(heat_map).findall(".//li")] == [
        tree.labels[i] for i in tree.order
    ]


def test_a_tree_with_too_many_columns_says_why_it_has_no_logos():
    tree = samples.random_tree(120, width=100)
    figure = parsed(page.tree(tree))
    assert (len(figure.findall(".//ul/li")), figure.find(".//use")) == (120, None)
    assert "too many columns" in legends.tree(tree)
    assert "too many" not in legends.tree(samples.small_tree())


@pytest.mark.parametrize("name", samples.NAMES)
def test_names_of_marks_members_and_clusters_stay_text(name):
    motif = samples.word("ACGT")
    for markup in (
        page.logo(motif, "m", marks=[Mark(0, 2, name)]),
        page.stack([StackedMotif(motif, name, url=name)]),
        page.stack([StackedMotif(motif, "m", note=name)]),
        page.tree(replace(samples.small_tree(), cluster_names=[name, ""])),
    ):
        assert name in words(parsed(markup))


def test_the_tree_its_heat_map_and_their_legends_name_the_measure():
    tree = replace(samples.small_tree(), measure="logo", cutoff=0.6)
    for said in (page.tree(tree), page.heat_map(tree), legends.tree(tree), legends.heat_map(tree)):
        assert "logo similarity" in said.lower()
        assert "Jaccard" not in said
    assert "at least 0.6" in legends.tree(tree)


def test_hollow_marks_get_a_legend_only_where_there_are_some():
    assert "hollow mark" in legends.curves([samples.curve()])
    assert legends.curves([replace(samples.curve(), reachable=[True] * 5)]) == ""


def test_the_legend_names_the_curves_whose_points_were_moved_unless_all_were():
    plain, moved = samples.curve("plain"), replace(samples.curve("tied"), is_moved=True)
    assert "at those P values for tied." in legends.curves([plain, moved])
    assert "at those P values." in legends.curves([moved])
    assert ("fig-mark" in page.curves([plain, moved]), "fig-mark" in page.curves([moved])) == (True, False)


def test_points_at_nearly_one_p_value_are_read_out_together():
    curves = [
        Curve("a", [1e-4, 1.2e-4, 2e-3], [0.1, 0.2, 0.3], [True] * 3),
        Curve("b", [2.3e-3], [0.4], [True]),
    ]
    stops = [stop.get("aria-label") for stop in parsed(page.curves(curves)).findall(".//*[@tabindex]")]
    assert stops == ["P = 0.0001: a 0.100", "P = 0.00012: a 0.200", "P ≈ 0.002: a 0.300; b 0.400"]
