"""`motifweb cluster`: group motifs by Jaccard similarity, and choose a representative of each group."""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path

from comparison import Clustering, cluster, write_motifs
from motifweb.cli import batch, console, inputs, jaccard_flags
from motifweb.cli.errors import UsageError
from motifweb.cli.folder import whole_files
from motifweb.results.tomtom_table import cell

COLUMNS = ("cluster", "motif_id", "motif_name", "representative_id", "jaccard", "offset", "orientation")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output, beside the table of clusters")
    group.add_argument("--newick", type=Path, metavar="FILE", help="write the tree, for a tree viewer")
    group.add_argument(
        "--representatives",
        type=Path,
        metavar="FILE",
        help="write one motif of each cluster as MEME: a non-redundant set",
    )
    jaccard_flags.add_similarity(
        parser, "every pair in a cluster is at least this similar; raise it for tighter clusters"
    )
    inputs.add_files(parser)
    batch.add_threads(parser)


def run(arguments: argparse.Namespace) -> int:
    options = jaccard_flags.options(arguments)
    writers = _writers(arguments)
    source = inputs.Inputs(arguments)
    motifs = source.trimmed(source.motifs(arguments.files))
    with whole_files(list(writers)) as files:
        clustering = cluster(motifs, threads=arguments.threads, **options)
        for file, text_of in zip(files, writers.values(), strict=True):
            file.write(text_of(clustering))
    jaccard_flags.warn_if_lowered(arguments, clustering.discretization, "Some pairs")
    console.write(console.tsv([COLUMNS, *_rows(clustering)]))
    return 0


def _writers(arguments: argparse.Namespace) -> dict[Path, Callable[[Clustering], str]]:
    writers: dict[Path, Callable[[Clustering], str]] = {}
    if arguments.newick:
        writers[arguments.newick] = lambda clustering: clustering.newick().rstrip() + "\n"
    if arguments.representatives:
        if arguments.newick and arguments.newick.resolve() == arguments.representatives.resolve():
            raise UsageError("--newick and --representatives name the same file.")
        writers[arguments.representatives] = lambda clustering: write_motifs(clustering.representatives)
    return writers


def _rows(clustering: Clustering) -> Iterator[list[str]]:
    for number, group in enumerate(clustering.clusters, 1):
        for member in group.members:
            motif = clustering.motifs[member]
            offset, orientation = clustering.placements[member]
            yield [
                str(number),
                cell(motif.id),
                cell(motif.name),
                cell(clustering.motifs[group.representative].id),
                f"{clustering.similarity[member, group.representative]:.10g}",
                str(offset),
                orientation,
            ]
