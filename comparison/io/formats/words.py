"""The last reader, for text without numbers: a list of names, or else strings of letters."""

from comparison.io.collector import Collector
from comparison.io.formats import known_motifs
from comparison.io.strings import sequences


def detect(text: str) -> bool:
    """Take any text, so as to say why one that is nothing else is no motif."""
    return True


def read(text: str, collector: Collector) -> None:
    if not known_motifs.read_names(text, collector):
        sequences.read(text, collector)
