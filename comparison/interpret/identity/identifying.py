"""The order in which a motif's possible identities are tried."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from numbers import Integral

from comparison.database import Database
from comparison.errors import MotifError, OptionError
from comparison.interpret.cautions import is_flat
from comparison.interpret.identity import verdicts
from comparison.interpret.identity.composites import find_parts
from comparison.interpret.identity.elsewhere import better_elsewhere, default_for, unchosen
from comparison.interpret.identity.repeats import find_repeat
from comparison.interpret.identity.results import Identity
from comparison.interpret.identity.sites import find_site
from comparison.interpret.identity.targets import default_database, targets_for
from comparison.library import Library, current_library
from comparison.motif import Motif, check_query_width

METHODS = (
    "Each motif was identified by a model that weighs its likeness to the known motifs, grouped into kinds of "
    "site, with confidence calibrated on labelled vertebrate motifs from JASPAR."
)

_MOTIF_SECONDS = 0.003
# For each pair of a query column and a target.
_CELL_SECONDS = 1e-7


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
    queries, library = _checked(motifs), current_library()

    def run(query: Motif) -> Identity:
        return _identity(query, database or default_for(library, query.alphabet), library)

    if threads == 1:
        return [run(query) for query in queries]
    with ThreadPoolExecutor(int(threads), thread_name_prefix="identify") as pool:
        return list(pool.map(run, queries))


def estimate_seconds(motifs: Motif | Iterable[Motif], database: Database | None = None) -> float:
    """Roughly how long `identify` takes on one thread."""
    queries, size = _checked(motifs), len(database or default_database())
    return sum(_MOTIF_SECONDS + _CELL_SECONDS * query.width * size for query in queries)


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


def _identity(query: Motif, database: Database | None, library: Library) -> Identity:
    if is_flat(query):
        return verdicts.UNINFORMATIVE
    targets = database and targets_for(query.alphabet, database)
    found = find_site(query, targets) if targets else None
    repeat = find_repeat(query)
    if repeat and (repeat.is_sure or not (found and found.is_firm and found.choice.kind.is_named)):
        return verdicts.repeat(repeat, found)
    advice = verdicts.install_advice(library, query.alphabet)
    if not targets or not found:
        identity = verdicts.unmatched(query.alphabet, advice)
    elif parts := find_parts(query, targets, found):
        identity = verdicts.composite(*parts, found)
    else:
        identity = verdicts.known(found) if found.is_firm else verdicts.unknown(found, advice)
    others = unchosen(library, query.alphabet, database)
    elsewhere = better_elsewhere(query, found, identity.verdict != "unknown", library, others)
    return replace(identity, elsewhere=elsewhere)
