"""`motifweb jaccard`: every pair whose sets of sites overlap by at least the cut-off."""

import argparse
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import Any

from comparison import Database, Motif
from comparison.interpret.cautions import scan_cautions, set_cautions
from comparison.jaccard import (
    CURVE_P_VALUES,
    AllPairs,
    JaccardMatch,
    JaccardOptions,
    jaccard_curve,
    jaccard_scan,
    jaccard_similarity,
)
from motifweb.cli import batch, console, inputs, jaccard_flags
from motifweb.cli.errors import UsageError
from motifweb.cli.parsing import given, integer, number
from motifweb.results.tomtom_table import cell

COLUMNS = (
    *("query_id", "target_id", "jaccard", "offset", "overlap", "orientation"),
    *("target_name", "query_p_value", "target_p_value", "discretization"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--matrix",
        action="store_true",
        help="print the square matrix of distances (1 − similarity) between all the motifs given",
    )
    cutoff = jaccard_flags.DEFAULTS.cutoff
    advice = f"report pairs at least this similar; 0 reports every pair (default {cutoff:g})"
    jaccard_flags.add_similarity(parser, advice, several_p_values=True)
    group = parser.add_argument_group("close comparison of a few motifs (slower: no pair is skipped)")
    group.add_argument(
        "--query-score",
        type=number,
        metavar="S",
        help="count sequences that score S or more as the query's sites, in place of --pvalue",
    )
    target = group.add_mutually_exclusive_group()
    target.add_argument("--target-score", type=number, metavar="S", help="the same for the targets")
    target.add_argument(
        "--target-pvalue",
        dest="target_p_value",
        type=number,
        metavar="P",
        help="a P value for the targets, if it should differ from that of the queries",
    )
    group.add_argument(
        "--offset",
        type=integer,
        metavar="N",
        help="try only the alignment that puts the query's first column N columns into the target, "
        "and report every pair",
    )
    group.add_argument(
        "--orientation", choices=("+", "-"), help="the target's strand in that alignment (default +)"
    )
    group.add_argument(
        "--curve",
        action="store_true",
        help="add each reported pair's similarity at 13 P values from 1e-6 to 1e-2; "
        "shows whether the strong sites agree, or only the weak ones",
    )
    inputs.add_queries_and_targets(parser, needs_targets=False)
    batch.add_arguments(parser)


@dataclass(frozen=True)
class QueryLines:
    """One query's lines of the table, and the lowest discretization behind them."""

    query_id: str
    lines: str
    discretization: float


@dataclass(frozen=True)
class Scan:
    """Compares each query with the database. Options in `close` make it compare every pair in full."""

    options: dict[str, Any]
    p_values: Sequence[float]
    close: dict[str, Any]
    curve: bool
    threads: int

    @property
    def columns(self) -> list[str]:
        curve = [f"jaccard_{p_value:.0e}" for p_value in CURVE_P_VALUES] if self.curve else []
        return [*COLUMNS, *curve, *(["asked_p_value"] if len(self.p_values) > 1 else [])]

    def __call__(self, queries: Sequence[Motif], database: Database) -> Generator[QueryLines, None, None]:
        for query in queries:
            rows, used = [], [float("inf")]
            for p_value in self.p_values:
                for match in self._matches(query, database, self.options | {"p_value": p_value}):
                    row = _row(query, match)
                    used.append(match.discretization)
                    if self.curve:
                        curve = jaccard_curve(query, match.target, CURVE_P_VALUES, **self.options)
                        points = zip(curve.jaccard, curve.reachable, strict=True)
                        row += [f"{value:.10g}" if reachable else "NA" for value, reachable in points]
                        used.append(curve.discretization)
                    rows.append([*row, f"{p_value:.10g}"] if len(self.p_values) > 1 else row)
            yield QueryLines(query.id, console.tsv(rows), min(used))

    def _matches(self, query: Motif, database: Database, options: dict[str, Any]) -> list[JaccardMatch]:
        if not self.close:
            return jaccard_scan(query, database, threads=self.threads, **options)
        cutoff = options.get("cutoff", 0 if "offset" in self.close else jaccard_flags.DEFAULTS.cutoff)
        matches = (jaccard_similarity(query, target, **options | self.close) for target in database)
        return sorted((match for match in matches if match.jaccard >= cutoff), key=lambda m: -m.jaccard)


def run(arguments: argparse.Namespace) -> int:
    job = _job(arguments)
    source = inputs.Inputs(arguments)
    if arguments.matrix:
        _write_matrix(source.trimmed(source.motifs([arguments.query, *arguments.targets])), job, arguments)
        return 0
    queries = source.queries([arguments.query])
    database = source.database(arguments.targets)
    inputs.check_queries(queries, database)
    console.warn(*scan_cautions(queries, database, arguments.both_strands))
    write = console.headed(job.columns)

    def take(found: QueryLines) -> None:
        write(found.lines)
        jaccard_flags.warn_if_lowered(arguments, found.discretization, f"A pair with “{found.query_id}”")

    batch.run(job, queries, database, arguments.scheduler, take)
    return 0


def _job(arguments: argparse.Namespace) -> Scan:
    """Build the job, and refuse flags that contradict each other before any file is read."""
    close = given(arguments, "query_score", "target_score", "target_p_value", "offset", "orientation")
    asked = arguments.p_values or [jaccard_flags.DEFAULTS.p_value]
    p_values = [JaccardOptions(p_value=p_value).p_value for p_value in dict.fromkeys(asked)]
    if not arguments.targets and not arguments.matrix:
        raise UsageError("Name the targets after the queries, or add --matrix. See motifweb jaccard --help.")
    if "orientation" in close and "offset" not in close:
        raise UsageError("--orientation needs --offset too.")
    if arguments.curve and close:
        raise UsageError(
            "--curve chooses its own P values and alignments, so it cannot be used with --query-score, "
            "--target-score, --target-pvalue or --offset."
        )
    per_pair = close or arguments.curve or arguments.scheduler or arguments.cutoff is not None
    if arguments.matrix and (per_pair or len(p_values) > 1):
        raise UsageError(
            "--matrix compares every pair at one P value, on this machine. It takes no --cutoff, "
            "--scheduler or flag for close comparison."
        )
    return Scan(jaccard_flags.options(arguments), p_values, close, arguments.curve, arguments.threads)


def _write_matrix(motifs: Sequence[Motif], job: Scan, arguments: argparse.Namespace) -> None:
    console.warn(*set_cautions(motifs, arguments.both_strands))
    pairs = AllPairs(motifs, JaccardOptions(p_value=job.p_values[0], **job.options))
    jaccard_flags.warn_if_lowered(arguments, pairs.discretization, "Some pairs")
    ids = [cell(motif.id) for motif in motifs]
    write = console.headed(["motif_id", *ids])
    for id, similarity in zip(ids, pairs.similarity(job.threads), strict=True):
        write(console.tsv([[id, *(f"{1 - value:.10g}" for value in similarity.tolist())]]))


def _row(query: Motif, match: JaccardMatch) -> list[str]:
    return [
        cell(query.id),
        cell(match.target.id),
        f"{match.jaccard:.10g}",
        str(match.offset),
        str(match.overlap),
        match.orientation,
        cell(match.target.name),
        f"{match.query_threshold.p_value:.10g}",
        f"{match.target_threshold.p_value:.10g}",
        f"{match.discretization:g}",
    ]
