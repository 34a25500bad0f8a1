"""Which motifs of its files `motifweb tomtom` searches with, and among."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from comparison import LimitError, Motif
from comparison.motif import within_query_width
from comparison.wording import counted
from motifweb.cli import console
from motifweb.cli.errors import CommandError
from motifweb.cli.inputs import Inputs, display_name
from motifweb.cli.parsing import suggestion


def chosen_queries(arguments: argparse.Namespace, source: Inputs) -> list[Motif]:
    """List the queries that -m or -mi names, in the file's order, or all where neither flag is given.

    One that is too wide is left out with a warning. One that is absent is an error, and so is having only
    wide ones, except as Tomtom, which warns and goes on even with none.
    """
    by_place = source.by_place(arguments.query)
    motifs, name = list(by_place.values()), display_name(arguments.query)
    if arguments.as_tomtom:
        motifs = first_of_each_id(motifs, arguments.query)

    def pass_over(fault: str) -> None:
        if not arguments.as_tomtom:
            raise CommandError(fault)
        console.warn(f"Left out: {fault}")

    chosen = set() if arguments.m or arguments.mi else set(motifs)
    for label in arguments.m:
        found = [m for m in motifs if m.id == label] or [m for m in motifs if m.name == label]
        if not found:
            hint = suggestion(label, [motif.id for motif in motifs])
            pass_over(f"-m: {name} has no motif with the id or name “{label}”.{hint}")
        chosen.update(found)
    for place in arguments.mi:
        if place in by_place:
            chosen.add(by_place[place])
        elif place < max(by_place, default=0):
            pass_over(f"-mi {place}: that motif of {name} could not be read.")
        else:
            pass_over(f"-mi {place}: {name} has only {counted(len(motifs), 'motif')}.")
    queries = source.trimmed([motif for motif in motifs if motif in chosen])
    try:
        queries, warnings = within_query_width(queries)
    except LimitError as error:
        pass_over(str(error))
        return []
    console.warn(*warnings)
    return queries


def first_of_each_id(motifs: Iterable[Motif], source: str) -> list[Motif]:
    """Keep the first motif of each id in one file, as Tomtom does, and name the others on standard error.

    A folder holds many files, which may well use the same ids, so all its motifs are kept.
    """
    if Path(source).is_dir():
        return list(motifs)
    kept: dict[str, Motif] = {}
    for motif in motifs:
        if kept.setdefault(motif.id, motif) is not motif:
            # Programs that run Tomtom look for the first two words.
            message = (
                f"Discarding motif “{motif.id}” of {display_name(source)}: an earlier one has the same id."
            )
            console.note(message, console.QUIET)
    return list(kept.values())
