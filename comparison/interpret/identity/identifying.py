"""`identify`: the order in which a motif's possible identities are tried, and the words of each verdict."""

import re
from collections.abc import Iterable
from dataclasses import replace

from comparison import checks
from comparison.alphabet import DNA, Alphabet
from comparison.database import Database, default_database
from comparison.errors import MotifError
from comparison.interpret.cautions import is_flat
from comparison.interpret.identity.composites import Composite, as_receptor_site, find_composite
from comparison.interpret.identity.elsewhere import (
    NEARLY_IDENTICAL,
    RunEvidence,
    find_outside_match,
    run_evidence,
    unchosen,
)
from comparison.interpret.identity.model import (
    LIKELY,
    MOST_CONFIDENCE,
    STAND_INS,
    THRESHOLD,
    VERY_LIKELY,
    SitePrediction,
    predict_site,
)
from comparison.interpret.identity.repeats import Repeat, find_repeat
from comparison.interpret.identity.results import Identity, Site
from comparison.interpret.identity.site_types import SiteType, site_type_of, site_type_of_factor, site_types
from comparison.interpret.identity.targets import genes_of, organism_of_targets, targets_for
from comparison.library import Catalogue, current_catalogue
from comparison.library.organisms import DEFAULT_ORGANISM, Organism, organism_named
from comparison.motif import Motif, check_query_width
from comparison.threads import in_threads
from comparison.wording import some_of

METHODS = (
    "Motifs were identified by a model that weighs their likeness to the known motifs, grouped into site "
    "types; any confidence given as a number was calibrated on labelled motifs from JASPAR."
)

_FAINT_BITS = 0.5
_GRADES = ((VERY_LIKELY, "very likely"), (LIKELY, "likely"), (THRESHOLD, "possible"), (0, "unlikely"))
_ONE_FACTOR = 0.9
_ALSO_COSINE = 0.8
# A label's ending in brackets, unless that spells the site as in "E-box (CACGTG)".
_SYNONYM = re.compile(r" \((?![ACGT]+\))[^()]*\)$")
_NO_MATCH = "No convincing match"
_UNINFORMATIVE = Identity(
    verdict="uninformative",
    label="Too flat to identify",
    explanation="No position prefers a letter enough to tell what this is. The sites may not have been "
    "aligned, or the matrix may be a softmax of contribution scores rather than letter frequencies.",
)

# For each motif, and for Tomtom's evidence on it, which the model weighs outside vertebrates.
_MOTIF_SECONDS, _TOMTOM_SECONDS = 0.002, 0.003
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

    The `organism` chooses the names of sites, the calibration, and the default `database`. Without it, it is
    inferred from the `database`. Each motif is judged alone, but a run that is plainly of the chosen organism
    gets no pointers to others, and one that is plainly of another gets no confident vertebrate names.

    >>> from comparison import parse_motifs
    >>> [identity] = identify(parse_motifs("TGASTCA").motifs)
    >>> identity.verdict, identity.label
    ('known', 'AP-1 site')
    """
    checks.whole_number("number of threads", threads, 1)
    queries, catalogue = _checked(motifs, database), current_catalogue()
    chosen = organism_of_targets(database) if organism is None else organism_named(organism)
    databases = {each: database or default_database([each], chosen) for each in {q.alphabet for q in queries}}
    identities = in_threads(
        lambda q: _identity(q, databases[q.alphabet], chosen, catalogue), queries, threads
    )

    evidence = run_evidence(queries)
    return [_within_run(each, evidence, chosen) for each in identities]


def _within_run(identity: Identity, evidence: RunEvidence, chosen: Organism) -> Identity:
    """Drop a pointer to an organism that the run rules out, and doubt a vertebrate name in another's run."""
    pointed = identity.elsewhere.organism if identity.elsewhere else ""
    if pointed and evidence.plainly_favours(chosen.name, pointed):
        identity = replace(identity, elsewhere=None)
    other = evidence.other_than(chosen) if chosen == DEFAULT_ORGANISM else None
    if not other or identity.verdict not in ("known", "composite"):
        return identity
    types = [site_types().get(site.site_type) for site in identity.sites]
    if all(not each or other.name in each.organisms for each in types):
        return identity
    sites = tuple(replace(site, confidence=site.confidence and THRESHOLD) for site in identity.sites)
    caveat = f"The motifs seem to come from {other.name}, where this site may have another name."
    confidence = identity.confidence and THRESHOLD
    return replace(identity, confidence=confidence, grade="possible", caveat=caveat, sites=sites)


def is_of_site_type(motif: Motif, identity: Identity) -> bool:
    """Tell whether a known motif, such as a search's first match, is of a site type that an identity names.

    A motif with no site type, as in a database of one's own, counts if its factor is among the site's.
    """
    site_type = site_type_of(motif) or site_type_of_factor(motif)
    slugs = {site_type.slug, *site_type.parts} - {""} if site_type else set()
    return any(
        site.site_type in slugs if slugs else not set(site.genes).isdisjoint(genes_of(motif))
        for site in identity.sites
    )


