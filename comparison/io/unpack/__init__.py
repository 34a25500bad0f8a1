"""From paths and bytes to documents: folders, archives, encodings and workbooks; and XML, JSON and HDF5."""

from comparison.io.unpack.decoding import as_text, tidy
from comparison.io.unpack.documents import HDF5, NPY, Document, documents_in

__all__ = ["HDF5", "NPY", "Document", "as_text", "documents_in", "tidy"]
