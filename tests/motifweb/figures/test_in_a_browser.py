import io
from dataclasses import replace
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image

from comparison import RNA
from motifweb.figures import Mark, StackedMotif, palette
from motifweb.figures import page as figures
from motifweb.server.middleware import CONTENT_SECURITY_POLICY
from tests.chromium import chromium

from . import samples

STATIC = Path(__file__).parents[3] / "static"
LONG_NAME = "W" * 300
MARKS = [Mark(0, 2, "one"), Mark(3, 6, "two")]
FLIP = '<button data-flip aria-pressed="false">Flip strand</button>'

# Everything that flipping may change, in an order that does not depend on the markup's.
DRAWING = """scope =>
    [...scope.querySelectorAll("use, rect, .fig-logo path, .fig-cells, .fig-heading, tr, [role=img]")]
    .flatMap(part => (part.getAttribute("d") ?? "").split("M").map(stroke => [
        stroke, part.closest("[opacity]") !== null, part.innerText?.trim(),
        ...["href", "x", "y", "height", "stroke", "aria-label"].map(name => part.getAttribute(name)),
    ].join())).sort()"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def show(browser):
    """Opens markup under the site's content security policy. Every request is answered here."""
    errors = []

    def show(markup, width=1280, scripts=True, scheme="light"):
        def answer(route):
            if name := route.request.url.rpartition("/")[2]:
                return route.fulfill(path=STATIC / name)
            headers = {
                "Content-Type": "text/html; charset=utf-8",
                "Content-Security-Policy": CONTENT_SECURITY_POLICY,
            }
            head = '<link rel="stylesheet" href="figures.css"><script src="figures.js" defer></script>'
            body = f"<main><h1>Figures</h1>{figures.letter_definitions()}{markup}</main>"
            route.fulfill(
                headers=headers, body=f'<!doctype html><html lang="en"><title>Figures</title>{head}{body}'
            )

        page = browser.new_page(
            viewport={"width": width, "height": 800}, java_script_enabled=scripts, color_scheme=scheme
        )
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", errors.append)
        page.route("**/*", answer)
        page.goto("http://localhost/")
        return page

    yield show
    for context in browser.contexts:
        context.close()
    assert errors == []


def centres(locator):
    boxes = [element.bounding_box() for element in locator.all()]
    return sorted(box["x"] + box["width"] / 2 for box in boxes)


@pytest.mark.parametrize("width", [1280, 375])
def test_every_figure_is_accessible_and_fits_the_page(show, width):
    wide, tree = samples.protein_pair(60), samples.small_tree(LONG_NAME)
    markup = [
        figures.alignment(wide),
        figures.alignment(wide, size="large"),
        figures.alignment(samples.pair(LONG_NAME), size="large"),
        figures.curves([samples.curve(LONG_NAME)] * 5),
        figures.null_distribution(samples.null_plot()),
        figures.shared_sites(0.1, 0.2, 0.3, LONG_NAME, "b"),
        figures.alignment(wide, marks=[Mark(0, 30, LONG_NAME)], size="medium"),
        figures.stack(
            [StackedMotif(wide.query, LONG_NAME, note=LONG_NAME, url="/"), StackedMotif(wide.target, "b", -3)]
        ),
        figures.tree(tree),
        figures.tree(replace(tree, cluster_names=[LONG_NAME, "AP-1 site"])),
        figures.heat_map(tree),
        figures.heat_map(samples.random_tree(60)),
    ]
    page = show("".join(markup), width)
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert Axe().run(page).response["violations"] == []


@pytest.mark.parametrize("width", [1280, 260])
def test_letters_bars_and_scores_line_up_on_screen(show, width):
    page = show(figures.alignment(samples.pair(), size="large"), width)
    query, target = (centres(row.locator("use")) for row in page.locator(".fig-logo").all())
    assert target[:4] == pytest.approx(query[2:], abs=0.6)
    assert centres(page.locator(".fig-values i")) == pytest.approx(query[2:], abs=0.6)
    assert centres(page.locator(".fig-scores rect[width='0.6']")) == pytest.approx(query[2:], abs=0.6)


