"""One query against one database: column scores, lattice, alignments, null, and then the matches."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from comparison.alphabet import Alphabet, Floats
from comparison.database import Database
from comparison.motif import Motif
from comparison.tomtom import tails
from comparison.tomtom.alignment import Alignments
from comparison.tomtom.distances import Singles
from comparison.tomtom.lattice import LEVELS, Lattice, Levels
from comparison.tomtom.layout import BLOCK_CELLS, Ints, Layout, one_group, strands_of
from comparison.tomtom.match_table import SlotPValues
from comparison.tomtom.metrics import Columns, Scorer, make_scorer
from comparison.tomtom.null_model import NullModel
from comparison.tomtom.options import SearchOptions
from comparison.tomtom.results import TARGET, Matches, SearchResult
from comparison.tomtom.sampling import RandomMotifs
from comparison.tomtom.selection import summarise_rows
from comparison.tomtom.tally import Tally, tally_axis


@dataclass(frozen=True)
class _Targets:
    """A database made ready for one metric. Threads share it, and nothing writes to it."""

    layout: Layout
    background: Floats
    scorer: Scorer


@lru_cache(maxsize=64)
def _background(alphabet: Alphabet, given: tuple[float, ...] | None) -> tuple[float, ...]:
    return tuple(alphabet.background(given).tolist())


def _prepare(
    database: Database, strands: int, background: tuple[float, ...], options: SearchOptions
) -> _Targets:
    def build() -> _Targets:
        layout = Layout.of(
            [motif.width for motif in database], [strands_of(motif, strands) for motif in database]
        )
        frequencies = np.array(background)
        columns = Columns.smoothed(*layout.arrange(database.motifs), options.pseudocount, frequencies)
        scorer = make_scorer(options.metric, columns, frequencies, options.max_sites)
        return _Targets(layout, frequencies, scorer)

    key = ("tomtom", strands, background, options.metric, options.pseudocount, options.max_sites)
    return database.prepared(key, build)


class QuerySearch:
    """The steps of one query's search. The caller has checked that its arguments suit each other."""

    def __init__(self, query: Motif, database: Database, options: SearchOptions) -> None:
        self.query, self.database, self.options = query, database, options
        given = options.background or query.background
        self.background = _background(query.alphabet, None if given is None else tuple(given))
        self._targets = _prepare(
            database, database.strands(query, options.both_strands), self.background, options
        )
        self.layout = self._targets.layout
        self._columns = Columns.smoothed(
            query.probabilities, query.sites, options.pseudocount, self._targets.background
        )
        self._width = query.width
        self._min_overlap = self._width if options.internal else min(options.min_overlap, self._width)
        self._histograms = np.zeros((self._width, LEVELS), dtype=np.int64)
        self._tallies: dict[tuple[int, int], Tally] = {}

    def scores(self, rows: slice = slice(None)) -> Singles:
        """(query columns, target columns in the layout's order)."""
        columns = self._columns[rows]
        out = np.empty((len(columns), self.layout.columns), dtype=np.float32)
        self._targets.scorer(columns, out)
        return out

    def result(self, nearest: int) -> SearchResult:
        found = self.p_values()
        passing = found.passing(self.options)
        closest = found.nearest(nearest) if nearest and not len(passing) else passing[:0]
        targets = self.database.motifs
        return SearchResult(
            query=self.query,
            matches=Matches(passing, targets),
            nearest=Matches(closest, targets),
            options=self.options,
            target_count=len(targets),
            background=self.background,
            null=self._null_model(found.lattice, closest if len(closest) else passing),
        )

    def p_values(self) -> SlotPValues:
        is_sampled = self.options.null != "independent"
        alignments = self._alignments(self.layout.groups)
        kept: list[Levels] = []
        lattice, blocks = self._lattice()
        for rows, scores in blocks:
            levels = lattice.levels(scores, rows, self._histograms)
            alignments.add(levels, rows.start, lattice.zero)
            if is_sampled:
                kept.extend(levels)
        merits = alignments.choose(self._histograms)
        if is_sampled:
            p_values = self._sampled_p_values(merits, kept, lattice.zero)
        else:
            p_values = self._independent_p_values(merits, lattice.zero)
        return SlotPValues(p_values, self.layout.slots, alignments, lattice)

    def _alignments(self, groups: Ints) -> Alignments:
        return Alignments(groups, self._width, self._min_overlap, self.options.complete)

    def _lattice(self) -> tuple[Lattice, Iterator[tuple[slice, Singles]]]:
        """The lattice depends on every score, so the scores come back afterwards, block by block."""
        quantile = self.options.quantile if self.options.complete else None
        step = max(1, BLOCK_CELLS // self.layout.columns)
        blocks = [slice(start, start + step) for start in range(0, self._width, step)]
        if len(blocks) == 1:
            scores = self.scores()
            summary, again = summarise_rows(scores, quantile), iter([scores])
        else:
            summary = np.hstack([summarise_rows(self.scores(rows), quantile) for rows in blocks])
            again = map(self.scores, blocks)
        return Lattice.spanning(summary, self.options.complete), zip(blocks, again, strict=True)

    def _independent_p_values(self, merits: Floats, zero: int) -> Floats:
        groups = self.layout.groups
        if self.options.complete:
            return tails.best_sum_p_values(merits, self._histograms, zero, groups)
        return tails.any_offset_p_values(-merits, self._width, self._min_overlap, groups)

    def _sampled_p_values(self, merits: Floats, levels: list[Levels], zero: int) -> Floats:
        p_values = np.empty(len(merits))
        for width, slots, first_slot, _, strands in self.layout.groups.tolist():
            null = np.sort(np.concatenate(list(self._random_merits(width, strands, levels, zero))))
            group = slice(first_slot, first_slot + slots)
            hits = len(null) - null.searchsorted(merits[group])
            p_values[group] = (hits + 1) / (len(null) + 1)
            self._tallies[width, strands] = Tally.of(tally_axis(null, self.options.complete))
        return p_values

    def _random_merits(self, width: int, strands: int, levels: list[Levels], zero: int) -> Iterator[Floats]:
        """The best merit of each random motif of this width."""
        # Only a column of a DNA target has a complement to put on a reverse strand.
        source = self.options.null, self.options.seed, strands == 2
        random = self.database.prepared(source, lambda: RandomMotifs(self.database.motifs, *source))
        for drawn in random.batches(width):
            oriented = zip(self.layout.places[:strands], (drawn, drawn[::-1]), strict=False)
            places = np.hstack([places.take(columns) for places, columns in oriented])
            alignments = self._alignments(one_group(width, places.shape[1], strands))
            for i, row in enumerate(levels):
                alignments.add(row.take(places).reshape(1, -1), i, zero)
            yield alignments.choose(self._histograms).reshape(strands, -1).max(axis=0)

    def _null_model(self, lattice: Lattice, reported: Floats) -> NullModel:
        tallies = {}
        if self._tallies:
            targets = [self.database.motifs[int(target)] for target in reported[:, TARGET]]
            kinds = {(target.width, strands_of(target, self.layout.strands)) for target in targets}
            tallies = {kind: self._tallies[kind] for kind in sorted(kinds)}
        return NullModel(
            metric=self.options.metric,
            complete=self.options.complete,
            pseudocount=self.options.pseudocount,
            max_sites=self.options.max_sites,
            background=self.background,
            strands=self.layout.strands,
            centres=lattice.centres,
            low=lattice.low,
            scale=lattice.scale,
            histograms=self._histograms.astype(np.uint32),
            tallies=tallies,
        )


def column_scores(query: Motif, database: Database, options: SearchOptions) -> Singles:
    """Raw scores, (strands, query columns, target columns), counting columns through the targets as given.

    On the reverse strand each column is complemented where it stands: reverse a target's stretch to align it.
    An RNA target among DNA ones has its forward scores on both.
    """
    searched = QuerySearch(query, database, options)
    return searched.scores()[:, searched.layout.places].transpose(1, 0, 2)


def p_values(query: Motif, database: Database, options: SearchOptions) -> Floats:
    """Every target's P value, in the database's order, whatever the threshold."""
    return QuerySearch(query, database, options).p_values().by_target()
