"""Where the time of a default search goes."""

import cProfile
import pstats
from collections import defaultdict
from collections.abc import Iterator

from benchmarks.harness import Row, database
from comparison import search

_KERNELS = {
    "Column scores": ("nucleotide_distance",),
    "Exact medians and extremes": ("_summarise",),
    "Levels and their histograms": ("_quantise",),
    "Sums of every alignment": ("_add_diagonals", "_greatest_sums"),
    "Null distributions": ("_unite_spans", "_unite_offsets"),
    "q values and the table of matches": ("_keep_relevant", "_step_up", "_place", "_fill_table"),
}


def run() -> Iterator[Row]:
    profiles = [_profile() for _ in range(30)]
    best = {name: min(profile[name] for profile in profiles) for name in profiles[-1]}
    total = sum(best.values())
    for step, kernels in _KERNELS.items():
        yield Row(step, 100 * sum(best.pop(name) for name in kernels) / total, "%")
    rest = 100 * sum(best.values()) / total
    yield Row("Python and NumPy between the kernels", rest, "%", note="the profiler inflates this")


def _profile() -> dict[str, float]:
    """Seconds spent in each function itself."""
    core, profiler = database("jaspar2026-core"), cProfile.Profile()
    profiler.runcall(search, core.motifs[::100], core)
    seconds: dict[str, float] = defaultdict(float)
    for (_, _, name), (_, _, own, *_) in pstats.Stats(profiler).stats.items():  # type: ignore[attr-defined]
        seconds[name] += own
    return seconds
