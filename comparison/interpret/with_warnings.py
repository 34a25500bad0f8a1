"""The comparisons as `comparison` offers them to Python: the same work, with the site's warnings."""

import warnings
from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from comparison import clustering, jaccard, tomtom
from comparison.database import Database
from comparison.interpret.cautions import scan_cautions, search_cautions, set_cautions

P = ParamSpec("P")
T = TypeVar("T")


class ComparisonWarning(UserWarning):
    """A result that was computed as asked, but may mislead."""


def _with_warnings(
    function: Callable[P, T], cautions: Callable[[T, dict[str, Any]], list[str]]
) -> Callable[P, T]:
    """`cautions` is given the function's result, and its arguments by name."""
    parameters = signature(function)

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        result = function(*args, **kwargs)
        given = parameters.bind(*args, **kwargs).arguments
        for caution in cautions(result, given | given.get("options", {})):
            warnings.warn(caution, ComparisonWarning, stacklevel=2)
        return result

    call.__module__ = __name__  # Pickle finds a function by its module and name.
    return call


def _of_search(results: list[tomtom.SearchResult], given: dict[str, Any]) -> list[str]:
    queries = [result.query for result in results]
    return search_cautions(queries, given["database"], results[0].options) if results else []


def _of_scan(_: object, given: dict[str, Any]) -> list[str]:
    database: Database = given["database"]
    return scan_cautions([given["query"]], database, given.get("both_strands", True))


def _of_pair(_: object, given: dict[str, Any]) -> list[str]:
    return set_cautions([given["query"], given["target"]], given.get("both_strands", True))


def _of_clustering(found: clustering.Clustering, given: dict[str, Any]) -> list[str]:
    return set_cautions(found.motifs, given.get("both_strands", True))


search = _with_warnings(tomtom.search, _of_search)
jaccard_scan = _with_warnings(jaccard.jaccard_scan, _of_scan)
jaccard_similarity = _with_warnings(jaccard.jaccard_similarity, _of_pair)
jaccard_curve = _with_warnings(jaccard.jaccard_curve, _of_pair)
cluster = _with_warnings(clustering.cluster, _of_clustering)
