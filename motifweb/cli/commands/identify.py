"""`motifweb identify`: say what each motif is, and report on the run as a whole."""

import argparse
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from comparison import Motif
from comparison.library import current_catalogue
from comparison.library.organisms import ORGANISMS, organism_named, organism_of
from comparison.wording import counted, some_of
from motifweb.cli import console, inputs, named
from motifweb.cli.errors import CommandError, UsageError, attempt
from motifweb.cli.folder import output_folder, whole_files
from motifweb.cli.parsing import count
from motifweb.results.tomtom_table import cell

if TYPE_CHECKING:
    from comparison import Database, GeneList
    from comparison.interpret.methods import Methods
    from comparison.interpret.run import RunReport

_PAGE = "report.html"
# To open quickly, the page lists this many findings and rows set aside, and draws about this many motifs.
_FINDINGS_LISTED, _OTHERS_LISTED, _LOGOS = 150, 50, 800


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [flags] FILE [DATABASE...]"
    parser.add_argument(
        "file", metavar="FILE", help="the motifs to identify, such as a whole run of a finder"
    )
    parser.add_argument(
        "databases",
        metavar="DATABASE",
        nargs="*",
        help="the known motifs (default: the organism's databases for DNA; for RNA or protein, all here)",
    )
    parser.add_argument(
        "--organism",
        metavar="NAME",
        help=f"where the motifs come from: {', '.join(ORGANISMS)}, or a common name such as mouse, "
        "arabidopsis, fly or yeast (default vertebrates)",
    )
    parser.add_argument(
        "--also",
        metavar="PATH",
        action="append",
        default=[],
        help="another run to compare with FILE, as a file or folder; repeat it for more runs",
    )
    parser.add_argument(
        "--run-name",
        metavar="NAME",
        action="append",
        default=[],
        help="name the runs, in their order; repeat it for each run (default: the names of their files)",
    )
    parser.add_argument(
        "--genes",
        metavar="FILE",
        type=Path,
        help="the genes that your cells express, as a list or a table; factors among them go first",
    )
    parser.add_argument(
        "--min-expression",
        metavar="LEVEL",
        type=float,
        help="a gene of that table counts if it reaches this level in any sample (default 1, as for TPM)",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FOLDER",
        type=Path,
        help=f"also write {_PAGE}, its tables and figures, and the named and merged motifs there",
    )
    parser.add_argument("--threads", type=count, default=1, metavar="N", help="the cores to use (default 1)")
    inputs.add_reading_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    # Imported late, so that --help does not wait for them.
    from comparison.interpret import reporting
    from comparison.interpret.cautions import search_cautions
    from comparison.interpret.run_tables import MOTIF_COLUMNS

    organism = None if arguments.organism is None else organism_named(arguments.organism)
    source = inputs.Inputs(arguments, prefers_names=True)
    motifs = source.queries([arguments.file, *arguments.also])
    motifs = reporting.with_run_names(motifs, _run_names(motifs, arguments.run_name))
    names = arguments.databases or current_catalogue().require_default_names(motifs, organism)
    database = source.database(names)
    inputs.check_queries(motifs, database)
    cautions = search_cautions(motifs, database)
    if files := [f"“{inputs.display_name(name)}”" for name in names if named.is_path(name)]:
        cautions.append(
            f"{some_of(files)} served as the known motifs, to be searched. To compare several runs, put "
            "--also before each further file."
        )
    genes = _gene_list(arguments, database)
    cautions += genes.warnings if genes else ()
    console.warn(*cautions)
    warnings = [*source.warnings, *cautions]
    folder: Path | None = arguments.output
    with output_folder(folder) if folder else nullcontext():
        report = reporting.report_run(
            motifs, database, organism=organism, threads=arguments.threads, warnings=warnings, genes=genes
        )
        if folder:
            paragraph = reporting.methods_of(report, database, names, is_trimmed=arguments.trim)
            _write_folder(folder, report, paragraph, Path(inputs.display_name(arguments.file)).name, warnings)
    rows = ([_text(value) for value in row.values()] for row in report.rows())
    console.write(console.tsv([MOTIF_COLUMNS, *rows]))
    _sum_up(report)
    return 0


