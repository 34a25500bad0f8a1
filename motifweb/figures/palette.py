"""Colours. They differ in lightness as well as hue, and none carries a meaning alone."""

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Alphabet

INK = "#17212b"
MUTED = "#55626f"
FAINT = "#9aa6b1"
LINE = "#dde3e8"
BAND = "#edf3f5"
ACCENT = "#0b6478"
TINT = "#a9ccd4"
ALERT = "#b8480b"

# The opacity of columns that overhang or were trimmed.
DIMMED = 0.3

NUCLEOTIDES = {"A": "#0f9d72", "C": "#1c64b4", "G": "#eda413", "T": "#cc3d2b", "U": "#cc3d2b"}
_CHEMISTRY = {
    "AFILMPVW": "#2b3540",  # hydrophobic
    "CGSTY": "#0f9d72",  # polar
    "NQ": "#c071b0",  # amide
    "HKR": "#1c64b4",  # basic
    "DE": "#d9541e",  # acidic
}
AMINO_ACIDS = {letter: colour for letters, colour in _CHEMISTRY.items() for letter in letters}

# A curve's colour, and the corners of its marker around (0, 0), in pixels with y upwards.
_CIRCLE = tuple((3.6 * float(np.cos(t)), 3.6 * float(np.sin(t))) for t in np.arange(12) * np.pi / 6)
SERIES = (
    (ACCENT, _CIRCLE),
    ("#d55e00", ((-3.1, -3.1), (3.1, -3.1), (3.1, 3.1), (-3.1, 3.1))),
    ("#5b3f9e", ((-4, -3), (4, -3), (0, 4.2))),
    ("#b58900", ((-4.2, 0), (0, -4.2), (4.2, 0), (0, 4.2))),
    ("#3d9bd6", ((-4, 3), (4, 3), (0, -4.2))),
)

_HEAT = ((250, 252, 252), (190, 222, 224), (96, 170, 182), (17, 108, 130), (9, 46, 66))


def letter_colours(alphabet: Alphabet) -> dict[str, str]:
    """Give the colour of each letter of the alphabet."""
    return NUCLEOTIDES if alphabet.is_nucleotide else AMINO_ACIDS


def heat_colours() -> NDArray[np.uint8]:
    """Make 256 RGB colours that darken steadily, so that their order survives in greyscale."""
    stops, steps = np.linspace(0, 1, len(_HEAT)), np.linspace(0, 1, 256)
    channels = [np.interp(steps, stops, channel) for channel in zip(*_HEAT, strict=True)]
    return np.column_stack(channels).round().astype(np.uint8)


def is_dark(level: int) -> bool:
    """Tell whether white text reads better than dark text on this one of the heat colours."""
    return level > 165
