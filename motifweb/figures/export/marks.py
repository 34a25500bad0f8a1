"""Named stretches under a logo."""

from itertools import pairwise

from motifweb.figures import palette
from motifweb.figures.export import fonts
from motifweb.figures.export.sheet import TINY_TEXT, Sheet
from motifweb.figures.geometry.logos import PlacedMotif

# In points: the height of one line of marks.
LANE = 10


def draw_marks(sheet: Sheet, row: PlacedMotif, left: float, right: float, top: float, column: float) -> None:
    """Draw named bars under a logo whose frame starts at `left`. Names may reach as far as `right`."""
    for place, lane in enumerate(row.mark_lanes):
        y = top + LANE * place + 1.5
        bars = [(left + column * mark.start, left + column * mark.stop) for mark in lane]
        between = [(before[1] + after[0]) / 2 for before, after in pairwise(bars)]
        for mark, (start, stop), low, high in zip(
            lane, bars, [left, *between], [*between, right], strict=True
        ):
            sheet.rule(start + 0.5, stop - 0.5, y, palette.ACCENT, 1.2)
            name = sheet.name(mark.label, high - low - 2, TINY_TEXT)
            half = fonts.width(name, TINY_TEXT) / 2 + 1
            middle = min(max((start + stop) / 2, low + half), high - half)
            sheet.write(middle, y + 6.5, name, size=TINY_TEXT, ha="center")
