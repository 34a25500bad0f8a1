"""Installing and removing databases.

`install_collection` fetches a collection's package (`index`, `pip_settings`) and reads its data files
(`attract`, `kinases`, `gimme`, `bacteria`). `install_motifs` saves motifs of one's own.
"""

from comparison.library.adding.index import DownloadError, Index, fetch
from comparison.library.adding.installing import (
    check_name,
    install_collection,
    install_motifs,
    remove_database,
)
from comparison.library.adding.package_files import read_files
from comparison.library.adding.pip_settings import configured_index

__all__ = [
    "DownloadError",
    "Index",
    "check_name",
    "configured_index",
    "fetch",
    "install_collection",
    "install_motifs",
    "read_files",
    "remove_database",
]
