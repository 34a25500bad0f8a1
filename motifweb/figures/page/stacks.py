"""A group of motifs, as logos lined up one above another."""

import html
from collections.abc import Sequence

from django.utils.safestring import SafeString

from motifweb.figures import text
from motifweb.figures.geometry.logos import PlacedMotif, stacked
from motifweb.figures.page.letters import stacks
from motifweb.figures.page.markup import escaped
from motifweb.figures.subjects import StackedMotif

# In pixels.
_COLUMN, _HEIGHT = 13, 28


def stack(lines: Sequence[StackedMotif]) -> SafeString:
    """Draw a list with a name and a logo in each item. The logos share their columns."""
    frame = stacked(lines)
    items = "".join(
        f"<li><p>{_name(line)}{strand_tag(row)}{_note(line)}</p>{line_logo(row, frame.width)}</li>"
        for line, row in zip(lines, frame.rows, strict=True)
    )
    return SafeString(f'<div class="fig fig-stack"><ul>{items}</ul></div>')


def line_logo(row: PlacedMotif, columns: int, role: str = "") -> str:
    """Draw a logo as tall as a line of a list, in a frame of `columns`."""
    return (
        f'<svg class="fig-logo" width="{_COLUMN * columns}" height="{_HEIGHT}" '
        f'viewBox="0 0 {columns} {2 * _HEIGHT}" preserveAspectRatio="none" role="img" '
        f'aria-label="Logo of {role}{text.spelled(row.motif)}">'
        f"{stacks(row, 2 * _HEIGHT, 2 * _HEIGHT, 2)}</svg>"
    )


def strand_tag(row: PlacedMotif) -> str:
    """Give the “rc” tag for a reversed motif, and nothing for any other."""
    return f'<abbr title="{text.REVERSED}">rc</abbr>' if row.is_reversed else ""


def _name(line: StackedMotif) -> str:
    name = escaped(line.label, 80)
    return f'<a href="{html.escape(line.url)}">{name}</a>' if line.url else f"<span>{name}</span>"


def _note(line: StackedMotif) -> str:
    return f"<small>{escaped(line.note, 80)}</small>" if line.note else ""
