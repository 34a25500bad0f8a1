"""`motifweb jaccard`: every pair whose sets of sites overlap by at least the cut-off."""

import argparse
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import Any

from comparison import Database, JaccardMatch, Motif, jaccard_curve, jaccard_scan, jaccard_similarity
from comparison.jaccard.curve import CURVE_P_VALUES
from motifweb.cli import batch, console, inputs, jaccard_flags
from motifweb.cli.errors import UsageError
from motifweb.cli.parsing import given, number
from motifweb.results.tomtom_table import cell

COLUMNS = (
    *("query_id", "target_id", "jaccard", "offset", "overlap", "orientation"),
    *("target_name", "query_p_value", "target_p_value", "discretization"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    jaccard_flags.add_similarity(parser, "report pairs at least this similar; 0 reports every pair")
    group = parser.add_argument_group("close comparison of a few motifs (slower: no pair is skipped)")
    group.add_argument(
        "--query-score",
        type=number,
        metavar="S",
        help="the queries' score threshold, in place of --pvalue; for a matrix that comes with one",
    )
    target = group.add_mutually_exclusive_group()
    target.add_argument("--target-score", type=number, metavar="S", help="the same for the targets")
    target.add_argument(
        "--target-pvalue",
        dest="target_p_value",
        type=number,
        metavar="P",
        help="the targets' P value, where it should differ from the queries'",
    )
    group.add_argument(
        "--curve",
        action="store_true",
        help="add each reported pair's similarity at 13 P values from 1e-6 to 1e-2; "
        "shows whether the strong sites agree, or only the weak ones",
    )
    inputs.add_queries_and_targets(parser)
    batch.add_arguments(parser)


@dataclass(frozen=True)
class Answer:
    """One query's lines of the table, and the lowest discretization behind them."""

    query_id: str
    lines: str
    discretization: float


@dataclass(frozen=True)
class Scan:
    """The job. `sides` holds the thresholds that were set for the queries or the targets alone."""

    options: dict[str, Any]
    sides: dict[str, float]
    curve: bool
    threads: int

    def __call__(self, queries: Sequence[Motif], database: Database) -> Generator[Answer, None, None]:
        for query in queries:
            rows, used = [], [float("inf")]
            for match in self._matches(query, database):
                row = _row(query, match)
                used.append(match.discretization)
                if self.curve:
                    curve = jaccard_curve(query, match.target, CURVE_P_VALUES, **self.options)
                    points = zip(curve.jaccard, curve.reachable, strict=True)
                    row += [f"{value:.10g}" if reachable else "NA" for value, reachable in points]
                    used.append(curve.discretization)
                rows.append(row)
            yield Answer(query.id, console.tsv(rows), min(used))

    def _matches(self, query: Motif, database: Database) -> list[JaccardMatch]:
        if not self.sides:
            return jaccard_scan(query, database, threads=self.threads, **self.options)
        cutoff = self.options.get("cutoff", jaccard_flags.DEFAULTS.cutoff)
        matches = (jaccard_similarity(query, target, **self.options | self.sides) for target in database)
        return sorted((match for match in matches if match.jaccard >= cutoff), key=lambda m: -m.jaccard)


def run(arguments: argparse.Namespace) -> int:
    sides = given(arguments, "query_score", "target_score", "target_p_value")
    if arguments.curve and sides:
        raise UsageError(
            "--curve gives both motifs the same P values, so it takes no threshold for one side."
        )
    job = Scan(jaccard_flags.options(arguments), sides, arguments.curve, arguments.threads)
    source = inputs.Inputs(arguments)
    queries = source.trimmed(source.motifs([arguments.query]))
    database = source.database(arguments.targets)
    inputs.check_queries(queries, database)
    curve_columns = [f"jaccard_{p_value:.0e}" for p_value in CURVE_P_VALUES] if arguments.curve else []
    write = console.headed([*COLUMNS, *curve_columns])

    def take(answer: Answer) -> None:
        write(answer.lines)
        jaccard_flags.warn_if_lowered(arguments, answer.discretization, f"A pair with “{answer.query_id}”")

    batch.run(job, queries, database, arguments.scheduler, take)
    return 0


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
