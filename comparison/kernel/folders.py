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
    """What has become of the kernels that this process has called."""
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
    if not _may_compile.get():
        raise NotCompiled(name)


def read(name: str) -> bytes | None:
    """The first whole copy of a file. Damaged machine code would crash the process, so each is checked."""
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
            complain(f"can keep its compiled code only in the temporary folder {folder}", "may compile")
        return
    complain(f"cannot keep its compiled code ({'; '.join(faults)})")


def complain(fault: str, compiles: str = "compiles") -> None:
    """Say once in a process why it is slow. It is logged, since a warning can be set to raise."""
    if not _report.fault:
        _report.fault = fault
        logging.getLogger("comparison.kernel").warning(
            "motifweb %s, so it %s again on every run. Set NUMBA_CACHE_DIR to a lasting folder that you can "
            "write, or have the owner of the install run: motifweb compile",
            fault,
            compiles,
        )


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def _replace(path: Path, content: bytes) -> None:
    """Other processes see the whole file or none. Other users may read it, as they do the install."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{secrets.token_hex(8)}.draft")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _folders(create: bool = False) -> Iterator[Path]:
    """In order of preference. NUMBA_CACHE_DIR replaces the folders that could be written in its place."""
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
    """What a cache holds is run, and anyone can make a folder of this name."""
    with suppress(OSError):
        if create:
            folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        return stat.S_ISDIR(found.st_mode) and found.st_uid == os.getuid() and not found.st_mode & 0o077
    return False
