"""What the library's pages show: known motifs, the ways to find them, and their look-alikes."""

from motifweb.web.library.index import Family, LibraryIndex, in_reading_order, index_of
from motifweb.web.library.known import KnownMotif
from motifweb.web.library.resemblance import LOOK_ALIKE_E_VALUE, LookAlike, look_alikes
from motifweb.web.library.search import LibraryResults, find

__all__ = [
    "LOOK_ALIKE_E_VALUE",
    "Family",
    "KnownMotif",
    "LibraryIndex",
    "LibraryResults",
    "LookAlike",
    "find",
    "in_reading_order",
    "index_of",
    "look_alikes",
]
