"""Turn paths and bytes into documents: open folders, archives and workbooks, and decode text."""

from comparison.io.unpack.decoding import as_text, tidy
from comparison.io.unpack.documents import (
    HDF5,
    MOTIF_EXTENSION,
    NPY,
    PIPELINE_MOTIF,
    Content,
    Document,
    Unpacker,
)
from comparison.io.unpack.run_names import stem_of

__all__ = [
    "HDF5",
    "MOTIF_EXTENSION",
    "NPY",
    "PIPELINE_MOTIF",
    "Content",
    "Document",
    "Unpacker",
    "as_text",
    "stem_of",
    "tidy",
]
