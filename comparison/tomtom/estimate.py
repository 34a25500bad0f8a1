"""Estimates of how long a search will take, by which the site refuses one before it starts.

The costs are seconds on one core of the machine named in docs/performance.md, rounded up. The `estimate`
section of the benchmarks sets them beside real searches of many shapes.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.database import Database
from comparison.motif import Motif
from comparison.tomtom.batch import checked_queries
from comparison.tomtom.combined_ranking import estimate_combined_seconds
from comparison.tomtom.layout import MATRIX_CELLS
from comparison.tomtom.null.random_motifs import BATCH_COLUMNS, DRAWS, KEPT_COLUMNS
from comparison.tomtom.options import SearchOptions

_NANOSECOND = 1e-9
# For a pair of columns, from its score to the sums: nucleotides, then protein.
_PAIR_NANOSECONDS = {
    "ed": (0.9, 3.5),
    "pearson": (1.6, 4),
    "sandelin": (1.5, 3.5),
    "kullback": (1.6, 6),
    "allr": (1.8, 7),
    "chisq": (50, 120),
    "fisher": (6, 6),
    "blic1": (45, 0),
    "llr1": (45, 0),
    "blic5": (70, 0),
    "llr5": (70, 0),
}
_CALL = 200e-6
_QUERY = 50e-6
_SAMPLED_WIDTH = 450e-6
_TARGET = 80e-9
_PREPARE_LETTER = 80e-9
_CONVOLVE = 0.4e-6
_DRAW = {"iid": 15e-9, "hmm": 45e-9}
_TRAIN_ON_TARGET = 25e-6
_PLACE_DRAWN = 4e-9
_ADD_DRAWN = 1e-9
_OFFSET_P_VALUE = 3e-9
_ADJUST_MATCH = 30e-6


@dataclass(frozen=True)
class _Size:
    """The sizes of a database. `columns_by_sites` counts one strand's columns by rounded site count."""

    targets: int
    letters: int
    columns: int
    widths: tuple[int, ...]
    columns_by_sites: Counter[int]

    @classmethod
    def of(cls, database: Database) -> Self:
        by_sites: Counter[int] = Counter()
        for motif in database:
            by_sites[min(math.ceil(motif.sites), 1000)] += motif.width
        widths = tuple(sorted({motif.width for motif in database}))
        return cls(len(database), len(database.alphabet), by_sites.total(), widths, by_sites)


def estimate_seconds(queries: Motif | Iterable[Motif], database: Database, options: SearchOptions) -> float:
    """Estimate how long a search takes on one thread, with the kernels loaded and the database not prepared.

    Parameters
    ----------
    queries : Motif or iterable of Motif
        The motifs to search with.
    database : Database
        The targets.
    options : SearchOptions
        The settings of the search. The combined ranking and the adjustment count, if they are asked for.

    Returns
    -------
    float
        The seconds. With `adjust`, it allows for every target being a match.

    Raises
    ------
    OptionError, MotifError, LimitError
        As `search` would.
    """
    checked = list(checked_queries(queries, database, options))
    size = database.prepared("tomtom size", lambda: _Size.of(database))
    shapes: Counter[tuple[int, int, int]] = Counter()
    seconds, prepared_for = 0.0, None
    for query in checked:
        strands = database.strands(query, options.both_strands)
        shapes[query.width, strands, min(math.ceil(query.sites), options.max_sites)] += 1
        # Another background means preparing the targets again.
        setting = strands, options.background or query.background
        if setting != prepared_for:
            seconds += _CALL + _PREPARE_LETTER * strands * size.columns * size.letters
            prepared_for = setting
    seconds += sum(count * _query_seconds(*shape, size, options) for shape, count in shapes.items())
    if shapes and options.null != "independent":
        drawn = DRAWS * sum(size.widths)
        seconds += _DRAW[options.null] * drawn * (1 if drawn <= KEPT_COLUMNS else shapes.total())
        seconds += _TRAIN_ON_TARGET * size.targets * (options.null == "hmm")
    if options.adjust:  # How many targets will match is not known, so allow for all.
        widths = np.array([target.width for target in database])
        by_width = {query.width: query for query in checked}
        each = {
            width: float(_adjust_seconds(query, widths, options).sum()) for width, query in by_width.items()
        }
        seconds += sum(each[query.width] for query in checked)
    if options.rank_by == "combined":
        seconds += estimate_combined_seconds(checked, database)
    return seconds


