"""The search form's menu of databases, and which it ticks: for each molecule, those chosen last."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse

from comparison.alphabet import ALPHABETS, Alphabet
from comparison.library import RNA_BINDING_PROTEINS, DatabaseInfo, Installable, Organism
from comparison.library.organisms import organism_of
from motifweb import site_databases
from motifweb.web.cookies import set_cookie

COOKIE = "motifweb_databases"
_SEPARATOR = "|"


class Molecule(NamedTuple):
    """One part of the menu: an alphabet's databases under their headings, and one that it is `lacking`."""

    alphabet: Alphabet
    organisms: dict[str, list[DatabaseInfo]]
    lacking: Installable | None


class DatabaseMenu:
    """The databases on offer to one visitor. Remembered names that the site no longer has are forgotten.

    `remembered_for` is the organism that the visitor had chosen with those names.
    """

    def __init__(self, http: HttpRequest, remembered_for: Organism) -> None:
        self.remembered_for = remembered_for
        self.catalogue = site_databases.catalogue_for_form()
        self.databases = self.catalogue.databases
        self.remembered = self.existing(http.COOKIES.get(COOKIE, "").split(_SEPARATOR))

    def existing(self, names: Iterable[str]) -> list[str]:
        return [name for name in dict.fromkeys(names) if name in self.databases]

    def of_alphabet(self, alphabet: str, names: Iterable[str]) -> list[str]:
        return [name for name in self.existing(names) if self.databases[name].alphabet.name == alphabet]

    def molecules(self) -> list[Molecule]:
        return [
            Molecule(each, self._by_organism(name), self.lacking(name)) for name, each in ALPHABETS.items()
        ]

    def _by_organism(self, alphabet: str) -> dict[str, list[DatabaseInfo]]:
        """Sort an alphabet's databases under headings. One whose title names its organism needs none."""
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
        """Name the collection to install if the site has no RNA-binding proteins, or no protein motifs."""
        present = [self.databases[name] for name in self.of_alphabet(alphabet, self.databases)]
        # An operator's own database does not say what it holds.
        if present and (alphabet != "rna" or {each.holds for each in present} & {RNA_BINDING_PROTEINS, ""}):
            return None
        return next((each for each in self.catalogue.installable if each.alphabet.name == alphabet), None)

    def default(self, alphabet: str, organism: Organism) -> list[str]:
        return self.catalogue.default_names([ALPHABETS[alphabet]], organism)

    def usual(self, alphabet: str, organism: Organism) -> list[str]:
        """Choose the ticks for a query: those chosen last time, unless they are another organism's."""
        remembered = self.of_alphabet(alphabet, self.remembered)
        if alphabet == "dna" and (organism_of(remembered) or self.remembered_for) != organism:
            remembered = []
        return remembered or self.default(alphabet, organism)

    def suited(
        self, alphabets: Sequence[str], organism: Organism, ticked: list[str], *, is_deliberate: bool
    ) -> list[str]:
        """Choose the ticks for queries of other alphabets than `ticked` was made for.

        RNA and DNA can be compared, so a deliberate choice of one for the other stands.
        """
        sizes = {len(self.databases[name].alphabet) for name in self.existing(ticked)}
        if is_deliberate and len(ALPHABETS[alphabets[0]]) in sizes:
            return ticked
        suited = [self.of_alphabet(each, ticked) or self.usual(each, organism) for each in alphabets]
        return [name for names in suited for name in names] or ticked

    def remember(self, ticked: list[str], response: HttpResponse) -> None:
        """Store a choice among one molecule's databases, and leave that among the others' as it was."""
        chosen = {self.databases[name].alphabet for name in self.existing(ticked)}
        kept = [name for name in self.remembered if self.databases[name].alphabet not in chosen]
        set_cookie(response, COOKIE, _SEPARATOR.join(self.existing([*ticked, *kept])))
