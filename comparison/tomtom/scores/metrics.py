"""The column metrics. A scorer is made once from the target columns, and then scores any query columns."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol, Self

import numpy as np

from comparison.alphabet import Floats
from comparison.errors import MotifError, OptionError
from comparison.tomtom.options import MetricName
from comparison.tomtom.scores import letter_sums
from comparison.tomtom.scores.letter_sums import Finish, Singles, Term

# Those that are sums over the letters, which take a nanosecond or so for a pair of columns.
SUMMED_METRICS: tuple[MetricName, ...] = ("ed", "sandelin", "pearson", "kullback", "allr")
# Below this length, a column's departure from uniform is rounding error and has no direction.
_FLAT = 1e-12
_SLACK = 0.01


@dataclass(frozen=True)
class Columns:
    """Motif columns: smoothed `probabilities` (columns, letters), with each one's `sites` (columns, 1)."""

    probabilities: Floats
    sites: Floats

    @classmethod
    def smoothed(
        cls, probabilities: Floats, sites: Floats | float, pseudocount: float, background: Floats
    ) -> Self:
        """Add `pseudocount` sites from the background to each column."""
        # The kernels rely on this, and a `Motif` made without its `from_` methods is unchecked.
        if not 0 <= probabilities.min() <= probabilities.max() <= 1 + _SLACK:
            raise MotifError(
                "A motif holds a value that is not a probability. Build it with `Motif.from_counts` or "
                "`Motif.from_probabilities`."
            )
        smoothed = (probabilities * sites + pseudocount * background) / (sites + pseudocount)
        return cls(smoothed, np.full((len(smoothed), 1), sites, dtype=np.float64))

    def __len__(self) -> int:
        return len(self.probabilities)

    def __getitem__(self, rows: slice) -> "Columns":
        return Columns(self.probabilities[rows], self.sites[rows])

    def counts(self, max_sites: float = np.inf) -> Floats:
        """Turn the columns into counts, scaled down to `max_sites` where they have more."""
        return self.probabilities * np.minimum(self.sites, max_sites)

    def logs(self) -> Floats:
        """Take the logarithms of the probabilities. Raises `OptionError` if any is 0."""
        if not self.probabilities.all():
            raise OptionError(
                "This metric takes logarithms, and a motif has a letter with probability 0. "
                "Use a pseudocount above 0, such as the default 0.1."
            )
        return np.log(self.probabilities)


class Scorer(Protocol):
    def __call__(self, query: Columns, out: Singles, /) -> None:
        """Fill `out[i, c]` with the score of query column `i` against target column `c`."""


def make_scorer(metric: str, targets: Columns, background: Floats, max_sites: int) -> Scorer:
    """Prepare the target columns for this metric, and return the function that scores queries by it."""
    match metric:
        case "ed":
            return _summed(targets, _probabilities, letter_sums.squared_differences, letter_sums.minus_root)
        case "sandelin":
            return _summed(targets, _probabilities, letter_sums.squared_differences, letter_sums.short_of_two)
        case "pearson":
            return _summed(targets, _directions, letter_sums.products, letter_sums.within_one)
        case "kullback":
            return _summed(targets, _with_logs, letter_sums.divergences, letter_sums.as_it_is)
        case "allr":
            features = partial(_likelihood_terms, background=background)
            return _summed(targets, features, letter_sums.products, letter_sums.for_each_site, mirrored=True)
        case "chisq" | "fisher":
            from comparison.tomtom.scores import (
                contingency,  # The rarer metrics load when they are asked for.
            )

            test = contingency.ChiSquare if metric == "chisq" else contingency.Fisher
            p_values = test(targets.counts(max_sites))
            return lambda query, out: p_values(query.counts(max_sites), out)
        case _:
            from comparison.tomtom.scores import blic

            ratios = blic.LikelihoodRatio(
                targets.counts(),
                mixture=metric.endswith("5"),
                background=background if "blic" in metric else None,
            )
            return lambda query, out: ratios(query.counts(), out)


def _summed(
    targets: Columns,
    features: Callable[[Columns], Floats],
    term: Term,
    finish: Finish,
    *,
    mirrored: bool = False,
) -> Scorer:
    """Make the scorer of a metric that is a sum over the letters.

    `mirrored` swaps the two halves of the targets' features, so that each meets the query's other half.
    """
    table = features(targets)
    if mirrored:
        table = np.hstack([np.roll(table[:, :-1], table.shape[1] // 2, axis=1), table[:, -1:]])
    tiles, kernel = letter_sums.in_tiles(table), letter_sums.summing(term, finish, table.shape[1])
    return lambda query, out: kernel(features(query).astype(np.float32, order="C"), tiles, out)


def _probabilities(columns: Columns) -> Floats:
    return columns.probabilities


def _directions(columns: Columns) -> Floats:
    """Centre and scale columns so that a dot product is their correlation. A flat column becomes 0."""
    centred = columns.probabilities - 1 / columns.probabilities.shape[1]
    length = np.sqrt((centred * centred).sum(axis=1, keepdims=True))
    return centred / np.where(length > _FLAT, length, np.inf)


def _with_logs(columns: Columns) -> Floats:
    halved_log10 = columns.logs() / (2 * np.log(10))
    return np.stack([columns.probabilities, halved_log10], axis=2).reshape(len(columns), -1)


def _likelihood_terms(columns: Columns, background: Floats) -> Floats:
    sites = np.maximum(columns.sites, 1e-20)  # Fewer would vanish in single precision and leave 0 / 0.
    return np.hstack([columns.probabilities * sites, columns.logs() - np.log(background), sites])
