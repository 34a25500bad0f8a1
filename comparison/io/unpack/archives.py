"""Unpacking a file into documents of text: the members of a zip or tar, or the sheets of a workbook."""

import io
import re
import struct
import tarfile
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

from comparison.errors import ComparisonError, FormatError
from comparison.io.limits import Budget
from comparison.io.text import NotMotifsError
from comparison.io.unpack import workbook
from comparison.io.unpack.decoding import DAMAGE, DEEPEST, decode, decompress, tidy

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


class Document(NamedTuple):
    """`content` is the text, or why there is none. `stem` names unnamed motifs where the name should not."""

    name: str
    content: str | FormatError
    is_member: bool = False
    stem: str = ""


def documents_in(name: str, content: str | bytes, budget: Budget, depth: int = 0) -> list[Document]:
    if isinstance(content, str):
        budget.spend(len(content) if content.isascii() else len(content.encode(errors="replace")))
        return [Document(name, tidy(content))]
    try:
        used = budget.used
        data = decompress(content, budget)
        if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")) and data[257:262] != b"ustar":
            return [Document(name, decode(data), depth > 0)]
        if depth == DEEPEST:
            raise FormatError("The archives lie too deep within one another.")
        # What counts is the members. A nested archive counts too, or it could be padded at no cost.
        if depth == 0:
            budget.used = used
        return _unpacked(name, data, budget, depth)
    except FormatError as error:
        return [Document(name, error.with_traceback(None), depth > 0)]


def _unpacked(name: str, data: bytes, budget: Budget, depth: int) -> list[Document]:
    try:
        members = list(_zip_members(data, budget) if data.startswith(b"PK") else _tar_members(data, budget))
    except ComparisonError:
        raise
    except _UNREADABLE:
        raise FormatError("The archive is damaged, cut short or protected by a password.") from None
    parts = dict(members)
    if "xl/workbook.xml" in parts:
        sheets = workbook.sheets_of(parts, budget)
        if len(sheets) <= 1:
            return [Document(name, tidy("".join(text for _, text in sheets)), depth > 0)]
        return [
            Document(f"{name}, sheet {title}".lstrip(", "), tidy(text), True, title) for title, text in sheets
        ]
    if "[Content_Types].xml" in parts or "mimetype" in parts:
        raise NotMotifsError("This is an office document other than .xlsx. Save it as .xlsx, CSV or text.")
    if not members:
        raise NotMotifsError("The archive holds no files of motifs.")
    # Each member is charged afresh as it is opened.
    budget.used -= sum(len(content) for _, content in members)
    return [
        document for path, content in members for document in documents_in(path, content, budget, depth + 1)
    ]


def _zip_members(data: bytes, budget: Budget) -> Iterator[tuple[str, bytes]]:
    budget.spend_files(data.count(b"PK\x01\x02"))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.infolist():
            if not member.filename.endswith("/") and not _CLUTTER.search(member.filename):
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
            if member.isfile() and not member.issparse() and not _CLUTTER.search(member.name):
                budget.spend(member.size)
                yield member.name, data[member.offset_data : member.offset_data + member.size]
