"""Logo letters as SVG, in few bytes: a results page holds thousands.

`figures.js` mirrors this markup to flip a strand, so the two change together.
"""

import json
from collections import defaultdict
from functools import cache
from importlib.resources import files

from django.utils.safestring import SafeString

from motifweb.figures import palette
from motifweb.figures.geometry.logos import PlacedMotif

# A letter lower than this many pixels has no readable shape, so a plain stroke stands in for it.
# Twenty letters need more height to be told apart than four do.
_SLIVER_PIXELS = {4: 2.5, 20: 4.5}


@cache
def letter_definitions() -> SafeString:
    """Define the letter outlines that every logo refers to. A page includes them once."""
    outlines = json.loads((files(__package__) / "outlines.json").read_text())
    # Unlike a <symbol>, an <svg> keeps its own width in every browser when <use> gives only a height.
    letters = "".join(
        f'<svg id="{prefix}{letter}" width="1" viewBox="0 0 1000 1000" preserveAspectRatio="none" '
        f'overflow="visible" fill="{colour}"><path d="{outlines[letter]}"/></svg>'
        for prefix, colours in (("n", palette.NUCLEOTIDES), ("p", palette.AMINO_ACIDS))
        for letter, colour in colours.items()
    )
    return SafeString(
        f'<svg class="fig-definitions" width="0" height="0" aria-hidden="true"><defs>{letters}</defs></svg>'
    )


def stacks(row: PlacedMotif, baseline: int, height: int, units_per_pixel: int) -> str:
    """Draw a row's letters. x counts columns, and a full stack rises `height` units from `baseline`."""
    alphabet = row.motif.alphabet
    prefix, colour_of = "n" if alphabet.is_nucleotide else "p", palette.letter_colours(alphabet)
    scale, sliver = height / row.max_bits, _SLIVER_PIXELS[len(alphabet)] * units_per_pixel
    columns, indexes, floors, ceilings = row.letters(min_bits=0.4 / scale)
    # Rounding edges, not heights, leaves no gaps in a stack.
    tops, bottoms = ((baseline - scale * edge).round().astype(int) for edge in (ceilings, floors))
    shapes: dict[bool, list[str]] = {True: [], False: []}
    strokes: dict[bool, dict[str, str]] = {True: defaultdict(str), False: defaultdict(str)}
    for x, index, y, size in zip(
        *(a.tolist() for a in (columns, indexes, tops, bottoms - tops)), strict=True
    ):
        letter, lit = alphabet.letters[index], x in row.lit
        if size > sliver:
            shapes[lit].append(f'<use href="#{prefix}{letter}" x="{x}" y="{y}" height="{size}"/>')
        elif size:
            strokes[lit][colour_of[letter]] += f"M{x}.5 {y}v{size}"
    bright, dim = (
        "".join(shapes[lit] + [f'<path stroke="{colour}" d="{d}"/>' for colour, d in strokes[lit].items()])
        for lit in (True, False)
    )
    return bright + (f'<g opacity="{palette.DIMMED}">{dim}</g>' if dim else "")


def strand(row: PlacedMotif) -> str:
    """Make the attribute that lets `figures.js` flip a logo. A protein gets none."""
    alphabet = row.motif.alphabet
    return f' data-letters="{alphabet.letters}"' if alphabet.is_nucleotide else ""
