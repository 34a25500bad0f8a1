"""The flags of `motifweb tomtom`: Tomtom's own, with one dash, and ours, with two."""

import argparse
from collections.abc import Sequence
from typing import Any, NoReturn

from comparison import Motif, SearchOptions, __version__
from comparison.tomtom import METRICS
from comparison.wording import counted
from motifweb.cli import batch, console, inputs
from motifweb.cli.background import read_background
from motifweb.cli.errors import CommandError, UsageError
from motifweb.cli.parsing import choices_help, count, given, number, numbers, suggestion, whole_number

DEFAULT_FOLDER = "tomtom_out"

NULLS = {
    "independent": "Tomtom's own, exact and fast; the choice for nearly every search",
    "hmm": "samples motifs with cores and flanks like the targets'; for targets with uninformative flanks",
    "iid": "samples motifs from the targets' columns; to check P values by simulation",
}
THRESHOLD_TYPES = {
    "qvalue": "bounds the share of false matches among those reported",
    "evalue": "bounds the number of matches expected by chance",
    "pvalue": "is not corrected for the number of targets; for your own correction",
}
RANKINGS = {
    "p_value": "Tomtom's order",
    "combined": "puts the likeliest factor first, and changes no value; to name a motif",
}
_PSEUDO = "Use -motif-pseudo, which applies to queries and targets alike."
_LOGOS = "tomtom.html holds the aligned logos, and the site (motifweb serve) exports SVG, PDF and PNG."
UNSUPPORTED = {
    "-png": _LOGOS,
    "-eps": _LOGOS,
    "-xalph": "The alphabets are DNA, RNA and protein; an RNA query can search DNA targets without it.",
    "-time": "Every query is searched. Choose some with -m or -mi, or go faster with --threads.",
    "-query-pseudo": _PSEUDO,
    "-target-pseudo": _PSEUDO,
    "-query": "Name the query file first, with no flag, and then the targets.",
    "-target": "Name the targets after the query file, with no flag.",
}

_DEFAULTS = SearchOptions()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-version", action="version", version=__version__, help="show the release and exit")
    _add_output(parser.add_argument_group("output (any flag may be written with one dash or two)"))
    _add_selection(parser.add_argument_group("what to report"))
    _add_scoring(parser.add_argument_group("scoring"))
    _add_statistics(parser.add_argument_group("background and null model"))
    inputs.add_queries_and_targets(parser)
    batch.add_arguments(parser)
    for flag in UNSUPPORTED:
        parser.add_argument(flag, action=_Unsupported, nargs=0, help=argparse.SUPPRESS)


def _add_output(group: argparse._ArgumentGroup) -> None:
    group.add_argument("-text", action="store_true", help="print the table, and write no folder")
    folder = group.add_mutually_exclusive_group()
    folder.add_argument("-o", metavar="FOLDER", help="write tomtom.tsv and tomtom.html in a new folder")
    folder.add_argument(
        "-oc",
        metavar="FOLDER",
        help=f"the same, replacing those files if they exist (default {DEFAULT_FOLDER})",
    )
    group.add_argument(
        "-verbosity",
        type=int,
        choices=range(1, 6),
        default=console.NORMAL,
        metavar="1-5",
        help="1 for warnings and errors only, 2 (default) for progress too, 3 or more for what was read",
    )
    group.add_argument(
        "-no-ssc",
        action="store_true",
        help="accepted for Tomtom's sake: logos have no small-sample correction",
    )


def _add_selection(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "-m", action="append", default=[], metavar="ID", help="search with this query only; may be repeated"
    )
    group.add_argument(
        "-mi", action="append", default=[], type=count, metavar="N", help="the same, by its place, from 1"
    )
    group.add_argument(
        "-thresh",
        dest="threshold",
        type=number,
        metavar="X",
        help=f"report matches with a q value of at most X (default {_DEFAULTS.threshold:g})",
    )
    kind = group.add_mutually_exclusive_group()
    kind.add_argument(
        "-evalue", dest="threshold_type", action="store_const", const="evalue", help="-thresh is an E value"
    )
    kind.add_argument(
        "--threshold-type",
        choices=THRESHOLD_TYPES,
        metavar="TYPE",
        help=choices_help(f"what -thresh applies to (default {_DEFAULTS.threshold_type})", THRESHOLD_TYPES),
    )
    group.add_argument(
        "--rank-by",
        choices=RANKINGS,
        metavar="ORDER",
        help=choices_help(f"the order of each query's matches (default {_DEFAULTS.rank_by})", RANKINGS),
    )


