"""The members of a zip or tar, unpacked within the budget."""

import io
import re
import struct
import tarfile
import zipfile
from collections.abc import Iterator

from comparison.errors import ComparisonError, FormatError
from comparison.io.limits import Budget
from comparison.io.unpack.decoding import DAMAGE

_CLUTTER = re.compile(
    r"(?:^|/)(?:__MACOSX/|\.[^./]|(?:readme|licen[cs]e|thumbs\.db|desktop\.ini)[^/]*+$)", re.I
)
_UNREADABLE = (
    *DAMAGE,
    zipfile.BadZipFile,
    tarfile.TarError,
    struct.error,
    RuntimeError,
    ValueError,
    OverflowError,
)


def is_clutter(path: str) -> bool:
    """Hidden files, READMEs and the like."""
    return _CLUTTER.search(path) is not None


def members_of(data: bytes, budget: Budget) -> list[tuple[str, bytes]]:
    """The path and content of each file in a zip or tar."""
    try:
        return list(_zip_members(data, budget) if data.startswith(b"PK") else _tar_members(data, budget))
    except ComparisonError:
        raise
    except _UNREADABLE:
        raise FormatError("The archive is damaged, cut short or protected by a password.") from None


def _zip_members(data: bytes, budget: Budget) -> Iterator[tuple[str, bytes]]:
    budget.spend_files(data.count(b"PK\x01\x02"))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.infolist():
            if not member.filename.endswith("/") and not is_clutter(member.filename):
                budget.spend(member.file_size)
                yield member.filename, _inflated(archive, member, budget)


def _inflated(archive: zipfile.ZipFile, member: zipfile.ZipInfo, budget: Budget) -> bytes:
    """No more than the stated size is unpacked, which `zipfile` can promise only for deflate."""
    if budget.max_bytes is not None and member.compress_type not in (
        zipfile.ZIP_STORED,
        zipfile.ZIP_DEFLATED,
    ):
        raise FormatError("The zip uses an unusual compression method. Pack it again with the default one.")
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def _tar_members(data: bytes, budget: Budget) -> Iterator[tuple[str, bytes]]:
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        for member in archive:
            budget.spend_files(1)
            if member.isfile() and not member.issparse() and not is_clutter(member.name):
                budget.spend(member.size)
                yield member.name, data[member.offset_data : member.offset_data + member.size]
