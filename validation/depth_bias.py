"""Tanaka's section 2: BLiC prefers targets with many sites, whatever the query."""

from collections.abc import Sequence

import numpy as np

from comparison import Database, Motif
from validation.factors import jaspar
from validation.measures import full_rankings
from validation.report import Report, percent, table
from validation.stand_ins import at_early_depth, flanked, sample

METRICS = ("ed", "blic1", "blic5", "llr1", "llr5")


def bias(queries: Sequence[Motif], database: Database, metric: str) -> tuple[float, float]:
    """The share of queries that find themselves first, and the median sites of their top three other hits."""
    is_first, sites = [], []
    for result in full_rankings(queries, database, metric=metric, complete=False):
        best = [match.target for match in result.matches[:4]]
        is_first.append(best[0] is result.query)
        sites += [target.sites for target in best if target is not result.query][:3]
    return float(np.mean(is_first)), float(np.median(sites))


def report(queries: int = 200) -> Report:
    random = np.random.default_rng(0)
    databases = (Database(at_early_depth(flanked(), random)), jaspar())
    searches = [(sample(each.motifs, queries, random), each) for each in databases]
    rows = []
    for metric in METRICS:
        firsts, sites = zip(*(bias(chosen, each, metric) for chosen, each in searches), strict=True)
        rows.append([f"`{metric}`", "/".join(map(percent, firsts)), "/".join(f"{n:,.0f}" for n in sites)])
    typical = "/".join(f"{np.median([motif.sites for motif in each]):,.0f}" for each in databases)
    rows.append(["Any target", "", typical])
    return Report({"depth-bias": table(["Shallow/JASPAR", "Itself first", "Sites"], rows)})
