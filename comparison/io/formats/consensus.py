"""Write a table of ids and consensus strings. The reader of tables of strings reads it back."""

import csv
import io
from collections.abc import Sequence

from comparison.io.strings.patterns import consensus_of
from comparison.io.text import label
from comparison.motif import Motif


def write(motifs: Sequence[Motif]) -> str:
    """Write a header, then each motif's id, consensus and name, with tabs between."""
    text = io.StringIO()
    table = csv.writer(text, delimiter="\t", lineterminator="\n")
    table.writerow(["id", "consensus", "name"])
    table.writerows(
        [label(motif.id), consensus_of(motif.probabilities, motif.alphabet), label(motif.name)]
        for motif in motifs
    )
    return text.getvalue()
