"""Every metric, incomplete scores and the sampled nulls."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from benchmarks.harness import CTCF, Row, best_of, database, in_turn
from comparison import Database
from comparison.tomtom import METRICS, search

_BESIDE_ED: dict[str, dict[str, Any]] = {
    **{f"`{metric}`": {"metric": metric} for metric in ("pearson", "sandelin", "kullback", "allr")},
    "Incomplete scores": {"complete": False},
}


def run() -> Iterator[Row]:
    core = database("jaspar2026-core")
    batch = partial(search, core.motifs[::10], core)
    ed, *others = in_turn(batch, *(partial(batch, **options) for options in _BESIDE_ED.values()))
    for name, seconds in zip(_BESIDE_ED, others, strict=True):
        yield Row(name, seconds / ed, "× `ed`", 2, "every tenth motif of JASPAR CORE against all")

    note = "CTCF against JASPAR vertebrates, with preparing them"
    times = {metric: _first_search(metric=metric) for metric in METRICS}
    slowest = max(times, key=times.__getitem__)
    yield Row(f"Slowest of the {len(times)} metrics (`{slowest}`)", times[slowest], "s", 1, note)
    for null in ("hmm", "iid"):
        yield Row(f"Sampled null `{null}`", _first_search(null=null), "s", 5, note)


def _first_search(**options: Any) -> float:
    vertebrates = database("jaspar2026-vertebrates")
    return best_of(lambda: search(vertebrates[CTCF], Database(vertebrates), **options), repeats=3)
