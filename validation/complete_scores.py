"""Tanaka's Table 2: complete scores should end uninformative alignments, at no cost in retrieval."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from comparison import Database, Match, Motif, search
from comparison.alphabet import Floats
from comparison.tomtom.results import aligned_columns
from validation.factors import jaspar
from validation.measures import full_rankings
from validation.report import Report, table
from validation.stand_ins import flanked, sample

INFORMATIVE_BITS = 0.5
# A sampled null costs far more than the exact one, so it meets one query in so many.
THINNING = 4

# Metric, complete scores and null, with the paper's share of uninformative alignments and mean AUC.
PAPER = {
    ("ed", False, "independent"): ("22.9%", 0.9994),
    ("pearson", False, "independent"): ("24.9%", 0.9994),
    ("kullback", False, "independent"): ("22.1%", 0.9997),
    ("sandelin", False, "independent"): ("23.3%", 0.9995),
    ("allr", False, "independent"): ("6.2%", 0.9984),
    ("blic5", False, "independent"): ("<0.1%", 0.9645),
    ("ed", False, "hmm"): ("13.7%", 0.9754),
    ("ed", True, "hmm"): ("<0.1%", 0.9869),
    ("ed", True, "iid"): ("<0.1%", 0.9791),
    ("ed", True, "independent"): ("<0.1%", 0.9994),
    ("pearson", True, "independent"): ("<0.1%", 0.9994),
    ("kullback", True, "independent"): ("<0.1%", 0.9996),
    ("sandelin", True, "independent"): ("<0.1%", 0.9990),
    ("allr", True, "independent"): ("<0.1%", 0.9985),
}


def uninformative_share(queries: Sequence[Motif], database: Database, **options: Any) -> float:
    """Of the matches at P ≤ 0.05, those in which no aligned column of either motif is informative."""
    informative = {motif: motif.information >= INFORMATIVE_BITS for motif in (*queries, *database)}

    def is_uninformative(query: Motif, match: Match) -> bool:
        target = informative[match.target][:: -1 if match.orientation == "-" else 1]
        ours, theirs = aligned_columns(informative[query], target, match)
        return not (ours.any() or theirs.any())

    results = search(queries, database, threshold=0.05, threshold_type="pvalue", **options)
    return float(np.mean([is_uninformative(r.query, match) for r in results for match in r.matches]))


def noisy_queries(database: Database, templates: int) -> list[Motif]:
    """For each template, seven variants at each of 5, 10 and 20 sites."""
    random = np.random.default_rng(0)
    pool = np.concatenate([motif.probabilities for motif in database])
    is_informative = np.concatenate([motif.information for motif in database]) >= INFORMATIVE_BITS
    return [
        Motif.from_probabilities(template.id, columns, sites=sites)
        for template in sample(database.motifs, templates, random)
        for sites in (5, 10, 20)
        for columns in _variants(template, sites, pool[is_informative], pool[~is_informative], random)
    ]


def _variants(
    template: Motif, sites: int, strong: Floats, weak: Floats, random: Generator
) -> Iterator[Floats]:
    """Whole or cut at one end, with 0, 1 or 3 weak columns at the other; or whole, with one strong column."""
    plans = [(is_cut, weak, added) for is_cut in (False, True) for added in (0, 1, 3)] + [(False, strong, 1)]
    for is_cut, pool, added in plans:
        columns = np.array([random.dirichlet(sites * column + 1e-6) for column in template.probabilities])
        cut = random.integers(1, max(1, int(0.3 * template.width)) + 1) if is_cut else 0
        direction = random.choice([1, -1])
        yield np.vstack([columns[::direction][cut:], random.choice(pool, added)])[::direction]


def mean_area(queries: Sequence[Motif], database: Database, **options: Any) -> float:
    """With one true target, a query's ROC area is the share of the other targets that come after it."""
    places = [
        next(i for i, match in enumerate(result.matches) if match.target.id == result.query.id)
        for result in full_rankings(queries, database, **options)
    ]
    return 1 - float(np.mean(places)) / (len(database) - 1)


def report(motifs: int = 386, templates: int = 80) -> Report:
    database = Database(flanked(motifs))
    trimmed = Database(sample(jaspar().motifs, motifs, np.random.default_rng(0)))
    queries = noisy_queries(database, templates)
    rows: dict[str, list[str]] = {}
    for (metric, complete, null), (paper_share, paper_area) in PAPER.items():
        options = {"metric": metric, "complete": complete, "null": null}
        step = 1 if null == "independent" else THINNING
        shares = [uninformative_share(each.motifs[::step], each, **options) for each in (database, trimmed)]
        area = mean_area(queries[::step], database, **options)
        setting = f"`{metric}`" + ("" if null == "independent" else f", `{null}`")
        uninformative = "/".join([f"*{paper_share}*", *(f"{share:.2%}" for share in shares)])
        row = rows.setdefault(setting, [setting, "", "", "", ""])
        row[1 + complete], row[3 + complete] = uninformative, f"*{paper_area:.4f}*/{area:.4f}"
    header = [
        "*Paper*/flanked/JASPAR",
        "Uninformative, incomplete",
        "complete",
        "AUC, incomplete",
        "complete",
    ]
    return Report({"complete-scores": table(header, rows.values())})