def estimate_seconds(motifs: Motif | Iterable[Motif], database: Database | None = None) -> float:
    """Estimate how long `identify` takes on one thread."""
    queries, catalogue = _checked(motifs, database), current_catalogue()
    column_seconds = {}
    for alphabet in {query.alphabet for query in queries}:
        chosen = database or default_database([alphabet])
        others = sum(info.size for info in unchosen(catalogue, alphabet, chosen))
        cells = _CELL_SECONDS * len(chosen or ()) + _OTHER_CELL_SECONDS * others
        column_seconds[alphabet] = cells * len(alphabet) / 4
    each = _MOTIF_SECONDS + _TOMTOM_SECONDS * (organism_of_targets(database) != DEFAULT_ORGANISM)
    return sum(each + query.width * column_seconds[query.alphabet] for query in queries)


def warm_up() -> None:
    """Compile the kernels or load them, and prepare the default databases and those beside them."""
    default = default_database([DNA])
    assert default
    first, second = (default[id].probabilities for id in ("MA0139.2", "MA0108.3"))
    identify([Motif.from_probabilities("warm-up", [*first, *second, *first[::-1]])])


def install_advice(catalogue: Catalogue, alphabet: Alphabet, organism: Organism = DEFAULT_ORGANISM) -> str:
    """Say what to install, if the organism's own motifs, RNA-binding proteins or kinases are missing."""
    held = {info.holds for info in catalogue.databases.values()}
    for each in catalogue.installable:
        if each.alphabet == alphabet and each.name in organism.databases:
            return (
                f"The measured motifs of {organism.name} are not installed: add them with “{each.command}”."
            )
        if each.alphabet == alphabet and not alphabet.is_double_stranded and each.holds not in held:
            return f"{each.holds} are not installed: add them with “{each.command}”."
    return ""


def _checked(motifs: Motif | Iterable[Motif], database: Database | None) -> list[Motif]:
    if database is not None and not isinstance(database, Database):
        raise TypeError(
            f"The targets must be a Database, such as Database(motifs), not {type(database).__name__}."
        )
    queries = [motifs] if isinstance(motifs, Motif) else list(motifs)
    for query in queries:
        if not isinstance(query, Motif):
            raise MotifError(
                f"A query must be a Motif, not {type(query).__name__}. `read_motifs` makes them."
            )
        check_query_width(query)
    return queries


def _identity(query: Motif, database: Database | None, organism: Organism, catalogue: Catalogue) -> Identity:
    if is_flat(query):
        return _UNINFORMATIVE
    targets = targets_for(query.alphabet, database, organism)
    found = predict_site(query, targets) if targets else None
    if targets and found and not found.is_accepted and (pattern := targets.pattern_allowing(query)):
        # The string is only one of the words that a consensus allows, as GGACA is of DRACH.
        found = predict_site(pattern, targets).with_probability(found.threshold)
    is_textbook = found and found.vote.hits.spelt_pattern() is not None
    repeat = None if is_textbook else find_repeat(query)
    # Any stretch of a simple repeat fits as well as the next, so it would pass for two sites.
    pair = find_composite(found) if found and not (repeat and repeat.is_simple) else None
    if pair and (receptor_site := as_receptor_site(pair)):
        found, pair = receptor_site, None
    accepted = pair.parts if pair else (found,) if found and found.is_accepted else ()

    if repeat and not repeat.yields_to(accepted):
        return _repeat(repeat, found)
    if found and accepted == (found,) and found.site_type.is_artefact:
        return _artefact(found.site())
    if not accepted and query.information.max() < _FAINT_BITS:
        return _UNINFORMATIVE

    best = found.with_probability(pair.probability) if found and pair else found
    outside = find_outside_match(query, best, database, organism, catalogue)
    if found and outside and organism == DEFAULT_ORGANISM != outside.targets.organism:
        # Vertebrates are the default, so the user may not have chosen them.
        found, pair = found.with_probability(min(found.probability, outside.misfit)), None

    if pair:
        identity = _composite(pair)
    elif found and found.is_accepted:
        identity = _known(found)
    else:
        advice = install_advice(catalogue, query.alphabet, organism)
        identity = _unknown(found, query.alphabet, advice or ("" if outside else "It may be new, or noise."))
    return replace(identity, elsewhere=outside.pointer(organism)) if outside else identity


