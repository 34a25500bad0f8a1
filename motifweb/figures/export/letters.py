"""Logo letters. Logomaker shapes each letter once; copies are then stretched into place.

A Logomaker glyph for every letter of every column would take milliseconds each, and a tree has thousands.
"""

from collections.abc import Iterable
from functools import cache

import logomaker
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path

from motifweb.figures import palette
from motifweb.figures.geometry.logos import LETTER_WIDTH, Row


@cache
def outline(letter: str) -> Path:
    """The letter in a column from x = 0 to 1, and from y = 0 to 1."""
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


def letters(rows: Iterable[tuple[Row, float, float]], min_bits: float) -> PathCollection:
    """The letters of rows, each given with the y of its baseline and the height of one bit."""
    paths, colours = [], []
    for row, baseline, bit in rows:
        alphabet = row.motif.alphabet
        colour_of = palette.letter_colours(alphabet)
        for column, index, floor, ceiling in zip(*(a.tolist() for a in row.letters(min_bits)), strict=True):
            letter = alphabet.letters[index]
            shape = outline(letter)
            stretch, shift = (1, (ceiling - floor) * bit), (column, baseline + floor * bit)
            paths.append(Path(shape.vertices * stretch + shift, shape.codes))  # type: ignore[operator]
            colours.append(to_rgba(colour_of[letter], 1 if column in row.lit else palette.DIMMED))
    return PathCollection(paths, facecolors=colours, linewidths=0, clip_on=False, zorder=2)
