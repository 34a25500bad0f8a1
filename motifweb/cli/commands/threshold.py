"""`motifweb threshold`: the score threshold for a P value, or the P value of a score."""

import argparse

from comparison import score_threshold
from motifweb.cli import console, inputs, jaccard_flags
from motifweb.cli.parsing import given, number
from motifweb.results.tomtom_table import cell

COLUMNS = ("motif_id", "score", "p_value", "motif_name")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    known = parser.add_argument_group("what you have").add_mutually_exclusive_group(required=True)
    known.add_argument(
        "--pvalue",
        dest="p_value",
        type=number,
        metavar="P",
        help="find the score that this share of all words reaches; to scan sequences at a chosen error rate",
    )
    known.add_argument(
        "--score",
        type=number,
        metavar="S",
        help="find the share of all words that score at least S; to judge a threshold or a site",
    )
    jaccard_flags.add_scores(parser)
    inputs.add_files(parser)
    parser.usage = "%(prog)s [flags] FILE... (--pvalue P | --score S)"


def run(arguments: argparse.Namespace) -> int:
    options = given(arguments, "p_value", "score", "discretization", "background", "boundary")
    source = inputs.Inputs(arguments)
    write = console.headed(COLUMNS)
    for motif in source.trimmed(source.motifs(arguments.files)):
        found = score_threshold(motif, **options)
        write(
            console.tsv([[cell(motif.id), f"{found.score:.10g}", f"{found.p_value:.10g}", cell(motif.name)]])
        )
    return 0
