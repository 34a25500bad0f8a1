"""Jaccard scans, curves and clustering, the work limit, and the estimates against the clock."""

from collections.abc import Iterator
from functools import partial
from statistics import median

import numpy as np

from benchmarks.harness import CTCF, Row, best_of, database, in_turn, memelite_search, seconds
from comparison import DNA, PROTEIN, Alphabet, Motif
from comparison.clustering import cluster, estimate_seconds
from comparison.jaccard import (
    JaccardOptions,
    estimate_pair_seconds,
    estimate_scan_seconds,
    jaccard_curve,
    jaccard_scan,
    jaccard_similarity,
    similarities,
)
from comparison.tomtom import search

_VERTEBRATES = "jaspar2026-vertebrates"


def run() -> Iterator[Row]:
    yield from _hits_and_curves()
    yield from _clustering()
    yield from _work_limit()
    yield _estimates()
    jaspar, ctcf = database(_VERTEBRATES), database(_VERTEBRATES)[CTCF]
    peer = memelite_search([ctcf], database("jaspar2026-core"))
    ours, theirs = in_turn(lambda: jaccard_scan(ctcf, jaspar), peer, repeats=20)
    note = f"{1e3 * ours:.1f} ms against {1e3 * theirs:.1f} ms for its one query on JASPAR CORE"
    yield Row("Scan of CTCF against JASPAR vertebrates", ours / theirs, "× memelite", 10, note)


def _hits_and_curves() -> Iterator[Row]:
    jaspar, options = database(_VERTEBRATES), JaccardOptions()
    results = search(jaspar.motifs[::10][:100], jaspar, threshold=10, threshold_type="evalue", min_overlap=5)
    hits = [(result.query, [match.target for match in result.matches]) for result in results]
    count = sum(len(targets) for _, targets in hits)
    total = best_of(lambda: [similarities(query, targets, options) for query, targets in hits])
    yield Row(
        "Similarity of a Tomtom hit", 1e3 * total / count, "ms", 0.1, f"mean of {count:,} hits of 100 queries"
    )
    curves = [best_of(partial(jaccard_curve, query, targets[1])) for query, targets in hits if targets[1:]]
    yield Row("13-point curve", 1e3 * median(curves), "ms", 10, f"median of {len(curves)} second-best hits")
    wide = best_of(lambda: jaccard_curve(jaspar[CTCF], jaspar["MA1930.2"]))
    yield Row("13-point curve, CTCF with the 33-column MA1930.2", 1e3 * wide, "ms")


def _clustering() -> Iterator[Row]:
    for name in (_VERTEBRATES, "hocomoco14-core"):
        for count, at_most in ((200, 10), (500, 30)):
            motifs = database(name).motifs[:: len(database(name)) // count][:count]
            note = f"estimated {estimate_seconds(motifs, JaccardOptions()):.1f} s"
            yield Row(
                f"Clustering {count} motifs of {name}", seconds(partial(cluster, motifs)), "s", at_most, note
            )


def _random_motif(seed: int, width: int, alphabet: Alphabet = DNA, evenness: float = 0.3) -> Motif:
    columns = np.random.default_rng(seed).dirichlet([evenness] * len(alphabet), width)
    return Motif.from_probabilities("random", columns, alphabet, sites=1000)


def _work_limit() -> Iterator[Row]:
    for alphabet in (DNA, PROTEIN):
        pair = _random_motif(1, 100, alphabet), _random_motif(2, 100, alphabet)
        for what, compare, at_most in (
            ("Similarity", jaccard_similarity, 1.5),
            ("Curve", jaccard_curve, 5),
        ):
            note = f"discretisation {compare(*pair).discretization:g}"
            figure = f"{what} of two unrelated 100-column {alphabet.label} motifs"
            yield Row(figure, seconds(partial(compare, *pair)), "s", at_most, note)


def _estimates() -> Row:
    jaspar, ratios = database(_VERTEBRATES), []
    queries = jaspar.motifs[::100]
    pairs = [
        (_random_motif(1, width, alphabet, evenness), _random_motif(2, other_width, alphabet, evenness))
        for alphabet in (DNA, PROTEIN)
        for width, other_width in ((12, 12), (20, 100), (60, 60), (100, 100))
        for evenness in (0.3, 5)
    ]
    for p_value, cutoff, discretization in (
        (5e-4, 0.05, 10),
        (5e-4, 0, 10),
        (5e-4, 0, 2),
        (0.05, 0.05, 10),
        (1e-5, 0.05, 100),
    ):
        options = JaccardOptions(p_value=p_value, cutoff=cutoff, discretization=discretization)
        scans = sum(seconds(partial(jaccard_scan, query, jaspar, **vars(options))) for query in queries)
        ratios.append(scans / estimate_scan_seconds(queries, jaspar, options))
        for pair in pairs:
            ratios.append(
                seconds(partial(jaccard_similarity, *pair, **vars(options)))
                / estimate_pair_seconds(*pair, options)
            )
    note = f"{len(ratios)} scans and random pairs; median {median(ratios):.2f}"
    return Row("Time taken over time estimated, at worst", max(ratios), "×", 4, note)
