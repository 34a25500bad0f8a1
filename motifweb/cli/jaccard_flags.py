"""The flags that `jaccard`, `threshold` and `cluster` share: how a motif becomes a set of words."""

import argparse
from typing import Any

from comparison.jaccard import JaccardOptions
from motifweb.cli import console
from motifweb.cli.parsing import choices_help, given, number, numbers

DEFAULTS = JaccardOptions()

BOUNDARIES = {
    "weak": "reach at least the P value, as MACRO-APE does to compare motifs",
    "strong": "reach at most the P value, as its FindThreshold does; for an upper bound",
}


def add_similarity(parser: argparse.ArgumentParser, cutoff_help: str, several_p_values: bool = False) -> None:
    group = parser.add_argument_group("similarity")
    advice = (
        f"the share of all words that count as a motif's sites (default {DEFAULTS.p_value:g}); "
        "lower it to compare the strongest sites only"
    )
    if several_p_values:
        add_several(group, "--pvalue", "p_values", "P", advice)
    else:
        group.add_argument("--pvalue", dest="p_value", type=number, metavar="P", help=advice)
    group.add_argument("--cutoff", type=number, metavar="J", help=cutoff_help)
    group.add_argument(
        "--norc",
        dest="both_strands",
        action="store_false",
        help="leave out reverse complements; for motifs whose strand matters",
    )
    add_scores(parser)


def add_several(group: argparse._ActionsContainer, flag: str, dest: str, metavar: str, advice: str) -> None:
    advice += "; for several, repeat it or put commas between"
    group.add_argument(flag, dest=dest, action="extend", type=numbers, metavar=metavar, help=advice)


def add_scores(parser: argparse.ArgumentParser, default: str = f"{DEFAULTS.discretization:g}") -> None:
    group = parser.add_argument_group("scores")
    group.add_argument(
        "--discretization",
        type=number,
        metavar="D",
        help=f"round weights up to steps of 1/D (default {default}); more is finer but slower",
    )
    group.add_argument(
        "--background",
        type=numbers,
        metavar="A,C,G,T",
        help="letter frequencies, in the alphabet's order; for a skewed genome",
    )
    group.add_argument(
        "--boundary",
        choices=BOUNDARIES,
        help=choices_help(
            f"where no score gives the P value exactly (default {DEFAULTS.boundary})", BOUNDARIES
        ),
    )


def options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Keyword arguments for the library. They are checked here, before any file is read."""
    chosen = given(arguments, "p_value", "cutoff", "discretization", "background", "boundary", "both_strands")
    JaccardOptions(**chosen)
    return chosen


def warn_if_lowered(arguments: argparse.Namespace, used: float | None, subject: str) -> None:
    asked = arguments.discretization or DEFAULTS.discretization
    if used is not None and used < asked:
        console.warn(
            f"{subject} met the work limit: the discretization was lowered from {asked:g} to {used:g}."
        )
