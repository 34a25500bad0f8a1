"""Motif arguments: a file or folder in any readable format, "-" for standard input, a name or a string."""

import argparse
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, islice
from pathlib import Path
from typing import Any

from comparison import ComparisonError, Database, FormatError, LimitError, Motif, Reading, parse_motifs
from comparison.io import OVERRIDES, distinct
from comparison.library import is_sequence, take_names
from comparison.motif import DEFAULT_SITES, check_query_width
from comparison.trimming import informative_span
from comparison.wording import counted
from motifweb.cli import console, named
from motifweb.cli.errors import CommandError, attempt
from motifweb.cli.parsing import choices_help, given, number

_SOURCES = (
    "Motifs come from a file or folder in any readable format, from standard input (-), or from a database "
    "such as jaspar2026-vertebrates (motifweb databases list shows them all). One motif may also be given by "
    "its id (MA0139.2), by its factor (OCT4) or as a string (TGASTCA)."
)

_LONGEST_LIST = 50_000

Files = list[tuple[str, bytes | Path]]


def add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="the motifs")
    parser.usage = "%(prog)s [flags] FILE..."
    add_reading_flags(parser)


def add_queries_and_targets(parser: argparse.ArgumentParser, needs_targets: bool = True) -> None:
    parser.add_argument("query", metavar="QUERY", help="the motifs to identify")
    nargs = "+" if needs_targets else "*"
    parser.add_argument("targets", metavar="TARGET", nargs=nargs, help="the motifs to search among")
    parser.usage = "%(prog)s [flags] QUERY TARGET..."
    add_reading_flags(parser, "each query")


