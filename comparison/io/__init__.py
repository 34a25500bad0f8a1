"""Read motifs in any format, and write them. `comparison.reading` has the functions that users call.

Files are unpacked into documents (`unpack`). The `registry` offers each to the named `formats`, then to the
general readers of `tables` and `strings`. A reader hands each matrix to the `Collector`, which applies the
options and limits, and has `values` turn its numbers into a motif.
"""

from importlib import import_module

from comparison.io.collector import Reading
from comparison.io.options import OVERRIDES
from comparison.io.repeated_ids import distinct
from comparison.io.unpack import as_text
from comparison.io.writing import WRITERS, WritableFormat, Writer, write_motifs

__all__ = [
    "OVERRIDES",
    "WRITERS",
    "Reading",
    "WritableFormat",
    "Writer",
    "as_text",
    "distinct",
    "write_motifs",
]


def __getattr__(name: str) -> object:
    """Find the two functions that the docstrings of release 1.1 import from here."""
    if name in ("parse_motifs", "read_motifs"):
        return getattr(import_module("comparison"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
