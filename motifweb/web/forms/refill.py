"""A stored result's input and options, made ready to be edited or run again."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from django.http import Http404

from comparison import ComparisonError, Motif, parse_motifs, write_motifs
from comparison.io import OVERRIDES, as_text
from motifweb.jobs.inputs import Input, as_input, read_inputs
from motifweb.jobs.names import may_be_names
from motifweb.jobs.requests import ClusteringRequest, ComparisonRequest, JobRequest, SearchRequest
from motifweb.jobs.search import OWN_DATABASE
from motifweb.models import Result
from motifweb.rejection import Rejection
from motifweb.results.opening import open_result

_REQUESTS: dict[str, type[JobRequest]] = {
    Result.Kind.SEARCH: SearchRequest,
    Result.Kind.COMPARISON: ComparisonRequest,
    Result.Kind.CLUSTERING: ClusteringRequest,
}
# Text up to this size is read again to fill a page, which takes some hundredths of a second.
_EDITABLE_BYTES = 200_000


class Refill:
    """The `request` and `uploads` that give a stored result's motifs again.

    `ready` holds the inputs whose text was written from stored motifs, as exactly as they were stored.
    """

    def __init__(self, id: str) -> None:
        self._stored = open_result(id)
        self.result = self._stored.result
        texts, self.uploads = self._stored.inputs()
        self.request = _REQUESTS[self.result.kind].model_validate(self.result.summary["options"] | texts)
        self.ready: dict[str, Input] = {}
        if isinstance(self.request, SearchRequest) and self.request.databases is None:
            names = [database["name"] for database in self.result.summary["databases"]]
            self.change(databases=[name for name in names if name != OWN_DATABASE])
        for field in set(self.request.INPUTS) - {"targets"}:
            self._pin_names(field)

    @property
    def alphabet(self) -> str:
        """The name of the first motif's alphabet."""
        return self._originals[self.request.INPUTS[0]][0].alphabet.name

    @property
    def run_names(self) -> dict[str, str] | None:
        """Each run's present name by the name that it was read under, if there is any to change."""
        renamed = getattr(self.request, "run_names", None) or {}
        present = dict.fromkeys(motif.run for motif in self._originals.get("motifs", ()))
        unchanged = {run: run for run in present if run not in renamed.values()}
        return renamed | unchanged if len(present) > 1 else renamed or None

    def change(self, **values: Any) -> None:
        self.request = self.request.model_copy(update=values)

    def keep_only(self, query: str) -> None:
        """Keep one motif of many, by its number from 1."""
        motifs = self._originals.get("motifs", ())
        if not (re.fullmatch("[0-9]{1,9}", query) and 1 <= int(query) <= len(motifs)):
            raise Http404
        if len(motifs) > 1:
            self._put("motifs", (motifs[int(query) - 1],))
            self.change(**dict.fromkeys(OVERRIDES))

    def open_files(self) -> None:
        """Move a lone text file into its box, where it can be changed, if it reads the same there."""
        for field in set(self.request.INPUTS) - {"targets"}:
            files = self.uploads[field]
            if len(files) == 1 and not getattr(self.request, field).strip():
                with suppress(ComparisonError):
                    if text := self._text_of(*files[0]):
                        self.change(**{field: text})
                        self.uploads[field] = []

    def _text_of(self, name: str, content: bytes) -> str | None:
        """Turn a file into text that reads the same in a box, or return None if there is none.

        A motif without an id takes its file's name, which in a box must stand on a line of its own.
        """
        text = as_text(content, _EDITABLE_BYTES)
        if text is None:
            return None
        wanted = self._parsed([(name, text)])
        for candidate in (text, f">{wanted[0]['id']}\n{text}"):
            with suppress(ComparisonError):
                if self._parsed(candidate) == wanted:
                    return candidate
        return None

    def _parsed(self, data: str | list[tuple[str, str]]) -> list[dict[str, Any]]:
        overrides = {option: getattr(self.request, option) for option in OVERRIDES}
        motifs = parse_motifs(data, skip_broken=True, **overrides).motifs
        return [motif.to_dict() | {"run": ""} for motif in motifs]

    def _pin_names(self, field: str) -> None:
        """Replace a name with its stored matrix, if the name now means another motif or none."""
        text = getattr(self.request, field)
        if self.uploads[field] or not may_be_names(text):
            return
        stored = self._originals[field]
        with suppress(Rejection):
            others = {name: "" for name in self.request.INPUTS if name != field}
            now = read_inputs(self.request.model_copy(update=others), {})[field]
            if _matrices(now.originals) == _matrices(stored):
                return
        self._put(field, stored)

    def _put(self, field: str, motifs: tuple[Motif, ...]) -> None:
        self.change(**{field: box_text(motifs)})
        self.uploads[field] = []
        given = as_input(motifs, "stored", (), {})
        self.ready[field] = given.trimmed() if self.request.trim else given

    @cached_property
    def _originals(self) -> dict[str, tuple[Motif, ...]]:
        return self._stored.originals()


def box_text(motifs: Sequence[Motif]) -> str:
    """Write motifs as text for a form's box, in the format that loses least.

    JASPAR's keeps each column's total, and MEME's keeps the alphabet and background.
    """
    fits = all(m.counts is not None and m.alphabet.is_double_stranded and not m.background for m in motifs)
    return write_motifs(motifs, "jaspar" if fits else "meme") if motifs else ""


def _matrices(motifs: Sequence[Motif]) -> list[tuple[str, list[list[float]]]]:
    return [(motif.id, motif.probabilities.round(9).tolist()) for motif in motifs]
