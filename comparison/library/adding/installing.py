"""Install a database in the data folder, whole or not at all, and remove it."""

import os
import re
import secrets
from collections.abc import Callable, Mapping, Sequence

from comparison.alphabet import Alphabet
from comparison.errors import OptionError
from comparison.library.adding.attract import read_attract
from comparison.library.adding.bacteria import read_bacteria
from comparison.library.adding.gimme import read_cisbp, read_homer, read_swissregulon
from comparison.library.adding.kinases import read_kinases
from comparison.library.catalogue import current_catalogue
from comparison.library.info import DatabaseInfo
from comparison.library.installable import Installable
from comparison.library.installed import DETAILS, data_folder, installed_files, installed_folder
from comparison.library.store import SUFFIX, Collection, encode_store
from comparison.motif import Motif

_READERS: dict[str, Callable[[bytes], Collection]] = {
    "attract": read_attract,
    "kinases": read_kinases,
    "cisbp": read_cisbp,
    "homer": read_homer,
    "swissregulon": read_swissregulon,
    "bacteria": read_bacteria,
}


def check_name(name: str) -> None:
    """Raise unless a database may be installed under this name, perhaps in place of an installed one."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}", name):
        raise OptionError(
            f"“{name}” cannot name a database. "
            "Use up to 64 letters, digits, - and _, with a letter or digit first."
        )
    for taken, info in current_catalogue().databases.items():
        if taken.lower() == name.lower() and (taken != name or info.origin != "installed"):
            raise OptionError(f"The name “{taken}” is taken by {_ORIGINS[info.origin]}.")


_ORIGINS = {
    "bundled": "a bundled database",
    "installed": "an installed database",
    "site": "a database that `motifweb manage add_database` gave the site",
}


def install_collection(collection: Installable, package: bytes) -> DatabaseInfo:
    """Install a collection from the content of its package, which `fetch` has checked."""
    details = {detail: getattr(collection, detail) for detail in DETAILS}
    return _save(collection.name, collection.alphabet, details, _READERS[collection.name](package))


def install_motifs(name: str, motifs: Sequence[Motif], alphabet: Alphabet, **details: str) -> DatabaseInfo:
    """Install motifs of one's own. `details` are the title, version, licence, citation and homepage."""
    if details.get("homepage") and not details["homepage"].startswith(("http://", "https://")):
        raise OptionError("The homepage must start with https:// or http://.")
    return _save(name, alphabet, details | {"title": details.get("title") or name}, [(m, {}) for m in motifs])


def _save(name: str, alphabet: Alphabet, details: Mapping[str, str], collection: Collection) -> DatabaseInfo:
    check_name(name)
    content = encode_store({**details, "alphabet": alphabet.name}, collection)
    data_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    installed_folder().mkdir(exist_ok=True)
    unfinished = installed_folder() / f".{name}-{secrets.token_hex(4)}.part"
    try:
        with unfinished.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(installed_folder() / f"{name}{SUFFIX}")
    finally:
        unfinished.unlink(missing_ok=True)
    return current_catalogue(with_site=False).databases[name]


def remove_database(name: str) -> None:
    """Remove an installed database, even a damaged one. Stored results keep their copies of its motifs."""
    files = installed_files()
    if name in files:
        files[name].unlink(missing_ok=True)
        return
    info = current_catalogue().databases.get(name)
    if info is None:
        raise OptionError(
            f"No installed database is named “{name}”. Installed: {', '.join(files) or 'none'}."
        )
    remedy = (
        "cannot be removed" if info.bundled else f"is removed with: motifweb manage remove_database {name}"
    )
    raise OptionError(f"“{name}” is {_ORIGINS[info.origin]}, and {remedy}.")
