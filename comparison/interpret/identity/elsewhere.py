"""The databases that were not searched: which suit an alphabet, and whether one holds a better match."""

from functools import lru_cache
from typing import NamedTuple

from comparison.alphabet import Alphabet
from comparison.database import Database
from comparison.interpret.identity.hits import strands
from comparison.interpret.identity.model import NEARLY_IDENTICAL, SURE, SitePrediction, predict_site
from comparison.interpret.identity.results import Elsewhere
from comparison.interpret.identity.site_types import site_type_of
from comparison.interpret.identity.targets import (
    DEFAULT_NAMES,
    PreparedTargets,
    default_database,
    genes_of,
    is_typed,
    targets_for,
)
from comparison.library import Catalogue, DatabaseInfo
from comparison.motif import Motif

# Against a firm answer, another database must be nearly identical and leave this much less unexplained.
_CLEARLY_BETTER = 0.25
_LEAST_GAIN = 0.02
_CONVINCING = 0.8
_THE_SAME = 0.995
_SHORT_BITS = 17
_LEAST_BITS = 8
_DEFAULT_BONUS = 0.05


def suitable(catalogue: Catalogue, alphabet: Alphabet) -> tuple[DatabaseInfo, ...]:
    """The bundled and installed databases of this alphabet, less those that are only the sum of others."""
    wholes = {info.part_of for info in catalogue.databases.values()}
    return tuple(
        info for info in catalogue.databases.values() if info.alphabet == alphabet and info.name not in wholes
    )


def default_for(catalogue: Catalogue, alphabet: Alphabet) -> Database | None:
    """DNA has the default pair of databases; RNA and protein have all that are on hand."""
    if alphabet.is_double_stranded:
        return default_database()
    infos = suitable(catalogue, alphabet)
    return _database(catalogue, infos) if infos else None


@lru_cache(maxsize=32)
def _database(catalogue: Catalogue, infos: tuple[DatabaseInfo, ...]) -> Database:
    return Database([motif for info in infos for motif in catalogue.motifs(info.name)])


def unchosen(catalogue: Catalogue, alphabet: Alphabet, database: Database | None) -> list[DatabaseInfo]:
    def find() -> list[DatabaseInfo]:
        ids = {motif.id for motif in database or ()}
        return [
            info
            for info in suitable(catalogue, alphabet)
            if info.size > len(ids) or not all(motif.id in ids for motif in catalogue.motifs(info.name))
        ]

    return database.prepared(("unchosen", catalogue, alphabet.name), find) if database else find()


class OutsideMatch(NamedTuple):
    """The best match in one of the databases that were not searched."""

    info: DatabaseInfo
    targets: PreparedTargets
    motif: Motif
    cosine: float

    def is_twin_of(self, query: Motif) -> bool:
        return self.cosine >= _THE_SAME and not is_typed(query)

    def is_of_the_kind(self, found: SitePrediction) -> bool:
        kind = site_type_of(self.motif)
        return kind is not None and kind.slug == found.choice.kind.slug

    def overrules(self, found: SitePrediction) -> bool:
        """An answer gives way to another group of organisms: if it is less than sure and the query is their
        motif, or if it has no textbook name and the query is nearly identical to a textbook site of theirs.
        """
        if not self.info.part_of or self.is_of_the_kind(found):
            return False
        kind = site_type_of(self.motif)
        if kind and kind.is_named and not found.choice.kind.is_named and self.cosine >= NEARLY_IDENTICAL:
            return True
        return found.chance < SURE and self.is_twin_of(found.choice.hits.query)

    def pointer(self) -> Elsewhere:
        name = "::".join(genes_of(self.motif)[:2])
        how = "Nearly identical to" if self.cosine >= NEARLY_IDENTICAL else "Much more like"
        return Elsewhere(
            self.info.name, self.info.title, name, self.motif.id, f"{how} {name}, in {self.info.title}."
        )


def find_outside_match(
    query: Motif,
    found: SitePrediction | None,
    is_accepted: bool,
    database: Database | None,
    catalogue: Catalogue,
) -> OutsideMatch | None:
    """A clearly better match than `found`, the best that the chosen `database` gave."""
    ours = float(found.choice.hits.measures["cosine"].max()) if found else 0
    needed = ours + _LEAST_GAIN
    if is_accepted:
        needed = max(needed, NEARLY_IDENTICAL, 1 - _CLEARLY_BETTER * (1 - ours))
    # Some motif or other equals almost any short string.
    if needed > 1 or (found and found.is_accepted and found.choice.kind.is_named and _is_short_string(query)):
        return None
    if found and query.information.sum() < _LEAST_BITS:
        return None
    # A large installed database mostly holds copies of the bundled motifs, so it is the last resort.
    for is_bundled in (True,) if is_accepted else (True, False):
        infos = [info for info in unchosen(catalogue, query.alphabet, database) if info.bundled == is_bundled]
        rivals = [
            rival for info in infos if (rival := _best_of(query, catalogue, info)) and rival.cosine >= needed
        ]
        for rival in sorted(rivals, key=_merit, reverse=True)[:2]:
            if _convinces(rival, query, found, is_accepted):
                return rival
    return None


def _merit(rival: OutsideMatch) -> float:
    """Of matches that are much the same, that in a default database is the likeliest to be meant."""
    return round(rival.cosine, 3) + _DEFAULT_BONUS * (rival.info.name in DEFAULT_NAMES)


def _is_short_string(query: Motif) -> bool:
    return is_typed(query) and query.information.sum() < _SHORT_BITS


def _best_of(query: Motif, catalogue: Catalogue, info: DatabaseInfo) -> OutsideMatch | None:
    targets = targets_for(query.alphabet, _database(catalogue, (info,)))
    if not targets:
        return None
    cosines = targets.profiles.place(query.probabilities, strands(query, targets)).cosine
    return OutsideMatch(info, targets, targets.motifs[int(cosines.argmax())], float(cosines.max()))


def _convinces(rival: OutsideMatch, query: Motif, found: SitePrediction | None, is_accepted: bool) -> bool:
    """Another species' model of the same kind of site is no news, unless it is the query itself."""
    if rival.is_twin_of(query):
        return True
    if found and rival.is_of_the_kind(found):
        return False
    return is_accepted or predict_site(query, rival.targets).chance >= _CONVINCING
