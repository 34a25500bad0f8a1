"""Find a stored result, and read what searches, comparisons and clusterings all have."""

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
    """An opened result, whose parts are read as they are needed. Opening another kind raises `Http404`."""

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
        """Read one part by its name."""
        return store.load(self.result, [name])[name]

    def inputs(self) -> tuple[dict[str, str], dict[str, list[tuple[str, bytes]]]]:
        """Return the text and the files of each box, as they were sent."""
        boxes: dict[str, InputRecord] = self.part(records.INPUT_PART)
        return {field: box["text"] for field, box in boxes.items()}, {
            field: [(name, b64decode(data)) for name, data in box["files"]] for field, box in boxes.items()
        }

    @abstractmethod
    def originals(self) -> dict[str, tuple[Motif, ...]]:
        """Return the user's motifs as they were read, by box. A database of their own is left out."""


def find(id: str) -> Result:
    """Fetch a result's row. Raises `Http404` if there is none, and `Rejection` if its format is too new."""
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
