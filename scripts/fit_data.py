"""Rebuild the data that identification takes from other packages: labelled motifs, and repeats.

Run `python -m scripts.fit_data`. It gets the packages as `scripts.build_databases` does.
"""

import argparse
import gzip
import json
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from comparison import Database
from comparison.interpret.identity.site_types import DATA
from comparison.library import human_genes
from comparison.library.organisms import ORGANISMS
from scripts.build_databases.archives import PYJASPAR, Archives, Package
from validation.labelled import CALIBRATED

LABELLED = Path(__file__).resolve().parent.parent / "validation" / "data" / "labelled.json.gz"
NCBI_DATA = Package(
    "ncbi-data",
    "ncbi-data_6.1.20170106+dfsg1-10_all.deb",
    "354cc0c37faae65a6f32b301f18611a19e496ff32e364dff8ad00013a1710be0",
    3_556_660,
)
MODELS_OF_A_FACTOR = 3
# The adapters are Illumina's TruSeq (two), Nextera and small RNA ones.
OTHER_SEQUENCES = [
    ("adapter", "AGATCGGAAGAGCACACGTCTGAACTCCAGTCA"),
    ("adapter", "AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGT"),
    ("adapter", "CTGTCTCTTATACACATCT"),
    ("adapter", "TGGAATTCTCGGGTGCCAAGG"),
]
Record = dict[str, Any]


def bpnet(db: sqlite3.Connection) -> Iterator[Record]:
    """Read each factor's summary profile, and the main motif of a few of its single experiments."""
    seen: Counter[str] = Counter()
    for table in ("dl_profile_summary", "dl_model"):
        for id, name, text in db.execute(
            f"SELECT base_id, tf_name, matrix_data FROM {table} JOIN dl_matrix "
            "ON motif_id = primary_motif_id AND matrix_type = 'PFM' ORDER BY base_id"
        ):
            seen[name] += 1
            if seen[name] <= 1 + MODELS_OF_A_FACTOR:
                rows = [[float(x) for x in json.loads(text)[letter].split()] for letter in "ACGT"]
                yield {"id": id, "source": "BPNet", "gene": name, "counts": np.transpose(rows).tolist()}


def annotations(db: sqlite3.Connection) -> dict[int, dict[str, str]]:
    """Read each matrix's tags, such as its class and its assay (`type`), by the matrix's key."""
    tags: dict[int, dict[str, str]] = defaultdict(lambda: defaultdict(str))
    for key, tag, value in db.execute("SELECT id, tag, val FROM matrix_annotation"):
        tags[key][tag] = value or ""
    return tags


def matrices(db: sqlite3.Connection, organism: str) -> Iterator[Record]:
    """Read an organism's matrices, newest first: UNVALIDATED, and every version in CORE."""
    tags = annotations(db)
    rows: dict[int, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for key, letter, count in db.execute("SELECT id, row, val FROM matrix_data ORDER BY id, col"):
        rows[key][letter].append(float(count))
    for key, base, version, name, collection in db.execute(
        "SELECT id, base_id, version, name, collection FROM matrix ORDER BY base_id, version DESC"
    ):
        if tags[key]["tax_group"] == organism:
            yield {
                "id": f"{base}.{version}",
                "source": "superseded" if collection == "CORE" else "unvalidated",
                "gene": name.upper() if organism == "vertebrates" else name,
                "class": tags[key]["class"],
                "family": tags[key]["family"],
                "assay": tags[key]["type"],
                "counts": np.transpose([rows[key][letter] for letter in "ACGT"]).tolist(),
            }


def runs(counts: Any) -> set[bytes]:
    """List every four columns in a row, on both strands. A trimmed copy of a matrix shares them."""
    matrix = np.round(counts)
    return {m[i : i + 4].tobytes() for m in (matrix, matrix[::-1, ::-1]) for i in range(len(matrix) - 3)}


def labelled(db: sqlite3.Connection, organism: str) -> Record:
    """Collect an organism's motifs of one gene each that copy no target, and the assay of each target."""
    is_vertebrate = organism == "vertebrates"
    targets = Database.bundled(*ORGANISMS[organism].databases)
    records = [*(bpnet(db) if is_vertebrate else ()), *matrices(db, organism)]
    taken = set().union(*(runs(motif.counts) for motif in targets))
    kept = []
    for record in records:
        own = runs(record["counts"])
        is_one_gene = record["gene"] in human_genes() if is_vertebrate else "::" not in record["gene"]
        if is_one_gene and taken.isdisjoint(own) and np.sum(record["counts"], 1).all():
            taken |= own
            kept.append(record)
    ids = set() if is_vertebrate else {motif.id for motif in targets}
    return {"motifs": kept, "assays": {each["id"]: each["assay"] for each in records if each["id"] in ids}}


def repeats(path: Path) -> str:
    entries = [entry.split() for entry in path.read_text().split(">")[1:]]
    sequences = [(name, "".join(lines).upper()) for name, *lines in entries]
    # Alu's tail is a run of A, and is named as one.
    sequences = [(name, text.rstrip("A") if name == "Alu" else text) for name, text in sequences]
    return "".join(f">{name}\n{text}\n" for name, text in (*sequences, *OTHER_SEQUENCES))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.fit_data", description=__doc__)
    parser.add_argument("--archives", type=Path, metavar="FOLDER", help="keeps the packages")
    folder = parser.parse_args().archives
    with TemporaryDirectory() as scratch:
        archives = Archives(folder or Path(scratch), Path(scratch))
        with closing(sqlite3.connect(archives.extract(PYJASPAR, "JASPAR2026.sqlite"))) as db:
            records = {organism: labelled(db, organism) for organism in CALIBRATED}
        fasta = repeats(archives.extract(NCBI_DATA, "humrep.fsa"))
    LABELLED.write_bytes(gzip.compress(json.dumps(records, separators=(",", ":")).encode(), mtime=0))
    Path(str(DATA / "repeats.fasta.gz")).write_bytes(gzip.compress(fasta.encode(), mtime=0))
    for organism, each in records.items():
        print(organism, Counter(record["source"] for record in each["motifs"]))


if __name__ == "__main__":
    main()
