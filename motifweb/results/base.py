"""What every kind of stored result has."""

from dataclasses import dataclass
from typing import Any, ClassVar, Self

from django.http import Http404

from comparison import Motif
from motifweb.figures import Curve
from motifweb.models import Result
from motifweb.rejection import Rejection
from motifweb.results import store


class Stored:
    KIND: ClassVar[Result.Kind]

    def __init__(self, result: Result) -> None:
        if result.kind != self.KIND:
            raise Http404
        self.result = result
        self.summary: dict[str, Any] = result.summary
        self.options: dict[str, Any] = result.summary["options"]

    @classmethod
    def open(cls, id: str) -> Self:
        return cls(find(id))

    def part(self, name: str) -> Any:
        try:
            return store.load(self.result, [name])[name]
        except KeyError:
            raise Http404 from None


@dataclass(frozen=True)
class Given:
    """A user's motif: as it was read, and as it was compared after any trimming."""

    original: Motif
    kept: tuple[int, int]
    motif: Motif

    @classmethod
    def of(cls, record: dict[str, Any]) -> Self:
        original = Motif.from_dict(record["motif"])
        start, stop = record["kept"]
        return cls(original, (start, stop), original.columns(start, stop))

    @property
    def is_trimmed(self) -> bool:
        return self.motif.width < self.original.width

    @property
    def cut_left(self) -> int:
        return self.kept[0]

    @property
    def cut_right(self) -> int:
        return self.original.width - self.kept[1]


def find(id: str) -> Result:
    result = Result.objects.filter(id=id).first() if id.isascii() and id.isalnum() else None
    if result is None:
        raise Http404
    if result.format_version > store.FORMAT_VERSION:
        raise Rejection(
            "This result was made by a newer version of motifweb than this server runs. "
            "It is safe, and will open once the server is upgraded.",
            status=503,
            retry_after=600,
        )
    return result


def label(motif: Motif) -> str:
    """A motif's name and id, without saying the same thing twice."""
    return (
        motif.id if motif.name in ("", motif.id, motif.id.partition(".")[0]) else f"{motif.name} ({motif.id})"
    )


def curve_of(record: dict[str, Any], name: str) -> Curve:
    return Curve(name, record["p_values"], record["jaccard"], record["reachable"])
