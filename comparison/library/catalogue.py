"""The catalogue: every database on hand, whether bundled, installed or added to the site.

The site, the command and Python all find databases here, and choose their default ones by `default_names`.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

from comparison.alphabet import Alphabet
from comparison.errors import MotifError, OptionError
from comparison.library.bundled import ENTRIES, HOCOMOCO, bundled_entries, bundled_motifs
from comparison.library.factors import Factor, FactorIndex, Place
from comparison.library.info import CatalogueEntry, DatabaseInfo, Fault
from comparison.library.installable import INSTALLABLE, Installable
from comparison.library.installed import installed_entries
from comparison.library.names import folded, without_version
from comparison.library.organisms import DEFAULT_ORGANISM, Organism, organism_named
from comparison.library.site import site_entries
from comparison.library.store import Store
from comparison.motif import Motif


@dataclass(frozen=True)
class Evidence:
    """What a database says of how a motif was found. Whatever it does not say is empty.

    `quality` is HOCOMOCO's grade, from A (best) to D. `origin` is the study or archive behind the data.
    `model_labelled` says that a language model matched the motif's name to its gene.
    """

    species: tuple[str, ...] = ()
    assays: tuple[str, ...] = ()
    pubmed: tuple[str, ...] = ()
    uniprot: tuple[str, ...] = ()
    quality: str = ""
    origin: str = ""
    remark: str = ""
    model_labelled: bool = False


class Catalogue:
    """Databases by name, with their motifs and factors. It never changes once made.

    A database that cannot be read is left out of `databases`, and has an entry in `faults`. It therefore
    harms only the searches that ask for it by name.
    """

    def __init__(self, entries: Iterable[CatalogueEntry | Fault]) -> None:
        entries = list(entries)
        self._entries = {each.info.name: each for each in entries if isinstance(each, CatalogueEntry)}
        self.databases: dict[str, DatabaseInfo] = {name: each.info for name, each in self._entries.items()}
        self.faults = {each.name: each.message for each in entries if isinstance(each, Fault)}

    @property
    def installable(self) -> list[Installable]:
        """The collections that could be added, and have not been."""
        return [each for name, each in INSTALLABLE.items() if name not in {*self.databases, *self.faults}]

    def info(self, name: str) -> DatabaseInfo:
        """Describe the database with this name, or raise `OptionError` with the reason why it is missing."""
        if name in self.databases:
            return self.databases[name]
        if name and name in self.faults:
            raise OptionError(self.faults[name])
        if name in INSTALLABLE:
            advice = f"“{name}” is not installed. Install it with: {INSTALLABLE[name].command}"
        else:
            advice = f"There is no database named “{name[:80]}”. There are {', '.join(self.databases)}."
        raise OptionError(f"{self.faults.get('', '')} {advice}".strip())

    def motifs(self, name: str) -> list[Motif]:
        """Return a database's motifs. Databases that overlap share the very same objects."""
        return self._entries[self.info(name).name].motifs()

    def default_names(
        self, alphabets: Iterable[Alphabet], organism: str | Organism | None = None
    ) -> list[str]:
        """Choose the databases for queries of these alphabets, when the user has named none.

        DNA is searched against the organism's databases, by default the vertebrates'. RNA and protein are
        searched against every database of their alphabet, so the list is empty if there is none.

        >>> from comparison.alphabet import DNA, RNA
        >>> bundled_catalogue().default_names([RNA, DNA], "arabidopsis")
        ['jaspar2026-plants', 'mirbase22-human']
        """
        chosen, alphabets = DEFAULT_ORGANISM if organism is None else organism_named(organism), set(alphabets)
        of_dna = chosen.databases if any(each.is_double_stranded for each in alphabets) else ()
        others = {each for each in alphabets if not each.is_double_stranded}
        return [
            *(name for name in of_dna if name in self.databases),
            *(name for name, info in self.databases.items() if info.alphabet in others),
        ]

    def require_default_names(
        self, queries: Sequence[Motif], organism: str | Organism | None = None
    ) -> list[str]:
        """Choose the default databases for these queries, or raise `MotifError` if there is none."""
        if names := self.default_names({query.alphabet for query in queries}, organism):
            return names
        first = queries[0]
        advice = [f"Or run: {each.command}" for each in self.installable if each.alphabet == first.alphabet]
        cause = f"“{first.id}” is {first.alphabet.label}, and no database here is. Give one of your own."
        raise MotifError(" ".join([*self.faults.values(), cause, *advice]))

    @property
    def factors(self) -> dict[str, Factor]:
        """Every factor, by its key."""
        return self.factor_index.by_key

    def factors_of(self, motif: Motif) -> list[Factor]:
        """List the factors of a known motif: two for a dimer, and none for a motif that is not here."""
        place = self._place(motif)
        if place is None:
            return []
        group = place.store.labels["group"][place.row]
        symbols = dict.fromkeys(place.genes)
        return [self.factor_index.by_symbol[symbol, group] for symbol in symbols]

    def evidence(self, motif: Motif) -> Evidence:
        """Say how a known motif was found, as far as its database tells."""
        place = self._place(motif)
        note = place.store.notes[place.row] if place else {}
        species = tuple(filter(None, motif.species.split(", ")))
        if place and place.store.name == HOCOMOCO.file:  # It pools experiments on both.
            species = ("Homo sapiens", "Mus musculus")
        facts: dict[str, Any] = {key: tuple(note.get(key, ())) for key in ("assays", "pubmed", "uniprot")}
        facts |= {key: note[key] for key in ("quality", "origin", "remark", "model_labelled") if key in note}
        return Evidence(species, **facts)

    def home(self, motif: Motif) -> DatabaseInfo | None:
        """Find the smallest database here that has this motif."""
        place = self._place(motif)
        if place is None:
            return None
        group = place.store.labels["group"][place.row]
        parts = (
            s.info for s in self._entries.values() if (s.info.part_of, s.group) == (place.store.name, group)
        )
        return next(parts, self.databases[place.store.name])

    def with_id(self, text: str) -> list[Motif]:
        """Find the motifs with this id, in any case and JASPAR version. `database:id` picks one database."""
        name, _, id = text.partition(":")
        if id and name in self._entries:
            return [
                m for m in self._with_id(id) if name in (m.database, (home := self.home(m)) and home.name)
            ]
        return self._with_id(text)

    def _with_id(self, id: str) -> list[Motif]:
        places = self._ids.get(without_version(id).casefold(), [])
        return [place.motif() for place in sorted(places, key=lambda place: place.id != id)]

    def with_name(self, text: str) -> list[Motif]:
        """Find the motifs with this name, such as FOS::JUN or TATA-Box, in any case and punctuation."""
        return [place.motif() for place in self._names.get(folded(text), ())]

    def reference(self, motif: Motif) -> str:
        """Return a text that always means this motif: a bundled one's id, and otherwise `database:id`."""
        place = self._place(motif)
        if place is None or self.databases[place.store.name].bundled:
            return motif.id
        return f"{place.store.name}:{motif.id}"

    def _place(self, motif: Motif) -> Place | None:
        info = self.databases.get(motif.database)
        store = info and (info.part_of or info.name)
        places = self._ids.get(without_version(motif.id).casefold(), ())
        return next((place for place in places if (place.store.name, place.id) == (store, motif.id)), None)

    @cached_property
    def factor_index(self) -> FactorIndex:
        return FactorIndex(self._stores)

    @cached_property
    def _stores(self) -> list[Store]:
        return [entry.store for entry in self._entries.values() if not entry.info.part_of]

    @cached_property
    def _ids(self) -> dict[str, list[Place]]:
        ids = defaultdict(list)
        for store in self._stores:
            for row, id in enumerate(store.labels["id"]):
                ids[without_version(id).casefold()].append(Place(store, row))
        return ids

    @cached_property
    def _names(self) -> dict[str, list[Place]]:
        names = defaultdict(list)
        for store in self._stores:
            for row, (name, genes) in enumerate(
                zip(store.labels["name"], store.labels["genes"], strict=True)
            ):
                dimers = ["::".join(genes), "::".join(reversed(genes))] if len(genes) > 1 else []
                for key in {folded(each) for each in (name, *dimers)} - {""}:
                    names[key].append(Place(store, row))
        return names


def current_catalogue(*, with_site: bool = True) -> Catalogue:
    """Return the databases that are bundled, installed or on the site now.

    This is cheap enough for every request: a database is read again only after it has changed. With
    `with_site=False`, the site's storage is not opened.
    """
    return _catalogue((*installed_entries(), *(site_entries() if with_site else ())))


@cache
def bundled_catalogue() -> Catalogue:
    """Return the bundled databases alone, which are the same on every computer."""
    return Catalogue(bundled_entries())


@lru_cache(maxsize=2)
def _catalogue(added: tuple[CatalogueEntry | Fault, ...]) -> Catalogue:
    return Catalogue((*bundled_entries(), *added)) if added else bundled_catalogue()


def named_motifs(name: str) -> list[Motif]:
    """Return the motifs of the database with this name, whether it is bundled, installed or on the site."""
    return bundled_motifs(name) if name in ENTRIES else current_catalogue().motifs(name)
