"""Motifs that are two sites side by side."""

import numpy as np

from comparison.interpret.identity.hits import strands
from comparison.interpret.identity.sites import Finding, find_site
from comparison.interpret.identity.targets import Targets
from comparison.interpret.identity.typology import site_types
from comparison.motif import Motif

LEAST_BITS = 6
_LEAST_COLUMNS = 5
# Two sites must explain this much more of the query than one does.
_LEAST_GAIN = 0.15
_CUTS_TRIED = 2


def find_parts(query: Motif, targets: Targets, whole: Finding) -> tuple[Finding, Finding] | None:
    """Two firm sites that explain the query much better than the best single one, `whole`."""
    cuts = possible_cuts(query)
    if not len(cuts):
        return None
    known = site_types().get(whole.choice.kind.slug)
    if known and known.parts and whole.is_firm:
        return _known_parts(query, targets, cuts, known.parts)
    needed = whole.cosine**2 + _LEAST_GAIN
    if needed >= 1:
        return None
    explained = targets.profiles.halves(query.probabilities, strands(query, targets)).sum(axis=0)
    best = [cut for cut in sorted(cuts.tolist(), key=lambda cut: -explained[cut]) if explained[cut] >= needed]
    for cut in best[:_CUTS_TRIED]:
        left, right = find_site(query, targets, 0, cut), find_site(query, targets, cut, query.width)
        if left.is_firm and right.is_firm:
            return left, right
    return None


def possible_cuts(query: Motif) -> np.ndarray:
    if not query.alphabet.is_double_stranded:
        return np.empty(0, dtype=np.int64)
    cuts = np.arange(_LEAST_COLUMNS, query.width - _LEAST_COLUMNS + 1)
    before = query.information.cumsum()
    return cuts[np.minimum(before[cuts - 1], before[-1] - before[cuts - 1]) >= LEAST_BITS]


def _known_parts(
    query: Motif, targets: Targets, cuts: np.ndarray, slugs: tuple[str, ...]
) -> tuple[Finding, Finding] | None:
    """The databases hold this pair as one motif, so only the place of the cut is in doubt."""
    explained = targets.profiles.halves(query.probabilities, 2).sum(axis=0)
    cut = int(cuts[explained[cuts].argmax()])
    pairs = [
        (find_site(query, targets, 0, cut, first), find_site(query, targets, cut, query.width, second))
        for first, second in (slugs, slugs[::-1])
    ]
    found = [pair for pair in pairs if {part.choice.kind.slug for part in pair} == set(slugs)]
    return max(found, key=lambda pair: pair[0].cosine + pair[1].cosine, default=None)
