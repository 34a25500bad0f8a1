"""`motifweb cluster`: group similar motifs, and choose a representative of each group."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

from comparison.clustering import CUTOFFS, Clustering, cluster, estimate_bytes
from comparison.interpret.cautions import set_cautions
from comparison.io import write_motifs
from motifweb.cli import batch, console, inputs, jaccard_flags
from motifweb.cli.errors import UsageError
from motifweb.cli.folder import whole_files
from motifweb.cli.parsing import choices_help
from motifweb.results.tomtom_table import cell

MEASURES = {
    "jaccard": "the share of sites that two motifs have in common; use it if you will scan with them",
    "logo": "how alike the logos look; use it for a motif finder's long, shifted or nested motifs",
}
# Each flag that writes a file, with its help and the file's text.
FILES: dict[str, tuple[str, Callable[[Clustering], str]]] = {
    "newick": ("write the tree in Newick format", lambda found: found.newick().rstrip() + "\n"),
    "representatives": (
        "write the most typical motif of each cluster, in MEME format",
        lambda found: write_motifs(found.representatives),
    ),
    "merged": (
        "write the mean of each cluster's aligned motifs, in MEME format",
        lambda found: write_motifs(found.merged),
    ),
}
_JACCARD_ONLY = {
    "p_value": "--pvalue",
    "discretization": "--discretization",
    "background": "--background",
    "boundary": "--boundary",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output, beside the table of clusters")
    for name, (advice, _) in FILES.items():
        group.add_argument(f"--{name}", type=Path, metavar="FILE", help=advice)
    parser.add_argument(
        "--measure",
        choices=MEASURES,
        default="jaccard",
        help=choices_help("how two motifs are compared (default jaccard)", MEASURES),
    )
    defaults = ", ".join(f"{cutoff:g} for {measure}" for measure, cutoff in CUTOFFS.items())
    jaccard_flags.add_similarity(
        parser,
        "any two motifs in a cluster are at least this similar; raise it to get smaller clusters "
        f"(default {defaults})",
    )
    inputs.add_files(parser)
    batch.add_threads(parser)


def run(arguments: argparse.Namespace) -> int:
    options = jaccard_flags.options(arguments)
    for option, flag in _JACCARD_ONLY.items():
        if option in options and arguments.measure != "jaccard":
            raise UsageError(f"{flag} belongs to --measure jaccard, and would change nothing here.")
    paths = _paths(arguments)
    source = inputs.Inputs(arguments)
    motifs = source.trimmed(source.motifs(arguments.files))
    console.warn(*set_cautions(motifs, arguments.both_strands))
    _announce_memory(len(motifs))
    with whole_files(list(paths.values())) as files:
        clustering = cluster(motifs, threads=arguments.threads, measure=arguments.measure, **options)
        for file, name in zip(files, paths, strict=True):
            file.write(FILES[name][1](clustering))
    jaccard_flags.warn_if_lowered(arguments, clustering.discretization, "Some pairs")
    rows = clustering.rows()
    console.write(console.tsv([rows[0], *(map(_shown, row.values()) for row in rows)]))
    return 0


def _announce_memory(motif_count: int) -> None:
    """Say how much memory all pairs will take, once that is enough to matter."""
    megabytes = estimate_bytes(motif_count) / 1e6
    if megabytes >= 1:
        amount = f"{megabytes:.0f} MB" if megabytes < 1000 else f"{megabytes / 1000:,.1f} GB"
        console.note(
            f"Comparing all {math.comb(motif_count, 2):,} pairs of {motif_count:,} motifs. "
            f"Their similarities take {amount} of memory."
        )


def _paths(arguments: argparse.Namespace) -> dict[str, Path]:
    """The file that each output flag names. Two flags may not name one file."""
    paths: dict[str, Path] = {name: path for name in FILES if (path := getattr(arguments, name))}
    seen: dict[Path, str] = {}
    for name, path in paths.items():
        if seen.setdefault(path.resolve(), name) != name:
            raise UsageError(f"--{seen[path.resolve()]} and --{name} name the same file.")
    return paths


def _shown(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float) else cell(str(value))
