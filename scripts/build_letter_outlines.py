"""Rewrite motifweb/figures/page/outlines.json from Logomaker's letters, so that pages and downloads match."""

import json
from pathlib import Path

from matplotlib.path import Path as Outline

from comparison import PROTEIN
from motifweb.figures.export.letters import outline

DESTINATION = Path(__file__).parent.parent / "motifweb/figures/page/outlines.json"
COMMANDS = {Outline.MOVETO: "M", Outline.LINETO: "L", Outline.CURVE3: "Q", Outline.CURVE4: "C"}


def path_data(letter: str) -> str:
    """SVG path data in a box of 1000 by 1000, with y downwards."""
    steps = []
    for values, code in outline(letter).iter_segments(simplify=False):
        points = " ".join(f"{1000 * x:z.0f} {1000 * (1 - y):z.0f}" for x, y in values.reshape(-1, 2))
        steps.append("Z" if code == Outline.CLOSEPOLY else COMMANDS[code] + points)
    return "".join(steps)


if __name__ == "__main__":
    outlines = {letter: path_data(letter) for letter in sorted(PROTEIN.letters + "U")}
    DESTINATION.write_text(json.dumps(outlines, indent=0) + "\n")
