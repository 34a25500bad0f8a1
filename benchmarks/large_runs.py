"""The whole commands on runs as large as a deep-learning atlas: CPU time and peak memory.

`LARGEST_RUN=50000 make benchmark ARGS=large_runs` adds a run of that size, which takes many minutes.
"""

import os
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import Row, peak_megabytes
from comparison import Database, write_motifs
from validation.grouping import CHOSEN_ON, MEASURED_ON, redrawn

SMALL, LARGE = 1_000, 10_000


def run() -> Iterator[Row]:
    sizes = sorted({SMALL, LARGE, int(os.environ.get("LARGEST_RUN", LARGE))})
    motifs, times = redrawn(Database.named(MEASURED_ON, CHOSEN_ON).motifs, sizes[-1]), {}
    with TemporaryDirectory() as scratch:
        for size in (10, *sizes):
            Path(scratch, f"{size}.meme").write_text(write_motifs(motifs[:size]), encoding="utf-8")
        _measure("identify", f"{scratch}/10.meme", "-o", f"{scratch}/10")  # Compiles the kernels.
        for size in sizes:
            times[size], megabytes = _measure("identify", f"{scratch}/{size}.meme", "-o", f"{scratch}/{size}")
            figure, is_target = f"`motifweb identify -o`, {size:,} redrawn motifs", size == LARGE
            page = f"its page is {Path(scratch, str(size), 'report.html').stat().st_size / 1e6:.1f} MB"
            yield Row(figure, times[size], "s of CPU", note=page)
            yield Row(f"{figure}: memory", megabytes, "MB", 800 if is_target else None)
            if size != SMALL:
                ratio = times[size] / times[SMALL]
                yield Row(f"{figure}: time", ratio, f"× that of {SMALL:,}", 12 if is_target else None)
        seconds, megabytes = _measure("cluster", f"{scratch}/{LARGE}.meme", "--measure", "logo")
        figure = f"`motifweb cluster --measure logo`, {LARGE:,} redrawn motifs"
        yield Row(figure, seconds, "s of CPU")
        yield Row(f"{figure}: memory", megabytes, "MB", 800)


def _measure(*arguments: str) -> tuple[float, float]:
    """Run the command in a new process, and return its CPU time in seconds and its peak memory in MB."""
    before = os.times()
    megabytes = peak_megabytes(f"from motifweb.cli import main\nassert main({list(arguments)!r}) == 0")
    after = os.times()
    seconds = after.children_user + after.children_system - before.children_user - before.children_system
    return seconds, megabytes
