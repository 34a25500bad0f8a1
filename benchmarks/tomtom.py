"""Our exact search beside memelite's default, approximate one, on JASPAR CORE."""

from collections.abc import Iterator, Sequence

from benchmarks.harness import CTCF, Row, database, in_turn, memelite_search
from comparison import Motif
from comparison.tomtom import search


def run() -> Iterator[Row]:
    core, hocomoco = database("jaspar2026-core"), database("hocomoco14-core")
    yield _beside_memelite("One query (CTCF)", [core[CTCF]], threads=1, repeats=50)
    for batch, queries in (("All against all", core.motifs), ("HOCOMOCO against JASPAR", hocomoco.motifs)):
        yield _beside_memelite(f"{batch}, one thread", queries, threads=1, repeats=5)
        yield _beside_memelite(f"{batch}, two threads", queries, threads=2, repeats=5)


def _beside_memelite(figure: str, queries: Sequence[Motif], threads: int, repeats: int) -> Row:
    core = database("jaspar2026-core")
    ours, theirs = in_turn(
        lambda: search(queries, core, threads=threads),
        memelite_search(queries, core, threads),
        repeats=repeats,
    )
    return Row(
        figure, ours / theirs, "× memelite", 0.5, f"{1e3 * ours:,.1f} ms against {1e3 * theirs:,.1f} ms"
    )
