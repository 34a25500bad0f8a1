"""The general reader of tables, told the headings of the named formats.

A file that a spreadsheet or a hand has taken out of its format's grammar, or that joins several formats, thus
keeps its names and what they promise.
"""

from comparison.io.collector import Collector
from comparison.io.formats import cisbp, hocomoco, homer, jaspar, psem, uniprobe
from comparison.io.tables import matrices

_HEADINGS = [format.record_of for format in (homer, psem, jaspar, hocomoco, cisbp, uniprobe)]


def detect(text: str) -> bool:
    return matrices.detect(text)


def read(text: str, collector: Collector) -> None:
    matrices.read(text, collector, _HEADINGS)
