"""The order in which a motif's possible identities are tried."""

import re
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from numbers import Integral

from comparison import database as databases
from comparison.alphabet import Alphabet
from comparison.database import Database
from comparison.errors import MotifError, OptionError
from comparison.interpret.cautions import is_flat
from comparison.interpret.identity.composites import as_receptor_site, find_parts
from comparison.interpret.identity.elsewhere import default_for, find_outside_match, unchosen
from comparison.interpret.identity.model import MOST_CONFIDENCE, SURE, THRESHOLD, SitePrediction, predict_site
from comparison.interpret.identity.repeats import Repeat, find_repeat
from comparison.interpret.identity.results import Identity, Site
from comparison.interpret.identity.site_types import site_type_of, site_types
from comparison.interpret.identity.targets import default_database, genes_of, targets_for
from comparison.library import Catalogue, current_catalogue
from comparison.library.organisms import DEFAULT_ORGANISM, ORGANISMS, Organism, organism_named
from comparison.motif import Motif, check_query_width
from comparison.wording import some_of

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
    motifs: Motif | Iterable[Motif],
    database: Database | None = None,
    *,
    organism: str | Organism | None = None,
    threads: int = 1,
) -> list[Identity]:
    """Say what each motif is, and how sure that is. Only the matrices count, never a query's name.

    With no `database`, DNA is compared with JASPAR's vertebrates and HOCOMOCO, and RNA or protein with every
    bundled and installed database of that alphabet.

    >>> from comparison import parse_motifs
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
    queries, catalogue = _checked(motifs), current_catalogue()

    chosen = None if organism is None else organism_named(organism)

    def run(query: Motif) -> Identity:
        return _identity(query, database or databases.default_database([query.alphabet], chosen), catalogue)

    if threads == 1:
        return [run(query) for query in queries]
    with ThreadPoolExecutor(int(threads), thread_name_prefix="identify") as pool:
        return list(pool.map(run, queries))


def other_organism(
    motifs: Iterable[Motif], organism: str | Organism | None = None, database: Database | None = None
) -> Organism | None:
    """Find the organism whose database fits a run clearly better than the chosen one does."""
    sample = [motif for motif in motifs if motif.alphabet.is_double_stranded][:30]
    if len(sample) < 3:
        return None

    def fit(known: Database | None) -> float:
        targets = targets_for(sample[0].alphabet, known) if known else None
        best = [targets.profiles.place(m.probabilities, 2).cosine.max() for m in sample] if targets else [0]
        return float(sum(best)) / len(best)

    chosen = DEFAULT_ORGANISM if organism is None else organism_named(organism)
    fits = {each: fit(databases.default_database([sample[0].alphabet], each)) for each in ORGANISMS.values()}
    best = max(fits, key=fits.__getitem__)
    return best if fits[best] > max(fits[chosen], fit(database)) + 0.03 else None


def is_of_site_type(motif: Motif, identity: Identity) -> bool:
    """Tell whether a known motif, such as a search's first match, is of a site type that an identity names.

    A motif with no site type, as in a database of one's own, counts if its factor is among the site's.
    """
    site_type = site_type_of(motif)
    slugs = {site_type.slug, *site_type.parts} if site_type else set()
    return any(
        site.site_type in slugs if site_type else not set(site.genes).isdisjoint(genes_of(motif))
        for site in identity.sites
    )


def estimate_seconds(motifs: Motif | Iterable[Motif], database: Database | None = None) -> float:
    """Roughly how long `identify` takes on one thread."""
    queries, catalogue = _checked(motifs), current_catalogue()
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
        return UNINFORMATIVE
    targets = targets_for(query.alphabet, database) if database else None
    found = predict_site(query, targets) if targets else None
    repeat = find_repeat(query)
    if repeat and repeat.is_sure:
        return _repeat(repeat, found)
    parts = find_parts(query, targets, found) if targets and found else None
    if targets and parts and (receptor_site := as_receptor_site(query, targets, parts)):
        found, parts = receptor_site, None
    if repeat and not _is_textbook(parts or (found,)):
        return _repeat(repeat, found)

    is_accepted = bool(parts or (found and found.is_accepted))
    if not is_accepted and query.information.max() < _FAINT_BITS:
        return UNINFORMATIVE
    rival = find_outside_match(query, found, is_accepted, database, catalogue)
    if found and rival and rival.overrules(found):
        found, parts = replace(found, chance=min(found.chance, SURE)).discounted(_ODDS_AGAINST_A_TWIN), None

    advice = install_advice(catalogue, query.alphabet)
    if not found:
        identity = _unmatched(query.alphabet, advice)
    elif parts:
        identity = _composite(*parts, found)
    elif found.is_accepted:
        identity = _known(found)
    else:
        identity = _unknown(found, advice, bool(rival))
    return replace(identity, elsewhere=rival.pointer()) if rival else identity


def _is_textbook(findings: Iterable[SitePrediction | None]) -> bool:
    return all(found and found.is_accepted and found.choice.kind.is_named for found in findings)


_GRADES = ((SURE, "very likely"), (0.7, "likely"), (THRESHOLD, "possible"), (0, "unlikely"))
_ONE_FACTOR = 0.9
_NO_MATCH = "No convincing match"

UNINFORMATIVE = Identity(
    verdict="uninformative",
    label="Too flat to identify",
    explanation="No position prefers a letter enough to tell what this is. The sites may not have been "
    "aligned, or the matrix may be a softmax of contribution scores rather than letter frequencies.",
)


def _known(found: SitePrediction) -> Identity:
    site = found.site()
    explanation = f"{_sentence(site.description)} " if site.description else ""
    chance = found.chance
    if not found.is_calibrated and (other := found.closer_type):
        explanation += f"It is also nearly identical to a motif of another kind: {other.label}."
        chance = min(chance, THRESHOLD)
    elif site.candidates[0].share < _ONE_FACTOR:
        explanation += "Several factors bind such sites, and a motif alone can seldom tell them apart."
    else:
        explanation += f"Of the factors searched, {site.candidates[0].gene} fits by far the best."
    identity = Identity(verdict="known", label=site.label, explanation=explanation, sites=(site,))
    return _graded(identity, chance, found)


def _composite(left: SitePrediction, right: SitePrediction, whole: SitePrediction) -> Identity:
    pair = site_types().get(whole.choice.kind.slug)
    favoured: frozenset[str] = frozenset()
    chance = left.chance * right.chance
    if pair and pair.parts and whole.is_accepted:
        left, right = (replace(part, chance=max(part.chance, whole.chance)) for part in (left, right))
        favoured, chance = pair.binders, whole.chance
    sites = (left.site(favoured), right.site(favoured))
    first, second = sorted([site.label for site in sites], key=str.casefold)
    label = f"{first.removesuffix(' site')} + {second}" if first != second else f"{first}, twice"
    places = " and ".join(f"{site.label} at {site.start + 1} to {site.stop}" for site in sites)
    identity = Identity(verdict="composite", label=label, explanation=f"Two sites: {places}.", sites=sites)
    return _graded(identity, chance, left, right)


def _repeat(stretch: Repeat, found: SitePrediction | None) -> Identity:
    sites = [found.site()] if found else []
    explanation = stretch.explanation
    if found and found.is_accepted:
        explanation += f" Known motifs of {_leading(sites[0])} resemble it too."
    span = stretch.start, stretch.stop
    return Identity(
        verdict="repeat", label=stretch.label, explanation=explanation, sites=(*sites,), span=span
    )


def _unknown(found: SitePrediction, advice: str, is_elsewhere: bool) -> Identity:
    site = found.site()
    nearest = site.label if found.choice.kind.is_named else site.candidates[0].gene
    explanation = f"Nothing in these databases is close enough to name it; the nearest is {nearest}."
    if not is_elsewhere:
        explanation += f" {advice or 'It may be new, or noise.'}"
    identity = Identity(verdict="unknown", label=_NO_MATCH, explanation=explanation, sites=(site,))
    return _graded(identity, found.chance, found)


def _unmatched(alphabet: Alphabet, advice: str) -> Identity:
    explanation = f"No database of {alphabet.label} motifs was searched, so nothing could name it. {advice}"
    return Identity(verdict="unknown", label=_NO_MATCH, explanation=explanation.strip())


def install_advice(catalogue: Catalogue, alphabet: Alphabet) -> str:
    """What to install, if the proteins that bind RNA, or kinases, are missing."""
    held = {info.holds for info in catalogue.databases.values()}
    for each in catalogue.installable:
        if each.alphabet == alphabet and each.holds not in held:
            return f"{each.holds} are not installed: add them with “{each.command}”."
    return ""


def _leading(site: Site) -> str:
    top = site.candidates[0].share
    return some_of([candidate.gene for candidate in site.candidates[:3] if candidate.share >= top / 10])


def _sentence(description: str) -> str:
    """A description such as “bZIP; FOS and JUN families” as a sentence. A name keeps its lower case."""
    kin, _, detail = description.partition("; ")
    if re.match(r"[a-z-]+\b", kin):
        kin = kin[0].upper() + kin[1:]
    return f"{kin}: {detail}." if detail else f"{kin}."


def _graded(identity: Identity, chance: float, *findings: SitePrediction) -> Identity:
    hits = findings[0].choice.hits
    alphabet = hits.targets.alphabet if hits.query.alphabet.is_double_stranded else hits.query.alphabet
    is_calibrated = all(found.is_calibrated for found in findings)
    # Without calibration, nothing shows that the highest grade is earned.
    graded = chance if is_calibrated else min(chance, _GRADES[1][0])
    grade = next(words for least, words in _GRADES if graded >= least)
    if is_calibrated:
        return replace(identity, confidence=min(chance, MOST_CONFIDENCE), grade=grade)
    what = "the database that this match is from" if alphabet.is_double_stranded else alphabet.label
    caveat = f"Confidence is calibrated for JASPAR's vertebrates and HOCOMOCO, not for {what}."
    return replace(identity, grade=grade, caveat=caveat)
