"""The search form's menu of databases, and which it ticks: for each molecule, those chosen last."""

from collections.abc import Iterable
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse

from comparison.alphabet import ALPHABETS, Alphabet
from comparison.library import RNA_BINDING_PROTEINS, DatabaseInfo, Installable
from motifweb import site_databases
from motifweb.web.cookies import set_cookie

COOKIE = "motifweb_databases"
_SEPARATOR = "|"


class Molecule(NamedTuple):
    """One part of the menu: an alphabet's databases under their headings, and one that it is `lacking`."""

    alphabet: Alphabet
    organisms: dict[str, list[DatabaseInfo]]
    lacking: Installable | None
    ticks: int


class DatabaseMenu:
    """The databases on offer to one visitor. Remembered names that the site no longer has are forgotten."""

    def __init__(self, http: HttpRequest) -> None:
        self.catalogue = site_databases.catalogue_for_form()
        self.databases = self.catalogue.databases
        self.remembered = self.existing(http.COOKIES.get(COOKIE, "").split(_SEPARATOR))

    def existing(self, names: Iterable[str]) -> list[str]:
        return [name for name in dict.fromkeys(names) if name in self.databases]

    def of_alphabet(self, alphabet: str, names: Iterable[str]) -> list[str]:
        return [name for name in self.existing(names) if self.databases[name].alphabet.name == alphabet]

    def molecules(self, ticked: list[str]) -> list[Molecule]:
        return [
            Molecule(
                alphabet, self._by_organism(name), self.lacking(name), len(self.of_alphabet(name, ticked))
            )
            for name, alphabet in ALPHABETS.items()
        ]

    def _by_organism(self, alphabet: str) -> dict[str, list[DatabaseInfo]]:
        """An organism with a single database, whose title names it, needs no heading of its own."""
        found: dict[str, list[DatabaseInfo]] = {}
        for name in self.of_alphabet(alphabet, self.databases):
            found.setdefault(self.databases[name].organism or "Added to this site", []).append(
                self.databases[name]
            )
        headed: dict[str, list[DatabaseInfo]] = {}
        for organism, databases in found.items():
            is_plain = len(databases) == 1 and organism.casefold() in databases[0].title.casefold()
            headed.setdefault("Other organisms" if is_plain else organism, []).extend(databases)
        return headed

    def lacking(self, alphabet: str) -> Installable | None:
        """The collection to install, where the site has no RNA-binding proteins, or nothing for protein."""
        present = [self.databases[name] for name in self.of_alphabet(alphabet, self.databases)]
        # An operator's own database does not say what it holds.
        if present and (alphabet != "rna" or {each.holds for each in present} & {RNA_BINDING_PROTEINS, ""}):
            return None
        return next((each for each in self.catalogue.installable if each.alphabet.name == alphabet), None)

    def usual(self, alphabet: str) -> list[str]:
        """What to tick for a query of this alphabet. Empty where the site has no such database."""
        first = site_databases.FORM_DEFAULT if alphabet == "dna" else self.databases
        return self.of_alphabet(alphabet, self.remembered) or self.of_alphabet(alphabet, first)

    def suited(self, alphabet: str, ticked: list[str], *, is_deliberate: bool) -> list[str]:
        """`ticked`, unless others suit a query of this alphabet better.

        RNA and DNA can be compared, so a deliberate choice of one for the other stands.
        """
        sizes = {len(self.databases[name].alphabet) for name in self.existing(ticked)}
        if self.of_alphabet(alphabet, ticked) or (is_deliberate and len(ALPHABETS[alphabet]) in sizes):
            return ticked
        return self.usual(alphabet) or ticked

    def remember(self, ticked: list[str], response: HttpResponse) -> None:
        """A choice among the databases of one molecule leaves that among the others as it was."""
        chosen = {self.databases[name].alphabet for name in self.existing(ticked)}
        kept = [name for name in self.remembered if self.databases[name].alphabet not in chosen]
        set_cookie(response, COOKIE, _SEPARATOR.join(self.existing([*ticked, *kept])))
