"""HOMER's knownResults.txt: the enriched known motifs, with their consensus strings but no matrices."""

import re

from comparison.io.collector import Collector
from comparison.io.formats import homer
from comparison.io.record import Record
from comparison.io.strings import patterns
from comparison.io.strings.headed import rows_under

_HEADER = re.compile(
    r"^(?=.*Motif.Name)(?=.*Consensus)(?=.*\bLog.P.value)|^\W?Motif Name\W+Consensus\W+P-value", re.M | re.I
)


def detect(text: str) -> bool:
    return _HEADER.search(text[:2000]) is not None


def read(text: str, collector: Collector) -> None:
    collector.warn(
        "HOMER's table has only consensus strings, which say less than matrices. "
        "For the matrices, give knownResults.html or the folder knownResults."
    )
    for line, row in rows_under(text, "consensus", collector):
        if not row.get("consensus") and row.get("motifname", "").lower() in ("", "total"):
            continue
        record = Record(
            "HOMER table", row.get("motifname", ""), line, discovery=homer.figures_in(row, is_known=True)
        )
        record.name, record.family = homer.factor_and_family(record.id)
        with collector.reading(record):
            consensus = row.get("consensus", "")
            patterns.add(
                record, patterns.positions_of(consensus), patterns.nucleotide_alphabet(consensus), collector
            )
