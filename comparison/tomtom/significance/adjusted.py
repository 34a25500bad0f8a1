"""Adjusted P and E values for the matches of a search. null/adjusted.py has the null that they rest on."""

from collections.abc import Sequence
from dataclasses import replace

from comparison.tomtom.results import Match, SearchResult


def adjust_matches(result: SearchResult, matches: Sequence[Match]) -> list[Match]:
    """Return some of a result's matches with their adjusted P and E values filled in.

    One call for many matches is much quicker than a call for each. Raises `OptionError` if the search used
    a sampled null.
    """
    options = result.options
    options.check_adjustable()
    p_values = result.null.adjusted_p_values(
        result.query,
        [(match.target, match.offset, match.orientation) for match in matches],
        min_overlap=options.min_overlap,
        internal=options.internal,
    )
    return [
        replace(match, adjusted_p_value=p_value, adjusted_e_value=p_value * result.target_count)
        for match, p_value in zip(matches, p_values.tolist(), strict=True)
    ]


def adjusted_result(result: SearchResult) -> SearchResult:
    """Return the result with every match adjusted, and its nearest targets too."""
    matches, nearest = (tuple(adjust_matches(result, each)) for each in (result.matches, result.nearest))
    return replace(result, matches=matches, nearest=nearest)
