"""The estimate behind the site's limit on work, beside the clock, for searches of many shapes."""

from collections.abc import Iterator, Sequence
from itertools import cycle, islice
from time import process_time
from typing import Any

from benchmarks.harness import Row, database, in_turn, random_motifs
from comparison import PROTEIN, Database, Motif, SearchOptions, jaccard
from comparison.tomtom import METRICS, estimate_seconds, search, warm_up

Case = tuple[str, Sequence[Motif], Sequence[Motif], dict[str, Any]]


def run() -> Iterator[Row]:
    warm_up()
    jaccard.warm_up()
    ratios = {name: _ratio(queries, targets, options) for name, queries, targets, options in _cases()}
    low, *_, high = sorted(ratios, key=ratios.__getitem__)
    figure = f"of {len(ratios)} Tomtom estimates"
    yield Row(f"Lowest {figure}", ratios[low], "× the CPU time", note=low, at_least=0.5)
    yield Row(f"Highest {figure}", ratios[high], "× the CPU time", 10, high)


def _ratio(queries: Sequence[Motif], targets: Sequence[Motif], options: dict[str, Any]) -> float:
    [actual] = in_turn(
        lambda: search(queries, Database(targets), **options), repeats=2, warm=False, clock=process_time
    )
    return estimate_seconds(queries, Database(targets), SearchOptions(**options)) / actual


def _cases() -> Iterator[Case]:
    jaspar = database("jaspar2026-vertebrates").motifs
    proteins = random_motifs(islice(cycle(range(6, 20)), 300), PROTEIN)
    for metric, info in METRICS.items():
        yield f"`{metric}`, DNA", jaspar[::25], jaspar, {"metric": metric}
        if not info.nucleotides_only:
            yield (
                f"`{metric}`, protein",
                proteins[: 2 if metric == "fisher" else 50],
                proteins,
                {"metric": metric},
            )
    yield "`fisher`, 50 sites", jaspar[:2], jaspar, {"metric": "fisher", "max_sites": 50}

    combined, long = {"rank_by": "combined", "threshold": 1}, random_motifs([60] * 301, PROTEIN)
    yield "combined ranking, DNA", jaspar[::10], jaspar, combined
    yield "combined ranking, protein", proteins[:10], proteins[10:], combined
    yield "combined ranking, wide protein", long[:1], long[1:], combined

    wide, many = random_motifs([100]), random_motifs(islice(cycle(range(5, 30)), 20_000))
    for complete in (True, False):
        scores, options = "complete" if complete else "incomplete", {"complete": complete}
        yield f"JASPAR, {scores}", jaspar[::3], jaspar, options
        yield f"three targets, {scores}", jaspar, jaspar[:3], options
        yield f"20,000 targets, {scores}", [*jaspar[:10], *wide], many, options
        yield f"wide targets, {scores}", wide * 3, random_motifs(range(50, 400, 5)), options
        for null in ("hmm", "iid"):
            yield f"`{null}`, DNA, {scores}", jaspar[:3], jaspar, options | {"null": null}
            yield f"`{null}`, protein, {scores}", proteins[:3], proteins, options | {"null": null}
