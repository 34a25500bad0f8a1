"""How time and memory grow with the work."""

from collections.abc import Iterator
from functools import partial
from time import process_time

from benchmarks.harness import Row, best_of, database, in_turn, peak_megabytes, random_motifs
from comparison import Database
from comparison.tomtom import search

_PRELUDE = """
from benchmarks.harness import database, random_motifs
from comparison.tomtom import search
core = database("jaspar2026-core")
"""


def run() -> Iterator[Row]:
    core = database("jaspar2026-core")
    queries = core.motifs[::50]
    few, many = in_turn(
        partial(search, queries, core), partial(search, queries * 10, core), clock=process_time
    )
    yield Row("Ten times the queries", many / few, "× the CPU time", 12, f"{len(queries)} and ten times over")

    for smaller in (Database(core.motifs[::10]), core):
        sizes = smaller, Database(smaller.motifs * 10)
        few, many = in_turn(*(partial(search, queries, each) for each in sizes), clock=process_time)
        note = f"{len(smaller):,} and ten times over"
        yield Row("Ten times the targets", many / few, "× the CPU time", 11, note)

    whole = "peak of the whole process"
    yield Row(
        "All against all, memory",
        peak_megabytes(_PRELUDE + "search(core, core, threads=2)"),
        "MB",
        500,
        whole,
    )
    wide = random_motifs([100])
    yield Row("A 100-column query", best_of(lambda: search(wide, core)), "s", 3, "against JASPAR CORE")
    yield Row("Its memory", peak_megabytes(_PRELUDE + "search(random_motifs([100]), core)"), "MB", 500, whole)
