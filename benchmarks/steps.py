"""Where the time of a default search goes."""

import cProfile
import pstats
from collections import defaultdict
from collections.abc import Iterator

from benchmarks.harness import Row, database
from comparison.tomtom import search

_KERNELS = {
    "Exact medians and extremes": ("_find",),
    "Column scores, as levels": ("_euclidean_levels",),
    "Histograms of the levels": ("_count_in_pairs", "_count_in_planes"),
    "Sums of every alignment": ("_greatest_sums",),
    "Null distributions": ("_best_sum_p_values",),
    "q values and the table of matches": ("_keep_relevant", "_step_up", "_fill_tables"),
}


def run() -> Iterator[Row]:
    profiles = [_profile() for _ in range(30)]
    best = {name: min(profile[name] for profile in profiles) for name in profiles[-1]}
    total = sum(best.values())
    for step, kernels in _KERNELS.items():
        yield Row(step, 100 * sum(best.pop(name, 0) for name in kernels) / total, "%")
    rest = 100 * sum(best.values()) / total
    yield Row("Python and NumPy between the kernels", rest, "%", note="the profiler inflates this")


def _profile() -> dict[str, float]:
    """Seconds spent in each function itself."""
    core, profiler = database("jaspar2026-core"), cProfile.Profile()
    profiler.runcall(search, core.motifs[::50], core)
    seconds: dict[str, float] = defaultdict(float)
    for (_, _, name), (_, _, own, *_) in pstats.Stats(profiler).stats.items():  # type: ignore[attr-defined]
        seconds[name] += own
    return seconds
