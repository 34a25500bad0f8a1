"""`motifweb tomtom` and `motifweb-tomtom`: Tomtom's search, with its flags, its table and its folder."""

import argparse
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryFile

from comparison import Database, Motif, __version__
from comparison.interpret.cautions import search_cautions
from comparison.wording import counted
from motifweb.cli import console, inputs, tomtom_flags
from motifweb.cli.errors import CommandError
from motifweb.cli.folder import output_folder, whole_files
from motifweb.cli.tomtom_queries import chosen_queries, first_of_each_id
from motifweb.cli.tomtom_search import MatchLog, MotifSource, QueryOutput, Search
from motifweb.results import tomtom_table

add_arguments = tomtom_flags.add_arguments


def run(arguments: argparse.Namespace) -> int:
    console.set_verbosity(arguments.verbosity)
    folder = _folder(arguments)
    search = _search(arguments)
    if folder is None:
        write = console.headed(search.columns)
        search.run(lambda output: write(output.lines))
        write(_footer(arguments))
    else:
        _write_folder(folder, search, arguments)
    return 0


def _search(arguments: argparse.Namespace) -> Search:
    started = time.monotonic()
    source = inputs.Inputs(arguments)
    queries = chosen_queries(arguments, source)
    targets = read = source.targets(arguments.targets, labelled=not arguments.text)
    if arguments.as_tomtom:
        targets = {name: first_of_each_id(group, name) for name, group in read.items()}
    motifs = [motif for group in targets.values() for motif in group]
    database = Database(_in_alphabet_of(queries, motifs) if arguments.xalph else motifs)
    options = tomtom_flags.search_options(arguments, (queries[0] if queries else database).alphabet)
    inputs.check_queries(queries, database)
    console.warn(*search_cautions(queries, database, options))
    return Search(
        queries=queries,
        database=database,
        options=options,
        query_source=MotifSource(arguments.query, len(queries), len(source.by_place(arguments.query))),
        target_sources=[MotifSource(name, len(group), len(read[name])) for name, group in targets.items()],
        command_line=arguments.command_line,
        threads=arguments.threads,
        scheduler=arguments.scheduler,
        started=started,
        time_limit=arguments.time or 0,
    )


def _in_alphabet_of(queries: Sequence[Motif], targets: Sequence[Motif]) -> Sequence[Motif]:
    """Rewrite DNA targets as RNA, or RNA as DNA, to suit the queries."""
    alphabets = {query.alphabet for query in queries}
    if len(alphabets) != 1:
        return targets
    (alphabet,) = alphabets
    return [replace(m, alphabet=alphabet) if len(m.alphabet) == len(alphabet) else m for m in targets]


def _footer(arguments: argparse.Namespace) -> str:
    """Write the end of Tomtom's table. It must be four lines, because scripts cut off that many."""
    if not arguments.as_tomtom:
        return ""
    return (
        f"\n# Made by motifweb {__version__}, standing in for Tomtom.\n"
        "# One row for each match. The columns are explained in the motifweb manual (docs/cli.md).\n"
        f"# {tomtom_table.cell(arguments.command_line)}\n"
    )


def _folder(arguments: argparse.Namespace) -> Path | None:
    if arguments.text:
        if not arguments.as_tomtom and (arguments.o or arguments.oc or arguments.png or arguments.eps):
            console.warn("-text prints the table, so no folder is written.")
        return None
    if arguments.o and Path(arguments.o).exists():
        raise CommandError(f"“{arguments.o}” exists already. To replace the results in it, use -oc.")
    return Path(arguments.o or arguments.oc or tomtom_flags.DEFAULT_FOLDER)


def _write_folder(folder: Path, search: Search, arguments: argparse.Namespace) -> None:
    from motifweb.cli import tomtom_xml
    from motifweb.cli.report import Report

    report = Report(len(search.queries), search.database, search.options, arguments.query, arguments.targets)
    paths = [folder / f"tomtom.{extension}" for extension in ("tsv", "xml", "html")]
    with (
        output_folder(folder),
        whole_files(paths) as (table, xml, page),
        TemporaryFile(dir=folder) as scratch,
    ):
        write: Callable[[str], None] = console.headed(search.columns, table.write)
        log = MatchLog(scratch)

        def take(output: QueryOutput) -> None:
            assert output.top is not None
            write(output.lines)
            log.add(output.matches)
            report.add(output.top, output.matches)

        search.run(take, report.hits_per_query)
        write(_footer(arguments))
        xml.writelines(tomtom_xml.lines(search, log))
        page.write(report.html(log.target_places()))
        if formats := [format for format in tomtom_flags.LOGO_FORMATS if getattr(arguments, format)]:
            from motifweb.cli.tomtom_logos import write_logos

            console.note(f"Drawing {counted(log.match_count, 'alignment')}.")
            write_logos(folder, search, log, formats)
    console.note(
        f"Wrote {counted(log.match_count, 'match', 'matches')} for "
        f"{counted(log.query_count, 'query', 'queries')} to {paths[0]}, {paths[1].name} and {paths[2].name}."
    )
