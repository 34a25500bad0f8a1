"""The flags of `motifweb tomtom`: Tomtom's own, with one dash, and ours, with two."""

import argparse
from typing import Any, Literal, NoReturn

from comparison import Alphabet, SearchOptions, __version__
from comparison.tomtom import METRICS
from motifweb.cli import batch, console, inputs
from motifweb.cli.background import read_background
from motifweb.cli.errors import UsageError
from motifweb.cli.parsing import Parser, choices_help, count, given, number, numbers, whole_number

DEFAULT_FOLDER = "tomtom_out"
LOGO_FORMATS: tuple[Literal["png", "eps"], ...] = ("png", "eps")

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
UNSUPPORTED = {
    "-query-pseudo": _PSEUDO,
    "-target-pseudo": _PSEUDO,
    "-query": "Name the query file first, with no flag, and then the targets.",
    "-target": "Name the targets after the query file, with no flag.",
}

_DEFAULTS = SearchOptions()


def add_arguments(parser: Parser) -> None:
    parser.add_argument("-version", action="version", version=__version__, help="show the release and exit")
    _add_output(
        parser.add_argument_group("output (any flag may be written with one dash or two)"), parser.as_tomtom
    )
    _add_selection(parser.add_argument_group("what to report"))
    _add_scoring(parser.add_argument_group("scoring"))
    _add_statistics(parser.add_argument_group("background and null model"), parser.as_tomtom)
    inputs.add_queries_and_targets(parser)
    batch.add_arguments(parser)
    for flag in UNSUPPORTED:
        parser.add_argument(flag, action=_Unsupported, nargs=0, help=argparse.SUPPRESS)


def _add_output(group: argparse._ArgumentGroup, as_tomtom: bool) -> None:
    group.add_argument("-text", action="store_true", help="print the table, and write no folder")
    folder = group if as_tomtom else group.add_mutually_exclusive_group()
    folder.add_argument(
        "-o", action=_Folder, metavar="FOLDER", help="write tomtom.tsv, .xml and .html in a new folder"
    )
    folder.add_argument(
        "-oc",
        action=_Folder,
        metavar="FOLDER",
        help=f"the same, replacing those files if they exist (default {DEFAULT_FOLDER})",
    )
    for format in LOGO_FORMATS:
        group.add_argument(
            f"-{format}",
            action="store_true",
            help=f"add each match's aligned logos as {format.upper()}; slow",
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
        "-time",
        type=number,
        metavar="SECONDS",
        help="stop after this long, and keep the queries that were finished (default 0, no limit)",
    )
    group.add_argument(
        "-thresh",
        dest="threshold",
        type=number,
        metavar="X",
        help=f"report matches with a q value of at most X (default {_DEFAULTS.threshold:g})",
    )
    group.add_argument(
        "-q-thresh", action=_QThreshold, type=number, metavar="X", help="the same, and always a q value"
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
        type=_overlap,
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
        "-xalph",
        action="store_true",
        help="read the targets in the queries' alphabet: RNA as DNA, on both strands, or DNA as RNA",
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


def _add_statistics(group: argparse._ArgumentGroup, as_tomtom: bool) -> None:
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
    if not as_tomtom:
        group.add_argument(
            "--adjust",
            action="store_true",
            help="add two last columns: P and E values that allow for each target's composition. "
            "Tomtom's own small values are several times too small",
        )


def _overlap(text: str) -> int:
    """Read a minimum overlap. 0 is taken as 1, since every alignment has a column."""
    return max(whole_number(text), 1)


class _QThreshold(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        namespace.threshold, namespace.threshold_type = values, "qvalue"


class _Folder(argparse.Action):
    """The last of -o and -oc decides both the folder and whether it may exist."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        namespace.o = namespace.oc = None
        setattr(namespace, self.dest, values)


class _Unsupported(argparse.Action):
    def __call__(
        self, parser: Any, namespace: Any, values: Any, option_string: str | None = None
    ) -> NoReturn:
        flag = self.option_strings[0]
        raise UsageError(f"Tomtom's {flag} is not supported. {UNSUPPORTED[flag]}")


def search_options(arguments: argparse.Namespace, alphabet: Alphabet) -> SearchOptions:
    options = given(
        arguments,
        *("metric", "complete", "threshold", "threshold_type", "min_overlap", "internal", "both_strands"),
        *("pseudocount", "background", "quantile", "null", "max_sites", "seed", "rank_by"),
    )
    if arguments.bfile:
        options["background"] = read_background(arguments.bfile, alphabet)
    return SearchOptions(**options, adjust=not arguments.as_tomtom and arguments.adjust)
