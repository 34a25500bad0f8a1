"""What was not searched: a better match in another database, and a run that is another organism's."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from comparison.alphabet import DNA, Alphabet, Floats
from comparison.database import Database, shared_database
from comparison.interpret.cautions import is_flat
from comparison.interpret.identity.hits import stretched
from comparison.interpret.identity.model import (
    STAND_INS,
    SitePrediction,
    fitted_weights,
    predict_site,
    softmax,
)
from comparison.interpret.identity.repeats import find_repeat
from comparison.interpret.identity.results import Elsewhere
from comparison.interpret.identity.site_types import is_pattern, site_type_of
from comparison.interpret.identity.targets import (
    PreparedTargets,
    genes_of,
    is_typed,
    organism_of_targets,
    targets_for,
)
from comparison.library import Catalogue, DatabaseInfo, bundled_catalogue
from comparison.library.organisms import ORGANISMS, Organism, organism_named
from comparison.motif import Motif

NEARLY_IDENTICAL = 0.98
# The most that a match elsewhere may leave unexplained, against what a named site here leaves.
_CLEARLY_BETTER = 0.7
_CONVINCING = 0.8
# A short word has at most this many informative columns.
_LONGEST_WORD = 8
_INFORMATIVE_BITS, _FULL_BITS = 0.5, 1.5
# Of matches that are much the same, that in the chosen organism's own database is the likeliest to be meant.
_OWN_BONUS = 0.05

_LEAST_MOTIFS, _MOST_MOTIFS = 3, 60
_TELLING_COSINE = 0.88
# The share of a run's motifs that may look like any organism's. It limits what one motif can prove.
_STRAY_SHARE = 0.1
# The natural log of the odds that make a run's organism plain: in all, and for each motif on average.
_PLAIN, _PLAIN_EACH = 4, 0.5
_ANIMALS = ("vertebrates", "insects", "nematodes", "urochordates")


def unchosen(catalogue: Catalogue, alphabet: Alphabet, database: Database | None) -> list[DatabaseInfo]:
    """List the databases of this alphabet that were not searched, less those that only sum up others."""

    def find() -> list[DatabaseInfo]:
        ids = {motif.id for motif in database or ()}
        wholes = {info.part_of for info in catalogue.databases.values()}
        return [
            info
            for info in catalogue.databases.values()
            if info.alphabet == alphabet and info.name not in wholes
            if info.size > len(ids) or not all(motif.id in ids for motif in catalogue.motifs(info.name))
        ]

    return database.prepared(("unchosen", catalogue, alphabet.name), find) if database else find()


class OutsideMatch(NamedTuple):
    """The best match in a database that was not searched.

    `misfit` is how much of the query it leaves unexplained, as a share of what the chosen databases leave.
    """

    info: DatabaseInfo
    targets: PreparedTargets
    motif: Motif
    cosine: float
    misfit: float

    def pointer(self, chosen: Organism) -> Elsewhere:
        name = self.motif.name if is_pattern(self.motif) else "::".join(genes_of(self.motif)[:2])
        likeness = "Much more like" if self.misfit < _CLEARLY_BETTER else "More like"
        how = "Nearly identical to" if self.cosine >= NEARLY_IDENTICAL else likeness
        organism = self.targets.organism.name
        where = f"the {name} of {organism}" if is_pattern(self.motif) else f"{name}, in {self.info.title}"
        other = "" if organism == chosen.name else organism
        return Elsewhere(self.info.name, self.info.title, name, self.motif.id, f"{how} {where}.", other)


def find_outside_match(
    query: Motif,
    found: SitePrediction | None,
    database: Database | None,
    organism: Organism,
    catalogue: Catalogue,
) -> OutsideMatch | None:
    """Look for a convincing match of another site type that fits better than any in the chosen databases."""
    ours = _fit_here(query, found) if found else 0
    is_accepted = bool(found and found.is_accepted)
    most_misfit = _CLEARLY_BETTER if is_accepted else 1
    if _misfit(1, ours) >= most_misfit:
        return None

    def merit(match: OutsideMatch) -> float:
        return round(match.cosine, 3) + _OWN_BONUS * (match.info.name in organism.databases)

    def convinces(match: OutsideMatch) -> bool:
        if found and site_type_of(match.motif) is found.site_type:
            return False
        # A collection such as JASPAR's unvalidated motifs mixes all organisms.
        groups = {factor.group for factor in catalogue.factors_of(match.motif)} & ORGANISMS.keys()
        if groups and match.targets.organism.name not in groups:
            return False
        return predict_site(query, match.targets).probability >= _CONVINCING

    # A large installed database mostly holds copies of the bundled motifs, so it is the last resort.
    for is_bundled in (True,) if is_accepted else (True, False):
        infos = (info for info in unchosen(catalogue, query.alphabet, database) if info.bundled == is_bundled)
        matches = [match for info in infos if (match := _best_in(info, query, organism, ours))]
        better = sorted((match for match in matches if match.misfit < most_misfit), key=merit, reverse=True)
        if match := next(filter(convinces, better[:2]), None):
            return match
    return None


def _fit_here(query: Motif, found: SitePrediction) -> float:
    """Give the cosine that a match elsewhere has to beat.

    Some organism or other has a motif that equals almost any short word. So a named site fits a string fully
    if a consensus allows it, or if it is short and has ambiguity codes, which no two authors write alike. A
    short word also fits a site that it lies within, as GATAAG lies within a GATA site.
    """
    hits = found.vote.hits
    best = float(hits.features["cosine"].max())
    if not (found.is_accepted and found.site_type.is_named):
        return best
    is_short = (query.information >= _INFORMATIVE_BITS).sum() <= _LONGEST_WORD
    has_codes = is_typed(query) and hits.query.information.min() < _FULL_BITS
    if hits.targets.pattern_allowing(query) or (is_short and has_codes):
        return 1
    return max(best, float(hits.cosines_within()[found.vote.members].max())) if is_short else best


def _misfit(theirs: float, ours: float) -> float:
    return float(np.exp(stretched(np.array(ours)) - stretched(np.array(theirs))))


def _best_in(info: DatabaseInfo, query: Motif, chosen: Organism, ours: float) -> OutsideMatch | None:
    owner = next((each for each in ORGANISMS.values() if info.name in each.databases), chosen)
    with_patterns = owner != chosen and info.name == owner.databases[0]
    targets = targets_for(query.alphabet, shared_database((info,)), owner, with_patterns)
    if not targets:
        return None
    cosines = targets.place(query).cosine
    best = float(cosines.max())
    return OutsideMatch(info, targets, targets.motifs[int(cosines.argmax())], best, _misfit(best, ours))


# Both `identify` and a report weigh the same sample of a run.
@lru_cache(maxsize=4 * _MOST_MOTIFS)
def best_cosines(query: Motif) -> tuple[Floats, str]:
    """Find a DNA motif's best cosine in each organism's bundled databases, and the best site type of all."""
    catalogue, cosines, labels = bundled_catalogue(), [], []
    for organism in ORGANISMS.values():
        infos = tuple(catalogue.info(name) for name in organism.databases if name in catalogue.databases)
        targets = targets_for(DNA, shared_database(infos), organism)
        assert targets
        placed = targets.place(query).cosine
        site_type = targets.site_types[placed.argmax()]
        cosines.append(placed.max())
        labels.append(site_type.slug if site_type else "")
    return np.array(cosines), labels[int(np.argmax(cosines))]


class RunEvidence(NamedTuple):
    """The log likelihood of a run under each organism, from this many distinct, recognisable motifs."""

    log_likelihoods: dict[str, float]
    motifs: int

    def plainly_favours(self, first: str, second: str) -> bool:
        lead = self.log_likelihoods[first] - self.log_likelihoods[second]
        return self.motifs >= _LEAST_MOTIFS and lead >= max(_PLAIN, _PLAIN_EACH * self.motifs)

    def other_than(self, chosen: Organism) -> Organism | None:
        """Find the likeliest organism, if the run plainly favours it over the chosen one."""
        best = max(ORGANISMS, key=self.log_likelihoods.__getitem__)
        # The databases of worms and sea squirts are too small to win the sites that all animals share.
        if chosen.name in STAND_INS and {chosen.name, best} <= set(_ANIMALS):
            return None
        return ORGANISMS[best] if self.plainly_favours(best, chosen.name) else None


def run_evidence(motifs: Sequence[Motif]) -> RunEvidence:
    """Weigh the organisms by how well their databases fit a sample of a run's motifs.

    Repeats and motifs that fit nothing are left out, and the motifs of one site type count as one.
    """
    usable = [motif for motif in motifs if motif.alphabet.is_double_stranded]
    weights = fitted_weights()["run"]
    offsets = np.array([weights[STAND_INS.get(name, name)] for name in ORGANISMS])
    by_site_type = defaultdict(list)
    for motif in usable[:: 1 + len(usable) // _MOST_MOTIFS] if len(usable) >= _LEAST_MOTIFS else ():
        cosines, slug = best_cosines(motif)
        if cosines.max() >= _TELLING_COSINE and not is_flat(motif) and not find_repeat(motif):
            shares = softmax(weights["closeness"] * stretched(cosines) + offsets)
            by_site_type[slug].append(np.log((1 - _STRAY_SHARE) * shares + _STRAY_SHARE / len(shares)))
    totals = sum((np.mean(each, axis=0) for each in by_site_type.values()), np.zeros(len(ORGANISMS)))
    return RunEvidence(dict(zip(ORGANISMS, totals.tolist(), strict=True)), len(by_site_type))


def other_organism(
    motifs: Iterable[Motif], organism: str | Organism | None = None, database: Database | None = None
) -> Organism | None:
    """Find the organism that a run plainly belongs to, if it is not the one that was chosen.

    With no `organism`, the chosen one is inferred from the `database`, as in `identify`. A run needs at
    least three different sites to show its organism.

    >>> maize = Database.bundled("jaspar2026-plants").motifs[::80]
    >>> other_organism(maize).name, other_organism(maize, "plants")
    ('plants', None)
    """
    chosen = organism_of_targets(database) if organism is None else organism_named(organism)
    return run_evidence(list(motifs)).other_than(chosen)
