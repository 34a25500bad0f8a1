"""The `motifweb` command. Each subcommand is a module with `add_arguments` and `run`.

A module is imported only when it is chosen, so that no command waits for another's libraries.
"""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module

from comparison import ComparisonError, __version__
from motifweb.cli import console
from motifweb.cli.errors import CommandError, UsageError
from motifweb.cli.parsing import Parser, suggestion

COMMANDS = {
    "serve": "Run the web site.",
    "identify": "Say what each motif is and how sure that is, and report on a whole run.",
    "tomtom": "Find the known motifs that each query resembles, with Tomtom's statistics.",
    "jaccard": "Find the motifs that recognise the same sites as each query, as MACRO-APE does.",
    "threshold": "Give the score threshold for a P value, or the P value of a score.",
    "cluster": "Group similar motifs, and choose one to represent each group.",
    "convert": "Rewrite motifs as MEME, JASPAR, TRANSFAC, HOMER or Cluster-Buster.",
    "databases": "List, add or remove databases of known motifs.",
    "compile": "Compile the search code now, so that the first search does not wait.",
    "manage": "Manage the web site: back it up, delete old results or add a database.",
}

FAILED = 1
MISUSED = 2
# What a shell reports for a program that SIGINT or SIGPIPE ended.
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. Whatever a user can mend is reported in one line."""
    console.start()
    if argv is None and sys.argv[1:2] not in (["serve"], ["manage"]):
        return _with_quick_exit(lambda: _reporting_errors(_dispatch, argv, MISUSED))
    return _reporting_errors(_dispatch, argv, MISUSED)


def main_as_tomtom(argv: Sequence[str] | None = None) -> int:
    """The `motifweb-tomtom` command: `motifweb tomtom`, for scripts that were written for Tomtom itself."""
    console.start(as_tomtom=True)
    if argv is None:
        return _with_quick_exit(lambda: _reporting_errors(_stand_in, argv, FAILED))
    return _reporting_errors(_stand_in, argv, FAILED)


def _reporting_errors(command: Callable[[list[str]], int], argv: Sequence[str] | None, misused: int) -> int:
    """Run a command, and turn each expected failure into a message and an exit status."""
    try:
        status = command(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return _fail("Interrupted.", INTERRUPTED)
    except BrokenPipeError:  # The reader, such as `head`, has all that it wants.
        _abandon_output()
        return PIPE_CLOSED
    except UsageError as error:
        return _fail(str(error), misused)
    except (CommandError, ComparisonError) as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("There is not enough memory. Try fewer motifs or fewer threads.")
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error))


def _with_quick_exit(program: Callable[[], int]) -> int:
    """Run a program that is the whole of this process, and shorten its start and its exit.

    A short search spends most of its time loading and unloading libraries.
    """
    # Numba and the databases make many lasting objects, which the collector would walk again and again.
    gc.set_threshold(200_000)
    # Idle BLAS threads spin, and only --threads should decide how many cores are used.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    status: int | None = None

    @atexit.register
    def leave_without_unloading() -> None:
        """Exit at once. This is registered before any library's clean-up, and so runs after it."""
        if status is not None:
            os._exit(status)

    status = program()
    return status


def _dispatch(words: list[str]) -> int:
    if not words:
        print(_overview(), file=sys.stderr)
        return MISUSED
    name, *rest = words
    if name in ("-h", "-help", "--help", "help"):
        if rest and rest[0] in COMMANDS:
            return _run(rest[0], ["--help"])
        print(_overview())
        return 0
    if name in ("-version", "--version"):
        print(f"motifweb {__version__}")
        return 0
    if name not in COMMANDS:
        raise UsageError(f"There is no command “{name}”.{suggestion(name, COMMANDS)} See motifweb --help.")
    return _run(name, rest)


def _run(name: str, words: list[str]) -> int:
    command = import_module(f"motifweb.cli.commands.{name}")
    parser = Parser(prog=f"motifweb {name}", description=COMMANDS[name])
    command.add_arguments(parser)
    return _parse_and_run(parser, words, command.run)


def _stand_in(words: list[str]) -> int:
    from motifweb.cli.commands import tomtom

    parser = Parser(prog="motifweb-tomtom", description=COMMANDS["tomtom"], as_tomtom=True)
    tomtom.add_arguments(parser)
    if not words:  # R's memes learns the flags from this.
        parser.print_help(sys.stderr)
        return FAILED
    return _parse_and_run(parser, words, tomtom.run)


def _parse_and_run(parser: Parser, words: list[str], run: Callable[[argparse.Namespace], int]) -> int:
    try:
        arguments = parser.read(words)
    except SystemExit:  # The parser has printed the help or the version.
        return 0
    return run(arguments)


def _overview() -> str:
    commands = "\n".join(f"  {name:<11}{summary}" for name, summary in COMMANDS.items())
    return (
        "usage: motifweb COMMAND [ARGUMENTS]\n\nSay what sequence motifs are, and compare them.\n\n"
        f"commands:\n{commands}\n\n"
        "motifweb COMMAND --help describes a command; motifweb --version gives the release.\n\n"
        "example:\n  motifweb identify TGACTCA --organism yeast"
    )


def _fail(message: str, status: int = FAILED) -> int:
    try:
        sys.stdout.flush()
    except OSError:
        _abandon_output()
    console.error(message)
    return status


def _abandon_output() -> None:
    """Discard standard output. Python flushes it at exit, and would report the same failure again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
