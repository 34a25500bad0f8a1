"""The site that a stretch of a query is, as the model reads it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from comparison.interpret.identity.factors import kinship
from comparison.interpret.identity.hits import find_hits
from comparison.interpret.identity.model import (
    FIRM,
    Choice,
    chance_of_being_right,
    choose_kind,
    rank_factors,
    weights_for,
)
from comparison.interpret.identity.results import Candidate, Site
from comparison.interpret.identity.site_types import SiteType
from comparison.interpret.identity.targets import PreparedTargets
from comparison.motif import Motif

MOST_CANDIDATES = 10
# Labelled motifs are too few, and too often mislabelled, to vouch for more.
MOST_CONFIDENCE = 0.99
NEARLY_IDENTICAL = 0.98
_LEAST_SHARE = 0.001
_FLANK_BITS = 0.3


@dataclass(frozen=True)
class FoundSite:
    """The likeliest site in the query's columns from `start` on, and the chance that it is right."""

    choice: Choice
    start: int
    chance: float

    @property
    def is_firm(self) -> bool:
        return self.chance >= FIRM

    @property
    def cosine(self) -> float:
        return float(self.choice.hits.measures["cosine"][self.choice.members].max())

    @property
    def lead(self) -> Motif:
        hits = self.choice.hits
        return hits.targets.motifs[hits.rows[self.choice.members[0]]]

    @property
    def is_calibrated(self) -> bool:
        hits = self.choice.hits
        return hits.query.alphabet.is_double_stranded and self.lead.id in hits.targets.calibrated

    @property
    def closer_type(self) -> SiteType | None:
        """Another textbook type with a nearly identical motif, which a larger family's many hits outvoted."""
        hits = self.choice.hits
        cosines = hits.measures["cosine"]
        other = hits.targets.site_types[hits.rows[cosines.argmax()]]
        is_closer = cosines.max() >= NEARLY_IDENTICAL and cosines.max() > self.cosine
        return other if is_closer and other and other.is_named else None

    def discounted(self, odds: float) -> Self:
        """The same finding, with its odds of being right multiplied by these."""
        return replace(self, chance=odds * self.chance / (odds * self.chance + 1 - self.chance))

    def site(self, favoured: frozenset[str] = frozenset()) -> Site:
        hits, kind = self.choice.hits, self.choice.kind
        ranked = rank_factors(self.choice, weights_for(hits.query), favoured)[:MOST_CANDIDATES]
        candidates = tuple(
            Candidate(
                gene,
                share,
                hits.targets.motifs[hits.rows[hit]],
                int(hits.offsets[hit]) - self.start,
                "-" if hits.is_reverse[hit] else "+",
            )
            for gene, share, hit in ranked
            if share >= min(_LEAST_SHARE, ranked[0][1])
        )
        overlap = hits.overlaps[ranked[0][2]]
        telling = overlap & (hits.query.information >= _FLANK_BITS)
        columns = np.flatnonzero(telling if telling.any() else overlap) + self.start
        confidence = min(self.chance, MOST_CONFIDENCE) if self.is_calibrated else None
        start, stop = int(columns[0]), int(columns[-1]) + 1
        label, description = kind.label, kind.description
        if not label:
            label, description = f"{candidates[0].gene} site", kinship(candidates[0].motif)
        return Site(label, kind.slug, description, confidence, start, stop, candidates)


def find_site(
    query: Motif, targets: PreparedTargets, start: int = 0, stop: int | None = None, wanted: str = ""
) -> FoundSite:
    part = query if stop is None else query.columns(start, stop)
    weights = weights_for(part)
    choice = choose_kind(find_hits(part, targets), weights.kind, wanted)
    return FoundSite(choice, start, chance_of_being_right(choice, weights))
