"""Cluster-Buster: a ">" line with the id, then a row of four counts for each position."""

from collections.abc import Sequence

from comparison.io.formats.jaspar import counts_of
from comparison.io.text import label, one_word
from comparison.motif import Motif


def write(motifs: Sequence[Motif]) -> str:
    lines = []
    for motif in motifs:
        lines.append(f">{one_word(motif.id)} {label(motif.name)}".rstrip())
        lines += map("\t".join, counts_of(motif))
    return "\n".join(lines) + "\n"
