"""What a query's hits amount to: the best match, and whether it can be told from its relatives."""

from dataclasses import dataclass
from typing import Any, Literal

from motifweb.results.search import Hit, Query

# A match is about as good as the best within a hundredfold of its P value. Small P values differ far more
# than that between motifs that look alike, so nearly the best complete score counts too.
_P_FACTOR = 100
_SCORE_SHARE = 0.9
_JACCARD_SHARE = 0.75
# Above this, chance alone gives such a match in one search out of ten or more.
_WEAK_E = 0.1
# Unrelated motifs share about this much (docs/validation.md), and models of one factor hardly ever so little.
_CHANCE_JACCARD = 0.01

Doubt = Literal["chance", "sites"]


@dataclass(frozen=True)
class Answer:
    """`relatives` and `rivals` name the other factors that match about equally, in and outside the family."""

    best: Hit
    relatives: list[str]
    rivals: list[str]
    doubt: Doubt | None
    # First in the combined ranking, if that is another factor.
    likeliest: Hit | None


def answer(query: Query) -> Answer | None:
    if not query.matches:
        return None
    best = query.matches[0]
    peers: dict[str, Hit] = {}
    for hit in query.matches:
        if not _about_equal(hit, best, query.search.options):
            continue
        # Species write one factor as CTCF or Ctcf, and databases hold several motifs for it.
        peers.setdefault(hit.name.casefold(), hit)
    others = list(peers.values())[1:]
    likeliest = min(query.matches, key=lambda hit: hit.combined_rank)
    return Answer(
        best,
        likeliest=likeliest if likeliest.name.casefold() != best.name.casefold() else None,
        relatives=[hit.name for hit in others if set(hit.families) & set(best.families)],
        rivals=[hit.name for hit in others if not set(hit.families) & set(best.families)],
        doubt=doubt_about(query),
    )


def doubt_about(query: Query) -> Doubt | None:
    """Why a best match by significance may mean little: chance gives as good, or it predicts other sites."""
    if not query.matches or query.search.method == "jaccard":
        return None
    best = query.matches[0]
    # A sampled null cannot give a small E value, however good the match.
    if best.e_value > _WEAK_E and (query.search.options["null"] == "independent" or best.p_value > 1e-3):
        return "chance"
    return "sites" if best.jaccard is not None and best.jaccard < _CHANCE_JACCARD else None


def _about_equal(hit: Hit, best: Hit, options: dict[str, Any]) -> bool:
    if options["method"] == "jaccard":
        return (hit.jaccard or 0) >= _JACCARD_SHARE * (best.jaccard or 0)
    # A sampled null has few P values to give, so they tell strong matches apart too poorly.
    by_p_value = options["null"] == "independent" and hit.p_value <= _P_FACTOR * best.p_value
    by_score = options["complete"] and hit.score >= _SCORE_SHARE * best.score > 0
    return hit is best or by_p_value or by_score