def add_reading_flags(parser: argparse.ArgumentParser, trimmed: str = "each motif") -> None:
    parser.epilog = textwrap.fill(_SOURCES, 78, break_on_hyphens=False)
    group = parser.add_argument_group("reading files (the format is detected from the content)")
    group.add_argument(
        "--alphabet",
        choices=OVERRIDES["alphabet"],
        help="for RNA written with T, or letters that could be either DNA or protein",
    )
    layouts = {"rows": "each row is a position", "columns": "each column is a position"}
    group.add_argument(
        "--layout",
        choices=OVERRIDES["layout"],
        help=choices_help("for an unlabelled matrix that can be read both ways, such as 4 x 4", layouts),
    )
    lines = {"sites": "the aligned sites of one motif", "motifs": "each line is a motif"}
    group.add_argument(
        "--lines", choices=OVERRIDES["lines"], help=choices_help("for bare sequences of equal length", lines)
    )
    group.add_argument(
        "--values",
        choices=OVERRIDES["values"],
        metavar="KIND",
        help=f"what a matrix's numbers are, where that was misjudged: {', '.join(OVERRIDES['values'])}",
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
    """Reads the motif arguments of one command. An argument that is repeated is read, and warned of, once.

    As Tomtom, it renames no motif, passes over the broken ones, and takes only files and databases.
    `warnings` keeps what the user was told about the reading, for a report to repeat.
    """

    def __init__(self, arguments: argparse.Namespace, prefers_names: bool = False) -> None:
        """Piped text such as REST is a peptide, not a factor, unless the command `prefers_names`."""
        self._arguments = arguments
        self._prefers_names = prefers_names
        self._as_tomtom: bool = arguments.as_tomtom
        self._readings: dict[tuple[str, ...], Reading] = {}
        self._named: dict[str, Sequence[Motif]] = {}
        self.warnings: list[str] = []

    def motifs(self, sources: Sequence[str]) -> list[Motif]:
        """Files are read together, so that motifs with the same id are told apart."""
        motifs: list[Motif] = []
        for are_paths, group in groupby(dict.fromkeys(sources), named.is_path):
            if are_paths:
                motifs += self._reading(*group).motifs
            else:
                motifs += [motif for source in group for motif in self._by_name(source)]
        return self._told_apart(list(dict.fromkeys(motifs)))

    def by_place(self, source: str) -> dict[int, Motif]:
        """One argument's motifs by their places in it, from 1. A motif that was left out keeps its place."""
        if not named.is_path(source):
            return dict(enumerate(self.motifs([source]), 1))
        reading = self._reading(source)
        return dict(zip(reading.places, reading.motifs, strict=True))

    def trimmed(self, motifs: Sequence[Motif]) -> list[Motif]:
        return [_trim(motif) if self._arguments.trim else motif for motif in motifs]

    def targets(self, sources: Sequence[str], labelled: bool = True) -> dict[str, list[Motif]]:
        """Each argument's motifs. One that overlapping databases share counts once.

        A file's motifs are `labelled` with its name as their database, which takes a copy of each.
        """
        motifs: dict[Motif, None] = {}
        sizes = {}
        for source in dict.fromkeys(sources):
            before = len(motifs)
            if not named.is_path(source):
                found = self._by_name(source)
            elif labelled:
                label = Path(display_name(source)).name
                found = [replace(motif, database=label) for motif in self._reading(source).motifs]
            else:
                found = self._reading(source).motifs
            motifs |= dict.fromkeys(found)
            sizes[source] = len(motifs) - before
        renamed = iter(self._told_apart(list(motifs)))
        return {source: list(islice(renamed, size)) for source, size in sizes.items()}

    def database(self, sources: Sequence[str]) -> Database:
        return Database(motif for group in self.targets(sources).values() for motif in group)

    def _by_name(self, source: str) -> Sequence[Motif]:
        if source not in self._named:
            options = given(self._arguments, "alphabet", "sites")
            meaning = named.meaning(source, options, only_databases=self._as_tomtom)
            for sentence in meaning.sentences:
                console.note(sentence, console.QUIET)
            self.warnings += meaning.sentences
            self._warn(*meaning.warnings)
            self._named[source] = meaning.motifs
        return self._named[source]

    def _reading(self, *sources: str) -> Reading:
        if sources not in self._readings:
            self._readings[sources] = self._parse(sources)
        return self._readings[sources]

    def _parse(self, sources: Sequence[str]) -> Reading:
        files: Files = [(display_name(source), _content(source)) for source in sources]
        name = files[0][0] if len(files) == 1 else counted(len(files), "file")
        if list(sources) == ["-"] and not self._as_tomtom and (listed := self._piped_names(files[0][1])):
            return listed
        options = given(self._arguments, *OVERRIDES, "sites", "skip_broken")
        if self._as_tomtom:
            options |= dict.fromkeys(("skip_broken", "skip_wide", "keep_ids", "literal"), True)
        try:
            with attempt(f"read {name}"):
                reading = parse_motifs(files, **options)
        except FormatError as error:
            error.source = error.source or name
            if self._as_tomtom and error.motif:
                self._warn(f"Left out: {error}")
                return Reading((), "")
            hint = " To go on without it, add --skip-broken." if _skipping_helps(files, options) else ""
            raise CommandError(f"{error}{hint}") from error
        for warning in reading.warnings:
            self._warn(warning if len(files) > 1 or warning.startswith(name) else f"{name}: {warning}")
        for option, value in reading.guesses.items():
            console.warn(f"{name}: {_override_hint(option, value)}")
        has_folder = any(isinstance(content, Path) and content.is_dir() for _, content in files)
        kinds = ", ".join([reading.format, *reading.values])
        console.note(
            f"{name}: read {counted(len(reading.motifs), 'motif')} ({kinds}).",
            console.NORMAL if has_folder else console.DETAILED,
        )
        return reading

    def _piped_names(self, content: bytes | Path) -> Reading | None:
        """Standard input may list names, as a box on the site may."""
        text = (
            content.decode(errors="replace")
            if isinstance(content, bytes) and len(content) < _LONGEST_LIST
            else ""
        )
        if not (found := take_names(text, alphabet=given(self._arguments, "alphabet").get("alphabet"))):
            return None
        if not self._prefers_names and all(is_sequence(each.text, "protein") for each in found):
            return None
        self._warn(*(each.sentence for each in found))
        motifs = tuple(dict.fromkeys(each.motif for each in found))
        return Reading(motifs, "names", places=tuple(range(1, len(motifs) + 1)))

    def _warn(self, *warnings: str) -> None:
        console.warn(*warnings)
        self.warnings += warnings

    def _told_apart(self, motifs: list[Motif]) -> list[Motif]:
        """A table names motifs by id alone."""
        if self._as_tomtom:
            return motifs
        renamed, warnings = distinct(motifs)
        self._warn(*warnings)
        return list(renamed)


def check_queries(queries: Sequence[Motif], database: Database) -> None:
    """Find a query that cannot be searched now, rather than hours into a batch."""
    for query in queries:
        try:
            check_query_width(query)
        except LimitError as error:
            raise CommandError(f"{error} Leave it out, or cut it: --trim may be enough.") from error
        if len(query.alphabet) != len(database.alphabet):
            raise CommandError(
                f"The query “{query.id}” is {query.alphabet.label}, but the targets are "
                f"{database.alphabet.label}. If a file was misread, set --alphabet."
            )


def display_name(source: str) -> str:
    # A file's name need not be valid Unicode, but the output must be.
    return "stdin" if source == "-" else source.encode(errors="replace").decode()


def _content(source: str) -> bytes | Path:
    """The reader gets a path, to open a large file in place. A pipe can be read only once, so here."""
    path = Path(source)
    with attempt(f"read {display_name(source)}"):
        if source != "-":
            return path if path.is_file() or path.is_dir() else path.read_bytes()
        if sys.stdin.isatty():
            console.note("Paste the motifs, then press Ctrl-D (on Windows, Ctrl-Z and Enter).")
        return sys.stdin.buffer.read()


def _skipping_helps(files: Files, options: dict[str, Any]) -> bool:
    try:
        parse_motifs(files, **options | {"skip_broken": True})
    except ComparisonError:
        return False
    return True


def _override_hint(option: str, value: str) -> str:
    others = [other for other in OVERRIDES.get(option, ()) if other != value]
    remedy = f"add --{option} {others[0]}" if len(others) == 1 else f"set --{option}"
    return f"guessed --{option} {value}; if that is wrong, {remedy}."


def _trim(motif: Motif) -> Motif:
    start, stop = informative_span(motif)
    if stop - start == motif.width:
        return motif
    console.note(f"Trimmed “{motif.id}” to columns {start + 1} to {stop} of {motif.width}.")
    return motif.columns(start, stop)
