"""Results as rows. The CSV files and the API's JSON are made from the same ones."""

import csv
from collections.abc import Iterable, Sequence
from dataclasses import replace
from io import StringIO
from typing import Any

from motifweb.figures import Curve
from motifweb.results import tomtom_table
from motifweb.results.clustering import StoredClustering
from motifweb.results.comparison import StoredComparison
from motifweb.results.hits import Hit
from motifweb.results.search import Query, StoredSearch

# One line of a table, by the names of its columns.
Cells = dict[str, Any]

MATCH_COLUMNS = (
    *("query_id", "target_id", "target_name", "database", "family"),
    *("p_value", "e_value", "q_value", "offset", "overlap", "orientation", "jaccard", "rank", "target_url"),
    "target_genes",
)
CURVE_COLUMNS = ("query_id", "target_id", "target_name", "p_value", "jaccard", "reachable")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def match_row(query: Query, hit: Hit) -> Cells:
    target = hit.target
    values = (
        *(query.id, target.id, target.name, target.database, hit.family),
        *(hit.p_value, hit.e_value, hit.q_value, hit.offset, hit.overlap, hit.orientation),
        *(hit.jaccard, hit.rank, target.url, "::".join(target.genes)),
    )
    return dict(zip(MATCH_COLUMNS, values, strict=True))


def matches_csv(search: StoredSearch) -> bytes:
    rows = (match_row(query, hit).values() for query in search.queries() for hit in query.matches)
    return as_csv(MATCH_COLUMNS, rows)


def matches_tsv(search: StoredSearch) -> bytes:
    """Tomtom's columns, and so always Tomtom's alignment."""
    rows = (
        tomtom_table.row(query.motif, replace(hit, **hit.placement("tomtom")._asdict()))
        for query in search.queries()
        for hit in query.matches
    )
    lines = ("\t".join([*map(_as_text, row[:2]), *row[2:]]) + "\n" for row in rows)
    return ("\t".join(tomtom_table.COLUMNS) + "\n" + "".join(lines)).encode()


def curves_csv(query: Query, hits: Sequence[Hit]) -> bytes:
    curves = query.curves(hits)
    rows = [
        (query.id, hit.target.id, hit.target.name, *point.values())
        for hit in hits
        if hit.rank in curves
        for point in curve_rows(curves[hit.rank])
    ]
    return as_csv(CURVE_COLUMNS, rows)


def curve_rows(curve: Curve) -> list[Cells]:
    points = zip(curve.p_values, curve.jaccard, curve.reachable, strict=True)
    return [{"p_value": p, "jaccard": jaccard, "reachable": reachable} for p, jaccard, reachable in points]


def comparison_row(comparison: StoredComparison) -> Cells:
    sides = dict(zip(("first", "second"), comparison.sides, strict=True))
    row: Cells = {f"{name}_id": side.given.motif.id for name, side in sides.items()}
    record = comparison.record
    row |= {"jaccard": record["jaccard"], "offset": record["offset"], "overlap": record["overlap"]}
    row["orientation"] = record["orientation"]
    for name, side in sides.items():
        row |= {f"{name}_score": side.score, f"{name}_p_value": side.p_value, f"{name}_shared": side.shared}
    return row


def similarity_csv(clustering: StoredClustering) -> bytes:
    ids = [motif.id for motif in clustering.motifs]
    rows = zip(ids, clustering.similarity.tolist(), strict=True)
    return as_csv(["motif_id", *ids], ([id, *row] for id, row in rows))


def rows_csv(rows: Sequence[Cells]) -> bytes:
    return as_csv(list(rows[0]), (row.values() for row in rows))


def as_csv(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> bytes:
    text = StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_as_text, header))
    writer.writerows([_as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    content = text.getvalue()
    # Excel needs a byte-order mark to read accents; without accents it would only trouble other readers.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def _as_text(cell: str) -> str:
    """Keep a spreadsheet from running a name as a formula. A lone sign is a strand, and harmless."""
    return f"'{cell}" if len(cell) > 1 and cell.lstrip('" ').startswith(_FORMULA_STARTS) else cell
