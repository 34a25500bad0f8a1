"""Where compiled kernels are kept, and what is said when they cannot be."""

import hashlib
import logging
import os
import secrets
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

import platformdirs

INSTALL = Path(__file__).resolve().parent.parent / "__pycache__"
_CHECKSUM_BYTES = 32
_CHOOSE_A_FOLDER = (
    "Set NUMBA_CACHE_DIR to a permanent folder that you can write, or ask the owner of the install to run: "
    "motifweb compile"
)

_may_compile = ContextVar("may_compile", default=True)


class NotCompiled(BaseException):
    """A kernel was called under `cached_only`, and no cache has it.

    It is no `Exception`, so that neither Numba nor the caller of a kernel takes it for a fault to handle.
    """


@dataclass
class CacheReport:
    """The folders that hold this process's kernels, and the first fault in keeping or loading one."""

    folders: set[Path] = field(default_factory=set)
    fault: str = ""


_report = CacheReport()


def cache_report() -> CacheReport:
    """Return where this process has found or saved kernels, and any fault in doing so."""
    return _report


@contextmanager
def cached_only() -> Iterator[None]:
    """Within this block, a kernel that would have to be compiled raises `NotCompiled`."""
    token = _may_compile.set(False)
    try:
        yield
    finally:
        _may_compile.reset(token)


def before_compiling(name: str) -> None:
    """Raise `NotCompiled` if this is inside `cached_only`."""
    if not _may_compile.get():
        raise NotCompiled(name)


def read(name: str) -> bytes | None:
    """Return the first copy of a file whose checksum is right. Damaged code would crash the process."""
    for folder in _folders():
        with suppress(OSError):
            stored = (folder / name).read_bytes()
            checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if checksum == _checksum(name, content):
                _report.folders.add(folder)
                return content
    return None


def write(name: str, content: bytes) -> None:
    """Put a file in the first folder that takes it."""
    faults = []
    for folder in _folders(create=True):
        try:
            _replace(folder / name, _checksum(name, content) + content)
        except OSError as error:
            faults.append(f"{folder}: {error.strerror}")
            continue
        _report.folders.add(folder)
        if folder == _temporary():  # A container gets a new one each time.
            _warn_once(f"can keep its compiled code only in the temporary folder {folder}", _CHOOSE_A_FOLDER)
        return
    _warn_once(f"cannot keep its compiled code ({'; '.join(faults)})", _CHOOSE_A_FOLDER)


def report_unusable_cache(error: Exception) -> None:
    """Warn of a fault that no other folder would mend, such as a change inside Numba."""
    numba = getattr(sys.modules.get("numba"), "__version__", "")
    _warn_once(
        f"cannot keep or load its compiled code with Numba {numba} ({error!r})",
        "The results are the same. If this message comes again, upgrade motifweb or install an older Numba.",
    )


def _warn_once(fault: str, advice: str) -> None:
    """Say why this process is slow. It is logged, since a warning can be set to raise."""
    if not _report.fault:
        _report.fault = fault
        logging.getLogger("comparison.kernel").warning(
            "motifweb %s, so it may have to compile again on every run. %s", fault, advice
        )


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def _replace(path: Path, content: bytes) -> None:
    """Write a file atomically. Other users may read it, as they do the install."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{secrets.token_hex(8)}.draft")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _folders(create: bool = False) -> Iterator[Path]:
    """Yield the cache folders, best first. A writable NUMBA_CACHE_DIR replaces all other writable ones."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
        if _is_writable(Path(chosen)):
            if not _is_writable(INSTALL):
                yield INSTALL
            return
    yield INSTALL
    with suppress(OSError, KeyError, RuntimeError):  # A container's user may have no home.
        if (home := platformdirs.user_cache_path("motifweb", appauthor=False)).is_absolute():
            yield home / "kernels"
    if (temporary := _temporary()) and _is_private(temporary, create):
        yield temporary


def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        return os.access(folder, os.W_OK)
    return False


def _temporary() -> Path | None:
    if sys.platform != "win32":
        with suppress(OSError):
            return Path(tempfile.gettempdir(), f"motifweb-kernels-{os.getuid()}")
    return None


def _is_private(folder: Path, create: bool) -> bool:
    """Whether only this user can write the folder. Anyone could have made it, and its code is run."""
    with suppress(OSError):
        if create:
            folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        return stat.S_ISDIR(found.st_mode) and found.st_uid == os.getuid() and not found.st_mode & 0o077
    return False
