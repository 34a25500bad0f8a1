"""`motifweb convert`: rewrite motifs in another format, unsmoothed."""

import argparse

from comparison.io import write_motifs
from motifweb.cli import console, inputs
from motifweb.cli.parsing import choices_help

FORMATS = {
    "meme": "probabilities, for the MEME Suite; keeps the alphabet and background",
    "jaspar": "counts, for TFBSTools, Biopython and TOBIAS",
    "transfac": "counts, for RSAT and STAMP",
    "homer": "probabilities, for HOMER",
    "cluster-buster": "counts, for Cluster-Buster and cisTarget",
    "consensus": "a table of ids and IUPAC strings",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--to",
        type=str.lower,
        choices=FORMATS,
        default="meme",
        metavar="FORMAT",
        help=choices_help("the format to write (default meme)", FORMATS),
    )
    inputs.add_files(parser)


def run(arguments: argparse.Namespace) -> int:
    source = inputs.Inputs(arguments)
    console.write(write_motifs(source.trimmed(source.motifs(arguments.files)), arguments.to))
    return 0
