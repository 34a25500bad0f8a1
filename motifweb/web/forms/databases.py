"""Which databases the search form ticks: those that the visitor chose last, for each molecule."""

from collections.abc import Iterable

from django.http import HttpRequest, HttpResponse

from comparison.alphabet import ALPHABETS
from motifweb import catalogue
from motifweb.web.cookies import set_cookie

COOKIE = "motifweb_databases"
_SEPARATOR = "|"
# Together these name the right family more often than either does alone.
_FIRST_FOR_DNA = ("jaspar2026-vertebrates", "hocomoco14-core")


class DatabaseMenu:
    """The databases on offer to one visitor. Remembered names that the site no longer has are forgotten."""

    def __init__(self, http: HttpRequest) -> None:
        self.databases = catalogue.listings_for_form()
        self.remembered = self.existing(http.COOKIES.get(COOKIE, "").split(_SEPARATOR))

    def existing(self, names: Iterable[str]) -> list[str]:
        return [name for name in dict.fromkeys(names) if name in self.databases]

    def of_alphabet(self, alphabet: str, names: Iterable[str]) -> list[str]:
        return [name for name in self.existing(names) if self.databases[name].alphabet.name == alphabet]

    def usual(self, alphabet: str) -> list[str]:
        """What to tick for a query of this alphabet. Empty where the site has no such database."""
        first = _FIRST_FOR_DNA if alphabet == "dna" else self.databases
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
