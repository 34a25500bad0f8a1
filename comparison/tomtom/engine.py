"""Queries against one database: levels, histograms, alignments, the null, and then the matches.

Each step takes a block of queries in one compiled call. That spreads the cost of Python over the block,
and leaves the GIL free for other threads nearly all the time.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import numpy as np

from comparison.alphabet import Alphabet, Floats
from comparison.database import Database
from comparison.motif import MAX_QUERY_WIDTH, Motif
from comparison.tomtom.alignment import align
from comparison.tomtom.layout import Layout, rows_of, strands_of
from comparison.tomtom.null import convolution
from comparison.tomtom.null.histograms import count_levels
from comparison.tomtom.null.model import NullModel, SampledNulls
from comparison.tomtom.options import SearchOptions
from comparison.tomtom.results import TARGET, Matches, SearchResult
from comparison.tomtom.scores.integer_scores import IntegerScorer, make_integer_scorer
from comparison.tomtom.scores.lattice import Lattice, Levels
from comparison.tomtom.scores.letter_sums import Singles
from comparison.tomtom.scores.metrics import Columns, Scorer, make_scorer
from comparison.tomtom.significance.matches import SlotPValues

# The most strands, and the background.
_Setting = tuple[int, tuple[float, ...]]


@dataclass(frozen=True)
class _Targets:
    """A database made ready for one metric and setting. Threads share it."""

    layout: Layout
    background: Floats
    scorer: IntegerScorer


def search_queries(
    queries: Iterable[Motif], database: Database, options: SearchOptions, nearest: int
) -> Iterator[SearchResult]:
    """The results, in order. The caller has checked that the arguments suit each other."""
    for setting, alike in groupby(queries, lambda query: _setting(query, database, options)):
        for block in _blocks(list(alike), database, setting, options):
            yield from block.results(nearest)


def p_values(query: Motif, database: Database, options: SearchOptions) -> Floats:
    """Every target's P value, in the database's order, whatever the threshold."""
    [block] = _blocks([query], database, _setting(query, database, options), options)
    return block.found.by_target(0)


def column_scores(query: Motif, database: Database, options: SearchOptions) -> Singles:
    """Raw scores, (strands, query columns, target columns), counting columns through the targets as given.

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


def _blocks(
    motifs: list[Motif], database: Database, setting: _Setting, options: SearchOptions
) -> Iterator["_Block"]:
    targets, widths = _prepare(database, setting, options), [motif.width for motif in motifs]
    columns = Columns.smoothed(
        np.concatenate([motif.probabilities for motif in motifs]),
        np.array([[motif.sites] for motif in motifs], dtype=np.float64).repeat(widths, axis=0),
        options.pseudocount,
        targets.background,
    )
    quantile = options.quantile if options.complete else None
    for lattices, levels in targets.scorer.fit(columns, widths, quantile):
        taken, motifs = motifs[: len(lattices)], motifs[len(lattices) :]
        yield _Block(taken, lattices, levels, database, targets, options)


class _Block:
    """The search of a few queries, from their levels on. Their columns are its rows, query by query."""

    def __init__(
        self,
        motifs: Sequence[Motif],
        lattices: list[Lattice],
        levels: Levels,
        database: Database,
        targets: _Targets,
        options: SearchOptions,
    ) -> None:
        self._motifs, self._database, self._options = motifs, database, options
        self._background, layout = tuple(targets.background.tolist()), targets.layout
        widths = [motif.width for motif in motifs]
        self._rows = rows_of(widths)
        self._histograms = count_levels(levels)
        nulls = self._histograms / layout.columns
        least = MAX_QUERY_WIDTH if options.internal else options.min_overlap
        each = zip(self._rows, widths, lattices, strict=True)
        table = [(rows.start, width, min(least, width), lattice.zero) for rows, width, lattice in each]
        queries = np.array(table, dtype=np.int64)
        alignments = align(levels, nulls, queries, layout.groups, options.complete)
        self._sampled: list[SampledNulls] = [{}] * len(motifs)
        if options.null != "independent":
            from comparison.tomtom.significance.p_values import (
                sampled_p_values,  # It loads NumPy's generators.
            )

            p_values, self._sampled = sampled_p_values(
                alignments.merits, levels, nulls, queries, layout, database, options
            )
        elif options.complete:
            p_values = convolution.best_sum_p_values(alignments.sums, nulls, queries, layout.groups)
        else:
            p_values = convolution.any_offset_p_values(-alignments.merits, queries, layout.groups)
        self.found = SlotPValues(p_values, alignments, queries, lattices, layout)

    def results(self, nearest: int) -> Iterator[SearchResult]:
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
        options, lattice, strands = self._options, self.found.lattices[q], self.found.layout.strands
        sampled = {}
        if self._sampled[q]:
            targets = [self._database.motifs[int(target)] for target in reported[:, TARGET]]
            kinds = {(target.width, strands_of(target, strands)) for target in targets}
            sampled = {kind: self._sampled[q][kind] for kind in sorted(kinds)}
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
