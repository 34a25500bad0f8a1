"""The two ways in: `parse_motifs` for text and bytes, `read_motifs` for a file."""

import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import IO, get_args

import numpy as np

from comparison.errors import FormatError, OptionError
from comparison.io.collector import Collector, Reading
from comparison.io.limits import Budget
from comparison.io.record import AlphabetName, Layout, Lines
from comparison.io.registry import fewest_motifs, reader_for
from comparison.io.text import NotMotifsError
from comparison.io.unpack.archives import Document, documents_in
from comparison.motif import DEFAULT_SITES, MAX_SITES, Motif


def parse_motifs(
    data: str | bytes | Sequence[tuple[str, str | bytes]],
    *,
    alphabet: AlphabetName | None = None,
    layout: Layout | None = None,
    lines: Lines | None = None,
    sites: float = DEFAULT_SITES,
    max_bytes: int | None = None,
    max_motifs: int | None = None,
    max_width: int | None = None,
    skip_broken: bool = False,
) -> Reading:
    """Read text, one file's bytes, or several `(file name, content)` pairs, in whatever format they are.

    `alphabet`, `layout` (whether the positions of a square matrix are its rows or its columns) and `lines`
    (whether equally long strings are the sites of one motif or separate motifs) replace guesses. `sites` is
    the site count of motifs that state none. Passing a `max_` limit raises `LimitError`; `max_bytes` counts
    all files, after decompression. A broken motif raises `FormatError`, unless `skip_broken` is set and
    others are sound: then a warning names it.

    >>> reading = parse_motifs("TGASTCA")
    >>> reading.format, reading.motifs[0].probabilities[3].tolist()
    ('IUPAC', [0.0, 0.5, 0.5, 0.0])
    """
    for option, value, kind in (
        ("alphabet", alphabet, AlphabetName),
        ("layout", layout, Layout),
        ("lines", lines, Lines),
    ):
        if value is not None and value not in get_args(kind):
            raise OptionError(f"The option “{option}” must be one of {', '.join(get_args(kind))}.")
    if not 0 < sites <= MAX_SITES:
        raise OptionError("The number of sites must be above 0 and at most 1e15.")
    budget = Budget(max_bytes)
    collector = Collector(budget, alphabet, layout, lines, sites, max_motifs, max_width, skip_broken)
    files = [("", data)] if isinstance(data, str | bytes) else data
    # Everything is unpacked first, so that input past the limit is refused before any time goes on reading.
    documents = [document for name, content in files for document in documents_in(name, content, budget)]
    if max_motifs is not None:
        texts = (document.content for document in documents if isinstance(document.content, str))
        collector.check_room(sum(map(fewest_motifs, texts)))
    # Any input may hold infinities. They are refused once a matrix is found, and harmless till then.
    with np.errstate(over="ignore", invalid="ignore"):
        for document in documents:
            _read_document(document, collector)
    return collector.finish()


def _read_document(document: Document, collector: Collector) -> None:
    collector.begin(document.name, document.stem)
    try:
        if isinstance(document.content, FormatError):
            raise document.content
        reader_for(document.content).read(document.content, collector)
    except FormatError as error:
        if document.is_member and isinstance(error, NotMotifsError):
            collector.pass_over(error)
        else:
            collector.fail(error)


def read_motifs(
    source: str | os.PathLike[str] | IO[str] | IO[bytes],
    *,
    alphabet: AlphabetName | None = None,
    layout: Layout | None = None,
    lines: Lines | None = None,
    sites: float = DEFAULT_SITES,
) -> list[Motif]:
    """The motifs in a file, given by its path or open. The options are those of `parse_motifs`.

    Guesses are reported through `warnings.warn`, and any broken motif raises `FormatError`.
    """
    content: str | bytes
    if isinstance(source, str | os.PathLike):
        name, content = Path(source).name, Path(source).read_bytes()
    else:
        path = getattr(source, "name", "")
        name, content = (
            Path(path).name if isinstance(path, str) and not path.startswith("<") else "",
            source.read(),
        )
    reading = parse_motifs([(name, content)], alphabet=alphabet, layout=layout, lines=lines, sites=sites)
    for note in reading.warnings:
        warnings.warn(note, stacklevel=2)
    return list(reading.motifs)
