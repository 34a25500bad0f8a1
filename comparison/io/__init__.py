"""Reading motifs from whatever a user has, and writing them.

Bytes are unpacked (`archives`) and decoded (`decoding`) into documents. The first format in `table` that
recognises a document reads it, and hands each motif to a `Collector`, which applies the options and limits.
"""

from comparison.io.collector import Reading
from comparison.io.reading import parse_motifs, read_motifs
from comparison.io.record import OVERRIDES
from comparison.io.registry import WRITERS, Writer, write_motifs
from comparison.io.repeated_ids import distinct
from comparison.io.unpack.decoding import as_text

__all__ = [
    "OVERRIDES",
    "WRITERS",
    "Reading",
    "Writer",
    "as_text",
    "distinct",
    "parse_motifs",
    "read_motifs",
    "write_motifs",
]
