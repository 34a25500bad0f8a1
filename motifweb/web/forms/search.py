"""The search form, which also chooses databases."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from comparison.alphabet import ALPHABETS
from comparison.library import DEFAULT_ORGANISM, ORGANISMS, Installable
from comparison.library.organisms import organism_of
from comparison.wording import some_of
from motifweb import site_databases
from motifweb.jobs.inputs import Input
from motifweb.jobs.requests import JobRequest, SearchRequest
from motifweb.web.forms.databases import DatabaseMenu, Molecule
from motifweb.web.forms.organism import OrganismForm


class SearchForm(OrganismForm):
    """The ticked databases follow the organism and the query's alphabet, until the visitor changes them.

    A script that posts without our page gets exactly what it asks for.
    """

    REQUEST = SearchRequest
    PAGE = "search"
    IN_VIEW = (
        "organism",
        "databases",
        "min_expression",
        "method",
        "metric",
        "complete",
        "threshold",
        "threshold_type",
        "cutoff",
    )

    # The databases that the page ticked, and for which alphabets. Any other ticks are the visitor's own.
    ticked = forms.CharField(required=False, widget=forms.HiddenInput)
    ticked_for = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, http: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(http, *args, **kwargs)
        self.menu = DatabaseMenu(http, self.remembered_organism or DEFAULT_ORGANISM)
        self.gone: list[str] = []
        self.is_reticked = False
        field: Any = self.fields["databases"]
        field.choices = [(name, database.title) for name, database in self.menu.databases.items()]
        field.error_messages["invalid_choice"] = "This site has no database named “%(value).80s”."
        # A damaged database passes here, so that the search is refused with its cause and remedy.
        field.choices += [(name, name) for name in self.menu.catalogue.faults if name]
        if self.is_bound:
            field.initial = None if self.data.get("organism") else [site_databases.API_DEFAULT]
        else:
            self._tick(kwargs.get("initial", {}).get("organism"))

    def _tick(self, linked_organism: str | None) -> None:
        asked, alphabet = self.initial.get("databases"), self.initial.get("ticked_for", "dna")
        names = self.menu.existing(asked or ())
        self.gone = [name for name in asked or () if name not in names]
        if linked_organism not in ORGANISMS:
            # Links and results from before the choice of organism show theirs by their databases.
            usual = self.remembered_organism or organism_of(self.menu.remembered)
            self.start_with(organism_of(names) or usual)
        # No tick at all is a choice where one's own database was searched alone.
        if not names and asked != []:
            names = self.menu.usual(alphabet, self.chosen_organism)
        # A stored search of protein keeps its ticks as the visitor's own, so that its text reads the same.
        ticked = "" if alphabet == "protein" else " ".join(names)
        self.initial = {**self.initial, "databases": names, "ticked": ticked, "ticked_for": alphabet}

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        # Ticks that the page made for protein must not turn the next word typed, such as REST, into protein.
        is_for_protein = self.data.get("ticked_for") == "protein"
        is_left_out = self.data.get("organism") and not self.data.keys() & {"databases", "ticked_for"}
        if not self.errors and (is_left_out or (is_for_protein and not self._is_deliberate())):
            self.request = self.request.model_copy(update={"databases": None})
        return values

    def adapt(self, inputs: dict[str, Input]) -> JobRequest:
        request = super().adapt(inputs)
        data: Any = self.data
        if not data.get("ticked_for"):
            return request
        names = ticked = self.cleaned_data["databases"]
        is_deliberate, organism = self._is_deliberate(), self.chosen_organism
        if self.is_organism_changed() and not is_deliberate and self.menu.of_alphabet("dna", ticked):
            others = [name for name in ticked if name not in self.menu.of_alphabet("dna", ticked)]
            names = [*self.menu.default("dna", organism), *others]
        ticked_for = " ".join(self.alphabets) or data["ticked_for"]
        if ticked_for != data["ticked_for"]:
            names = self.menu.suited(self.alphabets, organism, names, is_deliberate=is_deliberate)
        if set(names) != set(ticked):
            self.is_reticked = True
            data.setlist("databases", names)
            data["ticked"], data["ticked_for"] = " ".join(names), ticked_for
        # Whoever ticks only yeast's database, and leaves the organism as it was, means yeast.
        if not self.is_organism_changed():
            organism = organism_of(names) or organism
        return request.model_copy(update={"databases": names, "organism": organism.name})

    @property
    def alphabets(self) -> list[str]:
        """The alphabets of the queries once they have been read, unless the visitor brings a database."""
        queries = self.inputs["motifs"].motifs if self.inputs.keys() == {"motifs"} else ()
        return sorted({query.alphabet.name for query in queries})

    def databases_by_organism(self) -> dict[str, list[str]]:
        """List what to tick for each organism, for the page's script."""
        return {name: self.menu.default("dna", organism) for name, organism in ORGANISMS.items()}

    def ticked_titles(self) -> str:
        names = self.menu.existing(self["databases"].value() or ())
        return ", ".join(self.menu.databases[name].title for name in names) or "none ticked"

    def molecules(self) -> list[Molecule]:
        return self.menu.molecules()

    def lacking(self) -> Installable | None:
        return next(filter(None, map(self.menu.lacking, self.alphabets)), None)

    def remember(self, response: HttpResponse) -> HttpResponse:
        if self.data.get("ticked_for") and (
            self.is_organism_changed() or (self._is_deliberate() and not self.is_reticked)
        ):
            self.menu.remember(self["databases"].value(), response)
        return super().remember(response)

    def _is_deliberate(self) -> bool:
        return set(self.cleaned_data["databases"]) != set(self.cleaned_data["ticked"].split())

    def is_remembered(self) -> bool:
        names = self["databases"].value()
        return bool(names) and set(names) <= set(self.menu.remembered)

    def reticked_note(self) -> str:
        titles = [self.menu.databases[name].title for name in self["databases"].value()]
        molecules = some_of([ALPHABETS[name].label for name in self.alphabets])
        return f"This is {molecules}, so {some_of(titles)} will be searched."
