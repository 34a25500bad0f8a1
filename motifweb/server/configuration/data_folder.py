"""The data folder, and the secret key and caches that are kept in it."""

import os
import secrets
import tempfile
from pathlib import Path

import platformdirs

from comparison.library import data_folder
from motifweb.server.configuration.variables import text
from motifweb.server.environment import PACKAGE, SettingError

MIN_KEY_LENGTH = 32


def can_write(folder: Path) -> bool:
    """Make a folder if it is missing, and return whether a file can be written in it."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def writable_data_folder() -> Path:
    """Return the data folder, or raise SettingError if it cannot be written."""
    folder = data_folder()
    if not can_write(folder):
        raise SettingError(
            f"Cannot write to the data folder {folder}. Set MOTIFWEB_DATA_DIR to a folder that you can write."
        )
    return folder


def place_caches() -> None:
    """Keep compiled kernels and the font list in the data folder when their usual places are read-only.

    Otherwise each start would compile again. Call this before a kernel is called or Matplotlib is imported.
    """
    user_cache = platformdirs.user_cache_path()
    kernels_have_a_place = can_write(PACKAGE.parent / "comparison" / "__pycache__") or can_write(user_cache)
    if not kernels_have_a_place:
        os.environ.setdefault("NUMBA_CACHE_DIR", str(data_folder() / "cache" / "numba"))
    if not (can_write(user_cache) and can_write(platformdirs.user_config_path())):
        os.environ.setdefault("MPLCONFIGDIR", str(data_folder() / "cache" / "matplotlib"))


def secret_key() -> str:
    """Return MOTIFWEB_SECRET_KEY, or else a key that is generated once and kept in the data folder."""
    key, source = text("SECRET_KEY"), "MOTIFWEB_SECRET_KEY"
    if not key:
        path = data_folder() / "secret_key"
        try:
            if not path.exists():
                _publish_new_key(writable_data_folder() / path.name)
            key, source = path.read_text(encoding="ascii", errors="replace").strip(), str(path)
        except OSError as error:
            raise SettingError(
                f"Cannot use {path}: {error.strerror}. Set MOTIFWEB_DATA_DIR to a folder of your own."
            ) from None
    if len(key) < MIN_KEY_LENGTH:
        raise SettingError(
            f"The secret key in {source} is shorter than {MIN_KEY_LENGTH} characters. Make one with: "
            'python3 -c "import secrets; print(secrets.token_urlsafe(48))"'
        )
    return key


def _publish_new_key(path: Path) -> None:
    """Write a new key atomically. If several processes start together, the first one's key is kept."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent)  # Readable by its owner alone.
    try:
        with os.fdopen(descriptor, "w", encoding="ascii") as file:
            file.write(secrets.token_urlsafe(48) + "\n")
            file.flush()
            os.fsync(file.fileno())
        os.link(draft, path)
    except FileExistsError:
        pass
    except OSError:  # FAT and some network drives have no links.
        if not path.exists() and Path(draft).stat().st_size:
            Path(draft).rename(path)
    finally:
        Path(draft).unlink(missing_ok=True)
