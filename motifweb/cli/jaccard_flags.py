"""The flags that `jaccard`, `threshold` and `cluster` share: how a motif becomes a set of words."""

import argparse
from typing import Any

from comparison.jaccard import JaccardOptions
from motifweb.cli import console
from motifweb.cli.parsing import choices_help, given, number, numbers

DEFAULTS = JaccardOptions()

BOUNDARIES = {
    "weak": "take the next larger P value, as MACRO-APE does to compare motifs",
    "strong": "take the next smaller P value, as MACRO-APE's FindThreshold does",
}


def add_similarity(parser: argparse.ArgumentParser, cutoff_help: str, several_p_values: bool = False) -> None:
    """Add the flags that say how motifs are compared."""
    group = parser.add_argument_group("similarity")
    advice = (
        f"the share of all possible sequences that count as a motif's sites (default {DEFAULTS.p_value:g}); "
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
        help="do not try reverse complements; use this if the strand matters",
    )
    add_scores(parser)


def add_several(group: argparse._ActionsContainer, flag: str, dest: str, metavar: str, advice: str) -> None:
    """Add a flag that takes several numbers."""
    advice += "; to give several, separate them with commas"
    group.add_argument(flag, dest=dest, action="extend", type=numbers, metavar=metavar, help=advice)


def add_scores(parser: argparse.ArgumentParser, default: str = f"{DEFAULTS.discretization:g}") -> None:
    """Add the flags that say how words are scored."""
    group = parser.add_argument_group("scores")
    group.add_argument(
        "--discretization",
        type=number,
        metavar="D",
        help=f"round weights up to steps of 1/D (default {default}); a larger D is more exact but slower",
    )
    group.add_argument(
        "--background",
        type=numbers,
        metavar="A,C,G,T",
        help="the frequency of each letter, for example in an AT-rich genome",
    )
    group.add_argument(
        "--boundary",
        choices=BOUNDARIES,
        help=choices_help(
            f"what to do if no score gives the P value exactly (default {DEFAULTS.boundary})", BOUNDARIES
        ),
    )


def options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the keyword arguments for the library. They are checked here, before any file is read."""
    chosen = given(arguments, "p_value", "cutoff", "discretization", "background", "boundary", "both_strands")
    JaccardOptions(**chosen)
    return chosen


def warn_if_lowered(arguments: argparse.Namespace, used: float | None, subject: str) -> None:
    """Warn if a comparison used a coarser discretization than the one asked for."""
    asked = arguments.discretization or DEFAULTS.discretization
    if used is not None and used < asked:
        console.warn(
            f"{subject} would take too long, so the discretization was lowered from {asked:g} to {used:g}."
        )
