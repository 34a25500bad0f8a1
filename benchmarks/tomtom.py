"""Our exact search beside memelite's default, approximate one, on JASPAR CORE."""

from collections.abc import Iterator, Sequence

from benchmarks.harness import CTCF, Row, database, in_turn, memelite_search
from comparison import Motif, search


def run() -> Iterator[Row]:
    core = database("jaspar2026-core")
    yield _beside_memelite("One query (CTCF)", [core[CTCF]], threads=1, at_most=0.5, repeats=50)
    yield _beside_memelite("All against all, one thread", core.motifs, threads=1, at_most=1, repeats=5)
    yield _beside_memelite("All against all, two threads", core.motifs, threads=2, at_most=1, repeats=5)


def _beside_memelite(
    figure: str, queries: Sequence[Motif], threads: int, at_most: float, repeats: int
) -> Row:
    core = database("jaspar2026-core")
    ours, theirs = in_turn(
        lambda: search(queries, core, threads=threads),
        memelite_search(queries, core, threads),
        repeats=repeats,
    )
    return Row(
        figure, ours / theirs, "× memelite", at_most, f"{1e3 * ours:,.1f} ms against {1e3 * theirs:,.1f} ms"
    )
