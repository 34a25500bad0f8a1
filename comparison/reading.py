"""Read motifs from text, files and folders.

`comparison.io` does the reading. This module adds the catalogue, in which a list of ids is looked up.
"""

import os
import warnings
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import IO, TYPE_CHECKING

from comparison.io import Reading
from comparison.io.options import KnownMotif, ReadingOptions
from comparison.io.reading import read_files
from comparison.io.record import AlphabetName, Layout, Lines, Values
from comparison.motif import DEFAULT_SITES, Motif

if TYPE_CHECKING:
    from comparison.library import Catalogue, NamedMotif

Source = str | os.PathLike[str] | IO[str] | IO[bytes]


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
    catalogue: "Catalogue | None" = None,
) -> Reading:
    """Read motifs from text, bytes or several files, and say how they were read.

    The format is detected from the content. `read_motifs` is simpler if you only want the motifs of a file.

    Parameters
    ----------
    data : str, bytes, or sequence of (name, content)
        Text, the bytes of one file, or several files. A file's content is text, bytes, or the `Path` of a
        file or folder. Its name appears in messages, and names its run and any motif without an id.
    alphabet : {"dna", "rna", "protein"}, optional
        The alphabet, for RNA that is written with T and for letters that could be DNA or protein.
    layout : {"rows", "columns"}, optional
        Whether the positions of a square matrix without letters are its rows or its columns.
    lines : {"sites", "motifs"}, optional
        Whether strings of equal length are the sites of one motif, or separate motifs.
    values : {"counts", "probabilities", "log-odds", "energies", "affinities", "contributions"}, optional
        What the numbers of a matrix are. This option and the three above are guessed if they are not given.
    sites : float, default 20
        The number of sites for a motif whose file states none.
    max_bytes : int, optional
        The limit on the size of all files together, after decompression.
    max_motifs : int, optional
        The limit on the number of motifs.
    max_width : int, optional
        The limit on the width of each motif. No motif may be wider than 10,000 columns.
    skip_broken : bool, default False
        Leave out a broken motif and name it in a warning, as long as another motif is sound.
    skip_wide : bool, default False
        Do the same for a motif that is wider than `max_width`.
    keep_ids : bool, default False
        Keep repeated ids as they are. Otherwise the second "m1" becomes "m1_2".
    literal : bool, default False
        Read as Tomtom does: `nsites= 1` means one site, and a position of zeros is a fault, not a spacer.
    catalogue : Catalogue, optional
        The databases in which a list of ids or names is looked up. The default is all that are on hand.

    Returns
    -------
    Reading
        The motifs, with their format, the guesses that were made, and warnings.

    Raises
    ------
    FormatError
        If the input holds no motif, or a broken one. The message names the file, the line and the cause.
    LimitError
        If the input passes one of the limits.
    OptionError
        If an option has a value that it does not take.
    OSError
        If a `Path` cannot be opened.

    Examples
    --------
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
        max_bytes=max_bytes,
        max_motifs=max_motifs,
        max_width=max_width,
        skip_broken=skip_broken,
        skip_wide=skip_wide,
        keep_ids=keep_ids,
        literal=literal,
        known=_KnownMotifs(catalogue, alphabet),
    )
    return read_files([("", data)] if isinstance(data, str | bytes) else data, options)


def read_motifs(
    source: Source | Sequence[Source],
    *,
    alphabet: AlphabetName | None = None,
    layout: Layout | None = None,
    lines: Lines | None = None,
    values: Values | None = None,
    sites: float = DEFAULT_SITES,
    skip_broken: bool = False,
) -> list[Motif]:
    """Read the motifs in a file, an archive or a folder, in whatever format they are.

    From a motif finder's result folder, only that run's own motifs are read. A list of ids or an enrichment
    table gives the known motifs that it names. Guesses, and the files that were used, are reported through
    `warnings.warn`.

    Parameters
    ----------
    source : path, open file, or a list of them
        Each item of a list is a run of its own, whose name is in `Motif.run`.
    alphabet : {"dna", "rna", "protein"}, optional
        The alphabet, for RNA that is written with T and for letters that could be DNA or protein.
    layout : {"rows", "columns"}, optional
        Whether the positions of a square matrix without letters are its rows or its columns.
    lines : {"sites", "motifs"}, optional
        Whether strings of equal length are the sites of one motif, or separate motifs.
    values : {"counts", "probabilities", "log-odds", "energies", "affinities", "contributions"}, optional
        What the numbers of a matrix are. This option and the three above are guessed if they are not given.
    sites : float, default 20
        The number of sites for a motif whose file states none.
    skip_broken : bool, default False
        Leave out a broken motif and name it in a warning, as long as another motif is sound.

    Returns
    -------
    list of Motif
        The motifs, in the order of the input. Repeated ids are numbered.

    Raises
    ------
    FormatError
        If the input holds no motif, or a broken one. The message names the file, the line and the cause.
    OptionError
        If an option has a value that it does not take.
    OSError
        If a path cannot be opened.

    Examples
    --------
    >>> import io
    >>> read_motifs(io.StringIO(">AP-1\\nTGACTCA"))
    [<Motif AP-1 TGACTCA>]
    """
    sources = source if isinstance(source, Sequence) and not isinstance(source, str) else [source]
    reading = parse_motifs(
        [_named_content(each, is_alone=len(sources) == 1) for each in sources],
        alphabet=alphabet,
        layout=layout,
        lines=lines,
        values=values,
        sites=sites,
        skip_broken=skip_broken,
    )
    for note in reading.warnings:
        warnings.warn(note, stacklevel=2)
    return list(reading.motifs)


def _named_content(source: Source, is_alone: bool) -> tuple[str, str | bytes | Path]:
    """Pair a source with its name. One of several keeps its folders, which may be all that differs."""
    content: str | bytes | Path
    if isinstance(source, str | os.PathLike):
        path, content = os.fspath(source), Path(source)
    else:
        name = getattr(source, "name", "")
        path, content = name if isinstance(name, str) and not name.startswith("<") else "", source.read()
    return Path(path).name if is_alone else path, content


class _KnownMotifs:
    """Looks up the motifs that a list names. The databases load only when a list needs them."""

    def __init__(self, catalogue: "Catalogue | None", alphabet: AlphabetName | None) -> None:
        self._given, self._alphabet = catalogue, alphabet

    @cached_property
    def _catalogue(self) -> "Catalogue":
        from comparison.library import current_catalogue

        return self._given or current_catalogue()

    def look_up(self, text: str) -> KnownMotif | None:
        from comparison.library import look_up

        return _known(look_up(text, self._catalogue))

    def listed_in(self, text: str) -> dict[str, KnownMotif | None]:
        from comparison.library.lookup import names_in

        return {name: _known(each) for name, each in names_in(text, self._given, self._alphabet).items()}


def _known(named: "NamedMotif | None") -> KnownMotif | None:
    return KnownMotif(named.motif, named.is_by_id, named.is_other_version) if named else None
