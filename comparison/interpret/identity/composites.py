"""Motifs that are two sites side by side."""

from dataclasses import replace

import numpy as np

from comparison.interpret.identity.model import THRESHOLD, SitePrediction, predict_site
from comparison.interpret.identity.site_types import site_types
from comparison.interpret.identity.targets import Ints, PreparedTargets, Profiles, is_typed
from comparison.motif import Motif

_LEAST_BITS = 5
_LEAST_COLUMNS = 5
_LEAST_WIDTH = 12
# Two sites must explain this much more of the query than one does.
_LEAST_GAIN = 0.15
_NEARLY_AS_GOOD = 0.07
_CUTS_TRIED = 3
_SPACER_BITS = 0.3
# With no spacer to show where a string divides, some cut or other gives two words that look like sites.
_ODDS_OF_A_BARE_CUT = 0.05

_HALF_SITES = frozenset({"nr-half", "nbre", "erre", "rore"})
_HALF_SITE = Profiles([Motif.from_counts("RGKTCA", [[3, 0, 2, 0], *np.eye(4)[[2, 2, 3, 1, 0]].tolist()])])
_LONGEST_SPACER = 8

Parts = tuple[SitePrediction, SitePrediction]


def find_parts(query: Motif, targets: PreparedTargets, whole: SitePrediction) -> Parts | None:
    """Two sites, firm even together, that explain the query much better than the best one, `whole`."""
    cuts = _possible_cuts(query)
    if not len(cuts) or not targets.alphabet.is_double_stranded:
        return None
    known = site_types().get(whole.choice.kind.slug)
    if known and known.parts and whole.is_accepted:
        return _known_parts(query, targets, cuts, known.parts)
    needed = whole.cosine**2 + _LEAST_GAIN
    if needed >= 1:
        return None
    explained = targets.profiles.halves(query.probabilities).sum(axis=0)
    best = [cut for cut in sorted(cuts.tolist(), key=lambda cut: -explained[cut]) if explained[cut] >= needed]
    for cut in best[:_CUTS_TRIED]:
        is_bare = is_typed(query) and query.information[cut - 1 : cut + 1].min() >= _SPACER_BITS
        odds = _ODDS_OF_A_BARE_CUT if is_bare else 1
        left = predict_site(query, targets, 0, cut).discounted(odds)
        if left.is_accepted:
            right = predict_site(query, targets, cut, query.width).discounted(odds)
            if left.chance * right.chance >= THRESHOLD:
                return left, right
    return None


def _possible_cuts(query: Motif) -> Ints:
    if not query.alphabet.is_double_stranded or query.width < _LEAST_WIDTH:
        return np.empty(0, dtype=np.int64)
    cuts = np.arange(_LEAST_COLUMNS, query.width - _LEAST_COLUMNS + 1)
    before = query.information.cumsum()
    return cuts[np.minimum(before[cuts - 1], before[-1] - before[cuts - 1]) >= _LEAST_BITS]


def _known_parts(query: Motif, targets: PreparedTargets, cuts: Ints, slugs: tuple[str, ...]) -> Parts | None:
    """The databases hold this pair as one motif, so only the place of the cut is in doubt."""
    explained = targets.profiles.halves(query.probabilities).sum(axis=0)
    # A column that both sites share goes to the shorter.
    good = cuts[explained[cuts] >= explained[cuts].max() - _NEARLY_AS_GOOD]
    before = query.information.cumsum()
    cut = int(good[np.abs(before[good - 1] - before[-1] / 2).argmin()])
    pairs = [
        (predict_site(query, targets, 0, cut, first), predict_site(query, targets, cut, query.width, second))
        for first, second in (slugs, slugs[::-1])
    ]
    found = [pair for pair in pairs if {part.choice.kind.slug for part in pair} == set(slugs)]
    return max(found, key=lambda pair: pair[0].cosine + pair[1].cosine, default=None)


def as_receptor_site(query: Motif, targets: PreparedTargets, parts: Parts) -> SitePrediction | None:
    """Two half-sites of nuclear receptors are one site, which is known by their spacing and direction."""
    if not _HALF_SITES.issuperset(part.choice.kind.slug for part in parts):
        return None
    left, right = (_HALF_SITE.place(part.choice.hits.query.probabilities, 2) for part in parts)
    spacer = int(parts[1].start - right.offset[0] + left.offset[0]) - 6
    if not 0 <= spacer <= _LONGEST_SPACER:
        return None
    direction = "DR" if left.is_reverse[0] == right.is_reverse[0] else "ER" if left.is_reverse[0] else "IR"
    name = f"{direction}{spacer}"
    kind = next((kind for kind in site_types().values() if name in kind.aliases), None)
    found = predict_site(query, targets, wanted=kind.slug if kind else parts[0].choice.kind.slug)
    if not kind or found.choice.kind.slug != kind.slug:
        arrangement = {"DR": "direct", "IR": "inverted", "ER": "everted"}[direction]
        description = f"nuclear receptors; {arrangement} repeat with a spacer of {spacer}"
        unlisted = found.choice.kind._replace(slug="", label=f"{name} site", description=description)
        found = replace(found, choice=replace(found.choice, kind=unlisted))
    return replace(found, chance=parts[0].chance * parts[1].chance)