def _add_scoring(group: argparse._ArgumentGroup) -> None:
    advice: dict[str, str] = {name: metric.advice for name, metric in METRICS.items()}
    group.add_argument(
        "-dist",
        dest="metric",
        choices=advice,
        metavar="METRIC",
        help=choices_help(f"how two columns are compared (default {_DEFAULTS.metric})", advice),
    )
    group.add_argument(
        "-min-overlap",
        type=count,
        metavar="N",
        help=f"align at least N columns (default {_DEFAULTS.min_overlap}); 5 keeps out mere edge matches",
    )
    group.add_argument(
        "-internal", action="store_true", help="the shorter motif must lie wholly within the longer one"
    )
    group.add_argument(
        "-norc",
        dest="both_strands",
        action="store_false",
        help="leave out the targets' reverse complements; for motifs whose strand matters",
    )
    group.add_argument(
        "-incomplete-scores",
        dest="complete",
        action="store_false",
        help="score aligned columns only, as Tomtom did before 2011; to repeat an old search",
    )
    group.add_argument(
        "--quantile",
        type=number,
        metavar="Q",
        help="an unaligned column scores as this quantile of its null scores "
        f"(default {_DEFAULTS.quantile:g}); lower it to favour long overlaps",
    )
    group.add_argument(
        "-motif-pseudo",
        dest="pseudocount",
        type=number,
        metavar="X",
        help=f"the pseudocount (default {_DEFAULTS.pseudocount:g}); raise it for motifs made from few sites",
    )
    group.add_argument(
        "--max-sites",
        type=count,
        metavar="N",
        help=f"chisq and fisher scale each column to at most N sites (default {_DEFAULTS.max_sites:g}); "
        "with many more they call every pair different",
    )


def _add_statistics(group: argparse._ArgumentGroup) -> None:
    background = group.add_mutually_exclusive_group()
    background.add_argument(
        "-bfile",
        metavar="FILE",
        help="a MEME background file, --uniform--, or --motif-- for the query file's own (default)",
    )
    background.add_argument(
        "--background", type=numbers, metavar="A,C,G,T", help="the same as numbers; for a skewed genome"
    )
    group.add_argument(
        "--null",
        choices=NULLS,
        metavar="MODEL",
        help=choices_help(f"where P values come from (default {_DEFAULTS.null})", NULLS),
    )
    group.add_argument(
        "--seed",
        type=whole_number,
        metavar="N",
        help=f"for the sampled nulls (default {_DEFAULTS.seed}); change it to see the sampling error",
    )


class _Unsupported(argparse.Action):
    def __call__(
        self, parser: Any, namespace: Any, values: Any, option_string: str | None = None
    ) -> NoReturn:
        flag = self.option_strings[0]
        raise UsageError(f"Tomtom's {flag} is not supported. {UNSUPPORTED[flag]}")


def search_options(arguments: argparse.Namespace, query: Motif) -> SearchOptions:
    options = given(
        arguments,
        *("metric", "complete", "threshold", "threshold_type", "min_overlap", "internal", "both_strands"),
        *("pseudocount", "background", "quantile", "null", "max_sites", "seed", "rank_by"),
    )
    if arguments.bfile:
        options["background"] = read_background(arguments.bfile, query.alphabet)
    return SearchOptions(**options)


def chosen_queries(arguments: argparse.Namespace, motifs: Sequence[Motif]) -> list[Motif]:
    """Those that -m or -mi names, in the file's order; all of them where neither flag is given."""
    source = inputs.display_name(arguments.query)
    chosen: set[Motif] = set()
    for label in arguments.m:
        found = [m for m in motifs if m.id == label] or [m for m in motifs if m.name == label]
        if not found:
            hint = suggestion(label, [motif.id for motif in motifs])
            raise CommandError(f"-m: {source} has no motif with the id or name “{label}”.{hint}")
        chosen.update(found)
    for place in arguments.mi:
        if place > len(motifs):
            raise CommandError(f"-mi {place}: {source} has only {counted(len(motifs), 'motif')}.")
        chosen.add(motifs[place - 1])
    return [motif for motif in motifs if not chosen or motif in chosen]
