"""Results go to standard output; messages and progress go to standard error."""

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from motifweb.cli.errors import attempt

QUIET, NORMAL, DETAILED = 1, 2, 3

_verbosity = NORMAL
_bar: Any = None
_as_tomtom = False


def start(as_tomtom: bool = False) -> None:
    """Write UTF-8 with bare line feeds, so that every system gives the same bytes.

    With `as_tomtom`, messages begin "Warning:" or "Error:", which is what Tomtom's clients look for.
    """
    global _as_tomtom
    _as_tomtom = as_tomtom
    set_verbosity(NORMAL)
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # Closed by the caller. `print` would put warnings among the results.
            setattr(sys, name, Path(os.devnull).open(mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def set_verbosity(level: int) -> None:
    global _verbosity
    _verbosity = level


def write(text: str) -> None:
    """Write results and flush them, so that the next program in a pipeline can start on them."""
    if _bar is not None and sys.stdout.isatty():
        _bar.clear()
    with attempt("write the output"):
        sys.stdout.write(text)
        sys.stdout.flush()


def tsv(rows: Iterable[Iterable[str]]) -> str:
    """Join rows of cells into tab-separated lines."""
    return "".join(["\t".join(row) + "\n" for row in rows])


def headed(columns: Iterable[str], write: Callable[[str], object] = write) -> Callable[[str], None]:
    """Return a writer that puts a header before its first lines, so a failed search prints nothing."""
    header = tsv([columns])

    def write_lines(lines: str) -> None:
        nonlocal header
        write(header + lines)
        header = ""

    return write_lines


def error(message: str) -> None:
    _say(message, "error")


def warn(*messages: str) -> None:
    """Print warnings, at every verbosity: a misread file must never pass in silence."""
    for message in messages:
        _say(message, "warning")


def note(message: str, level: int = NORMAL) -> None:
    """Print a message if the verbosity is at least `level`."""
    if _verbosity >= level:
        _say(message)


def _say(message: str, kind: str = "") -> None:
    if _bar is not None:
        _bar.clear()
    # Messages quote users' files, whose line ends and terminal escapes must not act.
    line = "".join([character if character.isprintable() else " " for character in message])
    label = kind and f"{kind}: "
    print(f"{label.capitalize() if _as_tomtom else f'motifweb: {label}'}{line}", file=sys.stderr, flush=True)


@contextmanager
def progress(queries: int) -> Iterator[Callable[[], object]]:
    """Show a progress bar if standard error is a terminal, and yield the function that advances it."""
    global _bar
    if queries < 2 or _verbosity < NORMAL or not sys.stderr.isatty():
        yield lambda: None
        return
    from tqdm import tqdm

    # Results come in bursts, so the rate is the mean since the start.
    _bar = tqdm(
        total=queries, desc="Searching", unit=" queries", leave=False, smoothing=0, dynamic_ncols=True
    )
    try:
        yield _bar.update
    finally:
        _bar.close()
        _bar = None
