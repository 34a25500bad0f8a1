"""The databases that were not searched: which suit an alphabet, and whether one holds a better match."""

from functools import lru_cache

from comparison.alphabet import Alphabet
from comparison.database import Database
from comparison.interpret.identity.factors import genes_of
from comparison.interpret.identity.hits import strands
from comparison.interpret.identity.results import Elsewhere
from comparison.interpret.identity.sites import Finding, find_site
from comparison.interpret.identity.targets import Targets, default_database, targets_for
from comparison.library import DatabaseInfo, Library
from comparison.motif import Motif

_NEARLY_IDENTICAL = 0.98
# Against a firm answer, another database must be nearly identical and leave this much less unexplained.
_CLEARLY_BETTER = 0.25
_LEAST_GAIN = 0.02
_CONVINCING = 0.8


def suitable(library: Library, alphabet: Alphabet) -> tuple[DatabaseInfo, ...]:
    """The bundled and installed databases of this alphabet, less those that are only the sum of others."""
    wholes = {info.part_of for info in library.databases.values()}
    return tuple(
        info
        for info in library.databases.values()
        if info.alphabet == alphabet and info.origin != "site" and info.name not in wholes
    )


def default_for(library: Library, alphabet: Alphabet) -> Database | None:
    """DNA has the default pair of databases; RNA and protein have all that are on hand."""
    if alphabet.is_double_stranded:
        return default_database()
    infos = suitable(library, alphabet)
    return _database(library, infos) if infos else None


@lru_cache(maxsize=32)
def _database(library: Library, infos: tuple[DatabaseInfo, ...]) -> Database:
    return Database([motif for info in infos for motif in library.motifs(info.name)])


def unchosen(library: Library, alphabet: Alphabet, database: Database | None) -> list[DatabaseInfo]:
    def find() -> list[DatabaseInfo]:
        ids = {motif.id for motif in database or ()}
        return [
            i for i in suitable(library, alphabet) if not all(m.id in ids for m in library.motifs(i.name))
        ]

    return database.prepared(("unchosen", library, alphabet.name), find) if database else find()


def better_elsewhere(
    query: Motif, found: Finding | None, is_firm: bool, library: Library, others: list[DatabaseInfo]
) -> Elsewhere | None:
    """`found` is the best that the chosen databases gave."""
    ours = float(found.choice.hits.measures["cosine"].max()) if found else 0
    needed = ours + _LEAST_GAIN
    if is_firm:
        needed = max(needed, _NEARLY_IDENTICAL, 1 - _CLEARLY_BETTER * (1 - ours))
    if needed > 1:
        return None
    rivals: list[tuple[float, int, DatabaseInfo, Targets]] = []
    for info in others:
        # A firm answer is not worth the time of a large installed database, which mostly holds its copies.
        if (info.bundled or not is_firm) and (
            targets := targets_for(query.alphabet, _database(library, (info,)))
        ):
            cosines = targets.profiles.place(query.probabilities, strands(query, targets)).cosine
            rivals.append((float(cosines.max()), int(cosines.argmax()), info, targets))
    for cosine, row, info, targets in sorted(rivals, key=lambda rival: -round(rival[0], 3))[:2]:
        if cosine >= needed and (is_firm or find_site(query, targets).chance >= _CONVINCING):
            motif = targets.motifs[row]
            name = "::".join(genes_of(motif)[:2])
            how = "Nearly identical to" if cosine >= _NEARLY_IDENTICAL else "Much more like"
            return Elsewhere(info.name, info.title, name, motif.id, f"{how} {name}, in {info.title}.")
    return None