@pytest.mark.parametrize(
    ("size", "marks"), [("small", []), ("small", MARKS), ("medium", MARKS), ("large", MARKS)]
)
@pytest.mark.parametrize("alphabet", [samples.DNA, RNA])
def test_the_flip_button_draws_what_the_server_would(show, size, marks, alphabet):
    pair = replace(
        samples.pair(), query=samples.random_motif(6, alphabet), target=samples.random_motif(7, seed=3)
    )
    protein = figures.alignment(samples.protein_pair(6), size=size)
    page = show(
        "".join(
            f"<section data-flippable>{FLIP}{figures.alignment(shown, marks=marks, size=size)}"
            f"{protein}</section>"
            for shown in (pair, pair.flipped())
        )
    )
    first, second = page.locator("section").all()
    original, flipped = first.evaluate(DRAWING), second.evaluate(DRAWING)
    assert original != flipped
    for pressed, expected in (("true", flipped), ("false", original)):
        first.get_by_role("button").click()
        assert first.get_by_role("button").get_attribute("aria-pressed") == pressed
        assert first.evaluate(DRAWING) == expected
        assert second.evaluate(DRAWING) == flipped


def test_curves_show_values_on_focus_and_on_hover_without_javascript(show):
    page = show(figures.curves([samples.curve("a"), samples.curve("b", 0.1)]), scripts=False)
    values = page.locator(".fig-value:visible")
    assert values.all_text_contents() == ["0.350", "0.450"]
    page.keyboard.press("Tab")
    assert values.all_text_contents() == ["(0.100)", "(0.200)"]
    page.locator(".fig-stop").last.hover()
    assert values.all_text_contents() == ["0.400", "0.500"]
    value, name = values.last.bounding_box(), page.locator(".fig-legend span").nth(1).bounding_box()
    assert value["y"] + value["height"] / 2 == pytest.approx(name["y"] + name["height"] / 2, abs=2)


@pytest.mark.parametrize("width", [1280, 375])
def test_the_trees_branches_span_rows_of_one_height(show, width):
    page = show(figures.tree(samples.small_tree(LONG_NAME)), width)
    branches = page.locator(".fig-branches").evaluate("svg => svg.getBoundingClientRect().toJSON()")
    tops = [row.bounding_box()["y"] for row in page.locator("ul > li").all()]
    assert tops == pytest.approx([branches["y"] + branches["height"] * i / 3 for i in range(3)], abs=0.5)


@pytest.mark.parametrize("size", ["small", "medium", "large"])
@pytest.mark.parametrize("width", [1280, 180])
def test_marks_lie_under_their_columns(show, size, width):
    page = show(figures.alignment(samples.pair(), marks=MARKS, size=size), width)
    query = centres(page.locator(".fig-logo").first.locator("use"))
    assert centres(page.locator(".fig-marks span")) == pytest.approx(
        [(query[0] + query[1]) / 2, query[4]], abs=3
    )


def test_a_medium_alignment_leaves_room_for_the_answer_on_a_phone(show):
    pair = replace(samples.pair(), query=samples.random_motif(30), column_scores=None)
    page = show(figures.alignment(pair, marks=MARKS[1:], size="medium"), 340)
    assert page.locator(".fig").bounding_box()["height"] < 220


def contrast(*colours):
    """As WCAG defines it, of two RGB colours."""
    linear = [[((channel / 255 + 0.055) / 1.055) ** 2.4 for channel in colour] for colour in colours]
    dark, light = sorted(0.2126 * red + 0.7152 * green + 0.0722 * blue for red, green, blue in linear)
    return (light + 0.05) / (dark + 0.05)


def test_every_letter_and_curve_stands_out_on_a_dark_page(show):
    firsts = {colour: letter for letter, colour in reversed(palette.AMINO_ACIDS.items())}
    motifs = [
        *map(samples.word, "ACGT"),
        *(samples.word(letter, samples.PROTEIN) for letter in firsts.values()),
    ]
    logos = "".join(figures.logo(motif, "m", size="medium") for motif in motifs)
    page = show(
        f'<link rel="stylesheet" href="site.css">{logos}{figures.curves([samples.curve()] * 5)}',
        scheme="dark",
    )
    parts = page.locator(".fig-logo, .fig-legend > li:not(.fig-key) > svg").all()
    assert len(parts) == 14
    for part in parts:
        counts = Image.open(io.BytesIO(part.screenshot())).convert("RGB").getcolors(10_000)
        (_, first), (_, second) = sorted(counts, reverse=True)[:2]
        assert contrast(first, second) > 4
