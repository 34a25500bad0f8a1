"""List the members of a zip or tar, and unpack those that are asked for within the budget."""

import io
import stat
import struct
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from comparison.errors import ComparisonError, FormatError
from comparison.io.limits import Budget
from comparison.io.unpack.decoding import DAMAGE
from comparison.io.unpack.finder_folders import is_clutter

_UNREADABLE = (
    *DAMAGE,
    zipfile.BadZipFile,
    tarfile.TarError,
    struct.error,
    RuntimeError,
    ValueError,
    OverflowError,
)


class Member(NamedTuple):
    """A file in an archive. `unpack` charges its size to the budget and gives it. A link has no `unpack`."""

    path: str
    unpack: Callable[[], bytes] | None


def members_of(data: bytes, budget: Budget) -> list[Member]:
    """List the files and links in a zip or tar, in the archive's order."""
    with _reporting_damage():
        members = _zip_members(data, budget) if data.startswith(b"PK") else _tar_members(data, budget)
        # Windows' own zip tool once wrote backslashes.
        tidied = (Member(path.replace("\\", "/").removeprefix("./"), unpack) for path, unpack in members)
        return [each for each in tidied if not each.path.endswith("/") and not is_clutter(each.path)]


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except ComparisonError:
        raise
    except _UNREADABLE:
        raise FormatError(
            "The archive is damaged, cut short or protected by a password. Pack the files again."
        ) from None


def _zip_members(data: bytes, budget: Budget) -> Iterator[Member]:
    budget.spend_files(data.count(b"PK\x01\x02"))
    archive = zipfile.ZipFile(io.BytesIO(data))
    for member in archive.infolist():
        is_link = stat.S_ISLNK(member.external_attr >> 16)
        yield Member(member.filename, None if is_link else partial(_inflated, archive, member, budget))


def _inflated(archive: zipfile.ZipFile, member: zipfile.ZipInfo, budget: Budget) -> bytes:
    """Unpack one member, and no more than its stated size, which `zipfile` can promise only for deflate."""
    budget.spend(member.file_size)
    if budget.max_bytes is not None and member.compress_type not in (
        zipfile.ZIP_STORED,
        zipfile.ZIP_DEFLATED,
    ):
        raise FormatError("The zip uses an unusual compression method. Pack it again with the default one.")
    with _reporting_damage(), archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def _tar_members(data: bytes, budget: Budget) -> Iterator[Member]:
    def sliced(member: tarfile.TarInfo) -> bytes:
        budget.spend(member.size)
        return data[member.offset_data : member.offset_data + member.size]

    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        for member in archive:
            budget.spend_files(1)
            if member.issym() or member.islnk():
                yield Member(member.name, None)
            elif member.isfile() and not member.issparse():
                yield Member(member.name, partial(sliced, member))
