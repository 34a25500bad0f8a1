"""The batch search beside memelite's, with both compiled for AVX2 and no more, as on most laptops."""

import json
import platform
import sys
from collections.abc import Iterator
from dataclasses import asdict
from importlib.util import find_spec

from benchmarks.harness import Row, Unavailable, database, process_output
from benchmarks.tomtom import beside_memelite

_TARGET = 0.6
# Numba reads these as it is imported, so the searches run in a process of their own.
_AVX2 = {"NUMBA_CPU_NAME": "x86-64-v3", "NUMBA_CPU_FEATURES": "+avx2,+fma"}


def run() -> Iterator[Row]:
    if platform.machine().lower() not in ("x86_64", "amd64"):
        return
    if find_spec("memelite") is None:
        raise Unavailable("memelite is not installed: pip install -e '.[benchmark]'")
    printed = process_output([sys.executable, "-m", __name__], _AVX2)
    yield from (Row(**json.loads(line)) for line in printed.splitlines())


if __name__ == "__main__":
    for threads, words in ((1, "one thread"), (2, "two threads")):
        queries = database("jaspar2026-core").motifs
        print(json.dumps(asdict(beside_memelite(f"All against all, {words}", queries, threads, 3, _TARGET))))
