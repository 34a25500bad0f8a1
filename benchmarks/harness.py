"""What every section shares.

A section is a module of this package with a function `run()` that yields a `Row` for each figure.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec

import numpy as np

from comparison import DNA, Alphabet, Database, Motif

Work = Callable[[], object]
Clock = Callable[[], float]

CTCF = "MA0139.2"


@dataclass(frozen=True)
class Row:
    """A measured `value`, which meets its target if it lies from `at_least` to `at_most`."""

    figure: str
    value: float
    unit: str
    at_most: float | None = None
    note: str = ""
    at_least: float | None = None

    @property
    def has_target(self) -> bool:
        return self.at_most is not None or self.at_least is not None

    @property
    def met(self) -> bool:
        return (self.at_most is None or self.value <= self.at_most) and (
            self.at_least is None or self.value >= self.at_least
        )


class Unavailable(Exception):
    """A section cannot go on here, for the reason given."""


@cache
def database(name: str) -> Database:
    return Database.bundled(name)


def random_motifs(widths: Iterable[int], alphabet: Alphabet = DNA) -> list[Motif]:
    """The same each time, with columns about as conserved as real ones."""
    random, shape = np.random.default_rng(0), np.full(len(alphabet), 1.6 / len(alphabet))
    return [
        Motif.from_probabilities(f"random{n}", random.dirichlet(shape, width), alphabet)
        for n, width in enumerate(widths)
    ]


def in_turn(
    *works: Work, repeats: int = 5, warm: bool = True, clock: Clock = time.perf_counter
) -> list[float]:
    """Each work's best time in seconds. They take turns, so that a busy machine slows all alike."""
    if warm:
        for work in works:
            work()
    return np.min([[seconds(work, clock) for work in works] for _ in range(repeats)], axis=0).tolist()


def best_of(work: Work, repeats: int = 5) -> float:
    """The best wall time in seconds, after one call that is not timed."""
    return in_turn(work, repeats=repeats)[0]


def seconds(work: Work, clock: Clock = time.perf_counter) -> float:
    start = clock()
    work()
    return clock() - start


def memelite_search(queries: Iterable[Motif], targets: Iterable[Motif], threads: int = 1) -> Work:
    """memelite's Tomtom at its defaults, with the matrices converted beforehand."""
    if find_spec("memelite") is None:
        raise Unavailable("memelite is not installed: pip install -e '.[benchmark]'")
    from memelite import tomtom

    ours, theirs = ([np.ascontiguousarray(m.probabilities.T) for m in side] for side in (queries, targets))
    return lambda: tomtom(ours, theirs, n_jobs=threads)


def process_output(command: Sequence[str], environment: Mapping[str, str] | None = None) -> str:
    """Run a command to its end, with these variables added to the environment."""
    variables = {**os.environ, **(environment or {})}
    return subprocess.run(command, env=variables, check=True, stdout=subprocess.PIPE, text=True).stdout


def peak_megabytes(code: str) -> float:
    """The peak resident memory of a fresh Python process that runs `code`."""
    if not sys.platform.startswith("linux"):
        raise Unavailable("peak memory is measured on Linux only")
    # getrusage would not do: a child's peak starts from its parent's.
    report = "\nprint(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    return int(process_output([sys.executable, "-c", code + report]).split()[-1]) * 1024 / 1e6
