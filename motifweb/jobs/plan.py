"""The base class of searches, comparisons and clusterings."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, cast

from django.conf import settings

from comparison import JaccardOptions, __version__
from comparison.interpret import methods
from comparison.wording import duration
from motifweb.jobs.inputs import Input, guesses_of, warnings_of
from motifweb.jobs.requests import JobRequest
from motifweb.models import Result
from motifweb.rejection import over_limit, rejecting
from motifweb.results.curves import jaccard_settings
from motifweb.results.input_motifs import InputMotif
from motifweb.results.records import InputMotifRecord, Options, Summary


@dataclass(frozen=True)
class Draft:
    """A computed result, ready to be stored."""

    summary: Summary
    parts: dict[str, Any]


class Plan(ABC):
    """A request that has been read and checked, but not yet computed. `seconds` is its estimated work."""

    KIND: ClassVar[Result.Kind]
    seconds: float

    def __init__(self, request: JobRequest, inputs: dict[str, Input]) -> None:
        self.inputs = inputs
        self.options = cast(Options, request.options())
        self.notes: list[str] = []

    @abstractmethod
    def run(self) -> Draft:
        """Compute the result."""

    @property
    def warnings(self) -> list[str]:
        return warnings_of(self.inputs) + self.notes

    def check_work(self, advice: str) -> None:
        """Refuse the job, with this advice, if its estimate is over the site's limit."""
        if self.seconds > settings.MAX_WORK_SECONDS:
            raise over_limit(
                f"This would take {duration(self.seconds)}, and the limit here is "
                f"{settings.MAX_WORK_SECONDS:g} seconds of work. {advice}"
            )

    def jaccard_options(self, p_value: float, cutoff: float = 0) -> JaccardOptions:
        """Build the request's options for Jaccard similarity at this P value."""
        with rejecting("background"):
            return JaccardOptions(p_value=p_value, cutoff=cutoff, **jaccard_settings(self.options))

    def given(self, field: str) -> list[InputMotifRecord]:
        """Return the records of one box's motifs, to be stored."""
        read = self.inputs[field]
        return [
            InputMotif(*each).record() for each in zip(read.originals, read.spans, read.motifs, strict=True)
        ]

    def summary(self, title: str, paragraph: methods.Methods, warnings: list[str]) -> Summary:
        """Build the summary. Its methods are stored as text, so no later release changes them."""
        paragraph += methods.of_trimming(self.options["trim"])
        return {
            "title": title,
            "version": __version__,
            "options": self.options,
            "warnings": self.warnings + warnings,
            "guesses": guesses_of(self.inputs),
            "methods": {"text": paragraph.text, "references": list(paragraph.references)},
        }
