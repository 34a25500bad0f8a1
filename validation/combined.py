"""Does the combined ranking name the factor more often than the P value, on families that it never saw?"""

from validation.factors import family_group, is_held_out, shared_queries
from validation.measures import bootstrap_interval
from validation.naming import MEASURES, by_tomtom
from validation.report import Report, number, percent, table


def report() -> Report:
    queries = list(filter(is_held_out, shared_queries()))
    families = [family_group(query) for query in queries]
    plain, combined = by_tomtom(queries), by_tomtom(queries, rank_by="combined")
    interval = bootstrap_interval(100 * (combined - plain), families)
    rows = [
        ["By P value", *map(percent, plain.mean(axis=0))],
        ["Combined", *map(percent, combined.mean(axis=0))],
        [
            "Gain: 95% interval, resampling families",
            *(f"{number(low, '+.1f')} to {number(high, '+.1f')}" for low, high in interval.T),
        ],
    ]
    return Report(
        {"combined": table([f"{len(queries)} queries of {len(set(families))} families", *MEASURES], rows)}
    )
