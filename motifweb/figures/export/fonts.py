"""Fitting users' names to the fonts and the room that a figure has."""

import warnings
from functools import cache

from fontTools.ttLib import TTFont
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font

from motifweb.figures import text

# Matplotlib ships DejaVu Sans, which has Latin, Greek and Cyrillic. These, if installed, add East Asian.
_FALLBACKS = (
    "Noto Sans CJK JP",
    "Droid Sans Fallback",
    "Arial Unicode MS",
    "Microsoft YaHei",
    "Malgun Gothic",
)

# An SVG keeps every character, for the reader's own fonts to draw, but Matplotlib still looks each one up.
warnings.filterwarnings(
    "ignore", r"Glyph \d+ .* missing from|Matplotlib currently does not support .* natively"
)


@cache
def families() -> list[str]:
    """List the fonts to use: DejaVu Sans, and then any installed East Asian ones."""
    installed = set(fontManager.get_font_names())
    return ["DejaVu Sans", *(family for family in _FALLBACKS if family in installed)]


def drawable(line: str) -> str:
    """Spell as code points the characters that no font has. Empty boxes would make names look alike."""
    known = _known_characters()
    return "".join(letter if ord(letter) in known else f"[U+{ord(letter):04X}]" for letter in line)


def width(line: str, size: float, bold: bool = False) -> float:
    """Measure a line in points. Kerning is left out, which errs on the wide side."""
    return size * sum(_advance(letter, bold) for letter in line)


def shortened(line: str, room: float, size: float, bold: bool = False) -> str:
    """Cut the middle out of a line until it fits in `room` points."""
    limit = len(line)
    while limit > 4 and (needed := width(text.plain(line, limit), size, bold)) > room:
        limit = max(4, min(limit - 1, int(1.1 * limit * room / needed)))
    return text.plain(line, limit)


def wrapped(line: str, room: float, size: float, bold: bool = False) -> list[str]:
    """Break a line between words into lines that fit in `room` points."""
    lines: list[str] = []
    for word in line.split():
        if lines and width(f"{lines[-1]} {word}", size, bold) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(shortened(word, room, size, bold))
    return lines


@cache
def _file(family: str, bold: bool) -> str:
    return findfont(FontProperties(family=[family], weight="bold" if bold else "normal"))


@cache
def _known_characters() -> frozenset[int]:
    return frozenset(code for family in families() for code in get_font(_file(family, False)).get_charmap())


def _advance(letter: str, bold: bool) -> float:
    return _advances(bold).get(ord(letter), 1.1)


@cache
def _advances(bold: bool) -> dict[int, float]:
    """The width of each character of the main font, as a share of the font's size."""
    with TTFont(_file(families()[0], bold)) as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {code: metrics[name][0] / em for code, name in font.getBestCmap().items()}
