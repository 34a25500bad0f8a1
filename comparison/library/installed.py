"""The databases that a user installed with `motifweb databases add`: one file each, in the data folder."""

import os
from contextlib import suppress
from pathlib import Path

import platformdirs

from comparison.alphabet import ALPHABETS
from comparison.errors import FormatError
from comparison.library.info import CatalogueEntry, DatabaseInfo, Fault
from comparison.library.installable import INSTALLABLE
from comparison.library.store import SUFFIX, Store

DETAILS = ("title", "version", "licence", "citation", "homepage", "holds", "organism")

# Each file is read and checked once, and again only when its stamp (inode, time and size) changes.
_opened: dict[tuple[Path, tuple[int, ...]], CatalogueEntry | Fault] = {}


def data_folder() -> Path:
    """Return the folder in which motifweb stores things: `MOTIFWEB_DATA_DIR`, or the user's data folder."""
    chosen = os.environ.get("MOTIFWEB_DATA_DIR", "").strip()
    if chosen:
        return Path(chosen).expanduser().resolve()
    return platformdirs.user_data_path("motifweb", appauthor=False)


def installed_folder() -> Path:
    return data_folder() / "databases"


def installed_files() -> dict[str, Path]:
    """Map each installed database's name to its file, whether or not the file can be read."""
    try:
        return {path.stem: path for path in sorted(installed_folder().iterdir()) if path.suffix == SUFFIX}
    except OSError:
        return {}


def installed_entries() -> list[CatalogueEntry | Fault]:
    """List the databases that are in the folder now. A file that cannot be read gives a `Fault`."""
    global _opened
    opened, unreadable = {}, []
    for name, path in installed_files().items():
        try:
            with suppress(FileNotFoundError):  # It was removed a moment ago.
                status = path.stat()
                stamp: tuple[int, ...] = (status.st_ino, status.st_mtime_ns, status.st_size)
                opened[path, stamp] = _opened.get((path, stamp)) or _open(path, stamp)
        except OSError as error:
            remedy = "Check that this user may read its file in the data folder"
            unreadable.append(Fault.of(name, str(error.strerror), remedy))
    _opened = opened
    return [*opened.values(), *unreadable]


def _open(path: Path, stamp: tuple[int, ...]) -> CatalogueEntry | Fault:
    name = path.stem
    try:
        store = Store(name, path.read_bytes())
        store.check()
    except FormatError as error:
        remedy = f"Remove it with “motifweb databases remove {name}”, and add it again"
        if name in INSTALLABLE:
            remedy = f"Install it again with “{INSTALLABLE[name].command}”"
        return Fault.of(name, error.cause, remedy)
    info = DatabaseInfo(
        name=name,
        alphabet=ALPHABETS[store.about["alphabet"]],
        size=store.size(),
        origin="installed",
        stamp=stamp,
        **{detail: store.about.get(detail, "") for detail in DETAILS},
    )
    return CatalogueEntry(info, lambda: store)
