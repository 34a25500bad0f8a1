"""`motifweb identify`: say what each motif is, and report on the run as a whole."""

import argparse
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from comparison.library import current_catalogue
from comparison.wording import counted, some_of
from motifweb.cli import console, inputs, named
from motifweb.cli.folder import output_folder, whole_files
from motifweb.cli.parsing import count
from motifweb.results.tomtom_table import cell

if TYPE_CHECKING:
    from comparison.interpret.methods import Methods
    from comparison.interpret.run import RunReport

_PAGE = "report.html"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [flags] FILE [DATABASE...]"
    parser.add_argument(
        "file", metavar="FILE", help="the motifs to identify, such as a whole run of a finder"
    )
    parser.add_argument(
        "databases",
        metavar="DATABASE",
        nargs="*",
        help="the known motifs (default: JASPAR vertebrates with HOCOMOCO; for RNA or protein, all here)",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FOLDER",
        type=Path,
        help=f"also write {_PAGE}, the table, the named and merged motifs and the summary figure there",
    )
    parser.add_argument("--threads", type=count, default=1, metavar="N", help="the cores to use (default 1)")
    inputs.add_reading_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    # Imported late, so that --help does not wait for them.
    from comparison.interpret import reporting
    from comparison.interpret.cautions import search_cautions
    from comparison.interpret.identity import install_advice
    from comparison.interpret.run import COLUMNS

    source = inputs.Inputs(arguments, prefers_names=True)
    motifs = source.trimmed(source.motifs([arguments.file]))
    names = arguments.databases or reporting.default_databases(motifs[0])
    database = source.database(names)
    inputs.check_queries(motifs, database)
    cautions = search_cautions(motifs, database)
    if files := [f"“{inputs.display_name(name)}”" for name in names if named.is_path(name)]:
        cautions.append(
            f"{some_of(files)} served as the known motifs, to be searched. To identify the motifs of several "
            "files, give their folder."
        )
    console.warn(*cautions)
    warnings = [*source.warnings, *cautions]
    folder: Path | None = arguments.output
    with output_folder(folder) if folder else nullcontext():
        report = reporting.report_run(motifs, database, threads=arguments.threads, warnings=warnings)
        if folder:
            paragraph = reporting.methods_of(report, database, names, is_trimmed=arguments.trim)
            _write_folder(folder, report, paragraph, Path(inputs.display_name(arguments.file)).name, warnings)
    rows = ([_text(value) for value in row.values()] for row in report.rows())
    console.write(console.tsv([COLUMNS, *rows]))
    console.note(f"{report.headline}.")
    if not motifs[0].alphabet.is_double_stranded and any(g.standing == "new" for g in report.groups):
        console.warn(*filter(None, [install_advice(current_catalogue(), motifs[0].alphabet)]))
    for (name, title), size in report.better_databases.items():
        console.note(f"A better match for {counted(size, 'motif')} is in {title}. To search it, name {name}.")
    return 0


def _text(value: object) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else cell(str(value))


def _write_folder(
    folder: Path, report: "RunReport", paragraph: "Methods", title: str, warnings: list[str]
) -> None:
    from comparison.interpret.methods import Methods
    from motifweb.cli import standalone
    from motifweb.results.run_files import figure_legend, run_files
    from motifweb.results.run_filter import RunFilter

    groups, folded = RunFilter().apply(report)
    context = {"title": title, "report": report, "groups": groups, "folded": folded, "base": ""}
    contents = {name: make() for name, make in run_files(lambda: report, RunFilter()).items()}
    paragraph += Methods(figure_legend())
    contents["methods.txt"] = str(paragraph).encode()
    context |= {"warnings": warnings, "methods": paragraph}
    contents[_PAGE] = standalone.render("standalone/run.html", context, "motifs", "answers").encode(
        errors="replace"
    )
    with whole_files([folder / name for name in contents]) as files:
        for file, content in zip(files, contents.values(), strict=True):
            file.buffer.write(content)
    console.note(f"Wrote {folder / _PAGE} and {counted(len(contents) - 1, 'other file')}.")
