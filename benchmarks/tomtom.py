"""Our exact search beside memelite's default, approximate one, on JASPAR CORE; and the cost of adjusting."""

from collections.abc import Iterator, Sequence
from functools import partial

from benchmarks.harness import CTCF, Row, best_of, database, in_turn, memelite_search
from comparison import Motif
from comparison.tomtom import adjust_matches, search

_TARGET = 0.4
_SHOWN = 25


def run() -> Iterator[Row]:
    core, hocomoco = database("jaspar2026-core"), database("hocomoco14-core")
    yield beside_memelite("One query (CTCF)", [core[CTCF]], threads=1, repeats=50)
    for batch, queries in (("All against all", core.motifs), ("HOCOMOCO against JASPAR", hocomoco.motifs)):
        yield beside_memelite(f"{batch}, one thread", queries, threads=1, repeats=3)
        yield beside_memelite(f"{batch}, two threads", queries, threads=2, repeats=3)
    for result in search([core[CTCF], max(core, key=lambda motif: motif.width)], core, threshold=1):
        seconds = best_of(partial(adjust_matches, result, result.matches[:_SHOWN]), repeats=20)
        yield Row(
            f"Adjusting {_SHOWN} matches of a query of {result.query.width} columns", 1e3 * seconds, "ms", 30
        )


def beside_memelite(
    figure: str, queries: Sequence[Motif], threads: int, repeats: int, at_most: float = _TARGET
) -> Row:
    """Time both programs in turn, and give our best time as a share of memelite's."""
    core = database("jaspar2026-core")
    ours, theirs = in_turn(
        lambda: search(queries, core, threads=threads),
        memelite_search(queries, core, threads),
        repeats=repeats,
    )
    return Row(
        figure, ours / theirs, "× memelite", at_most, f"{1e3 * ours:,.1f} ms against {1e3 * theirs:,.1f} ms"
    )
