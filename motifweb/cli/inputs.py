"""Read a command's motif arguments: files, folders, "-" for standard input, names and strings."""

import argparse
import sys
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby, islice
from pathlib import Path
from typing import Any

from comparison import ComparisonError, Database, FormatError, LimitError, Motif, Reading, parse_motifs
from comparison.io import OVERRIDES, distinct
from comparison.io.text import ADVICE_TO_SET
from comparison.library import is_sequence, take_names
from comparison.library.lookup import namesake_warnings
from comparison.motif import DEFAULT_SITES, check_query_width, within_query_width
from comparison.trimming import informative_span
from comparison.wording import counted
from motifweb.cli import console, named
from motifweb.cli.errors import CommandError, attempt
from motifweb.cli.parsing import choices_help, given, number

_SOURCES = (
    "You can give motifs as a file in any format, a motif finder's result folder, a list of ids, an "
    "enrichment table, standard input (-), or the name of a database such as jaspar2026-vertebrates "
    "(motifweb databases list shows them all). For one motif, you can also give its id (MA0139.2), its "
    "factor (OCT4) or a string (TGASTCA)."
)

_LONGEST_LIST = 50_000

Files = list[tuple[str, bytes | Path]]


def add_files(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of a command that takes one set of motifs."""
    parser.add_argument("files", metavar="FILE", nargs="+", help="the motifs")
    parser.usage = "%(prog)s [flags] FILE..."
    add_reading_flags(parser)


def add_queries_and_targets(parser: argparse.ArgumentParser, needs_targets: bool = True) -> None:
    """Add the arguments of a command that compares queries with targets."""
    parser.add_argument("query", metavar="QUERY", help="the motifs to identify")
    nargs = "+" if needs_targets else "*"
    parser.add_argument("targets", metavar="TARGET", nargs=nargs, help="the motifs to search among")
    parser.usage = "%(prog)s [flags] QUERY TARGET..."
    add_reading_flags(parser, "each query")


def add_reading_flags(parser: argparse.ArgumentParser, trimmed: str = "each motif") -> None:
    """Add the flags that control reading. `trimmed` says in the help which motifs --trim cuts."""
    parser.epilog = textwrap.fill(_SOURCES, 78, break_on_hyphens=False)
    group = parser.add_argument_group("reading files (the format is detected from the content)")
    group.add_argument(
        "--alphabet",
        choices=OVERRIDES["alphabet"],
        help="set this for RNA that is written with T, or for letters that could be DNA or protein",
    )
    layouts = {"rows": "each row is a position", "columns": "each column is a position"}
    group.add_argument(
        "--layout",
        choices=OVERRIDES["layout"],
        help=choices_help("how to read a square matrix without letters, such as 4 x 4", layouts),
    )
    lines = {"sites": "the aligned sites of one motif", "motifs": "each line is a motif"}
    group.add_argument(
        "--lines",
        choices=OVERRIDES["lines"],
        help=choices_help("how to read sequences of equal length", lines),
    )
    group.add_argument(
        "--values",
        choices=OVERRIDES["values"],
        metavar="KIND",
        help=f"what the numbers of a matrix are, if the guess was wrong: {', '.join(OVERRIDES['values'])}",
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
        help=f"cut uninformative flanks from {trimmed}, such as those that deep-learning tools add",
    )
    group.add_argument(
        "--skip-broken",
        action="store_true",
        help="leave out a broken motif with a warning, instead of stopping",
    )


class Inputs:
    """Reads the motif arguments of one command. An argument that is repeated is read, and warned of, once.

    When the command stands in for Tomtom, this renames no motif, passes over the broken ones, and takes only
    files and databases.
    `warnings` keeps what the user was told about the reading, for a report to repeat.
    """

    def __init__(self, arguments: argparse.Namespace, prefers_names: bool = False) -> None:
        """With `prefers_names`, a pipe or file that holds just "REST" means that factor, not a peptide."""
        self._arguments = arguments
        self._prefers_names = prefers_names
        self._as_tomtom: bool = arguments.as_tomtom
        self._readings: dict[tuple[str, ...], Reading] = {}
        self._named: dict[str, Sequence[Motif]] = {}
        self.warnings: list[str] = []

    def motifs(self, sources: Sequence[str]) -> list[Motif]:
        """Read the motifs of these arguments. Each file or folder is a run, and repeated ids are numbered."""
        motifs: list[Motif] = []
        for are_paths, group in groupby(dict.fromkeys(sources), named.is_path):
            if are_paths:
                motifs += self._reading(*group).motifs
            else:
                motifs += [motif for source in group for motif in self._by_name(source)]
        return self._told_apart(list(dict.fromkeys(motifs)))

    def queries(self, sources: Sequence[str]) -> list[Motif]:
        """Read and trim the motifs to search with. One that is too wide is left out with a warning."""
        try:
            kept, warnings = within_query_width(self.trimmed(self.motifs(sources)))
        except LimitError as error:
            if error.kind != "width":
                raise
            raise CommandError(f"{error} Cut it: --trim may be enough.") from error
        self._warn(*(f"{warning} --trim may make them fit." for warning in warnings))
        return kept

    def by_place(self, source: str) -> dict[int, Motif]:
        """One argument's motifs by their places in it, from 1. A motif that was left out keeps its place."""
        if not named.is_path(source):
            return dict(enumerate(self.motifs([source]), 1))
        reading = self._reading(source)
        return dict(zip(reading.places, reading.motifs, strict=True))

    def trimmed(self, motifs: Sequence[Motif]) -> list[Motif]:
        """Cut the motifs' uninformative flanks if --trim was given."""
        return [_trim(motif) if self._arguments.trim else motif for motif in motifs]

    def targets(self, sources: Sequence[str], labelled: bool = True) -> dict[str, list[Motif]]:
        """Read each argument's motifs. A motif that two overlapping databases share counts once.

        With `labelled`, a file's motifs get its name as their database, which takes a copy of each.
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
        """Read the motifs of these arguments as one database to search."""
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
        text = "" if self._as_tomtom or len(files) > 1 else _short_text(files[0][1])
        if (sources[0] == "-" or (self._prefers_names and text.count("\n") < 3)) and (
            listed := self._names(text)
        ):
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
            raise CommandError(f"{_with_flags(str(error))}{hint}") from error
        hints = [] if "alphabet" in options else namesake_warnings(text)
        for warning in map(_with_flags, [*reading.warnings, *hints]):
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

    def _names(self, text: str) -> Reading | None:
        """Read the text as names of known motifs, with a sentence for each, as the site reads its box."""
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
        """Number repeated ids, because the output's tables name motifs by id alone."""
        if self._as_tomtom:
            return motifs
        renamed, warnings = distinct(motifs)
        self._warn(*warnings)
        return list(renamed)


def check_queries(queries: Sequence[Motif], database: Database) -> None:
    """Stop if any query is too wide or of another alphabet, so that a batch does not fail hours later."""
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
    """An argument as messages show it. A file's name need not be valid Unicode, but the output must be."""
    return "stdin" if source == "-" else source.encode(errors="replace").decode()


def _content(source: str) -> bytes | Path:
    """Give a file's path, so that a large one stays on the disk, or the bytes of a pipe."""
    path = Path(source)
    with attempt(f"read {display_name(source)}"):
        if source != "-":
            return path if path.is_file() or path.is_dir() else path.read_bytes()
        if sys.stdin.isatty():
            console.note("Paste the motifs, then press Ctrl-D (on Windows, Ctrl-Z and Enter).")
        return sys.stdin.buffer.read()


def _short_text(content: bytes | Path) -> str:
    """The text of a file or pipe that is short enough to be a list of names; otherwise nothing."""
    if isinstance(content, Path):
        with suppress(OSError):
            if content.is_file() and content.stat().st_size < _LONGEST_LIST:
                return _short_text(content.read_bytes())
        return ""
    return content.decode(errors="replace") if len(content) < _LONGEST_LIST else ""


def _with_flags(message: str) -> str:
    """Name the command's flag where a reader's message tells the user to set an option."""
    return ADVICE_TO_SET.sub(r"add --\1 \2", message)


def _skipping_helps(files: Files, options: dict[str, Any]) -> bool:
    """Whether --skip-broken would let these files be read."""
    try:
        parse_motifs(files, **options | {"skip_broken": True})
    except ComparisonError:
        return False
    return True


def _override_hint(option: str, value: str) -> str:
    """Say what was guessed, and which flag corrects it."""
    others = [other for other in OVERRIDES.get(option, ()) if other != value]
    remedy = f"add --{option} {others[0]}" if len(others) == 1 else f"set --{option}"
    return f"guessed --{option} {value}; if that is wrong, {remedy}."


def _trim(motif: Motif) -> Motif:
    start, stop = informative_span(motif)
    if stop - start == motif.width:
        return motif
    console.note(f"Trimmed “{motif.id}” to columns {start + 1} to {stop} of {motif.width}.")
    return motif.columns(start, stop)
