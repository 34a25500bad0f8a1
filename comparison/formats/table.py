"""The formats that can be read and written."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal

from comparison.errors import MotifError, OptionError
from comparison.formats import (
    homer,
    jaspar,
    json_data,
    matrices,
    meme,
    meme_html,
    meme_xml,
    sequences,
    transfac,
    uniprobe,
)
from comparison.formats.collector import Collector
from comparison.motif import Motif

# Each module has `detect` and `read`. The most distinctive come first.
_READERS = (meme_xml, meme_html, json_data, meme, transfac, uniprobe, matrices)

WRITERS: dict[str, Callable[[Sequence[Motif]], str]] = {
    "meme": meme.write,
    "jaspar": jaspar.write,
    "transfac": transfac.write,
    "homer": homer.write,
}


def read_text(text: str, collector: Collector) -> None:
    next((reader for reader in _READERS if reader.detect(text)), sequences).read(text, collector)


def write_motifs(
    motifs: Motif | Iterable[Motif], format: Literal["meme", "jaspar", "transfac", "homer"] = "meme"
) -> str:
    """The text of a file that holds the motifs, unsmoothed.

    >>> print(write_motifs(Motif.from_counts("m1", [[9, 1, 0, 0], [0, 0, 10, 0]]), "jaspar"), end="")
    >m1
    A  [  9  0 ]
    C  [  1  0 ]
    G  [  0 10 ]
    T  [  0  0 ]
    """
    if format not in WRITERS:
        raise OptionError(f"Motifs cannot be written as {format!r}. Choose from {', '.join(WRITERS)}.")
    listed = [motifs] if isinstance(motifs, Motif) else list(motifs)
    if not listed:
        raise MotifError("There are no motifs to write.")
    return WRITERS[format](listed)
