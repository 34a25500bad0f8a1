"""Turn bytes into text: undo compression and encodings, and replace the characters that editors put in."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from comparison.errors import FormatError
from comparison.io.limits import Budget
from comparison.io.text import NotMotifsError

DEEPEST = 4
DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError)

_COMPRESSORS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\0": lzma.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PICTURE = "a picture, and a logo cannot be turned back into numbers. Use the matrix that it was drawn from"
_NOT_TEXT = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0\0\0|....ftyp|%!PS": _PICTURE,
    rb"(?:<\?xml.{0,800}?)?<svg": _PICTURE,
    rb"%PDF": "a PDF document. Copy the matrix out of it and paste it as text",
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as .xlsx or CSV",
    rb"\{\\rtf": "rich text (RTF). Save it as plain text",
    rb"RD[AX]\d\n|X\n\0\0\0": "an R data file. Write its matrices out as text",
    rb"\x80[\x02-\x05]": "a Python pickle, which is not safe to open. Save its matrices as .npz or text",
    rb"Rar!|7z\xbc\xaf": "a RAR or 7z archive. Unpack it, or pack it as a zip",
}
_WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
# Terminal colours, the fences of a Markdown code block, and the line that tells Excel the separator.
_WRAPPING = {
    "\x1b[": re.compile(r"\x1b\[[\d;]{0,20}m"),
    "```": re.compile(r"(?m)^```.*"),
    "sep=": re.compile(r"\Asep=."),
}
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_STAND_INS = {
    "\n": "\x0b\x0c\x85\u2028\u2029",
    " ": "\xa0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000",
    "-": "\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d",
    '"': "“”„",
    "'": "‘’′",
    **{plain: chr(ord(plain) + 0xFEE0) for plain in "0123456789.,"},
    "": "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad\x1a",
}
_ASCII_STAND_INS = {plain: "".join(filter(str.isascii, each)) for plain, each in _STAND_INS.items()}


def as_text(data: bytes, max_bytes: int | None = None) -> str | None:
    """Decode a plain or compressed file. None for an archive, a workbook or anything else that is no text."""
    try:
        return tidy(decode(decompress(data, Budget(max_bytes))))
    except FormatError:
        return None


def is_compressed(data: bytes) -> bool:
    """Whether the data begins as gzip, bzip2 or xz does."""
    return data.startswith(tuple(_COMPRESSORS))


def first_bytes(head: bytes) -> bytes:
    """Decompress the start of a gzip file, such as a BAM, to see what it is. Other heads stay as they are."""
    if head.startswith(b"\x1f\x8b"):
        with suppress(zlib.error):
            inner = zlib.decompressobj(wbits=31).decompress(head, len(head))
            # A tar shows itself only after its first name.
            return inner if len(inner) > 512 else head
    return head


def decompress(data: bytes, budget: Budget) -> bytes:
    """Undo gzip, bzip2 or xz. Only the result stays charged to the budget."""
    for _ in range(DEEPEST):
        opener = next((opener for magic, opener in _COMPRESSORS.items() if data.startswith(magic)), None)
        if opener is None:
            budget.spend(len(data))
            return data
        # Empty streams give no bytes, yet each takes time.
        budget.spend_files(data.count(data[:3]))
        try:
            with opener(io.BytesIO(data)) as stream:
                data = stream.read(budget.bytes_to_read)
        except DAMAGE:
            raise FormatError("The compressed file is damaged or cut short.") from None
        if len(data) == budget.bytes_to_read:
            budget.spend(len(data))
    raise FormatError("The file is compressed again and again. Decompress it first.")


def decode(data: bytes) -> str:
    """Decode a file's text. Only its line ends and any wrapping are changed."""
    return plain_lines(check_not_binary(data))


def check_not_binary(data: bytes) -> str:
    """Decode a file or its first bytes, or raise `NotMotifsError` with what else it is."""
    for magic, what in _NOT_TEXT.items():
        if re.match(magic, data, re.DOTALL):
            raise NotMotifsError(f"This is {what}.")
    text = _decoded(data).rstrip("\0")
    if data.startswith(b"PK\x03\x04") or "\0" in text or len(_CONTROLS.findall(text, 0, 1000)) > 10:
        raise NotMotifsError("This is a binary file of an unknown type. Save the motifs as text.")
    return text


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # UTF-16 without a mark: Latin letters leave every other byte zero.
    for zeros, encoding in ((data[1:400:2], "utf-16-le"), (data[0:400:2], "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros):
            return data.decode(encoding, "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Byte by byte, since files from two machines are often joined into one.
        return data.decode("utf-8", "surrogateescape").translate(_WINDOWS)


def plain_lines(text: str) -> str:
    """Make the line ends plain, and remove what a terminal, a chat or Excel wraps text in."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.removeprefix("\ufeff")
    for sign, wrapping in _WRAPPING.items():
        if sign in text:
            text = wrapping.sub("", text)
    return text


def tidy(text: str) -> str:
    """Put plain spaces, minus signs and quotes in place of those from editors and PDFs."""
    for plain, stand_ins in (_ASCII_STAND_INS if text.isascii() else _STAND_INS).items():
        for stand_in in stand_ins:
            text = text.replace(stand_in, plain)
    return text
