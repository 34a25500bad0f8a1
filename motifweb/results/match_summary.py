"""Summarise a search that has no answer, such as one of format 1, by its best match."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from motifweb.results.hits import Hit, Hits
from motifweb.results.records import Options
from motifweb.results.search import Query

# A match is about as good as the best within a hundredfold of its P value. Small P values differ far more
# than that between motifs that look alike, so nearly the best complete score counts too.
_P_FACTOR = 100
_SCORE_SHARE = 0.9
_JACCARD_SHARE = 0.75
# Above this, chance alone gives such a match in one search out of ten or more.
_WEAK_E = 0.1
# Unrelated motifs share about this much (docs/experiments.md); models of one factor seldom share so little.
_CHANCE_JACCARD = 0.01

Doubt = Literal["chance", "sites"]


@dataclass(frozen=True)
class MatchSummary:
    """`relatives` and `rivals` name the other factors that match about equally, in and outside the family."""

    best: Hit
    relatives: list[str]
    rivals: list[str]
    doubt: Doubt | None
    # First in the combined ranking, if that is another factor.
    likeliest: Hit | None


def match_summary(query: Query) -> MatchSummary | None:
    """Find the best match and the factors that match about as well, or None if nothing matches."""
    hits = query.matches
    if not hits:
        return None
    peers: dict[str, int] = {}
    names = hits.names
    for index in np.flatnonzero(_about_equal(hits, query.search.options)).tolist():
        # Species write one factor as CTCF or Ctcf, and databases hold several motifs for it.
        peers.setdefault(names[index].casefold(), index)
    best, *others = hits.at(peers.values())
    likeliest = hits[int((hits.table["combined_rank"] == 1).argmax())]
    return MatchSummary(
        best,
        likeliest=likeliest if likeliest.name.casefold() != best.name.casefold() else None,
        relatives=[hit.name for hit in others if set(hit.families) & set(best.families)],
        rivals=[hit.name for hit in others if not set(hit.families) & set(best.families)],
        doubt=doubt_about(query),
    )


def doubt_about(query: Query) -> Doubt | None:
    """Tell why the best match may mean little: "chance" gives as good, or it predicts other "sites"."""
    if not query.matches or query.search.method == "jaccard":
        return None
    best = query.matches[0]
    # A sampled null cannot give a small E value, however good the match.
    if best.e_value > _WEAK_E and (query.search.options["null"] == "independent" or best.p_value > 1e-3):
        return "chance"
    return "sites" if best.jaccard is not None and best.jaccard < _CHANCE_JACCARD else None


def _about_equal(hits: Hits, options: Options) -> np.ndarray:
    """Mark the hits that are about as good as the first."""
    p_values, scores = hits.table["p_value"], hits.table["score"]
    if options["method"] == "jaccard":
        return hits.table["jaccard"] >= _JACCARD_SHARE * hits.table["jaccard"][0]
    equal = np.arange(len(hits)) == 0
    # A sampled null has few P values to give, so they tell strong matches apart too poorly.
    if options["null"] == "independent":
        equal |= p_values <= _P_FACTOR * p_values[0]
    if options["complete"] and scores[0] > 0:
        equal |= scores >= _SCORE_SHARE * scores[0]
    return equal
