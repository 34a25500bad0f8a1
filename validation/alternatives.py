"""Other ways to reorder the best matches, beside the combined ranking, on the choosing half alone."""

from collections.abc import Callable, Sequence

import numpy as np

from comparison import Database, JaccardOptions, Match, Motif, SearchOptions, jaccard_curve
from comparison.alphabet import Floats
from comparison.jaccard import similarities
from comparison.tomtom.combined_ranking import DEPTH
from comparison.tomtom.engine import p_values
from comparison.tomtom.results import aligned_columns
from validation.factors import is_held_out, jaspar, shared_queries
from validation.measures import full_rankings
from validation.naming import MEASURES, by_tomtom, marks
from validation.report import Report, percent, table

# A merit for each match; higher comes first.
Rule = Callable[[Motif, Sequence[Match]], Floats]


def both_directions(query: Motif, matches: Sequence[Match]) -> Floats:
    """The reverse search takes the target as its query, and finds our query among the database's motifs."""
    database = Database([*jaspar(), query])
    reverse = [p_values(match.target, database, SearchOptions())[-1] for match in matches]
    return -np.log(reverse) - np.log([match.p_value for match in matches])


def jaccard(query: Motif, matches: Sequence[Match]) -> Floats:
    found = similarities(query, [match.target for match in matches], JaccardOptions())
    return np.array([each.jaccard for each in found])


def curve_area(query: Motif, matches: Sequence[Match]) -> Floats:
    return np.array([np.mean(jaccard_curve(query, match.target).jaccard) for match in matches])


def shared_information(query: Motif, matches: Sequence[Match]) -> Floats:
    """With each letter as tall as in a logo: the area that the aligned logos share, over their union."""

    def logo(motif: Motif) -> Floats:
        return motif.probabilities * motif.information[:, None]

    ours, shares = logo(query), []
    for match in matches:
        theirs = logo(match.target.reverse_complement() if match.orientation == "-" else match.target)
        shared = np.minimum(*aligned_columns(ours, theirs, match)).sum()
        shares.append(shared / (ours.sum() + theirs.sum() - shared))
    return np.array(shares)


RULES: dict[str, Rule] = {
    "P value times the reverse search's": both_directions,
    "Jaccard similarity": jaccard,
    "Area under the Jaccard curve": curve_area,
    "Overlap, weighted by information": shared_information,
}


def by_rule(queries: Sequence[Motif], rule: Rule, depth: int = DEPTH) -> Floats:
    """(queries, measures), with the best `depth` matches by P value put in the rule's order."""
    found = []
    for result in full_rankings(queries, jaspar()):
        best = result.matches[:depth]
        order = np.argsort(-rule(result.query, best), kind="stable")
        found.append(marks(result.query, [best[i].target for i in order]))
    return np.array(found, dtype=float)


def report() -> Report:
    queries = [query for query in shared_queries() if not is_held_out(query)]
    found = {"P value": by_tomtom(queries)} | {name: by_rule(queries, rule) for name, rule in RULES.items()}
    found["**Combined**"] = by_tomtom(queries, rank_by="combined")
    rows = [[name, *map(percent, each.mean(axis=0))] for name, each in found.items()]
    return Report({"alternatives": table([f"Choosing half: the top {DEPTH} by", *MEASURES], rows)})
