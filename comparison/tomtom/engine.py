"""The steps of a search in order: scores, the null, alignment, and then significance.

Each step takes several queries in one compiled call. That spreads the cost of Python over them, and leaves
the GIL free for other threads nearly all the time.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, islice

import numpy as np

from comparison.alphabet import Alphabet, Floats
from comparison.database import Database
from comparison.motif import MAX_QUERY_WIDTH, Motif
from comparison.tomtom.alignment import Alignments, align
from comparison.tomtom.layout import Ints, Layout, rows_of, strands_of
from comparison.tomtom.null.histograms import count_levels
from comparison.tomtom.null.model import NullModel, SampledNulls
from comparison.tomtom.options import SearchOptions
from comparison.tomtom.results import TARGET, Matches, SearchResult
from comparison.tomtom.scores.integer_scores import IntegerScorer, make_integer_scorer
from comparison.tomtom.scores.lattice import Lattice
from comparison.tomtom.scores.letter_sums import Singles
from comparison.tomtom.scores.metrics import Columns, Scorer, make_scorer
from comparison.tomtom.significance.matches import SlotPValues
from comparison.tomtom.significance.p_values import exact_p_values, sampled_p_values

# The most pairs of a query and a target whose alignments and P values are held at once.
_PAIRS_AT_ONCE = 1 << 17

# What the prepared targets depend on, besides the options: the most strands, and the background.
_Setting = tuple[int, tuple[float, ...]]


@dataclass(frozen=True)
class _Targets:
    """A database prepared for one metric and setting. Threads share it."""

    layout: Layout
    background: Floats
    scorer: IntegerScorer


def search_queries(
    queries: Iterable[Motif], database: Database, options: SearchOptions, nearest: int
) -> Iterator[SearchResult]:
    """Search with each query, and yield the results in order. The caller has checked the arguments."""
    for setting, alike in groupby(queries, lambda query: _setting(query, database, options)):
        targets = _prepare(database, setting, options)
        while some := list(islice(alike, max(1, _PAIRS_AT_ONCE // len(database)))):
            yield from _Search(some, database, targets, options).results(nearest)


def p_values(query: Motif, database: Database, options: SearchOptions) -> Floats:
    """Compute every target's P value, in the database's order, whatever the threshold."""
    targets = _prepare(database, _setting(query, database, options), options)
    return _Search([query], database, targets, options).found.by_target(0)


def column_scores(query: Motif, database: Database, options: SearchOptions) -> Singles:
    """Compute the raw scores, (strands, query columns, target columns), with the targets end to end.

    On the reverse strand each column is complemented where it stands: reverse a target's stretch to align it.
    An RNA target among DNA ones has its forward scores on both.
    """
    setting = _setting(query, database, options)

    def build() -> tuple[Layout, Floats, Scorer]:
        layout, background, columns = _arrange(database, setting, options)
        return layout, background, make_scorer(options.metric, columns, background, options.max_sites)

    layout, background, scorer = database.prepared(_key("scores", setting, options), build)
    scores = np.empty((query.width, layout.columns), dtype=np.float32)
    scorer(Columns.smoothed(query.probabilities, query.sites, options.pseudocount, background), scores)
    return scores[:, layout.places].transpose(1, 0, 2)


def _setting(query: Motif, database: Database, options: SearchOptions) -> _Setting:
    given = options.background or query.background
    background = _background(query.alphabet, None if given is None else tuple(given))
    return database.strands(query, options.both_strands), background


@lru_cache(maxsize=64)
def _background(alphabet: Alphabet, given: tuple[float, ...] | None) -> tuple[float, ...]:
    return tuple(alphabet.background(given).tolist())


def _prepare(database: Database, setting: _Setting, options: SearchOptions) -> _Targets:
    """Lay out and smooth the targets for this metric, or fetch them from the database's cache."""

    def build() -> _Targets:
        layout, background, columns = _arrange(database, setting, options)
        return _Targets(
            layout, background, make_integer_scorer(options.metric, columns, background, options.max_sites)
        )

    return database.prepared(_key("levels", setting, options), build)


def _key(purpose: str, setting: _Setting, options: SearchOptions) -> Hashable:
    return "tomtom", purpose, setting, options.metric, options.pseudocount, options.max_sites


