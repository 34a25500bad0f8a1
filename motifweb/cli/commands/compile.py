"""`motifweb compile`: fill the kernel cache now, as when building a container, so that no search waits."""

import argparse

from comparison.kernel import cache_report
from motifweb.cli import console
from motifweb.cli.errors import CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The code is kept in NUMBA_CACHE_DIR if that is set, and otherwise inside the install."


def run(arguments: argparse.Namespace) -> int:
    from motifweb.server import compiling  # Late, so that --help is quick.

    for step in (*compiling.DEFAULT_SEARCH, *compiling.THE_REST):
        step()
    report = cache_report()
    if report.fault:
        raise CommandError("The compiled code was not kept. The warning above says why.")
    console.write(f"The compiled code is in {' and '.join(sorted(map(str, report.folders)))}\n")
    return 0
