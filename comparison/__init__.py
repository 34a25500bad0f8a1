"""Compare sequence motifs by Tomtom's statistics and MACRO-APE's Jaccard similarity.

The names listed here are the public interface; submodules are internal.
"""

from comparison.alphabet import DNA, PROTEIN, RNA, Alphabet
from comparison.database import Database
from comparison.errors import ComparisonError, FormatError, LimitError, MotifError, OptionError
from comparison.motif import Motif
from comparison.version import __version__

__all__ = [
    "DNA",
    "PROTEIN",
    "RNA",
    "Alphabet",
    "ComparisonError",
    "Database",
    "FormatError",
    "LimitError",
    "Motif",
    "MotifError",
    "OptionError",
    "__version__",
]
