"""`motifweb threshold`: the score threshold for a P value, or the P value of a score."""

import argparse

from comparison import Motif
from comparison.jaccard import Threshold, finest_threshold, score_threshold
from motifweb.cli import console, inputs, jaccard_flags
from motifweb.cli.parsing import given
from motifweb.results.tomtom_table import cell

COLUMNS = ("motif_id", "score", "p_value", "motif_name", "asked", "discretization")
# These scores go to scanners, which do not round the weights. It is MACRO-APE's default for the same task.
DISCRETIZATION = 10_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    known = parser.add_argument_group("what you have").add_mutually_exclusive_group(required=True)
    advice = "find the score that a random sequence reaches with probability P, to use in a scan"
    jaccard_flags.add_several(known, "--pvalue", "p_values", "P", advice)
    advice = "find the probability that a random sequence scores S or more"
    jaccard_flags.add_several(known, "--score", "scores", "S", advice)
    jaccard_flags.add_scores(parser, f"{DISCRETIZATION}, or less if that would take too long")
    inputs.add_files(parser)
    parser.usage = "%(prog)s [flags] FILE... (--pvalue P | --score S)"


def run(arguments: argparse.Namespace) -> int:
    kind, values = ("p_value", arguments.p_values) if arguments.p_values else ("score", arguments.scores)
    source = inputs.Inputs(arguments)
    write = console.headed(COLUMNS)
    for motif in source.trimmed(source.motifs(arguments.files)):
        found = {value: _threshold(motif, arguments, {kind: value}) for value in values}
        write(console.tsv(_row(motif, value, *each) for value, each in found.items()))
        used = min(step for _, step in found.values())
        if arguments.discretization is None and used < DISCRETIZATION:
            console.warn(f"“{motif.id}” would take too long, so the discretization was lowered to {used:g}.")
    return 0


def _threshold(
    motif: Motif, arguments: argparse.Namespace, asked: dict[str, float]
) -> tuple[Threshold, float]:
    """Compute a threshold, and give its discretization. One that the user set is never lowered."""
    options = given(arguments, "background", "boundary") | asked
    if arguments.discretization is None:
        return finest_threshold(motif, DISCRETIZATION, **options)
    return score_threshold(
        motif, discretization=arguments.discretization, **options
    ), arguments.discretization


def _row(motif: Motif, asked: float, found: Threshold, discretization: float) -> list[str]:
    score, p_value, *rest = (f"{value:.10g}" for value in (found.score, found.p_value, asked, discretization))
    return [cell(motif.id), score, p_value, cell(motif.name), *rest]
