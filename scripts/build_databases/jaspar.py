"""JASPAR's collections, from its SQLite files."""

import sqlite3
from collections import defaultdict
from contextlib import closing
from pathlib import Path

from comparison.library.families import classes_in
from comparison.library.store import Note
from comparison.motif import Motif


def read_collection(path: Path, collection: str, url: str) -> list[tuple[Motif, Note]]:
    """Read the latest version of each matrix, which is JASPAR's non-redundant set."""
    rows: dict[int, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    tags: dict[tuple[int, str], dict[str, None]] = defaultdict(dict)
    with closing(sqlite3.connect(path)) as db:
        for key, letter, count in db.execute("SELECT id, row, val FROM matrix_data ORDER BY id, col"):
            rows[key][letter].append(float(count))
        for key, tag, value in db.execute(
            "SELECT id, tag, val FROM matrix_annotation UNION ALL "
            "SELECT id, 'species', species FROM matrix_species JOIN tax USING (tax_id) UNION ALL "
            "SELECT id, 'uniprot', acc FROM matrix_protein"
        ):
            if value and value.strip():
                tags[key, tag][value.strip()] = None
        latest = db.execute(
            "SELECT id, base_id, max(version), name FROM matrix WHERE collection = ? "
            "GROUP BY base_id ORDER BY base_id",
            (collection,),
        ).fetchall()
    found = []
    for key, base, version, name in latest:
        motif = Motif.from_counts(
            f"{base}.{version}",
            list(zip(*(rows[key][letter] for letter in "ACGT"), strict=True)),
            name=name,
            family="::".join(tags[key, "family"]),
            tf_class="::".join(classes_in("::".join(tags[key, "class"]))),
            species=", ".join(tags[key, "species"]),
            url=url.format(f"{base}.{version}"),
        )
        papers = [each.strip() for value in tags[key, "medline"] for each in value.split(",")]
        remarks = [*tags[key, "comment"]]
        for start, end in zip(
            tags[key, "start_relative_to_tss"], tags[key, "end_relative_to_tss"], strict=True
        ):
            remarks.append(f"Starts at {start} and ends at {end}, counted from the transcription start.")
        note = {
            "group": "".join(tags[key, "tax_group"]),
            "assays": [*tags[key, "type"]],
            "pubmed": [paper for paper in papers if paper.isdigit()],
            "uniprot": [each for each in tags[key, "uniprot"] if each.isalnum()],
            "origin": ", ".join(tags[key, "source"]),
            "remark": " ".join(remark for remark in remarks if remark != "-"),
        }
        found.append((motif, {name: value for name, value in note.items() if value}))
    return found


def read_classes(path: Path) -> list[tuple[str, str, str]]:
    """Read the name, class and family of vertebrate factors, many of which have no matrix in JASPAR."""
    query = (
        "SELECT tf_name, coalesce(class, ''), coalesce(family, '') FROM dl_tf_annotation "
        "WHERE tax_group = 'vertebrates' ORDER BY id"
    )
    with closing(sqlite3.connect(path)) as db:
        return db.execute(query).fetchall()
