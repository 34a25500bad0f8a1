"""Results as rows. The CSV files and the API's JSON are made from the same ones."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from comparison.interpret.identity import Identity
from comparison.interpret.run import RunReport
from motifweb.results import tomtom_table
from motifweb.results.base import Stored
from motifweb.results.clustering import StoredClustering
from motifweb.results.comparison import StoredComparison
from motifweb.results.curves import fair_point
from motifweb.results.hits import Hit
from motifweb.results.records import CurveRecord
from motifweb.results.search import Query, StoredSearch
from motifweb.results.spreadsheet import as_csv, inert

# One line of a table, by the names of its columns.
Cells = dict[str, Any]

MATCH_COLUMNS = (
    *("query_id", "target_id", "target_name", "database", "family"),
    *("p_value", "e_value", "q_value", "offset", "overlap", "orientation", "jaccard", "rank", "target_url"),
    "target_genes",
)
CURVE_COLUMNS = ("query_id", "target_id", "target_name", "p_value", "jaccard", "reachable")
# These follow the others from format 3 on. An older result's tables stay as they were.
ADJUSTED_COLUMNS = ("adjusted_p_value", "adjusted_e_value")
FAIR_COLUMNS = ("fair_p_value", "fair_jaccard")


def match_row(query: Query, hit: Hit) -> Cells:
    target = hit.target
    values = (
        *(query.id, target.id, target.name, target.database, hit.family),
        *(hit.p_value, hit.e_value, hit.q_value, hit.offset, hit.overlap, hit.orientation),
        *(hit.jaccard, hit.rank, target.url, "::".join(target.genes)),
    )
    row = dict(zip(MATCH_COLUMNS, values, strict=True))
    return row | {name: getattr(hit, name) for name in _since_format_3(query.search, ADJUSTED_COLUMNS)}


def matches_csv(search: StoredSearch) -> bytes:
    rows = (match_row(query, hit).values() for query in search.queries() for hit in query.matches)
    return as_csv(MATCH_COLUMNS + _since_format_3(search, ADJUSTED_COLUMNS), rows)


def matches_tsv(search: StoredSearch) -> bytes:
    """Write the matches in Tomtom's columns, and so always with Tomtom's alignment."""
    rows = (
        tomtom_table.row(query.motif, replace(hit, **hit.placement("tomtom")._asdict()))
        for query in search.queries()
        for hit in query.matches
    )
    lines = ("\t".join([*map(inert, row[:2]), *row[2:]]) + "\n" for row in rows)
    return ("\t".join(tomtom_table.COLUMNS) + "\n" + "".join(lines)).encode()


def curves_csv(query: Query, hits: Sequence[Hit]) -> bytes:
    curves = query.curve_records(hits)
    rows = [
        (query.id, hit.target.id, hit.target.name, *point.values())
        for hit in hits
        if hit.rank in curves
        for point in curve_rows(query.search, curves[hit.rank])
    ]
    return as_csv(CURVE_COLUMNS + _since_format_3(query.search, FAIR_COLUMNS), rows)


def curve_rows(stored: Stored, curve: CurveRecord) -> list[Cells]:
    """List MACRO-APE's similarity at each P value, beside the nearest point of the curve that is drawn."""
    fair_columns = _since_format_3(stored, FAIR_COLUMNS)
    return [
        {"p_value": p_value, "jaccard": jaccard, "reachable": reachable}
        | dict(zip(fair_columns, fair_point(curve, p_value), strict=False))
        for p_value, jaccard, reachable in zip(
            curve["p_values"], curve["jaccard"], curve["reachable"], strict=True
        )
    ]


def _since_format_3(stored: Stored, columns: tuple[str, ...]) -> tuple[str, ...]:
    return columns if stored.result.format_version > 2 else ()


def comparison_row(comparison: StoredComparison) -> Cells:
    sides = dict(zip(("first", "second"), comparison.sides, strict=True))
    row: Cells = {f"{name}_id": side.given.motif.id for name, side in sides.items()}
    record = comparison.record
    row |= {"jaccard": record["jaccard"], "offset": record["offset"], "overlap": record["overlap"]}
    row["orientation"] = record["orientation"]
    for name, side in sides.items():
        row |= {f"{name}_score": side.score, f"{name}_p_value": side.p_value, f"{name}_shared": side.shared}
    if comparison.result.format_version > 2:
        row |= {f"{name}_run": side.given.motif.run for name, side in sides.items()}
    return row


def similarity_csv(clustering: StoredClustering) -> bytes:
    ids = [motif.id for motif in clustering.motifs]
    rows = zip(ids, clustering.similarity.tolist(), strict=True)
    return as_csv(["motif_id", *ids], ([id, *row] for id, row in rows))


def report_cells(report: RunReport) -> Cells:
    """Give a report as the API does."""
    return {
        "headline": report.headline,
        "runs": report.runs,
        "sites": report.site_rows(),
        "sites_by_run": report.run_rows(),
        "other_organism": report.other_organism and report.other_organism.name,
    }


def identity_cells(identity: Identity) -> Cells:
    """Give an identity as the API does."""
    sites = [
        {
            "label": site.label,
            "site_type": site.site_type,
            "description": site.description,
            "confidence": site.confidence,
            "start": site.start,
            "stop": site.stop,
            "candidates": [
                {
                    "gene": each.gene,
                    "share": each.share,
                    "target_id": each.motif.id,
                    "database": each.motif.database,
                    "offset": each.offset,
                    "orientation": each.orientation,
                }
                for each in site.candidates
            ],
            "listed_genes": site.listed_genes,
        }
        for site in identity.sites
    ]
    return {
        "verdict": identity.verdict,
        "label": identity.label,
        "confidence": identity.confidence,
        "factors": identity.factors,
        "explanation": identity.explanation,
        "grade": identity.grade,
        "caveat": identity.caveat,
        "sites": sites,
        "span": identity.span,
        "elsewhere": {key: value for key, value in asdict(identity.elsewhere).items() if value}
        if identity.elsewhere
        else None,
    }
