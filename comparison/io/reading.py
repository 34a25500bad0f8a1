"""The two ways in: `parse_motifs` for text, bytes and several files, `read_motifs` for one file or folder."""

import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO

import numpy as np

from comparison.io.collector import Collector, Reading
from comparison.io.limits import Budget
from comparison.io.options import ReadingOptions
from comparison.io.record import AlphabetName, Layout, Lines, Values
from comparison.io.registry import Recognised, recognise
from comparison.io.unpack import documents_in
from comparison.motif import DEFAULT_SITES, Motif


def parse_motifs(
    data: str | bytes | Sequence[tuple[str, str | bytes | Path]],
    *,
    alphabet: AlphabetName | None = None,
    layout: Layout | None = None,
    lines: Lines | None = None,
    values: Values | None = None,
    sites: float = DEFAULT_SITES,
    max_bytes: int | None = None,
    max_motifs: int | None = None,
    max_width: int | None = None,
    skip_broken: bool = False,
    skip_wide: bool = False,
    keep_ids: bool = False,
    literal: bool = False,
) -> Reading:
    """Read text, one file's bytes, or several `(file name, content)` pairs, in whatever format they are.

    A pair's content may also be the `Path` of a file or folder.

    `alphabet`, `layout` (whether the positions of a square matrix are its rows or its columns), `lines`
    (whether equally long strings are the sites of one motif or separate motifs) and `values` (the kind of
    numbers) replace guesses. `sites` is the site count of motifs that state none. Repeats of an id are
    numbered, unless `keep_ids` is set. With `literal`, a file is taken at its word, as Tomtom takes it: one
    stated site is no placeholder, and a position of zeros is a fault and no spacer.

    Passing a `max_` limit raises `LimitError`; `max_bytes` counts all files, after decompression. A broken
    motif raises `FormatError`, unless `skip_broken` is set and others are sound: then a warning names it.
    `skip_wide` does the same for a motif past `max_width`.

    >>> reading = parse_motifs("TGASTCA")
    >>> reading.format, reading.motifs[0].probabilities[3].tolist()
    ('IUPAC', [0.0, 0.5, 0.5, 0.0])
    """
    options = ReadingOptions(
        alphabet=alphabet,
        layout=layout,
        lines=lines,
        values=values,
        sites=sites,
        max_motifs=max_motifs,
        max_width=max_width,
        skip_broken=skip_broken,
        skip_wide=skip_wide,
        keep_ids=keep_ids,
        literal=literal,
    )
    budget = Budget(max_bytes)
    collector = Collector(options, budget)
    files = [("", data)] if isinstance(data, str | bytes) else data
    documents = (document for name, content in files for document in documents_in(name, content, budget))
    found: Iterable[Recognised] = map(recognise, documents)
    if max_bytes is not None or max_motifs is not None:
        # Input past a limit is refused before any time goes on reading it.
        found = list(map(recognise, list(documents)))
        collector.check_room(sum(each.fewest_motifs for each in found))
    # Any input may hold infinities. They are refused once a matrix is found, and harmless till then.
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        for each in found:
            with collector.document(each.document.name, each.document.stem, each.document.is_member):
                each.read(collector)
    return collector.finish()


def read_motifs(
    source: str | os.PathLike[str] | IO[str] | IO[bytes],
    *,
    alphabet: AlphabetName | None = None,
    layout: Layout | None = None,
    lines: Lines | None = None,
    values: Values | None = None,
    sites: float = DEFAULT_SITES,
) -> list[Motif]:
    """The motifs in a file or folder given by its path, or in an open file.

    The options are those of `parse_motifs`. Guesses are reported through `warnings.warn`, and any broken
    motif raises `FormatError`.
    """
    content: str | bytes | Path
    if isinstance(source, str | os.PathLike):
        name, content = Path(source).name, Path(source)
    else:
        path = getattr(source, "name", "")
        name = Path(path).name if isinstance(path, str) and not path.startswith("<") else ""
        content = source.read()
    reading = parse_motifs(
        [(name, content)], alphabet=alphabet, layout=layout, lines=lines, values=values, sites=sites
    )
    for note in reading.warnings:
        warnings.warn(note, stacklevel=2)
    return list(reading.motifs)
