"""Human genes whose products bind DNA or RNA, or are protein kinases, as NCBI Gene names them."""

import gzip
import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

DATA = Path(__file__).with_name("data")
GENE_TABLE = DATA / "human-genes.json.gz"


class Gene(NamedTuple):
    """A human gene. `papers` counts its PubMed entries, and `best_motif` is set where JASPAR has several."""

    symbol: str
    ncbi_id: int
    description: str
    aliases: list[str]
    papers: int
    tf_class: str = ""
    family: str = ""
    model_labelled: bool = False
    best_motif: str = ""


@cache
def human_genes() -> dict[str, Gene]:
    """The genes by their official symbols."""
    return {row[0]: Gene(*row) for row in json.loads(gzip.decompress(GENE_TABLE.read_bytes()))}
