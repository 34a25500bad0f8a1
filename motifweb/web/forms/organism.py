"""The choice of organism on the search and cluster forms, which is remembered for the next visit."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from comparison.library import DEFAULT_ORGANISM, ORGANISMS, Organism
from motifweb.web.cookies import set_cookie
from motifweb.web.forms.job import JobForm

_COOKIE = "motifweb_organism"


class OrganismForm(JobForm):
    """A form whose request has an `organism`."""

    # The organism that the page opened with. Only a change from it is remembered, so that opening a
    # colleague's result or a link does not replace the visitor's own choice.
    first_organism = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, http: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(http, *args, **kwargs)
        self.remembered_organism = ORGANISMS.get(http.COOKIES.get(_COOKIE, ""))
        if not self.is_bound:
            self.start_with(ORGANISMS.get(self.initial.get("organism") or "") or self.remembered_organism)

    def start_with(self, organism: Organism | None) -> None:
        name = (organism or DEFAULT_ORGANISM).name
        self.initial = {**self.initial, "organism": name, "first_organism": name}

    @property
    def chosen_organism(self) -> Organism:
        """The organism to show as chosen."""
        name = self.request.model_dump()["organism"] if hasattr(self, "request") else self["organism"].value()
        return ORGANISMS.get(name, DEFAULT_ORGANISM)

    def organisms(self) -> list[Organism]:
        return list(ORGANISMS.values())

    def is_organism_changed(self) -> bool:
        return self.data.get("first_organism", "") not in ("", self.chosen_organism.name)

    def remember(self, response: HttpResponse) -> HttpResponse:
        if self.is_organism_changed():
            set_cookie(response, _COOKIE, self.chosen_organism.name)
        return response
