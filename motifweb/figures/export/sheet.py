"""A Matplotlib figure in the house style, laid out in points from its top left corner."""

import gc
import io
import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from motifweb.figures import palette, text
from motifweb.figures.export import fonts

Format = Literal["svg", "pdf", "png", "eps"]
MEDIA_TYPES = {
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "png": "image/png",
    "eps": "application/postscript",
}

# In points. A journal's page has room for 180 by 240 mm.
PAGE_WIDTH, PAGE_HEIGHT = 510, 680
MARGIN = 8
TEXT, SMALL_TEXT, TINY_TEXT = 8, 7, 6
LINE_HEIGHT = 11

_DPI, _MAX_PIXELS, _MAX_SIDE = 300, 20e6, 30_000
_STYLE: dict[Any, Any] = {
    "font.size": TEXT,
    "text.color": palette.INK,
    "text.parse_math": False,
    "text.hinting": "no_hinting",
    "axes.edgecolor": palette.MUTED,
    "axes.facecolor": "none",
    "axes.labelcolor": palette.INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": palette.LINE,
    "grid.linewidth": 0.4,
    "svg.fonttype": "none",
    "svg.hashsalt": "motifweb",
    "pdf.fonttype": 42,
} | {
    f"{axis}tick.{name}": value
    for axis in "xy"
    for name, value in (
        ("color", palette.MUTED),
        ("labelsize", SMALL_TEXT),
        ("major.size", 2.5),
        ("major.width", 0.6),
        ("major.pad", 2),
    )
}
# Without dates, the same figure is the same file.
_METADATA: dict[str, dict[str, Any]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {},
    "eps": {},
}

# Matplotlib's settings belong to the whole process, and some can be given in no other way.
_LOCK = threading.Lock()


class Sheet:
    """One figure that is being drawn. Places are in points, from its top left corner."""

    def __init__(self, format: Format) -> None:
        self.format = format
        self.figure = Figure(dpi=72)
        self.width = self.height = 0.0

    def resize(self, width: float, height: float) -> None:
        """Set the figure's size. Call this before placing anything."""
        self.width, self.height = width, height
        self.figure.set_size_inches(width / 72, height / 72)

    def axes(self, left: float, top: float, width: float, height: float) -> Axes:
        """Add axes in this rectangle."""
        bottom = self.height - top - height
        return self.figure.add_axes(
            (left / self.width, bottom / self.height, width / self.width, height / self.height)
        )

    def write(self, x: float, baseline: float, line: str, **style: Any) -> None:
        """Write one line of text. `style` goes to Matplotlib."""
        self.figure.text(x / self.width, 1 - baseline / self.height, line, **style)

    def write_name(
        self, x: float, baseline: float, name: str, size: float, bold: bool, is_reversed: bool
    ) -> None:
        """Write a name that `name` has fitted, with "rc" after it if its motif is drawn reversed."""
        self.write(x, baseline, name, size=size, weight="bold" if bold else "normal")
        if is_reversed:
            x += fonts.width(name, size, bold) + 3
            self.write(x, baseline, "rc", size=min(size, TINY_TEXT), color=palette.MUTED)

    def rule(self, left: float, right: float, y: float, colour: str, weight: float) -> None:
        """Draw a horizontal line."""
        xs, ys = (left / self.width, right / self.width), (1 - y / self.height,) * 2
        self.figure.add_artist(Line2D(xs, ys, color=colour, linewidth=weight, solid_capstyle="butt"))

    def name(self, name: str, room: float, size: float = TEXT, bold: bool = False) -> str:
        """Fit a user's text to one line that this format can draw within `room`."""
        return fonts.shortened(self._legible(name, 200), room, size, bold)

    def lines(self, name: str, room: float, most: int, bold: bool = False) -> list[str]:
        """Fit a user's text, in small type, to at most `most` lines."""
        lines = fonts.wrapped(self._legible(name, 200), room, SMALL_TEXT, bold)
        rest = " ".join(lines[most - 1 :])
        return lines[: most - 1] + ([fonts.shortened(rest, room, SMALL_TEXT, bold)] if rest else [])

    def paragraph(self, words: str, room: float) -> list[str]:
        """Break a caption into lines of small type that fit within `room`."""
        return fonts.wrapped(self._legible(words, 1000), room, SMALL_TEXT)

    def footnote(self, lines: list[str], left: float = MARGIN) -> None:
        """Write lines from `paragraph` at the foot of the sheet."""
        for above, line in enumerate(reversed(lines)):
            baseline = self.height - MARGIN - above * LINE_HEIGHT
            self.write(left, baseline, line, size=SMALL_TEXT, color=palette.MUTED)

    def content(self) -> bytes:
        """Render the figure, and return the bytes of its file."""
        area, side = self.width * self.height, max(self.width, self.height)
        dpi = min(_DPI, int(72 * math.sqrt(_MAX_PIXELS / area)), int(72 * _MAX_SIDE / side))
        if area > 2 * PAGE_WIDTH**2:
            # Finished figures linger in reference cycles, and each large one holds tens of megabytes.
            gc.collect()
        file = io.BytesIO()
        self.figure.savefig(file, format=self.format, dpi=dpi, metadata=_METADATA[self.format])
        return file.getvalue()

    def _legible(self, words: str, limit: int) -> str:
        line = text.plain(words, limit)
        return line if self.format == "svg" else fonts.drawable(line)


@contextmanager
def new_sheet(format: Format) -> Iterator[Sheet]:
    """Open a sheet in the house style. Only one thread draws at a time."""
    if format not in MEDIA_TYPES:
        raise ValueError(f"There is no figure format {format!r}; the choices are {', '.join(MEDIA_TYPES)}.")
    # The generic family lets an SVG fall back on the reader's fonts.
    family = {"font.family": [*fonts.families(), "sans-serif"], "font.sans-serif": ["DejaVu Sans", "Arial"]}
    with _LOCK, matplotlib.style.context(["default", _STYLE | family]):
        yield Sheet(format)