def _arrange(database: Database, setting: _Setting, options: SearchOptions) -> tuple[Layout, Floats, Columns]:
    strands, background = setting[0], np.array(setting[1])
    layout = Layout.of(
        [motif.width for motif in database], [strands_of(motif, strands) for motif in database]
    )
    columns = Columns.smoothed(*layout.arrange(database.motifs), options.pseudocount, background)
    return layout, background, columns


def _query_table(lattices: list[Lattice], options: SearchOptions) -> Ints:
    """Describe the queries with these lattices to the kernels: (first row, width, least overlap, zero)."""
    least, first_row, table = MAX_QUERY_WIDTH if options.internal else options.min_overlap, 0, []
    for lattice in lattices:
        width = len(lattice.centres)
        table.append((first_row, width, min(least, width), lattice.zero))
        first_row += width
    return np.array(table, dtype=np.int64)


class _Search:
    """The P values of some queries with every target. Their columns are its rows, query by query."""

    def __init__(
        self, motifs: list[Motif], database: Database, targets: _Targets, options: SearchOptions
    ) -> None:
        self._motifs, self._database, self._options = motifs, database, options
        self._background, layout = tuple(targets.background.tolist()), targets.layout
        widths = [motif.width for motif in motifs]
        self._rows = rows_of(widths)
        columns = Columns.smoothed(
            np.concatenate([motif.probabilities for motif in motifs]),
            np.array([[motif.sites] for motif in motifs], dtype=np.float64).repeat(widths, axis=0),
            options.pseudocount,
            targets.background,
        )
        lattices: list[Lattice] = []
        self._sampled: list[SampledNulls] = []
        best = Alignments.empty(len(motifs), layout.slot_count, options.complete)
        histograms, sampled_p = [], []
        quantile = options.quantile if options.complete else None
        # Levels take much room, so they are made and used for one small block of queries at a time.
        for block, levels in targets.scorer.fit(columns, widths, quantile):
            own = best.of_queries(slice(len(lattices), len(lattices) + len(block)))
            lattices += block
            histograms.append(count_levels(levels))
            nulls, queries = histograms[-1] / layout.columns, _query_table(block, options)
            align(levels, nulls, queries, layout.groups, options.complete, own)
            if options.null != "independent":
                found, sampled = sampled_p_values(
                    own.merits, levels, nulls, queries, layout, database, options
                )
                sampled_p.append(found)
                self._sampled += sampled

        self._histograms = np.concatenate(histograms)
        nulls, queries = self._histograms / layout.columns, _query_table(lattices, options)
        if sampled_p:
            found = np.concatenate(sampled_p)
        else:
            found = exact_p_values(best, nulls, queries, layout.groups, options.complete)
        self.found = SlotPValues(found, best, queries, lattices, layout)

    def results(self, nearest: int) -> Iterator[SearchResult]:
        """Yield each query's result, with its `nearest` best targets if none passes the threshold."""
        targets = self._database.motifs
        for q, passing in enumerate(self.found.passing(self._options)):
            closest = self.found.nearest(q, nearest) if nearest and not len(passing) else passing[:0]
            yield SearchResult(
                query=self._motifs[q],
                matches=Matches(passing, targets),
                nearest=Matches(closest, targets),
                options=self._options,
                target_count=len(targets),
                background=self._background,
                null=self._null_model(q, closest if len(closest) else passing),
            )

    def _null_model(self, q: int, reported: Floats) -> NullModel:
        """Collect a query's null. Of a sampled one, keep only what the `reported` matches need."""
        options, lattice, strands = self._options, self.found.lattices[q], self.found.layout.strands
        sampled = {}
        if self._sampled:
            targets = [self._database.motifs[int(target)] for target in reported[:, TARGET]]
            shapes = {(target.width, strands_of(target, strands)) for target in targets}
            sampled = {shape: self._sampled[q][shape] for shape in sorted(shapes)}
        return NullModel(
            metric=options.metric,
            complete=options.complete,
            pseudocount=options.pseudocount,
            max_sites=options.max_sites,
            background=self._background,
            strands=strands,
            centres=lattice.centres,
            low=lattice.low,
            scale=lattice.scale,
            histograms=self._histograms[self._rows[q]],
            sampled=sampled,
        )
