"""Which motifs of its query file `motifweb tomtom` searches with."""

import argparse

from comparison import LimitError, Motif
from comparison.motif import check_query_width
from comparison.wording import counted
from motifweb.cli import console
from motifweb.cli.errors import CommandError
from motifweb.cli.inputs import Inputs, display_name
from motifweb.cli.parsing import suggestion


def chosen_queries(arguments: argparse.Namespace, source: Inputs) -> list[Motif]:
    """Those that -m or -mi names, in the file's order; all of them where neither flag is given.

    One that is absent or too wide is an error, except as Tomtom, which warns and goes on even with none.
    """
    by_place = source.by_place(arguments.query)
    motifs, name = list(by_place.values()), display_name(arguments.query)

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
    queries = []
    for query in source.trimmed([motif for motif in motifs if motif in chosen]):
        try:
            check_query_width(query)
            queries.append(query)
        except LimitError as error:
            pass_over(str(error))
    return queries
