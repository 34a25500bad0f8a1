"""Write and read the file that holds a bundled or installed database. docs/databases.md describes it."""

import io
import json
import lzma
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import accumulate
from threading import Lock
from typing import Any

import numpy as np

from comparison.alphabet import ALPHABETS, Floats
from comparison.errors import FormatError
from comparison.motif import Motif

FORMAT = 1
SUFFIX = ".motifs"

Note = dict[str, Any]
"""What a collection says of a motif beyond the fields of `Motif`, such as its `group` or `assays`."""

Collection = Sequence[tuple[Motif, Note]]

_FIELDS = ("id", "sites", "name", "family", "tf_class", "species", "url", "genes", "background")


def encode_store(about: Mapping[str, Any], collection: Collection) -> bytes:
    """Make the content of a file of these motifs. `about` can be read back without them."""
    motifs, notes = zip(*collection, strict=True)
    labels: dict[str, list[Any]] = {field: [getattr(m, field) for m in motifs] for field in _FIELDS}
    labels |= {
        "alphabet": [m.alphabet.name for m in motifs],
        "width": [m.width for m in motifs],
        "counted": [int(m.counts is not None) for m in motifs],
        "weights": [None if m.weights is None else m.weights.tolist() for m in motifs],
        "group": [note.get("group", "") for note in notes],
    }
    values = np.concatenate([m.probabilities if m.counts is None else m.counts for m in motifs])
    sizes = {"size": len(motifs), "groups": Counter(labels["group"])}
    members = {
        "about.json": _encoded({"format": FORMAT, **about, **sizes}),
        "labels.json": _encoded(labels),
        "notes.json": _encoded(notes),
        "values.f8": values.astype("<f8").tobytes(),
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in members.items():
            # A ZipInfo has a fixed date, so the same motifs give the same bytes.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def _encoded(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


class Store:
    """A saved collection. Each part is read when first needed, and each motif is built once."""

    def __init__(self, name: str, content: bytes) -> None:
        self.name = name
        self._content = content
        with self._reporting_damage():
            self.about: dict[str, Any] = json.loads(self._read("about.json"))
            is_later = self.about["format"] > FORMAT
        if is_later:
            raise FormatError("a later release of motifweb wrote this database", source=name)
        self._built: dict[int, Motif] = {}
        self._lock = Lock()

    def check(self) -> None:
        """Raise `FormatError` unless every part of an installed file is there and matches its checksum."""
        with self._reporting_damage():
            self._read("notes.json")
            cells = sum(self.labels["width"]) * len(ALPHABETS[self.about["alphabet"]])
            if len(self._read("values.f8")) != 8 * cells or len(self.labels["id"]) != self.size():
                raise ValueError("its parts differ in size")

    def size(self, group: str | None = None) -> int:
        """Count the motifs, or those of one group of organisms."""
        return self.about["size"] if group is None else self.about["groups"][group]

    @cached_property
    def labels(self) -> dict[str, list[Any]]:
        """Each field of the motifs, as a column."""
        return json.loads(self._read("labels.json"))

    @cached_property
    def notes(self) -> list[Note]:
        """What the collection says of each motif, such as its assays."""
        return json.loads(self._read("notes.json"))

    def motifs(self, group: str | None = None) -> list[Motif]:
        """Give every motif, or those of one group of organisms."""
        return self.at([i for i, each in enumerate(self.labels["group"]) if group in (None, each)])

    def at(self, rows: Sequence[int]) -> list[Motif]:
        """Give the motifs in these rows."""
        with self._lock:
            for row in rows:
                if row not in self._built:
                    self._built[row] = self._build(row)
        return [self._built[row] for row in rows]

    def _build(self, row: int) -> Motif:
        labels = self.labels
        starts, values, probabilities = self._matrices
        columns = slice(starts[row], starts[row + 1])
        counted, weights, background = (
            labels["counted"][row],
            labels["weights"][row],
            labels["background"][row],
        )
        return Motif(
            labels["id"][row],
            alphabet=ALPHABETS[labels["alphabet"][row]],
            probabilities=(probabilities if counted else values)[columns],
            counts=values[columns] if counted else None,
            weights=weights and np.array(weights, dtype=np.float64),
            background=background and tuple(background),
            sites=labels["sites"][row],
            name=labels["name"][row],
            family=labels["family"][row],
            tf_class=labels["tf_class"][row],
            species=labels["species"][row],
            database=self.name,
            url=labels["url"][row],
            genes=tuple(labels["genes"][row]),
        )

    @cached_property
    def _matrices(self) -> tuple[list[int], Floats, Floats]:
        starts = [0, *accumulate(self.labels["width"])]
        values = np.frombuffer(self._read("values.f8"), "<f8").reshape(starts[-1], -1).astype(np.float64)
        # Each matrix was checked before it was saved, so one division serves them all.
        return starts, values, values / values.sum(axis=1, keepdims=True)

    def _read(self, member: str) -> bytes:
        with zipfile.ZipFile(io.BytesIO(self._content)) as archive:
            return archive.read(member)

    @contextmanager
    def _reporting_damage(self) -> Iterator[None]:
        # A changed byte in a zip's header can make zipfile raise any of these.
        damage = (EOFError, KeyError, OSError, RuntimeError, TypeError, ValueError)
        try:
            yield
        except (*damage, zipfile.BadZipFile, zlib.error, lzma.LZMAError):
            raise FormatError("its file is damaged", source=self.name) from None
