"""Save a result whole or not at all, and read its parts back. docs/storage.md describes the format."""

import hashlib
import logging
import secrets
from base64 import b64decode, b64encode
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.db import DatabaseError, IntegrityError, transaction

from motifweb.jobs.requests import JobRequest, Uploads
from motifweb.models import Result, ResultPart, pack, unpack
from motifweb.rejection import Rejection

FORMAT_VERSION = 1

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Draft:
    kind: Result.Kind
    summary: dict[str, Any]
    parts: dict[str, Any]


def new_token() -> str:
    """128 random bits, as letters and digits only, so that a link survives being pasted into a paper."""
    return secrets.token_hex(16)


def fingerprint(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def save(draft: Draft, *, id: str, owner_token: str) -> Result:
    """If the id is taken, the same submission arrived twice, and its first result is returned."""
    result = Result(
        id=id,
        kind=draft.kind,
        format_version=FORMAT_VERSION,
        owner=fingerprint(owner_token),
        summary=draft.summary,
    )
    # Packed first, so that the write lock is held only for the write.
    parts = [ResultPart(result=result, name=name, data=pack(value)) for name, value in draft.parts.items()]
    try:
        with transaction.atomic():
            result.save(force_insert=True)
            ResultPart.objects.bulk_create(parts, batch_size=200)
    except IntegrityError:
        return Result.objects.get(id=id)
    return result


def load(result: Result, names: Iterable[str]) -> dict[str, Any]:
    """Those of the named parts that exist."""
    rows = ResultPart.objects.filter(result=result, name__in=list(names)).values_list("name", "data")
    return {name: unpack(data) for name, data in rows}


def add(result: Result, parts: dict[str, Any]) -> None:
    """Keep parts that were computed on first view. The page does not depend on their being kept."""
    rows = [ResultPart(result=result, name=name, data=pack(value)) for name, value in parts.items()]
    with suppress(DatabaseError), transaction.atomic():
        ResultPart.objects.bulk_create(rows, ignore_conflicts=True)


def input_record(request: JobRequest, uploads: Uploads) -> dict[str, Any]:
    return {
        field: {
            "text": getattr(request, field),
            "files": [[name, b64encode(content).decode()] for name, content in uploads.get(field, [])],
        }
        for field in request.INPUTS
    }


def inputs_of(record: dict[str, Any]) -> tuple[dict[str, str], Uploads]:
    texts = {field: each["text"] for field, each in record.items()}
    return texts, {
        field: [(name, b64decode(data)) for name, data in each["files"]] for field, each in record.items()
    }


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
