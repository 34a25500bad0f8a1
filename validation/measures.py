"""Measures of a ranking."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.stats import rankdata

from comparison import Database, Motif, SearchOptions, SearchResult
from comparison.alphabet import Floats
from comparison.tomtom import METRICS, iter_search

GUPTA_METRICS = tuple(METRICS)[:7]


def full_rankings(queries: Sequence[Motif], database: Database, **options: Any) -> Iterator[SearchResult]:
    """Searches that report every target."""
    return iter_search(queries, database, SearchOptions(threshold=1, threshold_type="pvalue", **options))


def roc_area(scores: Floats, is_true: NDArray[np.bool_]) -> Floats:
    """For each row of scores, the chance that a true target outscores a false one. A tie counts half."""
    true, false = is_true.sum(), (~is_true).sum()
    ranks = rankdata(scores, axis=-1)[..., is_true].sum(axis=-1)
    return (ranks - true * (true + 1) / 2) / (true * false)


def bootstrap_interval(values: Floats, groups: Sequence[object], draws: int = 10_000) -> Floats:
    """The 95% interval, (2, measures), of the mean of `values` (cases, measures), resampling whole groups."""
    numbers = {group: i for i, group in enumerate(dict.fromkeys(groups))}
    members = np.equal.outer(np.arange(len(numbers)), [numbers[group] for group in groups])
    times = np.random.default_rng(0).multinomial(len(numbers), [1 / len(numbers)] * len(numbers), draws)
    means = (times @ (members @ values)) / (times @ members.sum(axis=1, keepdims=True))
    return np.percentile(means, [2.5, 97.5], axis=0)
