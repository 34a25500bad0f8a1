"""The search behind `motifweb tomtom`: what is asked, and what each query gives."""

import pickle
import time
from bisect import bisect_right
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate
from typing import IO, NamedTuple

from comparison import Alphabet, Database, Match, Motif, SearchOptions, SearchResult
from comparison.alphabet import Floats
from comparison.tomtom import iter_search
from comparison.wording import counted
from motifweb.cli import batch, console
from motifweb.results import tomtom_table

ADJUSTED_COLUMNS = ("Adjusted_p-value", "Adjusted_E-value")


class MotifSource(NamedTuple):
    """A motif argument, with how many of its motifs the search uses and how many were read."""

    argument: str
    used: int
    read: int


class LoggedMatch(NamedTuple):
    """A match as plain values. `target` is its place in the database."""

    target: int
    offset: int
    orientation: str
    p_value: float
    e_value: float
    q_value: float


@dataclass(frozen=True)
class QueryOutput:
    """One query's lines of the table and, for a folder, its matches and what the page shows of its result."""

    lines: str
    matches: Sequence[LoggedMatch] = ()
    top: SearchResult | None = None


def outputs(
    queries: Sequence[Motif], database: Database, *, options: SearchOptions, threads: int, keep: int = 0
) -> Generator[QueryOutput, None, None]:
    """Search, and yield each query's output.

    `keep` is how many of each query's best matches the page has room for; 0 asks for the table alone.
    """
    places = {target: place for place, target in enumerate(database)} if keep else {}
    for result in iter_search(queries, database, options, threads=threads, nearest=min(keep, 3)):
        matches = tuple(result.matches)
        lines = console.tsv(_row(result.query, match) for match in matches)
        if keep:
            logged = [
                LoggedMatch(places[m.target], m.offset, m.orientation, m.p_value, m.e_value, m.q_value)
                for m in matches
            ]
            yield QueryOutput(lines, logged, replace(result, matches=matches[:keep]))
        else:
            yield QueryOutput(lines)


def _row(query: Motif, match: Match) -> list[str]:
    """Make a match's cells, one for each of `Search.columns`."""
    adjusted = (match.adjusted_p_value, match.adjusted_e_value)
    return tomtom_table.row(query, match) + [f"{value:g}" for value in adjusted if value is not None]


class _OutOfTime(Exception):
    pass


@dataclass(frozen=True, kw_only=True)
class Search:
    """A search that has been read and checked.

    The database holds the motifs of the `target_sources` in order. `started` is on the monotonic clock, and
    a `time_limit` of 0 seconds is none.
    """

    queries: Sequence[Motif]
    database: Database
    options: SearchOptions
    query_source: MotifSource
    target_sources: Sequence[MotifSource]
    command_line: str
    threads: int
    scheduler: str | None
    started: float
    time_limit: float

    @property
    def columns(self) -> tuple[str, ...]:
        """The table's headings."""
        return tomtom_table.COLUMNS + (ADJUSTED_COLUMNS if self.options.adjust else ())

    @property
    def alphabet(self) -> Alphabet:
        return self.queries[0].alphabet if self.queries else self.database.alphabet

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    def background(self, query: Motif) -> Floats:
        return query.alphabet.background(self.options.background or query.background)

    def source_of(self, target: int) -> int:
        """Find which target argument, counted from 0, held this target."""
        return bisect_right(list(accumulate(source.used for source in self.target_sources)), target)

    def run(self, take: Callable[[QueryOutput], None], keep: int = 0) -> None:
        """Call `take` with each query's output, in order, for as long as the time limit allows."""
        done = 0

        def take_in_time(output: QueryOutput) -> None:
            nonlocal done
            take(output)
            done += 1
            if 0 < self.time_limit <= self.seconds and done < len(self.queries):
                console.warn(
                    f"-time: stopped after {done:,} of {counted(len(self.queries), 'query', 'queries')}. "
                    f"“{self.queries[done].id}” and those after it were not searched."
                )
                raise _OutOfTime

        if self.queries:
            job = partial(outputs, options=self.options, threads=self.threads, keep=keep)
            with suppress(_OutOfTime):
                batch.run(job, self.queries, self.database, self.scheduler, take_in_time)


class MatchLog:
    """Every query's matches, kept in a scratch file so that memory does not grow with them."""

    def __init__(self, scratch: IO[bytes]) -> None:
        self._scratch = scratch
        self.targets: set[int] = set()
        self.query_count = self.match_count = 0

    def add(self, matches: Sequence[LoggedMatch]) -> None:
        pickle.dump([tuple(match) for match in matches], self._scratch)
        self.targets.update(match.target for match in matches)
        self.query_count += 1
        self.match_count += len(matches)

    def target_places(self) -> dict[int, int]:
        """Map each matched target's place in the database to its place in tomtom.xml."""
        return {target: place for place, target in enumerate(sorted(self.targets))}

    def __iter__(self) -> Iterator[tuple[int, list[LoggedMatch]]]:
        """Yield the place of each query that has matches, and those matches."""
        self._scratch.seek(0)
        for query in range(self.query_count):
            if matches := pickle.load(self._scratch):
                yield query, list(map(LoggedMatch._make, matches))
