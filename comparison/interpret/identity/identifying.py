"""The order in which a motif's possible identities are tried."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from numbers import Integral

from comparison.database import Database
from comparison.errors import MotifError, OptionError
from comparison.interpret.cautions import is_flat
from comparison.interpret.identity import verdicts
from comparison.interpret.identity.composites import as_receptor_site, find_parts
from comparison.interpret.identity.elsewhere import default_for, find_rival, unchosen
from comparison.interpret.identity.model import SURE
from comparison.interpret.identity.repeats import find_repeat
from comparison.interpret.identity.results import Identity
from comparison.interpret.identity.sites import FoundSite, find_site
from comparison.interpret.identity.targets import default_database, targets_for
from comparison.library import Catalogue, current_catalogue
from comparison.motif import Motif, check_query_width

METHODS = (
    "Motifs were identified by a model that weighs their likeness to the known motifs, grouped into kinds of "
    "site; any confidence given as a number was calibrated on labelled vertebrate motifs from JASPAR."
)

_FAINT_BITS = 0.5
_ODDS_AGAINST_A_TWIN = 0.1

_MOTIF_SECONDS = 0.002
# For each pair of a query column and a target: in the chosen databases, and in those that were not chosen.
_CELL_SECONDS, _OTHER_CELL_SECONDS = 1e-7, 4e-8


def identify(
    motifs: Motif | Iterable[Motif], database: Database | None = None, *, threads: int = 1
) -> list[Identity]:
    """Say what each motif is, and how sure that is. Only the matrices count, never a query's name.

    With no `database`, DNA is compared with JASPAR's vertebrates and HOCOMOCO, and RNA or protein with every
    bundled and installed database of that alphabet.

    >>> from comparison.io import parse_motifs
    >>> [identity] = identify(parse_motifs("TGASTCA").motifs)
    >>> identity.verdict, identity.label
    ('known', 'AP-1 site')
    """
    if not isinstance(threads, Integral) or threads < 1:
        raise OptionError(f"The number of threads is {threads}; it must be a whole number, 1 or more.")
    if database is not None and not isinstance(database, Database):
        raise TypeError(
            f"The targets must be a Database, such as Database(motifs), not {type(database).__name__}."
        )
    queries, catalogue = _checked(motifs), current_catalogue(site=[])

    def run(query: Motif) -> Identity:
        return _identity(query, database or default_for(catalogue, query.alphabet), catalogue)

    if threads == 1:
        return [run(query) for query in queries]
    with ThreadPoolExecutor(int(threads), thread_name_prefix="identify") as pool:
        return list(pool.map(run, queries))


def estimate_seconds(motifs: Motif | Iterable[Motif], database: Database | None = None) -> float:
    """Roughly how long `identify` takes on one thread."""
    queries, catalogue = _checked(motifs), current_catalogue(site=[])
    column_seconds = {}
    for alphabet in {query.alphabet for query in queries}:
        chosen = database or default_for(catalogue, alphabet)
        others = sum(info.size for info in unchosen(catalogue, alphabet, chosen))
        cells = _CELL_SECONDS * len(chosen or ()) + _OTHER_CELL_SECONDS * others
        column_seconds[alphabet] = cells * len(alphabet) / 4
    return sum(_MOTIF_SECONDS + query.width * column_seconds[query.alphabet] for query in queries)


def warm_up() -> None:
    """Compile the kernels or load them, and prepare the default databases and those beside them."""
    default = default_database()
    first, second = (default[id].probabilities for id in ("MA0139.2", "MA0108.3"))
    identify([Motif.from_probabilities("warm-up", [*first, *second, *first[::-1]])])


def _checked(motifs: Motif | Iterable[Motif]) -> list[Motif]:
    queries = [motifs] if isinstance(motifs, Motif) else list(motifs)
    for query in queries:
        if not isinstance(query, Motif):
            raise MotifError(
                f"A query must be a Motif, not {type(query).__name__}. `read_motifs` makes them."
            )
        check_query_width(query)
    return queries


def _identity(query: Motif, database: Database | None, catalogue: Catalogue) -> Identity:
    if is_flat(query):
        return verdicts.UNINFORMATIVE
    targets = targets_for(query.alphabet, database) if database else None
    found = find_site(query, targets) if targets else None
    repeat = find_repeat(query)
    if repeat and repeat.is_sure:
        return verdicts.repeat(repeat, found)
    parts = find_parts(query, targets, found) if targets and found else None
    if targets and parts and (receptor_site := as_receptor_site(query, targets, parts)):
        found, parts = receptor_site, None
    if repeat and not _is_textbook(parts or (found,)):
        return verdicts.repeat(repeat, found)

    is_firm = bool(parts or (found and found.is_firm))
    if not is_firm and query.information.max() < _FAINT_BITS:
        return verdicts.UNINFORMATIVE
    rival = find_rival(query, found, is_firm, database, catalogue)
    if found and rival and rival.overrules(found):
        found, parts = replace(found, chance=min(found.chance, SURE)).discounted(_ODDS_AGAINST_A_TWIN), None

    advice = verdicts.install_advice(catalogue, query.alphabet)
    if not found:
        identity = verdicts.unmatched(query.alphabet, advice)
    elif parts:
        identity = verdicts.composite(*parts, found)
    elif found.is_firm:
        identity = verdicts.known(found)
    else:
        identity = verdicts.unknown(found, advice, bool(rival))
    return replace(identity, elsewhere=rival.pointer()) if rival else identity


def _is_textbook(findings: Iterable[FoundSite | None]) -> bool:
    return all(found and found.is_firm and found.choice.kind.is_named for found in findings)
