"""What a query's hits amount to: the best match, and whether it can be told from its relatives."""

import math
from dataclasses import dataclass

from motifweb.stored.search import Hit, Query

# A match is about as good as the best within a hundredfold of its P value, or, for very small P values, which
# differ widely between motifs that look alike, within a fifth of its logarithm.
_P_FACTOR = 100
_LOG_P_SHARE = 0.8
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


def answer(query: Query) -> Answer | None:
    if not query.matches:
        return None
    best = query.matches[0]
    by_jaccard = query.search.method == "jaccard"
    peers: dict[str, Hit] = {}
    for hit in query.matches:
        if not _about_equal(hit, best, by_jaccard):
            break
        # Species write one factor as CTCF or Ctcf, and databases hold several motifs for it.
        peers.setdefault(hit.name.casefold(), hit)
    others = list(peers.values())[1:]
    # A sampled null cannot give a small E value, however good the match.
    can_be_small = query.search.options["null"] == "independent"
    return Answer(
        best,
        relatives=[hit.name for hit in others if _families(hit) & _families(best)],
        rivals=[hit.name for hit in others if not _families(hit) & _families(best)],
        is_weak=best.e_value > _WEAK_E and not by_jaccard and (can_be_small or best.p_value > 1e-3),
    )


def _about_equal(hit: Hit, best: Hit, by_jaccard: bool) -> bool:
    if by_jaccard:
        return (hit.jaccard or 0) >= _JACCARD_SHARE * (best.jaccard or 0)
    return hit.p_value <= _P_FACTOR * best.p_value or math.log(hit.p_value) <= _LOG_P_SHARE * math.log(
        best.p_value
    )


def _families(hit: Hit) -> set[str]:
    """A dimer such as FOS::JUN belongs to the family of each part."""
    return set(filter(None, hit.family.split("::")))
