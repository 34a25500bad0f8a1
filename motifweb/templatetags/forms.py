"""What the forms and their preview need in templates."""

from typing import Any

from django import template

from comparison.library import Factor, NamedMotif
from motifweb import site_databases
from motifweb.jobs.inputs import VALUE_NOUNS, Input
from motifweb.jobs.names import FEW_NAMES
from motifweb.jobs.submit import Preview
from motifweb.results.input_motifs import InputMotif
from motifweb.web.forms import JobForm

register = template.Library()

_READINGS = {
    "alphabet": {"dna": "DNA", "rna": "RNA", "protein": "protein"},
    "layout": {"rows": "a row for each position", "columns": "a column for each position"},
    "lines": {"sites": "sites of one motif", "motifs": "separate motifs"},
    "values": VALUE_NOUNS,
}


@register.filter
def first_motifs(given: Input, most: int) -> list[InputMotif]:
    """List a box's first few motifs, each with what trimming kept of it."""
    return [
        InputMotif(*each) for each in zip(given.originals[:most], given.spans, given.motifs, strict=False)
    ]


@register.filter
def few_found(given: Input) -> tuple[NamedMotif, ...]:
    """Give the known motifs that a box named, if they are few enough to have a paragraph each."""
    return given.found if len(given.found) <= FEW_NAMES else ()


@register.filter
def best_reference(factor: Factor) -> str:
    """Give the text to type in a box for a factor's best motif."""
    return site_databases.catalogue_for_form().reference(factor.motifs[0])


@register.filter
def other_warnings(preview: Preview | str) -> list[str]:
    """List the warnings that `few_found` does not cover. A template passes "" if there is no preview."""
    if not isinstance(preview, Preview):
        return []
    said = tuple(found.sentence for given in preview.inputs.values() for found in few_found(given))
    return [warning for warning in preview.warnings if not warning.endswith(said)]


@register.filter
def kept_files(form: JobForm, field: str) -> list[dict[str, Any]]:
    return form.kept_files(field)


@register.filter
def word_in(form: JobForm, field: str) -> str:
    return form.word(field)


@register.filter
def label_of(form: JobForm, field: str) -> str:
    return str(form[field].label)


@register.filter
def switches(guesses: dict[str, str]) -> list[dict[str, str]]:
    """List the other ways to read the input, for each thing that had to be guessed."""
    return [
        {"option": option, "value": value, "title": f"Read {_subject(option)}as {_READINGS[kind][value]}"}
        for option, guess in guesses.items()
        for kind in [option.removeprefix("target_")]
        for value in _READINGS.get(kind, ())
        if value != guess
    ]


def _subject(option: str) -> str:
    return "your database " if option.startswith("target_") else ""
