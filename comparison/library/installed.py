"""Databases that a user installed: one file each, in the data folder."""

import os
from contextlib import suppress
from pathlib import Path

import platformdirs

from comparison.alphabet import ALPHABETS
from comparison.errors import FormatError
from comparison.library.info import CatalogueEntry, DatabaseInfo
from comparison.library.store import SUFFIX, Store

DETAILS = ("title", "version", "licence", "citation", "homepage", "holds", "organism")

_opened: dict[Path, CatalogueEntry] = {}


def data_folder() -> Path:
    """Where motifweb keeps what it stores: `MOTIFWEB_DATA_DIR`, or the user's data folder."""
    chosen = os.environ.get("MOTIFWEB_DATA_DIR", "").strip()
    if chosen:
        return Path(chosen).expanduser().resolve()
    return platformdirs.user_data_path("motifweb", appauthor=False)


def installed_folder() -> Path:
    return data_folder() / "databases"


def installed_files() -> dict[str, Path]:
    """Each database's file by its name, whether or not it can be read."""
    try:
        return {path.stem: path for path in sorted(installed_folder().iterdir()) if path.suffix == SUFFIX}
    except OSError:
        return {}


def installed_entries() -> tuple[list[CatalogueEntry], list[str]]:
    """The databases that are in the folder now, and a sentence for each file that cannot be read."""
    global _opened
    entries, faults = [], []
    for name, path in installed_files().items():
        try:
            with suppress(FileNotFoundError):  # It was removed a moment ago.
                status = path.stat()
                entries.append(_entry(path, (status.st_ino, status.st_mtime_ns, status.st_size)))
        except OSError as error:
            faults.append(f"The database “{name}” cannot be read: {error.strerror}.")
        except FormatError as error:
            faults.append(f"The database “{name}” cannot be read: {error.cause}.")
    _opened = {installed_folder() / f"{entry.info.name}{SUFFIX}": entry for entry in entries}
    return entries, faults


def _entry(path: Path, stamp: tuple[int, ...]) -> CatalogueEntry:
    if (known := _opened.get(path)) and known.info.stamp == stamp:
        return known
    store = Store(path.stem, path.read_bytes())
    info = DatabaseInfo(
        name=path.stem,
        alphabet=ALPHABETS[store.about["alphabet"]],
        size=store.size(),
        origin="installed",
        stamp=stamp,
        **{detail: store.about.get(detail, "") for detail in DETAILS},
    )
    return CatalogueEntry(info, lambda: store)
