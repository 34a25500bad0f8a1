"""A user's motif as a result shows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from comparison import Motif
from comparison.interpret.statuses import run_names
from motifweb.results.records import InputMotifRecord


@dataclass(frozen=True)
class InputMotif:
    """A user's motif: as it was read, and as it was compared after any trimming."""

    original: Motif
    kept: tuple[int, int]
    motif: Motif

    @classmethod
    def of(cls, record: InputMotifRecord) -> Self:
        original = Motif.from_dict(record["motif"])
        start, stop = record["kept"]
        is_whole = stop - start == original.width
        return cls(original, (start, stop), original if is_whole else original.columns(start, stop))

    def record(self) -> InputMotifRecord:
        return {"motif": self.original.to_dict(), "kept": self.kept}

    @property
    def is_trimmed(self) -> bool:
        return self.motif.width < self.original.width

    @property
    def cut_left(self) -> int:
        return self.kept[0]

    @property
    def cut_right(self) -> int:
        return self.original.width - self.kept[1]


def label(motif: Motif) -> str:
    """Join a motif's name and id, unless they say the same."""
    name = motif.display_name
    return motif.id if name in (motif.id, motif.id.partition(".")[0]) else f"{name} ({motif.id})"


def labels_with_runs(motifs: Sequence[Motif]) -> list[str]:
    """Label each motif, after the name of its run if they come from several runs."""
    has_runs = len(run_names(motifs)) > 1
    return [f"{m.run}: {label(m)}" if has_runs and m.run not in ("", m.id) else label(m) for m in motifs]
