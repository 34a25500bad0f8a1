"""The documents in a file or folder: itself, the members of an archive, or the sheets of a workbook."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from comparison.errors import FormatError
from comparison.io.limits import Budget
from comparison.io.text import NotMotifsError
from comparison.io.unpack.decoding import (
    DEEPEST,
    check_not_binary,
    decode,
    decompress,
    first_bytes,
    is_compressed,
    plain_lines,
)

HDF5 = b"\x89HDF\r\n\x1a\n"
NPY = b"\x93NUMPY"
_HEAD = 4096


class Document(NamedTuple):
    """`content` is text, the bytes of a NumPy or HDF5 file, the path of an HDF5 file, or why there is none.

    `stem` names unnamed motifs where the name should not.
    """

    name: str
    content: str | bytes | Path | FormatError
    is_member: bool = False
    stem: str = ""


def documents_in(name: str, content: str | bytes | Path, budget: Budget) -> Iterator[Document]:
    if isinstance(content, str):
        budget.spend(len(content) if content.isascii() else len(content.encode(errors="replace")))
        yield Document(name, plain_lines(content))
    elif isinstance(content, bytes):
        yield from _in_bytes(name, content, budget, 0)
    elif content.is_dir():
        yield from _in_folder(name, content, budget)
    else:
        yield from _in_file(name, content, budget, 0)


def _is_archive(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06")) or data[257:262] == b"ustar"


def _in_folder(name: str, folder: Path, budget: Budget) -> Iterator[Document]:
    """In the order that a person would sort them. Links to other folders are not followed."""
    from comparison.io.unpack.archives import is_clutter

    paths = (Path(parent, file) for parent, _, files in os.walk(folder) for file in files)
    named = {path.relative_to(folder).as_posix(): path for path in paths if path.is_file()}
    members = sorted((member for member in named if not is_clutter(member)), key=_natural_order)
    budget.spend_files(len(members))
    if not members:
        yield Document(name, NotMotifsError("The folder holds no files of motifs."))
    for member in members:
        try:
            yield from _in_file(member, named[member], budget, 1)
        except OSError as error:
            yield Document(member, FormatError(f"The file cannot be read: {error.strerror}."), True)


def _natural_order(name: str) -> list[str]:
    return [part.zfill(20) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", name))]


def _in_file(name: str, path: Path, budget: Budget, depth: int) -> list[Document]:
    """HDF5 is left on the disk, and so is any other file that its first bytes show to be of no use."""
    with path.open("rb") as stream:
        head = stream.read(_HEAD)
        if head.startswith(HDF5) and path.is_file():
            return [Document(name, path, depth > 0)]
        try:
            inner = first_bytes(head)
            if not (is_compressed(inner) or _is_archive(inner) or inner.startswith((HDF5, NPY))):
                check_not_binary(inner)
        except FormatError as error:
            return [Document(name, error.with_traceback(None), depth > 0)]
        return _in_bytes(name, head + stream.read(budget.bytes_to_read), budget, depth)


def _in_bytes(name: str, content: bytes, budget: Budget, depth: int) -> list[Document]:
    try:
        used = budget.used
        data = decompress(content, budget)
        if data.startswith((HDF5, NPY)):
            return [Document(name, data, depth > 0)]
        if not _is_archive(data):
            return [Document(name, decode(data), depth > 0)]
        if depth == DEEPEST:
            raise FormatError("The archives lie too deep within one another.")
        # What counts is the members. A nested archive counts too, or it could be padded at no cost.
        if depth == 0:
            budget.used = used
        return _in_archive(name, data, budget, depth)
    except FormatError as error:
        return [Document(name, error.with_traceback(None), depth > 0)]


def _in_archive(name: str, data: bytes, budget: Budget, depth: int) -> list[Document]:
    from comparison.io.unpack import archives, workbook

    members = archives.members_of(data, budget)
    parts = dict(members)
    if "xl/workbook.xml" in parts:
        sheets = [(title, plain_lines(text)) for title, text in workbook.sheets_of(parts, budget)]
        if len(sheets) <= 1:
            return [Document(name, "".join(text for _, text in sheets), depth > 0)]
        return [Document(f"{name}, sheet {title}".lstrip(", "), text, True, title) for title, text in sheets]
    if "[Content_Types].xml" in parts or "mimetype" in parts:
        raise NotMotifsError("This is an office document other than .xlsx. Save it as .xlsx, CSV or text.")
    if not members:
        raise NotMotifsError("The archive holds no files of motifs.")
    # Each member is charged afresh as it is opened.
    budget.used -= sum(len(content) for _, content in members)
    if list(parts) == ["arr_0.npy"]:
        # NumPy's name for an array that was given none.
        members = [(name, parts["arr_0.npy"])]
    return [document for path, content in members for document in _in_bytes(path, content, budget, depth + 1)]
