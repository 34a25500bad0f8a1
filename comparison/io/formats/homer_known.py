"""HOMER's knownResults.txt: the enriched known motifs, with their consensus strings but no matrices."""

import math
import re

from comparison.io.collector import Collector
from comparison.io.discovery import log10_of, share_of
from comparison.io.formats import homer
from comparison.io.record import Record, stated_sites
from comparison.io.strings import patterns
from comparison.io.strings.headed import rows_under
from comparison.motif import Discovery

_HEADER = re.compile(r'^"?Motif Name"?[\t,;]"?Consensus"?[\t,;]"?P-value', re.MULTILINE | re.IGNORECASE)


def detect(text: str) -> bool:
    return _HEADER.search(text, 0, 2000) is not None


def read(text: str, collector: Collector) -> None:
    collector.warn(
        "HOMER's table has only consensus strings, which say less than matrices. "
        "The matrices are the .motif files in the folder knownResults."
    )
    for line, row in rows_under(text, "consensus", collector):
        record = Record(
            "HOMER table", row.get("motifname", ""), line, discovery=_discovery(list(row.values()))
        )
        record.name, record.family = homer.factor_and_family(record.id)
        with collector.reading(record):
            consensus = row.get("consensus", "")
            patterns.add(
                record, patterns.positions_of(consensus), patterns.nucleotide_alphabet(consensus), collector
            )


def _discovery(cells: list[str]) -> Discovery:
    """Some headings hold the run's own totals, so the columns are taken by their places."""
    p_value, log_p, _, targets, percent = [*cells, *[""] * 7][2:7]
    exact = stated_sites(log_p.removeprefix("-"))
    log10_p = -exact / math.log(10) if exact else log10_of(p_value)
    return Discovery("HOMER", None, log10_p, stated_sites(targets), share_of(percent.rstrip("%"), 100))
