"""What a query's hits amount to: the best match, and whether it can be told from its relatives."""

from dataclasses import dataclass
from typing import Any

from motifweb.stored.search import Hit, Query

# A match is about as good as the best within a hundredfold of its P value. Small P values differ far more
# than that between motifs that look alike, so nearly the best complete score counts too.
_P_FACTOR = 100
_SCORE_SHARE = 0.9
_JACCARD_SHARE = 0.75
# Above this, chance alone gives such a match in one search out of ten or more.
_WEAK_E = 0.1


@dataclass(frozen=True)
class Answer:
    """`relatives` and `rivals` name the other factors that match about equally, in and outside the family."""

    best: Hit
    relatives: list[str]
    rivals: list[str]
    is_weak: bool
    # First in the combined ranking, if that is another factor.
    likeliest: Hit | None


def answer(query: Query) -> Answer | None:
    if not query.matches:
        return None
    best = query.matches[0]
    by_jaccard = query.search.method == "jaccard"
    peers: dict[str, Hit] = {}
    for hit in query.matches:
        if not _about_equal(hit, best, query.search.options):
            continue
        # Species write one factor as CTCF or Ctcf, and databases hold several motifs for it.
        peers.setdefault(hit.name.casefold(), hit)
    others = list(peers.values())[1:]
    # A sampled null cannot give a small E value, however good the match.
    can_be_small = query.search.options["null"] == "independent"
    likeliest = min(query.matches, key=lambda hit: hit.combined_rank)
    return Answer(
        best,
        likeliest=likeliest if likeliest.name.casefold() != best.name.casefold() else None,
        relatives=[hit.name for hit in others if _families(hit) & _families(best)],
        rivals=[hit.name for hit in others if not _families(hit) & _families(best)],
        is_weak=best.e_value > _WEAK_E and not by_jaccard and (can_be_small or best.p_value > 1e-3),
    )


def _about_equal(hit: Hit, best: Hit, options: dict[str, Any]) -> bool:
    if options["method"] == "jaccard":
        return (hit.jaccard or 0) >= _JACCARD_SHARE * (best.jaccard or 0)
    # A sampled null has few P values to give, so they tell strong matches apart too poorly.
    by_p_value = options["null"] == "independent" and hit.p_value <= _P_FACTOR * best.p_value
    by_score = options["complete"] and hit.score >= _SCORE_SHARE * best.score > 0
    return hit is best or by_p_value or by_score


def _families(hit: Hit) -> set[str]:
    """A dimer such as FOS::JUN belongs to the family of each part."""
    return set(filter(None, hit.family.split("::")))
