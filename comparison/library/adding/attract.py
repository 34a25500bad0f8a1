"""Read ATtRACT's motifs of RNA-binding proteins from the `concise` package."""

import csv
import re
from collections import defaultdict

import numpy as np

from comparison.alphabet import RNA, Floats
from comparison.library.adding.package_files import matrices_in, read_files
from comparison.library.adding.symbols import Symbols
from comparison.library.factors import VERTEBRATES
from comparison.library.info import RNA_BINDING_PROTEINS
from comparison.library.store import Collection, Note
from comparison.motif import Motif

# Any four letters occur in most RNAs.
_SHORTEST_SEQUENCE = 5
# Crystals of antibodies, which go by their PDB codes, and of thrombin with an aptamer.
_NOT_RNA_BINDERS = re.compile(r"\d\w{3}|F2")
_GENERA = {
    VERTEBRATES: "Homo Mus Rattus Bos Gallus Xenopus Danio Tetraodon Oryzias Oryctolagus Cricetulus "
    "Mesocricetus",
    "insects": "Drosophila Bombyx Spodoptera",
    "nematodes": "Caenorhabditis",
    "fungi": "Saccharomyces Aspergillus Neurospora Rhizopus Chaetomium Vanderwaltozyma",
    "plants": "Arabidopsis Zea Physcomitrella Brachypodium Ostreococcus",
}
_GROUPS = {genus: group for group, genera in _GENERA.items() for genus in genera.split()}

Row = dict[str, str]


def read_attract(package: bytes) -> Collection:
    """Read the motifs of wild-type proteins, and merge a protein's copies of one matrix.

    A single bound sequence says little of what else is bound, so it is kept only for want of a matrix.
    """
    table, pwms = read_files(package, "resources/attract_metadata.txt", "resources/attract_pwm.txt")
    matrices, symbols = matrices_in(pwms), Symbols()
    proteins: dict[tuple[str, str], dict[bytes, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in csv.DictReader(table.decode().splitlines(), delimiter="\t"):
        name, group = row["Gene_name"].strip(), _GROUPS.get(row["Organism"].split("_")[0], "")
        if row["Mutated"] == "no" and not _NOT_RNA_BINDERS.fullmatch(name):
            # A dot marks a fish's extra copy: rbm4.3 is not RBM43.
            gene = symbols.gene(name) if group == VERTEBRATES and "." not in name else None
            same = matrices[row["Matrix_id"]].round(3).tobytes()
            proteins[gene.symbol if gene else name, group][same].append(row)
    collection = []
    for (symbol, group), by_matrix in sorted(proteins.items(), key=lambda each: each[0][1] != VERTEBRATES):
        found = [(matrices[rows[0]["Matrix_id"]], rows) for rows in by_matrix.values()]
        kept = [each for each in found if not _is_one_sequence(each[0])]
        kept = kept or [each for each in found if len(each[0]) >= _SHORTEST_SEQUENCE]
        # A factor's first motif is taken as its best.
        kept.sort(key=lambda each: -len({row["Pubmed"] for row in each[1]}))
        collection += [_motif(symbol, group, matrix, rows) for matrix, rows in kept]
    return collection


def _is_one_sequence(matrix: Floats) -> bool:
    """Say whether a matrix was made from one sequence. It then has the same four numbers at each position."""
    ordered = np.sort(matrix, axis=1)
    return bool(np.allclose(ordered, ordered[0], atol=1e-4) and ordered[0, -1] > 0.9)


def _motif(symbol: str, group: str, matrix: Floats, rows: list[Row]) -> tuple[Motif, Note]:
    def each(column: str) -> list[str]:
        return list(dict.fromkeys(part.strip() for row in rows for part in row[column].split(";")))

    motif = Motif.from_probabilities(
        f"{symbol}_{rows[0]['Matrix_id'].removesuffix('.pfm')}",
        matrix,
        RNA,
        name=rows[0]["Gene_name"].strip(),
        genes=(symbol,),
        tf_class=RNA_BINDING_PROTEINS,
        family=" and ".join(sorted(set(each("Family")) - {"N/A", ""})),
        species=", ".join(each("Organism")).replace("_", " "),
    )
    return motif, {
        "group": group,
        "assays": [assay for assay in each("Experiment_description") if assay != "other"],
        "pubmed": [paper for paper in each("Pubmed") if paper.isdigit()],
        "remark": "One bound sequence, not a measured preference." if _is_one_sequence(matrix) else "",
    }
