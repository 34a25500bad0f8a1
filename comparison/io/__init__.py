"""Reading motifs from whatever a user has, and writing them.

Bytes are unpacked (`archives`) and decoded (`decoding`) into documents. The first format in `table` that
recognises a document reads it, and hands each motif to a `Collector`, which applies the options and limits.
"""

from comparison.io.collector import Reading
from comparison.io.reading import parse_motifs, read_motifs
from comparison.io.registry import WRITERS, write_motifs

__all__ = ["WRITERS", "Reading", "parse_motifs", "read_motifs", "write_motifs"]
