"""TF_Information.txt and RBP_Information.txt, which name the motifs of a bulk download from CIS-BP."""

import re

from comparison.io.collector import Collector
from comparison.io.text import lines_of

_HEADER = re.compile(r"\s*+(TF|RBP)_ID\t(?=[^\n]*\tMotif_ID\b)")


def detect(text: str) -> bool:
    return _HEADER.match(text) is not None


def read(text: str, collector: Collector) -> None:
    """Name each motif for the factor that it was measured on (status D), or else for an inferred one."""
    collector.budget.spend_lines(text.count("\n"))
    lines = lines_of(text)
    keys = [re.sub("^(?:TF|RBP)_", "", key) for key in next(lines).text.strip().split("\t")]
    for line in lines:
        row = dict(zip(keys, line.text.split("\t"), strict=False))
        collector.describe(
            row.get("Motif_ID", ""),
            is_certain=row.get("Status") == "D",
            name=row.get("Name", ""),
            family=row.get("Family_Name", ""),
            species=row.get("Species", "").replace("_", " "),
        )
