"""The databases on hand, as one library."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

from comparison.errors import OptionError
from comparison.library.bundled import ENTRIES, HOCOMOCO, bundled_entries, bundled_motifs
from comparison.library.factors import Factor, FactorIndex, Place
from comparison.library.info import CatalogueEntry, DatabaseInfo
from comparison.library.installable import INSTALLABLE, Installable
from comparison.library.installed import installed_entries
from comparison.library.names import folded, without_version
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

    `faults` has a sentence for each database that was left out because it cannot be read.
    """

    def __init__(self, entries: Iterable[CatalogueEntry], faults: Sequence[str] = ()) -> None:
        self._entries = {entry.info.name: entry for entry in entries}
        self.databases: dict[str, DatabaseInfo] = {name: s.info for name, s in self._entries.items()}
        self.faults = tuple(faults)

    @property
    def installable(self) -> list[Installable]:
        """The collections that could be added, and have not been."""
        return [each for name, each in INSTALLABLE.items() if name not in self.databases]

    def motifs(self, name: str) -> list[Motif]:
        """A database's motifs. Databases that overlap share the very same objects."""
        if name in self._entries:
            return self._entries[name].motifs()
        if name in INSTALLABLE:
            advice = f"“{name}” is not installed. Install it with: {INSTALLABLE[name].command}"
        else:
            advice = f"There is no database named “{name[:80]}”. There are {', '.join(self.databases)}."
        raise OptionError(" ".join([*self.faults, advice]))

    @property
    def factors(self) -> dict[str, Factor]:
        """Every factor, by its key."""
        return self.factor_index.by_key

    def factors_of(self, motif: Motif) -> list[Factor]:
        """The factors of a known motif: two for a dimer, and none for a motif that is not here."""
        place = self._place(motif)
        if place is None:
            return []
        group = place.store.labels["group"][place.row]
        symbols = dict.fromkeys(place.genes)
        return [self.factor_index.by_symbol[symbol, group] for symbol in symbols]

    def evidence(self, motif: Motif) -> Evidence:
        place = self._place(motif)
        note = place.store.notes[place.row] if place else {}
        species = tuple(filter(None, motif.species.split(", ")))
        if place and place.store.name == HOCOMOCO.file:  # It pools experiments on both.
            species = ("Homo sapiens", "Mus musculus")
        facts: dict[str, Any] = {key: tuple(note.get(key, ())) for key in ("assays", "pubmed", "uniprot")}
        facts |= {key: note[key] for key in ("quality", "origin", "remark", "model_labelled") if key in note}
        return Evidence(species, **facts)

    def home(self, motif: Motif) -> DatabaseInfo | None:
        """The smallest database here that has this motif."""
        place = self._place(motif)
        if place is None:
            return None
        group = place.store.labels["group"][place.row]
        parts = (
            s.info for s in self._entries.values() if (s.info.part_of, s.group) == (place.store.name, group)
        )
        return next(parts, self.databases[place.store.name])

    def with_id(self, text: str) -> list[Motif]:
        """The motifs with this id, in any case and JASPAR version. `database:id` picks one database."""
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
        """The motifs with this name, such as FOS::JUN or TATA-Box, in any case and punctuation."""
        return [place.motif() for place in self._names.get(folded(text), ())]

    def reference(self, motif: Motif) -> str:
        """A text that always means this motif: a bundled one's id, and otherwise `database:id`."""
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


def current_catalogue(site: Sequence[CatalogueEntry] | None = None) -> Catalogue:
    """The databases that are bundled, installed or on the site now. It is cheap, and loads no matrix.

    The site passes its own databases, which it reads through its own connection.
    """
    installed, faults = installed_entries()
    if site is None:
        site, site_faults = site_entries()
        faults += site_faults
    return _catalogue((*bundled_entries(), *installed, *site), tuple(faults))


@cache
def bundled_catalogue() -> Catalogue:
    """The bundled databases alone, which are the same on every computer."""
    return Catalogue(bundled_entries())


@lru_cache(maxsize=2)
def _catalogue(entries: tuple[CatalogueEntry, ...], faults: tuple[str, ...]) -> Catalogue:
    return Catalogue(entries, faults) if faults or entries != bundled_entries() else bundled_catalogue()


def named_motifs(name: str) -> list[Motif]:
    """The motifs of the database with this name, whether it is bundled, installed or on the site."""
    return bundled_motifs(name) if name in ENTRIES else current_catalogue().motifs(name)
