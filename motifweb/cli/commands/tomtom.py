"""`motifweb tomtom`: Tomtom's search, with its flags and its table."""

import argparse
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from comparison import Database, Motif, SearchOptions, SearchResult
from comparison.tomtom import iter_search
from comparison.wording import counted
from motifweb.cli import batch, console, inputs, tomtom_flags
from motifweb.cli.errors import CommandError
from motifweb.cli.folder import output_folder, whole_files
from motifweb.results import tomtom_table

# With fewer targets there are too few columns to estimate the null from.
FEW_TARGETS = 50

add_arguments = tomtom_flags.add_arguments


@dataclass(frozen=True)
class Answer:
    """One query's lines of the table, and as much of its result as a report would show."""

    lines: str
    match_count: int
    top: SearchResult | None


def run(arguments: argparse.Namespace) -> int:
    console.set_verbosity(arguments.verbosity)
    folder = _folder(arguments)
    source = inputs.Inputs(arguments)
    queries = source.trimmed(tomtom_flags.chosen_queries(arguments, source.motifs([arguments.query])))
    options = tomtom_flags.search_options(arguments, queries[0])
    database = source.database(arguments.targets)
    inputs.check_queries(queries, database)
    if len(database) < FEW_TARGETS:
        console.warn(
            f"There are fewer than {FEW_TARGETS} targets ({len(database)}), so the P values are rough. "
            "To compare a few motifs, use motifweb jaccard."
        )
    if folder is None:
        job = partial(answers, options=options, threads=arguments.threads)
        batch.run(job, queries, database, arguments.scheduler, _table(console.write))
    else:
        _write_folder(folder, queries, database, options, arguments)
    return 0


def answers(
    queries: Sequence[Motif], database: Database, *, options: SearchOptions, threads: int, keep: int = 0
) -> Generator[Answer, None, None]:
    """`keep` is how many of each query's best matches the report has room for."""
    for result in iter_search(queries, database, options, threads=threads, nearest=min(keep, 3)):
        lines = console.tsv(tomtom_table.row(result.query, match) for match in result.matches)
        top = replace(result, matches=result.matches[:keep]) if keep else None
        yield Answer(lines, len(result.matches), top)


def _table(write: Callable[[str], object]) -> Callable[[Answer], None]:
    with_header = console.headed(tomtom_table.COLUMNS, write)
    return lambda answer: with_header(answer.lines)


def _folder(arguments: argparse.Namespace) -> Path | None:
    if arguments.text:
        if arguments.o or arguments.oc:
            console.warn("-text prints the table, so no folder is written.")
        return None
    if arguments.o and Path(arguments.o).exists():
        raise CommandError(f"“{arguments.o}” exists already. To replace the results in it, use -oc.")
    return Path(arguments.o or arguments.oc or tomtom_flags.DEFAULT_FOLDER)


def _write_folder(
    folder: Path,
    queries: Sequence[Motif],
    database: Database,
    options: SearchOptions,
    arguments: argparse.Namespace,
) -> None:
    from motifweb.cli.report import Report

    report = Report(len(queries), database, options, arguments.query, arguments.targets)
    job = partial(answers, options=options, threads=arguments.threads, keep=report.hits_per_query)
    paths = (folder / "tomtom.tsv", folder / "tomtom.html")
    with output_folder(folder), whole_files(paths) as (table, page):
        add_lines = _table(table.write)

        def take(answer: Answer) -> None:
            assert answer.top is not None
            add_lines(answer)
            report.add(answer.top, answer.match_count)

        batch.run(job, queries, database, arguments.scheduler, take)
        page.write(report.html())
    console.note(
        f"Wrote {counted(report.match_count, 'match', 'matches')} for "
        f"{counted(len(queries), 'query', 'queries')} to {paths[0]} and {paths[1]}."
    )
