"""What every kind of stored result has."""

from abc import ABC, abstractmethod
from base64 import b64decode
from typing import Any, ClassVar, Self

from django.http import Http404

from comparison import Motif
from motifweb.models import Result
from motifweb.rejection import Rejection
from motifweb.results import records, store
from motifweb.results.records import FORMAT_VERSION, InputRecord, Summary


class Stored(ABC):
    """A result, opened. Its parts are read as they are needed."""

    KIND: ClassVar[Result.Kind]

    def __init__(self, result: Result) -> None:
        if result.kind != self.KIND:
            raise Http404
        self.result = result
        self.summary: Summary = result.summary
        self.options = self.summary["options"]

    @classmethod
    def open(cls, id: str) -> Self:
        return cls(find(id))

    def part(self, name: str) -> Any:
        return store.load(self.result, [name])[name]

    def inputs(self) -> tuple[dict[str, str], dict[str, list[tuple[str, bytes]]]]:
        """The text and the files of each box, as they were sent."""
        boxes: dict[str, InputRecord] = self.part(records.INPUT_PART)
        return {field: box["text"] for field, box in boxes.items()}, {
            field: [(name, b64decode(data)) for name, data in box["files"]] for field, box in boxes.items()
        }

    @abstractmethod
    def originals(self) -> dict[str, tuple[Motif, ...]]:
        """The user's motifs as they were read, by box. A database of their own is not among them."""


def find(id: str) -> Result:
    result = Result.objects.filter(id=id).first() if id.isascii() and id.isalnum() else None
    if result is None:
        raise Http404
    if result.format_version > FORMAT_VERSION:
        raise Rejection(
            "This result was made by a newer version of motifweb than this server runs. "
            "It is safe, and will open once the server is upgraded.",
            status=503,
            retry_after=600,
        )
    return result
