"""Motif arguments: a file in any readable format, "-" for standard input, or a bundled database's name."""

import argparse
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

from comparison import ComparisonError, Database, FormatError, Motif, parse_motifs
from comparison.io.repeated_ids import distinct
from comparison.library.bundled import ENTRIES, bundled_motifs
from comparison.motif import DEFAULT_SITES, check_query_width
from comparison.trimming import informative_span
from comparison.wording import counted
from motifweb.cli import console
from motifweb.cli.errors import CommandError, attempt
from motifweb.cli.parsing import choices_help, given, number, suggestion

_OVERRIDES = {
    "alphabet": ("dna", "rna", "protein"),
    "layout": ("rows", "columns"),
    "lines": ("sites", "motifs"),
}
_SOURCES = (
    "Motifs come from a file in any readable format, from standard input (-), or from a bundled database: "
    f"{', '.join(ENTRIES)}."
)


def add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="the motifs")
    parser.usage = "%(prog)s [flags] FILE..."
    _add_overrides(parser, "each motif")


def add_queries_and_targets(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("query", metavar="QUERY", help="the motifs to identify")
    parser.add_argument("targets", metavar="TARGET", nargs="+", help="the motifs to search among")
    parser.usage = "%(prog)s [flags] QUERY TARGET..."
    _add_overrides(parser, "each query")


def _add_overrides(parser: argparse.ArgumentParser, trimmed: str) -> None:
    parser.epilog = textwrap.fill(_SOURCES, 78, break_on_hyphens=False)
    group = parser.add_argument_group("reading files (the format is detected from the content)")
    group.add_argument(
        "--alphabet",
        choices=_OVERRIDES["alphabet"],
        help="for RNA written with T, or letters that could be either DNA or protein",
    )
    layouts = {"rows": "each row is a position", "columns": "each column is a position"}
    group.add_argument(
        "--layout",
        choices=_OVERRIDES["layout"],
        help=choices_help("for an unlabelled matrix that can be read both ways, such as 4 x 4", layouts),
    )
    lines = {"sites": "the aligned sites of one motif", "motifs": "each line is a motif"}
    group.add_argument(
        "--lines", choices=_OVERRIDES["lines"], help=choices_help("for bare sequences of equal length", lines)
    )
    group.add_argument(
        "--sites",
        type=number,
        metavar="N",
        help=f"the number of sites behind a motif whose file gives none (default {DEFAULT_SITES})",
    )
    group.add_argument(
        "--trim",
        action="store_true",
        help=f"cut uninformative flanks from {trimmed}; for padded motifs, as deep-learning tools give",
    )
    group.add_argument(
        "--skip-broken",
        action="store_true",
        help="name a broken motif and go on without it, rather than stop",
    )


class Inputs:
    """Reads the motif arguments of one command. A file that is named twice is read, and warned of, once."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._arguments = arguments
        self._read: dict[tuple[str, ...], Sequence[Motif]] = {}

    def motifs(self, sources: Sequence[str]) -> list[Motif]:
        """Files are read together, so that motifs with the same id are told apart."""
        motifs: list[Motif] = []
        for bundled, group in groupby(dict.fromkeys(sources), _is_bundled):
            read = Database.bundled if bundled else self._files
            motifs += read(*group)
        return _told_apart(motifs)

    def trimmed(self, motifs: Sequence[Motif]) -> list[Motif]:
        return [_trim(motif) if self._arguments.trim else motif for motif in motifs]

    def database(self, sources: Sequence[str]) -> Database:
        """Targets are labelled with where they came from."""
        motifs: list[Motif] = []
        for source in dict.fromkeys(sources):
            if _is_bundled(source):
                motifs += bundled_motifs(source)
            else:
                label = Path(display_name(source)).name
                motifs += [replace(motif, database=label) for motif in self._files(source)]
        return Database(_told_apart(motifs))

    def _files(self, *sources: str) -> Sequence[Motif]:
        if sources not in self._read:
            self._read[sources] = self._parse(sources)
        return self._read[sources]

    def _parse(self, sources: Sequence[str]) -> Sequence[Motif]:
        files = [(display_name(source), _content(source)) for source in sources]
        name = files[0][0] if len(files) == 1 else counted(len(files), "file")
        options = given(self._arguments, *_OVERRIDES, "sites")
        try:
            reading = parse_motifs(files, skip_broken=self._arguments.skip_broken, **options)
        except FormatError as error:
            hint = " To go on without it, add --skip-broken." if _skipping_helps(files, options) else ""
            error.source = error.source or name
            raise CommandError(f"{error}{hint}") from error
        for warning in reading.warnings:
            console.warn(warning if len(files) > 1 or warning.startswith(name) else f"{name}: {warning}")
        for option, value in reading.guesses.items():
            console.warn(f"{name}: {_override_hint(option, value)}")
        console.note(
            f"{name}: read {counted(len(reading.motifs), 'motif')} ({reading.format}).",
            console.DETAILED,
        )
        return reading.motifs


def _told_apart(motifs: Sequence[Motif]) -> list[Motif]:
    """A table names motifs by id alone. Overlapping databases hold the very same motif, which counts once."""
    renamed, warnings = distinct(list(dict.fromkeys(motifs)))
    for warning in warnings:
        console.warn(warning)
    return list(renamed)


def check_queries(queries: Sequence[Motif], database: Database) -> None:
    """Find a query that cannot be searched now, rather than hours into a batch."""
    for query in queries:
        check_query_width(query)
        if len(query.alphabet) != len(database.alphabet):
            raise CommandError(
                f"The query “{query.id}” is {query.alphabet.label}, but the targets are "
                f"{database.alphabet.label}. If a file was misread, set --alphabet."
            )


def display_name(source: str) -> str:
    # A file's name need not be valid Unicode, but the output must be.
    return "stdin" if source == "-" else source.encode(errors="replace").decode()


def _is_bundled(source: str) -> bool:
    return source in ENTRIES and not Path(source).is_file()


def _content(source: str) -> bytes:
    with attempt(f"read {display_name(source)}"):
        if source == "-":
            if sys.stdin.isatty():
                console.note("Paste the motifs, then press Ctrl-D (on Windows, Ctrl-Z and Enter).")
            return sys.stdin.buffer.read()
        if Path(source).is_dir():
            raise CommandError(f"“{source}” is a folder. Name the files in it, or a zip of them.")
        try:
            return Path(source).read_bytes()
        except FileNotFoundError:
            hint = suggestion(source.lower(), ENTRIES)
            raise CommandError(f"There is no file or bundled database “{source}”.{hint}") from None


def _skipping_helps(files: list[tuple[str, bytes]], options: dict[str, Any]) -> bool:
    try:
        parse_motifs(files, skip_broken=True, **options)
    except ComparisonError:
        return False
    return True


def _override_hint(option: str, value: str) -> str:
    others = [other for other in _OVERRIDES.get(option, ()) if other != value]
    remedy = f"add --{option} {others[0]}" if len(others) == 1 else f"set --{option}"
    return f"guessed --{option} {value}; if that is wrong, {remedy}."


def _trim(motif: Motif) -> Motif:
    start, stop = informative_span(motif)
    if stop - start == motif.width:
        return motif
    console.note(f"Trimmed “{motif.id}” to columns {start + 1} to {stop} of {motif.width}.")
    return motif.columns(start, stop)
