"""The search form, which also chooses databases."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from comparison.alphabet import ALPHABETS
from comparison.library import Installable
from comparison.wording import some_of
from motifweb import site_databases
from motifweb.jobs.inputs import Input
from motifweb.jobs.requests import JobRequest, SearchRequest
from motifweb.web.forms.databases import DatabaseMenu, Molecule
from motifweb.web.forms.job import JobForm


class SearchForm(JobForm):
    """The ticks follow the query's alphabet. A script that posts without our page gets what it asks."""

    REQUEST = SearchRequest
    PAGE = "search"
    IN_VIEW = ("databases", "method", "metric", "complete", "threshold", "threshold_type", "cutoff")

    # The databases that the page ticked, and for which alphabet. Any other ticks are the visitor's own.
    ticked = forms.CharField(required=False, widget=forms.HiddenInput)
    ticked_for = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, http: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(http, *args, **kwargs)
        self.menu = DatabaseMenu(http)
        self.gone: list[str] = []
        self.is_reticked = False
        field: Any = self.fields["databases"]
        field.choices = [(name, database.title) for name, database in self.menu.databases.items()]
        field.error_messages["invalid_choice"] = "This site has no database named “%(value).80s”."
        field.initial = [site_databases.DEFAULT]
        if not self.is_bound:
            self._tick()

    def _tick(self) -> None:
        asked, alphabet = self.initial.get("databases"), self.initial.get("ticked_for", "dna")
        names = self.menu.existing(asked or ())
        self.gone = [name for name in asked or () if name not in names]
        # No tick at all is a choice where one's own database was searched alone.
        if not names and asked != []:
            names = self.menu.usual(alphabet)
        # A stored search of protein keeps its ticks as the visitor's own, so that its text reads the same.
        ticked = "" if alphabet == "protein" else " ".join(names)
        self.initial = {**self.initial, "databases": names, "ticked": ticked, "ticked_for": alphabet}

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        # Ticks that the page made for protein must not turn the next word typed, such as REST, into protein.
        if self.data.get("ticked_for") == "protein" and not self.errors and not self._is_deliberate():
            self.request = self.request.model_copy(update={"databases": None})
        return values

    def adapt(self, inputs: dict[str, Input]) -> JobRequest:
        request = super().adapt(inputs)
        data: Any = self.data
        if not data.get("ticked_for"):
            return request
        names = ticked = self.cleaned_data["databases"]
        if self.alphabet not in ("", data["ticked_for"]):
            names = self.menu.suited(self.alphabet, ticked, is_deliberate=self._is_deliberate())
        if names != ticked:
            self.is_reticked = True
            data.setlist("databases", names)
            data["ticked"], data["ticked_for"] = " ".join(names), self.alphabet
        return request.model_copy(update={"databases": names})

    @property
    def alphabet(self) -> str:
        """That of the query, once it has been read, unless the visitor brings a database."""
        has_only_a_query = self.inputs.keys() == {"motifs"}
        return self.inputs["motifs"].motifs[0].alphabet.name if has_only_a_query else ""

    def molecules(self) -> list[Molecule]:
        return self.menu.molecules(self["databases"].value() or [])

    def lacking(self) -> Installable | None:
        return self.menu.lacking(self.alphabet)

    def remember(self, response: HttpResponse) -> HttpResponse:
        if self.data.get("ticked_for") and self._is_deliberate() and not self.is_reticked:
            self.menu.remember(self.cleaned_data["databases"], response)
        return response

    def _is_deliberate(self) -> bool:
        return set(self.cleaned_data["databases"]) != set(self.cleaned_data["ticked"].split())

    def is_remembered(self) -> bool:
        names = self["databases"].value()
        return bool(names) and set(names) <= set(self.menu.remembered)

    def reticked_note(self) -> str:
        titles = [self.menu.databases[name].title for name in self["databases"].value()]
        return f"This is {ALPHABETS[self.data['ticked_for']].label}, so {some_of(titles)} will be searched."
