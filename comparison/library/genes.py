"""The names of genes: NCBI Gene's for human ones, and systematic names in Arabidopsis, fly and yeast."""

import csv
import gzip
import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

DATA = Path(__file__).with_name("data")
GENE_TABLE = DATA / "human-genes.json.gz"
YEAST_TABLE = DATA / "yeast-genes.tsv"
LABELLED_TABLE = DATA / "labelled-genes.tsv"
# The species of each group of organisms whose genes have systematic names here.
MODEL_SPECIES = {
    "plants": "Arabidopsis thaliana",
    "insects": "Drosophila melanogaster",
    "fungi": "Saccharomyces cerevisiae",
}


class Gene(NamedTuple):
    """A human gene whose product binds DNA or RNA, or is a protein kinase.

    `papers` counts its PubMed entries, and `best_motif` is set where JASPAR has several. `shared_aliases`
    are those of its aliases that are another gene's official symbol.
    """

    symbol: str
    ncbi_id: int
    description: str
    aliases: list[str]
    papers: int
    ensembl_ids: list[str]
    shared_aliases: list[str]
    tf_class: str = ""
    family: str = ""
    model_labelled: bool = False
    best_motif: str = ""


class GeneNames(NamedTuple):
    """The other names of a gene of one of the `MODEL_SPECIES`."""

    systematic_name: str
    aliases: list[str]
    model_labelled: bool


@cache
def human_genes() -> dict[str, Gene]:
    """Give the human genes by their official symbols."""
    return {row[0]: Gene(*row) for row in json.loads(gzip.decompress(GENE_TABLE.read_bytes()))}


@cache
def gene_names() -> dict[tuple[str, str], GeneNames]:
    """Give the names of the model species' genes, by JASPAR's symbol and the group of organisms."""
    names = {}
    for path in (YEAST_TABLE, LABELLED_TABLE):
        with path.open(encoding="utf-8") as table:
            for row in csv.DictReader(table, delimiter="\t"):
                aliases = row["aliases"].split(",") if row["aliases"] else []
                entry = GeneNames(row["systematic_name"], aliases, path == LABELLED_TABLE)
                names[row["symbol"], row["organism"]] = entry
    return names