def _known(found: SitePrediction) -> Identity:
    site = found.site()
    sentences = [_sentence(site.description)] if site.description else []
    if other := _other_reading(found):
        sentences.append(f"The same letters also fit another site: {other.label}.")
    elif len(site.genes) > 1 and site.candidates[0].share < _ONE_FACTOR:
        sentences.append("Several factors bind such sites, and a motif alone can seldom tell them apart.")
    elif site.candidates and found.site_type.members:
        sentences.append(f"Of the factors searched, {site.candidates[0].gene} fits by far the best.")
    if found.vote.hits.features["reversed"][found.vote.members[0]]:
        sentences.append("The motif is its reverse complement, so check which strand was searched.")
    identity = Identity(verdict="known", label=site.label, explanation=" ".join(sentences), sites=(site,))
    return _graded(identity, found.probability, found)


def _other_reading(found: SitePrediction) -> SiteType | None:
    """Find a named factor's site that fits the letters of an element, or an element that fits a site's."""
    hits = found.vote.hits
    for row, cosine, is_reversed in zip(
        hits.rows, hits.features["cosine"], hits.features["reversed"], strict=True
    ):
        other = hits.targets.site_types[row]
        if not other or not other.is_named or other.is_artefact:
            continue
        is_close = cosine >= (NEARLY_IDENTICAL if is_reversed else _ALSO_COSINE)
        if is_close and other.is_element != found.site_type.is_element:
            return other
    return None


def _composite(pair: Composite) -> Identity:
    sites = tuple(part.site(pair.partners) for part in pair.parts)
    first, second = sorted([_SYNONYM.sub("", site.label) for site in sites], key=str.casefold)
    label = f"{first.removesuffix(' site')} + {second}" if first != second else f"{first}, twice"
    places = " and ".join(f"{site.label} at {site.start + 1} to {site.stop}" for site in sites)
    identity = Identity(verdict="composite", label=label, explanation=f"Two sites: {places}.", sites=sites)
    return _graded(identity, pair.probability, *pair.parts)


def _repeat(repeat: Repeat, found: SitePrediction | None) -> Identity:
    sites: tuple[Site, ...] = (found.site(),) if found else ()
    explanation = repeat.explanation
    if found and found.is_accepted and found.site_type.members and (candidates := sites[0].candidates):
        leading = [each.gene for each in candidates[:3] if each.share >= candidates[0].share / 10]
        explanation += f" Known motifs of {some_of(leading)} resemble it too."
    elif found and found.is_accepted:
        explanation += f" The same letters also fit another site: {sites[0].label}."
    span = repeat.start, repeat.stop
    return Identity(verdict="repeat", label=repeat.label, explanation=explanation, sites=sites, span=span)


def _artefact(site: Site) -> Identity:
    explanation = f"{_sentence(site.description)} It comes from the assay, and not from a bound factor."
    return Identity(verdict="repeat", label=site.label, explanation=explanation, span=(site.start, site.stop))


def _unknown(found: SitePrediction | None, alphabet: Alphabet, advice: str) -> Identity:
    if not found:
        reason = f"No database of {alphabet.label} motifs was searched, so nothing could name it."
        return Identity(verdict="unknown", label=_NO_MATCH, explanation=f"{reason} {advice}".strip())
    site = found.site()
    nearest = site.label if found.site_type.is_named else site.best.gene
    reason = "Nothing in these databases is close enough to name it"
    reason += f"; the nearest is {nearest}." if site.is_near else "."
    if found.probability >= THRESHOLD:
        reason, advice = f"The nearest is {nearest}, but fungal motifs often match this well by chance.", ""
    identity = Identity(
        verdict="unknown", label=_NO_MATCH, explanation=f"{reason} {advice}".strip(), sites=(site,)
    )
    return _graded(identity, found.probability, found)


def _sentence(description: str) -> str:
    """Turn a description such as “bZIP; FOS and JUN families” into a sentence. A name keeps its case."""
    topic, _, detail = description.partition("; ")
    if re.match(r"[a-z-]+\b", topic):
        topic = topic[0].upper() + topic[1:]
    return f"{topic}: {detail}." if detail else f"{topic}."


def _graded(identity: Identity, probability: float, *sites: SitePrediction) -> Identity:
    """Add the grade, and either the confidence or the reason why there is none."""
    is_calibrated = all(site.is_calibrated for site in sites)
    # Without calibration, nothing shows that the highest grade is earned.
    graded = probability if is_calibrated else min(probability, LIKELY)
    identity = replace(identity, grade=next(words for least, words in _GRADES if graded >= least))
    if is_calibrated:
        is_simulated = identity.verdict == "known" and sites[0].site_type.source
        caveat = "No measured motif of this site was at hand, so its confidence comes from simulated ones."
        return replace(
            identity, confidence=min(probability, MOST_CONFIDENCE), caveat=caveat if is_simulated else ""
        )
    hits = sites[0].vote.hits
    alphabet = hits.targets.alphabet if hits.query.alphabet.is_double_stranded else hits.query.alphabet
    organism = hits.targets.organism.name
    what = organism if organism in STAND_INS else "the database that this match is from"
    what = what if alphabet.is_double_stranded else alphabet.label
    return replace(identity, caveat=f"The confidence is given in words, as it is not calibrated for {what}.")
