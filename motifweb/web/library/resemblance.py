"""Find the motifs of other factors that resemble a known motif."""

from typing import Any, NamedTuple

from comparison.library import DEFAULT_ORGANISM
from comparison.tomtom import Match, SearchOptions, estimate_seconds, search
from motifweb import site_databases
from motifweb.figures import Alignment
from motifweb.server.throttling import heavy_work
from motifweb.web.library.known import KnownMotif

LOOK_ALIKE_E_VALUE = 1
_SHOWN = 8
_FEW_TARGETS = 50
_OPTIONS: dict[str, Any] = {"threshold": LOOK_ALIKE_E_VALUE, "threshold_type": "evalue", "min_overlap": 5}


class LookAlike(NamedTuple):
    """Another factor's motif, aligned under the one that it resembles."""

    known: KnownMotif
    match: Match
    alignment: Alignment


def look_alikes(known: KnownMotif) -> tuple[list[LookAlike], list[str]]:
    """Give the best match of each of the nearest other factors, and the titles of the databases searched.

    Raises `Refused` while the server is busy, and `ComparisonError` for a motif too wide to search with.
    """
    motif, catalogue, home = known.motif, known.catalogue, known.database
    names = [home.name]
    if home.alphabet.is_double_stranded and (
        home.name in DEFAULT_ORGANISM.databases or home.size < _FEW_TARGETS
    ):
        names = list(dict.fromkeys([*DEFAULT_ORGANISM.databases, home.name]))
    chosen = tuple(catalogue.databases[name] for name in names)
    targets = site_databases.database(chosen)
    with heavy_work(estimate_seconds([motif], targets, SearchOptions(**_OPTIONS))):
        matches = search(motif, targets, **_OPTIONS)[0].matches
    found: dict[str, LookAlike] = {}
    for match in matches:
        other = KnownMotif.with_id(match.target.id, match.target.database, catalogue)
        if other and other.motif is not motif and set(other.factors).isdisjoint(known.factors):
            name = other.motif.display_name
            alignment = Alignment(
                motif, other.motif, match.offset, match.orientation, motif.display_name, name
            )
            found.setdefault(name, LookAlike(other, match, alignment))
        if len(found) == _SHOWN:
            break
    return list(found.values()), [database.title for database in chosen]
