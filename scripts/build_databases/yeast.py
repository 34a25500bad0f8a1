"""The systematic names and aliases of budding yeast's factors, from the GenBank records of its genome."""

import re
import zipfile
from collections.abc import Iterable
from pathlib import Path

_GENE = re.compile(r"^ {5}gene .*\n((?: {21}.*\n)+)", re.MULTILINE)
_QUALIFIER = re.compile(r'/(gene|locus_tag|gene_synonym)="([^"]*)"')


def gene_table(genome: Path, symbols: Iterable[str]) -> str:
    """Give a table with a row for each symbol that is a gene's name, its locus, or one gene's synonym."""
    genes: list[list[str]] = []
    with zipfile.ZipFile(genome) as archive:
        for name in sorted(name for name in archive.namelist() if name.endswith(".gb")):
            for feature in _GENE.findall(archive.read(name).decode().replace("\r", "")):
                fields: dict[str, str] = dict(_QUALIFIER.findall(feature))
                synonyms = re.findall(r"[^;\s]+", fields.get("gene_synonym", ""))
                genes.append([fields["locus_tag"], fields.get("gene", fields["locus_tag"]), *synonyms])
    official = {name: gene for gene in genes for name in gene[:2]}
    rows = ["organism\tsymbol\tsystematic_name\taliases"]
    for symbol in sorted(set(symbols)):
        key = symbol.upper()
        meant = [official[key]] if key in official else [gene for gene in genes if key in gene]
        if len(meant) == 1:
            [gene] = meant
            own = [name for name in gene[1:] if official.get(name, gene) is gene]
            aliases = [name for name in own if name not in (key, gene[0])]
            rows.append(f"fungi\t{symbol}\t{gene[0]}\t{','.join(aliases)}")
    return "\n".join(rows) + "\n"
