"""Logo letters. Logomaker shapes each letter once; copies are then stretched into place.

A Logomaker glyph for every letter of every column would take milliseconds each, and a tree has thousands.
"""

from collections.abc import Iterable
from functools import cache

import logomaker
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from motifweb.figures import palette
from motifweb.figures.export.sheet import Sheet
from motifweb.figures.geometry.logos import LETTER_WIDTH, PlacedMotif

# A motif and, in points, its frame's left edge, its baseline, a column's width and a full stack's height.
Logo = tuple[PlacedMotif, float, float, float, float]

_THINNEST_LETTER = 0.15


@cache
def outline(letter: str) -> Path:
    """Shape a letter to fill a column from x = 0 to 1, and from y = 0 to 1."""
    glyph = logomaker.Glyph(
        0.5,
        letter,
        floor=0,
        ceiling=1,
        ax=_scratch_axes(),
        width=LETTER_WIDTH,
        font_name="DejaVu Sans",
        # Keeps I from becoming a block.
        dont_stretch_more_than="E",
    )
    return glyph.patch.get_path()


@cache
def _scratch_axes() -> Axes:
    return Figure().add_subplot()


@cache
def _dimmed(colour: str) -> str:
    """Mix a colour with white, as PostScript and some journals allow no transparency."""
    red, green, blue = (1 - palette.DIMMED * (1 - channel) for channel in to_rgb(colour))
    return to_hex((red, green, blue))


def draw_logos(sheet: Sheet, logos: Iterable[Logo], name: str = "logos") -> None:
    """Draw any number of logos as one collection of shapes, which an SVG gives the id `name`."""
    paths, colours = [], []
    for row, left, baseline, column_width, height in logos:
        alphabet, bit = row.motif.alphabet, height / row.max_bits
        colour_of = palette.letter_colours(alphabet)
        shown = row.letters(_THINNEST_LETTER / bit)
        for column, index, floor, ceiling in zip(*(a.tolist() for a in shown), strict=True):
            letter = alphabet.letters[index]
            shape = outline(letter)
            stretch = column_width, (ceiling - floor) * bit
            shift = left + column * column_width, sheet.height - baseline + floor * bit
            paths.append(Path(shape.vertices * stretch + shift, shape.codes))  # type: ignore[operator]
            colours.append(colour_of[letter] if column in row.lit else _dimmed(colour_of[letter]))
    points = Affine2D().scale(1 / 72) + sheet.figure.dpi_scale_trans
    sheet.figure.add_artist(
        PathCollection(paths, facecolors=colours, linewidths=0, zorder=2, transform=points, gid=name)
    )
