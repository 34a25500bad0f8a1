"""What the forms and their preview need in templates."""

from typing import Any

from django import template

from motifweb.jobs.inputs import Input
from motifweb.results.given import Given
from motifweb.web.forms import JobForm

register = template.Library()

_READINGS = {
    "alphabet": {"dna": "DNA", "rna": "RNA", "protein": "protein"},
    "layout": {"rows": "a row for each position", "columns": "a column for each position"},
    "lines": {"sites": "sites of one motif", "motifs": "separate motifs"},
}


@register.filter
def first_motifs(given: Input, most: int) -> list[Given]:
    return [Given(*each) for each in zip(given.originals[:most], given.spans, given.motifs, strict=False)]


@register.filter
def kept_files(form: JobForm, field: str) -> list[dict[str, Any]]:
    return form.kept_files(field)


@register.filter
def label_of(form: JobForm, field: str) -> str:
    return str(form[field].label)


@register.filter
def switches(guesses: dict[str, str]) -> list[dict[str, str]]:
    """The readings that were not chosen, for each thing that had to be guessed."""
    return [
        {"option": option, "value": value, "title": f"Read {_subject(option)}as {_READINGS[kind][value]}"}
        for option, guess in guesses.items()
        for kind in [option.removeprefix("target_")]
        for value in _READINGS.get(kind, ())
        if value != guess
    ]


def _subject(option: str) -> str:
    return "your database " if option.startswith("target_") else ""
