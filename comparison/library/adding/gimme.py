"""Read CIS-BP, HOMER and SwissRegulon from the `gimmemotifs` package."""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from comparison.alphabet import Floats
from comparison.library.adding.package_files import matrices_in, read_files
from comparison.library.adding.symbols import Symbols
from comparison.library.factors import VERTEBRATES
from comparison.library.genes import Gene, human_genes
from comparison.library.store import Collection, Note
from comparison.motif import Motif
from comparison.wording import some_of

Row = dict[str, str]


def read_cisbp(package: bytes) -> Collection:
    """Read CIS-BP. Each motif gets the human factor measured, or else the best-studied inferred one."""
    matrices, factors = _read(package, "CIS-BP")
    symbols, collection = Symbols(), []
    for id, matrix in matrices.items():
        genes = {row["Factor"]: symbols.gene(row["Factor"]) for row in factors[id]}
        measured = [row["Factor"] for row in factors[id] if row["Curated"] == "Y"]
        inferred = [name for name in genes if name not in measured]
        inferred.sort(key=lambda name: -gene.papers if (gene := genes[name]) else 0)
        names = [*measured, *inferred][:1]
        remark = f"Inferred, from a similar binding domain, for {some_of(inferred, 8)}." if inferred else ""
        assays = {row["Evidence"].replace("_", " ") for row in factors[id]} - {"Misc", "JASPAR", "Transfac"}
        motif = _motif(id, matrix, "".join(names), [genes[name] or name for name in names])
        collection.append((motif, _note(motif, assays=sorted(assays), remark=remark), bool(measured)))
    # A factor's first motif is taken as its best.
    return [(motif, note) for motif, note, measured in sorted(collection, key=lambda each: not each[2])]


def read_homer(package: bytes) -> Collection:
    """Read HOMER's motifs. Where the package's table gives no factor, take it from the motif's name."""
    matrices, factors = _read(package, "HOMER")
    symbols, collection = Symbols(lambda gene: gene.tf_class), []
    # The package puts the consensus before each of HOMER's names.
    ids = {heading: heading.partition("_")[2] for heading in matrices}
    uses = Counter(ids.values())
    for heading, id in ids.items():
        name = re.split(r"[(/]", id)[0]
        genes = [
            symbols.gene(each) for each in [row["Factor"] for row in factors[heading]] or name.split(":")
        ]
        known = [gene for gene in genes if gene] if all(genes) else []
        motif = _motif(id if uses[id] == 1 else heading, matrices[heading], name, known)
        assays = ["ChIP-seq"] if "chip-seq" in id.lower() else []
        collection.append((motif, _note(motif, assays=assays, origin=", ".join(re.findall(r"GSE\d+", id)))))
    return collection


def read_swissregulon(package: bytes) -> Collection:
    """Read SwissRegulon's motifs, each of which is named after its factor."""
    matrices, _ = _read(package, "SwissRegulon")
    symbols = Symbols()
    motifs = [_motif(id, matrix, id, [symbols.gene(id) or id]) for id, matrix in matrices.items()]
    return [(motif, _note(motif)) for motif in motifs]


def _read(package: bytes, name: str) -> tuple[dict[str, Floats], dict[str, list[Row]]]:
    matrices, table = read_files(
        package, f"motif_databases/{name}.pfm", f"motif_databases/{name}.motif2factors.txt"
    )
    factors = defaultdict(list)
    for row in csv.DictReader(table.decode().splitlines(), delimiter="\t"):
        factors[row["Motif"]].append(row)
    return matrices_in(matrices), factors


def _motif(id: str, matrix: Floats, name: str, factors: Sequence[Gene | str]) -> Motif:
    symbols = tuple(dict.fromkeys(each if isinstance(each, str) else each.symbol for each in factors))
    genes = [human_genes()[symbol] for symbol in symbols if symbol in human_genes()]
    return Motif.from_probabilities(
        id,
        matrix,
        name=name,
        genes=symbols,
        tf_class="::".join(dict.fromkeys(gene.tf_class for gene in genes if gene.tf_class)),
        family="::".join(dict.fromkeys(gene.family for gene in genes if gene.family)),
    )


def _note(motif: Motif, **facts: Any) -> Note:
    return {key: value for key, value in (facts | {"group": motif.genes and VERTEBRATES}).items() if value}