def estimate_adjust_seconds(query: Motif, targets: Sequence[Motif], options: SearchOptions) -> Floats:
    """Estimate the seconds that `adjust_matches` takes for the query's match with each of these targets."""
    widths = np.array([target.width for target in targets])
    return _adjust_seconds(query, widths, options) + _CALL / max(len(targets), 1)


def _adjust_seconds(query: Motif, widths: NDArray[np.int64], options: SearchOptions) -> Floats:
    letters, full = len(query.alphabet), np.minimum(widths, query.width)
    strands = 2 if options.both_strands and query.alphabet.is_double_stranded else 1
    runs = query.width - full + 2 if options.complete else 1
    pair = _PAIR_NANOSECONDS[options.metric][letters > 4] * _NANOSECOND
    if options.metric == "fisher":
        pair += _exact_pair_seconds(2 * options.max_sites, letters)
    scoring = widths * (query.width * pair + letters * _PREPARE_LETTER)
    return _ADJUST_MATCH + strands * (scoring + _CONVOLVE * runs * full * (full + 1) / 2)


def _query_seconds(width: int, strands: int, sites: int, size: _Size, options: SearchOptions) -> float:
    pairs = width * strands * size.columns
    scoring = pairs * _PAIR_NANOSECONDS[options.metric][size.letters > 4] * _NANOSECOND
    if options.metric == "fisher":
        scoring += width * _exact_test_seconds(sites, strands, size, options.max_sites)
    if pairs > MATRIX_CELLS and (options.metric, size.letters) != ("ed", 4):
        scoring *= 2
    seconds = _QUERY + _TARGET * size.targets + scoring
    seconds += _convolution_seconds(width, size.widths[-1])
    if not options.complete:
        seconds += _OFFSET_P_VALUE * strands * (size.columns + width * size.targets)
    if options.null != "independent":
        seconds += sum(_sampling_seconds(width, each, strands, options.complete) for each in size.widths)
    return seconds


def _convolution_seconds(width: int, target_width: int) -> float:
    """Estimate the time to convolve every span, each of which costs in proportion to its length."""
    longest = min(width, target_width)
    return _CONVOLVE * longest * (longest + 1) * (3 * width + 2 - 2 * longest) / 6


def _sampling_seconds(width: int, target_width: int, strands: int, complete: bool) -> float:
    seconds = _SAMPLED_WIDTH + DRAWS * strands * target_width * (_PLACE_DRAWN + _ADD_DRAWN * width)
    if not complete:
        seconds += DRAWS * strands * (target_width + width) * _OFFSET_P_VALUE
        seconds += math.ceil(DRAWS * target_width / BATCH_COLUMNS) * _convolution_seconds(width, target_width)
    return seconds


def _exact_test_seconds(sites: int, strands: int, size: _Size, max_sites: int) -> float:
    """Estimate the worst time to test one query column against each distinct target column."""
    capped: Counter[int] = Counter()
    for target_sites, columns in size.columns_by_sites.items():
        capped[min(target_sites, max_sites)] += strands * columns
    seconds = 0.0
    for target_sites, columns in capped.items():
        distinct = min(columns, math.comb(target_sites + size.letters - 1, target_sites))
        seconds += distinct * _exact_pair_seconds(sites + target_sites, size.letters)
    return seconds


def _exact_pair_seconds(sites: int, letters: int) -> float:
    """Estimate the time of one exact test, on two columns with so many sites between them."""
    return 1e-6 * (0.4 + 30 * (sites / 200) ** 3.5 if letters == 4 else 0.8 + 20 * (sites / 40) ** 6)
