"""Save a result whole or not at all, and read its parts back. docs/storage.md describes the format."""

import hashlib
import logging
import secrets
from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from io import BytesIO
from typing import Any

import numpy as np
from django.db import DatabaseError, IntegrityError, transaction
from django.http import Http404

from motifweb.models import Result, ResultPart, pack, unpack
from motifweb.rejection import Rejection
from motifweb.results.records import FORMAT_VERSION, InputRecord, Summary

_NAMES_A_READ = 500

logger = logging.getLogger(__name__)


def new_token() -> str:
    """Make 128 random bits, as letters and digits only, so that a link survives being pasted into a paper."""
    return secrets.token_hex(16)


def fingerprint(token: str) -> str:
    """Hash an owner's token. Only the hash is stored, so a copy of the database cannot delete a result."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def save(
    kind: Result.Kind, summary: Summary, parts: Mapping[str, Any], *, id: str, owner_token: str
) -> Result:
    """Store a result and its parts in one transaction.

    If the id is taken, the same submission arrived twice, and its first result is returned.
    """
    result = Result(
        id=id, kind=kind, format_version=FORMAT_VERSION, owner=fingerprint(owner_token), summary=summary
    )
    # Packed first, so that the write lock is held only for the write.
    rows = _rows(result, parts)
    try:
        with transaction.atomic():
            result.save(force_insert=True)
            ResultPart.objects.bulk_create(rows, batch_size=200)
    except IntegrityError:
        return Result.objects.get(id=id)
    return result


def load(result: Result, names: Iterable[str]) -> dict[str, Any]:
    """Read the named parts. Raises `Http404` if one is missing, as all are once the result is deleted."""
    wanted = set(names)
    parts = load_present(result, wanted)
    if len(parts) < len(wanted):
        raise Http404
    return parts


def load_present(result: Result, names: Iterable[str]) -> dict[str, Any]:
    """Read those of the named parts that exist."""
    wanted = list(names)
    parts: dict[str, Any] = {}
    for start in range(0, len(wanted), _NAMES_A_READ):
        rows = ResultPart.objects.filter(result=result, name__in=wanted[start : start + _NAMES_A_READ])
        parts |= {name: _decoded(data) for name, data in rows.values_list("name", "data")}
    return parts


def add(result: Result, parts: Mapping[str, Any]) -> None:
    """Keep parts that were computed on first view. The page does not depend on their being kept."""
    rows = _rows(result, parts)
    with suppress(DatabaseError), transaction.atomic():
        ResultPart.objects.bulk_create(rows, ignore_conflicts=True)


def input_record(text: str, files: Sequence[tuple[str, bytes]]) -> InputRecord:
    """Make the stored form of one box of a form: its text and its files."""
    return {"text": text, "files": [(name, b64encode(content).decode()) for name, content in files]}


def _rows(result: Result, parts: Mapping[str, Any]) -> list[ResultPart]:
    return [ResultPart(result=result, name=name, data=_encoded(value)) for name, value in parts.items()]


def _encoded(value: Any) -> bytes:
    if not isinstance(value, np.ndarray):
        return pack(value)
    content = BytesIO()
    np.save(content, value, allow_pickle=False)
    return content.getvalue()


def _decoded(data: bytes | memoryview) -> Any:
    prefix = np.lib.format.MAGIC_PREFIX
    return (
        np.load(BytesIO(data), allow_pickle=False) if bytes(data[: len(prefix)]) == prefix else unpack(data)
    )


def unavailable(error: Exception) -> Rejection:
    """Say what is wrong with storage, without passing on the driver's words, which may quote the data."""
    words = str(error).lower()
    if any(sign in words for sign in ("disk is full", "no space left", "quota")):
        cause, advice, wait = "its disk is full", "Please tell the site's operator.", 600
    elif "lock" in words:
        cause, advice, wait = "its database is locked by other work", "Try again in a moment.", 10
    else:
        cause, advice, wait = (
            "its storage is not working",
            "Try again later, or tell the site's operator.",
            60,
        )
    logger.error("Storage failed: %s.", cause)
    return Rejection(
        f"The server could not do this because {cause}. Nothing was saved. {advice}",
        status=503,
        retry_after=wait,
    )