def _gene_list(arguments: argparse.Namespace, database: "Database") -> "GeneList | None":
    """Read the file of --genes, and say how many of its genes were recognised."""
    from comparison.interpret.gene_list import DEFAULT_MIN_EXPRESSION, read_genes

    path, level = arguments.genes, arguments.min_expression
    if path is None:
        if level is not None:
            raise UsageError("--min-expression applies to a table of genes. Give one with --genes.")
        return None
    level = DEFAULT_MIN_EXPRESSION if level is None else level
    with attempt(f"read {inputs.display_name(str(path))}"):
        genes = read_genes(path, level, organism=arguments.organism, database=database)
    console.note(genes.description)
    return genes


def _run_names(motifs: Sequence[Motif], given: Sequence[str]) -> dict[str, str]:
    """Pair each run's own name with the user's. Among several runs, every one needs a name."""
    found = list(dict.fromkeys(motif.run for motif in motifs))
    if len(given) > len(found):
        raise CommandError(
            f"--run-name was given {len(given)} times, but the input holds {counted(len(found), 'run')}."
        )
    unnamed = {"": "other motifs"} if len(found) > 1 else {}
    return unnamed | {
        old: cell(inputs.display_name(new)) for old, new in zip(found, given, strict=False) if new
    }


def _sum_up(report: "RunReport") -> None:
    """Tell the headline, what belongs to which run, and where else to search."""
    from comparison.interpret.identity import install_advice

    console.note(f"{report.headline}. {report.account}".strip())
    if report.presence:
        from motifweb.results.run_rows import sharing_summary

        for title, sites in sharing_summary(report):
            console.note(f"{title}: {sites}.")
    alphabets = {each.motif.alphabet for each in report.motifs if each.identity.verdict == "unknown"}
    advice = (install_advice(current_catalogue(), each) for each in alphabets if not each.is_double_stranded)
    console.warn(*filter(None, [*advice, _organism_advice(report)]))
    for (name, title), size in {} if report.other_organism else report.better_databases.items():
        owner = organism_of([name])
        is_other = owner and any(
            each.identity.elsewhere and each.identity.elsewhere.organism == owner.name
            for each in report.motifs
        )
        how = f"add --organism {owner.name}" if owner and is_other else f"give {name} after the file"
        console.note(f"A better match for {counted(size, 'motif')} is in {title}. To search it, {how}.")


def _organism_advice(report: "RunReport") -> str:
    other = report.other_organism
    return f"{report.organism_caution} To search again, add --organism {other.name}." if other else ""


def _text(value: object) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else cell(str(value))


def _write_folder(
    folder: Path, report: "RunReport", paragraph: "Methods", title: str, warnings: list[str]
) -> None:
    from comparison.interpret.methods import Methods
    from motifweb.results.run_files import figure_legends, run_files
    from motifweb.results.run_filter import RunFilter

    contents = {
        name: make() for name, make in run_files(lambda: report, RunFilter(), len(report.runs)).items()
    }
    paragraph += Methods.of(figure_legends(len(report.runs)))
    contents["methods.txt"] = str(paragraph).encode()
    contents[_PAGE] = _page(report, paragraph, title, warnings).encode(errors="replace")
    with whole_files([folder / name for name in contents]) as files:
        for file, content in zip(files, contents.values(), strict=True):
            file.buffer.write(content)
    console.note(f"Wrote {folder / _PAGE} and {counted(len(contents) - 1, 'other file')}.")


def _page(report: "RunReport", paragraph: "Methods", title: str, warnings: list[str]) -> str:
    from motifweb.cli import standalone
    from motifweb.results.run_rows import shared_context

    rows, folded = report.sites[:_FINDINGS_LISTED], report.set_aside[:_OTHERS_LISTED]
    context = shared_context(report, title, [*filter(None, [_organism_advice(report)]), *warnings]) | {
        "base": "",
        "genes_read": report.gene_list and report.gene_list.description,
        "methods": paragraph,
        "rows": rows or folded,
        "folded": folded if rows else (),
        "unlisted": len(report.sites) + len(report.set_aside) - len(rows) - len(folded),
        "logos_a_row": _LOGOS // (len(rows) + len(folded)),
    }
    return standalone.render("standalone/run.html", context, "motifs", "answers", "report")
