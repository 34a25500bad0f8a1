"""HOCOMOCO's CORE collection. Its file holds only ids and counts, so the rest comes from the ids."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from comparison.library.store import Note
from comparison.motif import Motif
from scripts.build_databases import labels
from scripts.build_databases.annotation import Annotation

_ASSAYS = {
    "P": "ChIP-seq",
    "S": "HT-SELEX",
    "M": "Methyl-HT-SELEX",
    "G": "GHT-SELEX",
    "I": "SMiLE-seq",
    "B": "PBM",
}


def read_symbols(tables: Iterable[Path]) -> dict[str, str]:
    """Read the gene of each UniProt entry name from the factor tables of earlier releases."""
    rows = [line.split("\t") for table in tables for line in table.read_text().splitlines()[1:]]
    return {motif.split("_")[0]: factor for motif, factor, *_ in rows}


def read_core(
    path: Path, url: str, symbols: Mapping[str, str], jaspar: Iterable[Motif], annotation: Annotation
) -> list[tuple[Motif, Note]]:
    """Read the motifs. One that shares its name with a motif of `jaspar` takes that one's family."""
    families = {motif.name.upper(): motif.family for motif in jaspar}
    found = []
    for block in path.read_text().split(">")[1:]:
        id, *lines = block.strip().splitlines()
        name, _, _, assays, quality = id.split(".")
        counts = list(zip(*([float(x) for x in line.split()] for line in lines), strict=True))
        motif = Motif.from_counts(id, counts, name=name, family=families.get(name, ""), url=url.format(id))
        symbol = annotation.symbol(symbols.get(name, "")) or annotation.symbol(name)
        if not symbol:
            raise SystemExit(f"{name} has no gene symbol. Add it to labels.py.")
        motif = annotation.annotated(motif, [symbol])
        if not motif.tf_class:
            raise SystemExit(f"{symbol} has no class. Add it to labels.py.")
        note: Note = {
            "group": "vertebrates",
            "assays": [_ASSAYS[code] for code in assays],
            "quality": quality,
        }
        if name != symbol:
            note["other_names"] = [name]
        found.append((motif, note | ({"model_labelled": True} if name in labels.SYMBOLS else {})))
    return found
